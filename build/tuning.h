/* Overrides with which tests force, on a small text, the paths that large texts take. */
#ifndef SFX_BUILD_TUNING_H
#define SFX_BUILD_TUNING_H

#include "io/base/machine.h"
#include "suffice/build.h"

#include <stdbool.h>

enum { SFX_TWINS_NEVER = 1, SFX_TWINS_ALWAYS };

/* Where a test can stand in for faulty memory: the loaded text before it is sorted, a frame's
 * positions, preceding symbols or LCP values before they are encoded, and its bytes after that. On
 * the whole-text path, also its heads as they come from the disk. */
typedef enum {
    SFX_TAMPER_TEXT,
    SFX_TAMPER_POSITIONS,
    SFX_TAMPER_PRECEDING,
    SFX_TAMPER_LCP,
    SFX_TAMPER_FRAME,
    SFX_TAMPER_HEADS
} sfx_tamper_point;

/* Zero leaves a choice to the builder. */
typedef struct {
    /* These shape the index. */
    uint64_t entry_bytes; /* 4 or 5 */
    uint64_t frame_rows;  /* a power of two, at most the suffixes of a shard */
    uint64_t cover_shift;
    /* These must not change a byte of it. */
    uint64_t position_bits;
    uint64_t rank_bits;
    uint64_t prefix_bits;
    uint64_t length_bits; /* 1 as for long segments, or more as for short ones */
    uint64_t window;
    uint64_t partition_records;
    uint64_t scratch_records;
    uint64_t lcp_cap;
    uint64_t twins;
    uint64_t induced_records;
    uint64_t background_marks; /* the least sample that is stored during the sort */
    uint64_t inverse_entries;  /* placed in one pass */
    uint64_t fingerprint_from; /* the least LCP that `verify` checks by fingerprint */
    sfx_vector_level vector_level;
    uint64_t sorter_records; /* that a sorter holds in memory, from 4; also sends tapes to disk */
    uint64_t fan_out;        /* partitions that a sorter makes at once, from 4 */
    uint64_t field_bits;     /* the least width of a sorter's fields, up to 41 */
    uint64_t text_window;    /* symbols of the text in memory at once; checks are then by sorting */
    uint64_t doubling_rounds; /* DC3 takes a sample over before this round, from 1 */
    bool whole_text;          /* as if the sample did not fit */
    bool syncs_checkpoints;   /* as a long build does */
    uint64_t free_disk;
    uint64_t free_scratch_disk; /* as if the scratch folder had a disk of its own */
    void (*tamper)(sfx_tamper_point point, uint64_t first_rank, void *memory);
    /* As in sfx_job. */
    uint64_t failing_step;
    void (*on_failing_step)(void);
    void (*on_step)(void);
    bool polls_eagerly;
} sfx_tuning;

/* A test's value, or else the builder's own choice. */
static inline uint64_t sfx_tuned(uint64_t forced, uint64_t chosen) {
    return forced != 0 ? forced : chosen;
}

/* The LCP from which a field saturates. A test may lower it. */
static inline uint64_t sfx_lcp_cap(const sfx_tuning *tuning, uint64_t natural) {
    return tuning->lcp_cap != 0 && tuning->lcp_cap < natural ? tuning->lcp_cap : natural;
}

static inline void sfx_tamper(const sfx_tuning *tuning, sfx_tamper_point point, uint64_t first_rank,
                              const void *memory) {
    if (tuning->tamper != NULL) {
        tuning->tamper(point, first_rank, (void *)memory);
    }
}

SFX_MUST_USE sfx_status sfx_build_tuned(const char *index, const char *const *inputs,
                                        size_t input_count, const sfx_build_options *options,
                                        const sfx_tuning *tuning, sfx_error *error);

SFX_MUST_USE sfx_status sfx_verify_tuned(const char *index, const sfx_verify_options *options,
                                         const sfx_tuning *tuning, sfx_error *error);

SFX_MUST_USE sfx_status sfx_verify_arrays_tuned(const sfx_array_files *files,
                                                const sfx_verify_options *options,
                                                const sfx_tuning *tuning, sfx_error *error);

#endif
