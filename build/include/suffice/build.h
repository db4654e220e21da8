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
    SFX_BUILD_FORCE = 1 << 2,       /* replace a finished index */
    SFX_BUILD_DRY_RUN = 1 << 3,     /* read the input, fill in the report's forecast, and stop */
    SFX_BUILD_DOCUMENTS = 1 << 4,   /* add the file that speeds up listing documents */
    SFX_BUILD_DROP_GAPS = 1 << 5,   /* leave out `-`, `.` and `~`, which then take no coordinate */
    SFX_BUILD_LARGE_INDEX = 1 << 6, /* Bowtie 2's .bt2l files, even for a text that fits .bt2 */
    SFX_BUILD_BOTH_STRANDS = 1 << 7 /* also index the reverse complement of DNA */
};

/* The formats of index that a build can write, in any combination. */
enum {
    SFX_FORMAT_SUFFICE = 1 << 0,
    SFX_FORMAT_BWA = 1 << 1,
    SFX_FORMAT_BWA_MEM2 = 1 << 2,
    SFX_FORMAT_BOWTIE2 = 1 << 3
};

typedef enum sfx_algorithm {
    SFX_ALGORITHM_AUTO = 0,
    /* These sort the whole text, in memory or on disk, without a sample. */
    SFX_ALGORITHM_DOUBLING = 1,
    SFX_ALGORITHM_DC3 = 2
} sfx_algorithm;

/* A build as separate calls, on machines that share a file system: one that prepares, then tasks in
 * any order or at once, then one that finishes. All get the same inputs and shaping options. */
typedef enum sfx_stage {
    SFX_STAGE_ALL = 0,
    SFX_STAGE_PREPARE = 1,
    SFX_STAGE_SHARDS = 2,
    SFX_STAGE_FINISH = 3
} sfx_stage;

enum { SFX_MAX_MEMBERS = 4096 };

/* Or as one call in each of several processes at once, such as MPI's ranks. Member 0 reads the
 * inputs and publishes the index. If the call fails in one, the others end with SFX_CANCELLED. */
typedef struct sfx_team {
    size_t size;
    uint32_t member; /* from 0 */
    uint32_t members;
    uint32_t on_this_node; /* members that divide this machine's memory and cores */
    /* Called by all members with the same `bounds`. Member i holds the bytes of `data` from
     * bounds[i] up to bounds[i + 1]; afterwards each must hold all. Returns 0 on success. */
    int (*share)(void *context, void *data, const uint64_t *bounds);
    void *context;
    /* What the caller holds for sharing. It comes out of the budget, down to SFX_MIN_MEMORY. */
    uint64_t resident;
} sfx_team;

enum { SFX_MAX_PHASES = 32 };

typedef struct sfx_phase {
    const char *name;
    double seconds;
} sfx_phase;

/* Sizes are in bytes, and strings are static. Set `size` before the call. Where the formats take
 * several sorts, this sums them up: the path is the slowest, and memory and scratch are the most.
 */
typedef struct sfx_build_report {
    size_t size;
    const char *path; /* "sample" or "whole text" */
    uint64_t suffixes;
    uint64_t shards;
    uint64_t threads;
    /* What a build with these options stays within. Only a dry run takes the time to look at how
     * repetitive the text is: other runs give a forecast for the worst. */
    uint64_t forecast_memory;
    uint64_t forecast_scratch;
    uint64_t forecast_index;
    /* What this run took. */
    uint64_t peak_memory; /* resident, of the whole process so far */
    uint64_t peak_scratch;
    uint64_t index_bytes;
    uint64_t bytes_read;
    uint64_t bytes_written;
    uint64_t shards_reused;
    uint64_t phase_count;
    sfx_phase phases[SFX_MAX_PHASES];
    /* Where the budget has chosen the whole-text path: one that would not, if any. Otherwise 0. */
    uint64_t sample_memory;
} sfx_build_report;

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
    sfx_algorithm algorithm;
    sfx_build_report *report; /* filled by a call that succeeds */
    sfx_stage stage;
    uint32_t task; /* for SFX_STAGE_SHARDS: which of `tasks`, from 0 */
    uint32_t tasks;
    const sfx_team *team;
    uint64_t formats; /* by default SFX_FORMAT_SUFFICE alone */
} sfx_build_options;

/* Indexes the files `inputs` ("-" is standard input) into the folder `index`. A failed build leaves
 * no index, and leaves an earlier one as it was. What it had finished stays in `index`.partial,
 * and the same call resumes from there. `options` may be NULL.
 *
 * For an aligner's format, `index` is the prefix of its files, as in `index`.bwt. These cannot all
 * be replaced in one step: a build that fails just then leaves a set that the aligner refuses, and
 * the same call completes it. */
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

/* The `width` of arrays that hold one decimal number a line. */
#define SFX_WIDTH_TEXT UINT32_MAX

/* Another tool's arrays, as files. Each may be a pipe. */
typedef struct sfx_array_files {
    size_t size;
    const char *text; /* plain bytes */
    const char *sa;   /* an entry for each byte */
    const char *lcp;  /* entry i is for SA entries i - 1 and i; NULL to check SA alone */
    uint32_t width; /* of the little-endian entries: 4, 5 or 8; 0 to tell it by each file's size */
    uint32_t terminated; /* non-zero if each 0 byte is a terminator */
} sfx_array_files;

/* Checks them as sfx_verify checks an index's. SFX_ERROR_INDEX means that they are wrong. */
SFX_API SFX_MUST_USE sfx_status sfx_verify_arrays(const sfx_array_files *files,
                                                  const sfx_verify_options *options,
                                                  sfx_error *error);

#ifdef __cplusplus
}
#endif
#endif
