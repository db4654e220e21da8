/* The builder: writes an index, and checks one. */
#ifndef SUFFICE_BUILD_H
#define SUFFICE_BUILD_H

#include "suffice/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The least memory budget. */
#define SFX_MIN_MEMORY (UINT64_C(32) << 20)

/* Flags of sfx_build_options. */
enum {
    SFX_BUILD_SKIP_MASKED = 1 << 0, /* lower case ends a segment */
    SFX_BUILD_NO_VERIFY = 1 << 1,
    SFX_BUILD_FORCE = 1 << 2 /* replace a finished index */
};

/* Zero means the default throughout:  sfx_build_options options = {.size = sizeof options}; */
typedef struct sfx_build_options {
    size_t size;
    uint64_t flags;
    uint64_t memory; /* bounds the peak resident size of a process that holds nothing else */
    uint32_t threads;
    uint32_t shards;
    sfx_alphabet alphabet;
    const char *scratch; /* a folder for scratch files; by default they go beside the index */
    sfx_log_callback log;
    sfx_progress_callback progress;
    void *context; /* for both callbacks */
} sfx_build_options;

/* Indexes the files `inputs` ("-" is standard input) into the folder `index`. A failed build leaves
 * no index, and leaves an earlier one as it was. `options` may be NULL. */
SFX_API SFX_MUST_USE sfx_status sfx_build(const char *index, const char *const *inputs,
                                          size_t input_count, const sfx_build_options *options,
                                          sfx_error *error);

/* As for sfx_build_options. */
typedef struct sfx_verify_options {
    size_t size;
    uint64_t memory;
    uint32_t threads;
    const char *scratch;
    sfx_log_callback log;
    sfx_progress_callback progress;
    void *context;
} sfx_verify_options;

/* Checks every checksum, and then every array against the text. SFX_ERROR_INDEX means that the
 * index is damaged or wrong. `options` may be NULL. */
SFX_API SFX_MUST_USE sfx_status sfx_verify(const char *index, const sfx_verify_options *options,
                                           sfx_error *error);

#ifdef __cplusplus
}
#endif
#endif
