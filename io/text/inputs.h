/* The input files of a build, and how to tell whether they have changed. */
#ifndef SFX_IO_INPUTS_H
#define SFX_IO_INPUTS_H

#include "io/base/job.h"

typedef struct {
    const char *const *paths;
    size_t count;
    sfx_alphabet alphabet;
    bool skip_masked;
    bool zero_terminates; /* in raw input, each 0 byte is a terminator */
    uint64_t *digest;     /* unless NULL, packing leaves here what sfx_inputs_digest would give */
} sfx_inputs;

/* A mistyped last name should not show only after hours of reading. */
SFX_MUST_USE bool sfx_inputs_exist(sfx_job *job, const sfx_inputs *inputs);

/* Whether all are regular files, which can be read twice. */
bool sfx_inputs_last(const sfx_inputs *inputs);

/* Of the names that the files go by, their sizes and their times of change. It reads no file. */
uint64_t sfx_inputs_stamp(const sfx_inputs *inputs);

/* Of those names, and every byte. The inputs must last. */
SFX_MUST_USE bool sfx_inputs_digest(sfx_job *job, const sfx_inputs *inputs, uint32_t threads,
                                    uint64_t *digest);

/* Extends the digest of some inputs, at first 0, by one more file. */
uint64_t sfx_inputs_fold(uint64_t digest, const char *path, uint64_t file_digest);

#endif
