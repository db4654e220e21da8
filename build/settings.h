/* What a build has decided, as plain numbers. The planner fills these in, and every floor reads
 * them. */
#ifndef SFX_BUILD_SETTINGS_H
#define SFX_BUILD_SETTINGS_H

#include "build/tuning.h"
#include "io/format/layout.h"

/* The memory of whatever takes the sorted rows, which a path must leave free for it. */
typedef struct {
    uint64_t fixed;
    uint64_t per_thread;
    uint64_t spare; /* the most that it can put to use beyond those */
} sfx_sink_memory;

typedef struct {
    sfx_tuning tuning;
    sfx_algorithm algorithm;
    sfx_facts facts;
    uint32_t threads;
    bool bwt_only; /* the rows need their positions and preceding symbols, and no LCP or heads */
    sfx_sink_memory sink;
} sfx_settings;

/* Cuts the ranks into frames and shards. `shards` is what was asked for, or 0. */
static inline void sfx_lay_out(sfx_settings *settings, uint64_t shards) {
    const sfx_tuning *tuning = &settings->tuning;
    sfx_facts *facts = &settings->facts;
    sfx_choose_layout(facts, shards);
    facts->entry_bytes = sfx_tuned(tuning->entry_bytes, facts->entry_bytes);
    facts->cover_shift = sfx_tuned(tuning->cover_shift, facts->cover_shift);
    if (tuning->frame_rows != 0) {
        uint64_t rows = sfx_min(tuning->frame_rows, facts->suffixes / facts->shards);
        facts->frame_shift = sfx_min(sfx_bit_width(rows) - 1, SFX_MAX_FRAME_SHIFT);
    }
}

#endif
