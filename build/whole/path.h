/* The path that sorts the whole text by scans and sorts alone, and so works in any budget.
 *
 *   seed     sort every suffix by its first two words. Most are settled, with their LCP
 *   refine   rank those that are still tied, by prefix doubling or DC3
 *   lcp      find their LCP, and merge them with the others into the finished rows
 *   write    hand the rows on
 *
 * Each step turns spools into spools, and each step and round ends with a checkpoint. */
#ifndef SFX_BUILD_WHOLE_PATH_H
#define SFX_BUILD_WHOLE_PATH_H

#include "build/rows/rows.h"
#include "build/sort/refine.h"
#include "build/state/staging.h"

/* A row's depth is its LCP, or SFX_DEPTH_UNKNOWN; with SFX_DEPTH_TIED if its suffix was tied. */
enum { SFX_DEPTH_UNKNOWN = 0x7f, SFX_DEPTH_TIED = 0x80 };

/* A suffix and the rank at which its group begins. */
typedef struct {
    uint64_t position, rank, tied;
} sfx_entry;

enum { SFX_WHOLE_UNSORTED, SFX_WHOLE_SEEDED, SFX_WHOLE_SORTED };

/* What a checkpoint holds beside the spools. */
typedef struct {
    uint64_t step;
    uint64_t seed_depth;
    uint64_t tied_at_seed;
    uint64_t entry_count;
    uint64_t tied; /* at `reach` symbols */
    uint64_t reach;
    uint64_t lcp_bytes; /* in the rows */
    sfx_rounds rounds;
} sfx_whole_progress;

/* All zeros is a closed one. */
typedef struct {
    sfx_job *job;
    const sfx_settings *settings;
    const sfx_staging *staging;
    sfx_workspace space;
    sfx_container text;
    uint64_t bytes; /* of a position or a rank in a spool */
    sfx_whole_progress progress;

    /* By rank: every row's depth in a byte, and the positions that the seed settled. */
    sfx_spool depths;
    sfx_spool positions;

    /* By position: an entry for each suffix that is tied at `reach` symbols, and for the settled
     * ones that follow such a suffix, at once or after `reach`. */
    sfx_spool entries;

    /* In any order: the rank and the position of each suffix that was settled since the seed. */
    sfx_spool settled;

    /* By rank: every position and LCP. */
    sfx_spool rows;
} sfx_whole;

/* Close it even if this fails. */
SFX_MUST_USE bool sfx_whole_open(sfx_whole *self, const sfx_settings *settings,
                                 const sfx_staging *staging);
void sfx_whole_close(sfx_whole *self);

SFX_MUST_USE bool sfx_whole_seed(sfx_whole *self);

/* One round of prefix doubling. */
SFX_MUST_USE bool sfx_whole_double(sfx_whole *self);

SFX_MUST_USE bool sfx_whole_refine(sfx_whole *self);
SFX_MUST_USE bool sfx_whole_lcp(sfx_whole *self);
SFX_MUST_USE bool sfx_whole_write(sfx_whole *self, const sfx_row_sink *sink);

/* checkpoint.c. Opens one of the five spools above, as a file named after it and a reach. */
SFX_MUST_USE bool sfx_whole_spool(const sfx_whole *self, sfx_spool *spool, const char *name,
                                  uint64_t reach);
SFX_MUST_USE bool sfx_whole_checkpoint(sfx_whole *self);

/* Goes back to the last checkpoint, if a sound one is there. */
SFX_MUST_USE bool sfx_whole_restore(sfx_whole *self);
bool sfx_whole_is_sorted(const sfx_staging *staging);

/* Removes the files that are not open; and all, with their checkpoint. */
void sfx_whole_sweep(sfx_whole *self);
void sfx_whole_forget(const sfx_staging *staging);

/* The most disk for a text with `tied` tied suffixes: in all, for the checkpoints alone, and for
 * the finished rows. */
uint64_t sfx_whole_scratch(const sfx_settings *settings, uint64_t tied);
uint64_t sfx_whole_checkpoint_size(const sfx_settings *settings, uint64_t tied);
uint64_t sfx_whole_rows_size(const sfx_settings *settings);

/* An entry's rank and flag share one integer. */
static inline uint64_t sfx_entry_bytes(uint64_t suffixes) {
    return sfx_bytes_for(2 * suffixes);
}

static inline void sfx_put_entry(const sfx_whole *self, sfx_spool *spool, const sfx_entry *entry) {
    sfx_spool_put_short(spool, entry->position, self->bytes);
    sfx_spool_put_short(spool, 2 * entry->rank + entry->tied,
                        sfx_entry_bytes(self->settings->facts.suffixes));
}

/* Past the last entry comes one at position UINT64_MAX. */
static inline sfx_entry sfx_get_entry(const sfx_whole *self, sfx_cursor *cursor) {
    if (sfx_cursor_left(cursor) == 0) {
        return (sfx_entry){.position = UINT64_MAX};
    }
    uint64_t position = sfx_cursor_get_short(cursor, self->bytes);
    uint64_t flagged =
        sfx_cursor_get_short(cursor, sfx_entry_bytes(self->settings->facts.suffixes));
    return (sfx_entry){position, flagged / 2, flagged % 2};
}

static inline void sfx_settle(sfx_whole *self, uint64_t rank, uint64_t position) {
    sfx_spool_put_short(&self->settled, rank, self->bytes);
    sfx_spool_put_short(&self->settled, position, self->bytes);
}

#endif
