/* The input files of a build, and how to tell whether they have changed. */
#ifndef SFX_IO_INPUTS_H
#define SFX_IO_INPUTS_H

#include "io/base/job.h"

/* Of the names that the inputs go by, and their bytes. */
typedef struct {
    uint64_t all;
    uint64_t lasting; /* of a pipe, this has only its place among the inputs */
} sfx_input_digests;

typedef struct {
    const char *const *paths;
    size_t count;
    sfx_alphabet alphabet;
    bool both_strands; /* of suffice's own text */
    bool skip_masked;
    bool drop_gaps;
    bool zero_terminates;       /* in raw input, each 0 byte is a terminator */
    sfx_input_digests *digests; /* unless NULL, sfx_make_texts fills these in */
    uint32_t threads;           /* for sfx_make_texts; 0 is 1 */
    size_t buffer_size;         /* tests: as in sfx_reading */
} sfx_inputs;

/* A mistyped last name should not show only after hours of reading. */
SFX_MUST_USE bool sfx_inputs_exist(sfx_job *job, const sfx_inputs *inputs);

/* Whether all are regular files, which can be read twice. */
bool sfx_inputs_last(const sfx_inputs *inputs);

/* Of the regular files' names, sizes and times of change. It reads no file. */
uint64_t sfx_inputs_stamp(const sfx_inputs *inputs);

/* Reads the regular files for the `lasting` digest. */
SFX_MUST_USE bool sfx_inputs_digest(sfx_job *job, const sfx_inputs *inputs, uint32_t threads,
                                    uint64_t *lasting);

/* Extends the digests of some inputs, at first zeros, by one more file. */
void sfx_inputs_fold(sfx_input_digests *digests, const char *path, uint64_t file_digest);

#endif
