/* Finds records by name, and turns offsets in them into positions of the indexed text, which omits
 * unmatchable letters. */
#ifndef SFX_QUERY_REGIONS_COORDINATES_H
#define SFX_QUERY_REGIONS_COORDINATES_H

#include "query/indexed/index/index.h"
#include "suffice/regions.h"

/* The letters of a record from some offset on, while they are all matchable or all unmatchable. */
typedef struct {
    bool matchable;
    uint64_t first;  /* a position of the text, or else a number among the unmatchable letters */
    uint64_t length; /* at least 1; UINT64_MAX if unmatchable ones end the record */
} sfx_stretch;

/* False if no record has the name, which need not end in a 0 byte. */
bool sfx_find_record(const sfx_index *index, const char *name, uint64_t length, uint64_t *record);

/* The number of segments that start at or before a place. */
uint64_t sfx_segments_up_to(const sfx_index *index, uint64_t record, uint64_t offset);

/* `segments` is what sfx_segments_up_to gives for the place. */
sfx_stretch sfx_stretch_at(const sfx_index *index, uint64_t segments, uint64_t record,
                           uint64_t offset);

/* True, with its position in the text, if [start, end) is not empty and lies within one segment. */
bool sfx_region_position(const sfx_index *index, uint64_t record, uint64_t start, uint64_t end,
                         uint64_t *position);

/* Copies a caller's region, and checks that it lies within a record. */
SFX_MUST_USE bool sfx_import_region(const sfx_index *index, sfx_job *job, sfx_region *region,
                                    const sfx_region *theirs);

#endif
