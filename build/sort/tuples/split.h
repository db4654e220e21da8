/* One radix pass on all threads: records in memory or in a file are grouped, in memory, by where
 * one of their words falls in its range. */
#ifndef SFX_BUILD_TUPLES_SPLIT_H
#define SFX_BUILD_TUPLES_SPLIT_H

#include "build/sort/tuples/workspace.h"

/* The least and greatest of each word over some records. */
typedef struct {
    uint64_t lowest[SFX_MAX_WORDS];
    uint64_t highest[SFX_MAX_WORDS];
} sfx_bounds;

/* The bounds of no records. */
sfx_bounds sfx_empty_bounds(void);
void sfx_widen_bounds(sfx_bounds *bounds, const uint64_t *records, uint64_t count, uint64_t words);

/* A checksum that does not depend on the records' order, so that those of parts add up. */
uint64_t sfx_records_checksum(const uint64_t *records, uint64_t count, uint64_t words);

/* Cuts the range of the first word that varies into even parts. Records outside the bounds go to
 * the first part or the last. */
typedef struct {
    uint64_t parts;
    uint64_t word;
    uint64_t lowest[SFX_MAX_WORDS];
    uint64_t highest;
    uint64_t shift;
    uint64_t scale;
} sfx_digit;

/* With 4 parts or more, the least and the greatest record never share one. */
sfx_digit sfx_make_digit(const sfx_bounds *bounds, uint64_t words, uint64_t parts);

typedef struct {
    const uint64_t *records; /* or NULL, and then: */
    const sfx_file *file;
    uint64_t first;
    uint64_t count;
    uint64_t words;
    uint64_t *checksum; /* for a file */
} sfx_run;

/* Writes the run's records to `out`, part by part, and where each part begins to `starts`, followed
 * by the total. A file is read through mapped windows, and the checksum of what came from it is
 * added to `*run->checksum`. */
SFX_MUST_USE bool sfx_split(const sfx_workspace *space, const sfx_run *run, const sfx_digit *digit,
                            uint64_t *out, uint64_t *starts);

#endif
