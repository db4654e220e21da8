/* The path that sorts the whole text by scans and sorts alone, and so works in any budget. All
 * threads of all members share every step.
 *
 *   seed     sort every suffix by its first two words. Most are settled, with their LCP
 *   refine   rank those that are still tied, by prefix doubling or DC3
 *   lcp      put those in order, and find their LCP
 *   write    merge them with the others into rows, and hand those on
 *
 * Each step and round ends with a checkpoint. */
#ifndef SFX_BUILD_WHOLE_PATH_H
#define SFX_BUILD_WHOLE_PATH_H

#include "build/rows/fingerprints/modular.h"
#include "build/rows/rows.h"
#include "build/settings.h"
#include "build/sort/dc3.h"
#include "build/sort/tuples/sorter.h"
#include "build/state/staging.h"

enum { SFX_WHOLE_UNSORTED, SFX_WHOLE_SEEDED, SFX_WHOLE_SORTED, SFX_WHOLE_WITNESSED };

/* What a checkpoint holds beside the files. */
typedef struct {
    uint64_t step;
    uint64_t tied_at_seed;
    uint64_t tied;  /* at `reach` + `overlap` symbols */
    uint64_t reach; /* 0 without doubling */
    uint64_t overlap;
    uint64_t lcp_bytes;
    double seconds; /* that all this has taken */
} sfx_whole_progress;

/* All zeros is a closed one. */
typedef struct {
    sfx_job *job;
    const sfx_settings *settings;
    const sfx_staging *staging;
    sfx_workspace space;
    sfx_container text;
    sfx_whole_progress progress;
    double noted; /* the time of the last checkpoint */

    /* By rank, as stored_rows.h describes. */
    sfx_tape rows;
    sfx_tape frames;
    sfx_tape tied;
    sfx_tape lcps;

    /* As entries.h describes. */
    sfx_sorter entries;
    sfx_sorter settled;
} sfx_whole;

/* Close it even if this fails. */
SFX_MUST_USE bool sfx_whole_open(sfx_whole *self, const sfx_settings *settings,
                                 const sfx_staging *staging, sfx_membership *team);
void sfx_whole_close(sfx_whole *self);

SFX_MUST_USE bool sfx_whole_seed(sfx_whole *self);
SFX_MUST_USE bool sfx_whole_refine(sfx_whole *self);
SFX_MUST_USE bool sfx_whole_lcp(sfx_whole *self);

/* A row's head and preceding symbol have come along with it, and must be compared with the text.
 * If sfx_whole_witness has not done that, writing does, and the team's sinks must then take all
 * rows. */
SFX_MUST_USE bool sfx_whole_witness(sfx_whole *self, const sfx_secrets *secrets);
SFX_MUST_USE bool sfx_whole_write(sfx_whole *self, const sfx_secrets *secrets,
                                  const sfx_row_sink *sink);

/* checkpoint.c. Notes what is open, and removes all other files. */
SFX_MUST_USE bool sfx_whole_checkpoint(sfx_whole *self);

/* Goes back to the last checkpoint, if `resumed` and a sound one is there. */
SFX_MUST_USE bool sfx_whole_restore(sfx_whole *self, bool resumed);

/* The last checkpoint's step. */
uint64_t sfx_whole_saved_step(const sfx_staging *staging);

/* Removes all files, with their checkpoint. */
void sfx_whole_forget(const sfx_staging *staging);

/* disk_use.c. The most bytes for a text with `tied` tied suffixes. */
typedef struct {
    uint64_t all;
    uint64_t kept; /* in the staging folder, by a process that is alone */
    uint64_t rows; /* once they are sorted */
} sfx_whole_disk;
sfx_whole_disk sfx_whole_disk_use(const sfx_settings *settings, uint64_t tied);

#endif
