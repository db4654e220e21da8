/* Stretches of an index's records: naming them, reading them, and comparing them. Any number of
 * threads may call these on one index. */
#ifndef SUFFICE_REGIONS_H
#define SUFFICE_REGIONS_H

#include "suffice/query.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Letters [start, end) of a record, from 0, with the unmatchable ones counted. It may be empty. One
 * that is not within its record is SFX_ERROR_ARGUMENT. */
typedef struct sfx_region {
    size_t size;
    uint64_t record;
    uint64_t start;
    uint64_t end;
} sfx_region;

/* Reads NAME, NAME:FROM or NAME:FROM-TO as samtools does: from 1, with both ends included. Numbers
 * may be written as 1,500,000 or 1.5M. All of `text` is first tried as a name, and {NAME} says
 * where a name ends. What lies past the record's end is cut off, which may leave nothing. An
 * unknown name or a malformed range is SFX_ERROR_INPUT. Set `region->size` first. */
SFX_API SFX_MUST_USE sfx_status sfx_parse_region(const sfx_index *index, const char *text,
                                                 sfx_region *region, sfx_error *error);

/* What a region's text asks for. It may lie past the record's end, or end before it starts. */
typedef struct sfx_typed_region {
    size_t size;
    uint64_t record;
    uint64_t from; /* both from 1, and included */
    uint64_t to;   /* UINT64_MAX if the text gives no end */
} sfx_typed_region;

/* As sfx_parse_region, but it leaves the numbers as they were typed. Set `typed->size` first. */
SFX_API SFX_MUST_USE sfx_status sfx_parse_typed_region(const sfx_index *index, const char *text,
                                                       sfx_typed_region *typed, sfx_error *error);

/* Writes the region's end - start letters to `out`, with no 0 byte after them, in O(log suffixes +
 * letters). Unmatchable ones are restored. Unless the index is raw they are in upper case, and in
 * DNA U comes back as T. */
SFX_API SFX_MUST_USE sfx_status sfx_extract(const sfx_index *index, const sfx_region *region,
                                            char *out, sfx_error *error);

/* 0 for an index of release 0.1 that is not raw: it does not know its letters' case. */
SFX_API int sfx_has_case(const sfx_index *index);

/* As sfx_extract, with each letter in the case that it had in the input. Without sfx_has_case it is
 * SFX_ERROR_INDEX. */
SFX_API SFX_MUST_USE sfx_status sfx_extract_with_case(const sfx_index *index,
                                                      const sfx_region *region, char *out,
                                                      sfx_error *error);

/* The longest common extension: how many letters of two regions agree, from their starts. An
 * unmatchable letter agrees with none. The time does not grow with the answer. */
SFX_API SFX_MUST_USE sfx_status sfx_lce(const sfx_index *index, const sfx_region *a,
                                        const sfx_region *b, uint64_t *length, sfx_error *error);

/* Where the letter at `offset` in a record lies in the text. An unmatchable one is not there, and
 * is SFX_ERROR_INPUT. */
SFX_API SFX_MUST_USE sfx_status sfx_get_position(const sfx_index *index, uint64_t record,
                                                 uint64_t offset, uint64_t *position,
                                                 sfx_error *error);

/* The rank of the suffix at a position of the text, which is the inverse of SA, in O(log suffixes)
 * even within a long repeat. */
SFX_API SFX_MUST_USE sfx_status sfx_get_rank(const sfx_index *index, uint64_t position,
                                             uint64_t *rank, sfx_error *error);

#ifdef __cplusplus
}
#endif
#endif
