/* Opens the whole-text path, runs its rounds of refining, and bounds the disk that it takes. */
#include "build/whole/path.h"

#include "build/rows/stream/stream.h"
#include "build/sort/dc3.h"
#include "build/sort/tuples/fields.h"

#include <inttypes.h>

/* DC3 costs about as much as five rounds here. Early rounds of a collection of near-identical
 * genomes settle little, and later ones a lot. */
enum { PATIENT_ROUNDS = 3 };

bool sfx_whole_open(sfx_whole *self, const sfx_settings *settings, const sfx_staging *staging) {
    sfx_job *job = staging->job;
    *self = (sfx_whole){.job = job,
                        .settings = settings,
                        .staging = staging,
                        .progress.rounds.patience = PATIENT_ROUNDS,
                        .bytes = sfx_bytes_for(settings->facts.suffixes)};
    return sfx_staging_open_text(staging, &self->text) &&
           sfx_workspace_open(&self->space, job, &settings->tuning, settings->threads);
}

void sfx_whole_close(sfx_whole *self) {
    sfx_spool_close(&self->depths);
    sfx_spool_close(&self->positions);
    sfx_spool_close(&self->entries);
    sfx_spool_close(&self->settled);
    sfx_spool_close(&self->rows);
    sfx_container_close(&self->text);
    sfx_workspace_close(&self->space);
}

/* Goes through the entries for DC3. */
typedef struct {
    sfx_whole *whole;
    sfx_cursor cursor;
    sfx_entry last;
} entry_reader;

static sfx_rank_so_far next_entry(void *context, uint64_t number) {
    entry_reader *self = context;
    if (number > 0 ||
        sfx_workspace_cursor(&self->whole->space, &self->cursor, &self->whole->entries, 0)) {
        self->last = sfx_get_entry(self->whole, &self->cursor);
    }
    if (number + 1 == self->whole->progress.entry_count) {
        sfx_cursor_close(&self->cursor);
    }
    return (sfx_rank_so_far){self->last.rank, self->last.tied};
}

static void settle_entry(void *context, uint64_t number, uint64_t rank) {
    (void)number;
    entry_reader *self = context;
    sfx_settle(self->whole, rank, self->last.position);
}

static bool finish_by_dc3(sfx_whole *self) {
    sfx_tied_suffixes entries = {self->progress.entry_count, self->settings->facts.suffixes,
                                 &(entry_reader){.whole = self}, next_entry, settle_entry};
    self->progress.tied = 0;
    return sfx_settle_by_dc3(&self->space, &entries);
}

bool sfx_whole_refine(sfx_whole *self) {
    sfx_whole_progress *progress = &self->progress;
    bool ok = true;
    while (ok && progress->tied > 0) {
        bool doubling = sfx_keeps_doubling(self->settings, &progress->rounds, progress->tied);
        self->space.phase = doubling ? "doubling" : "dc3";
        sfx_log(self->job, SFX_LOG_INFO, "%s: %" PRIu64 " suffixes are tied at %" PRIu64 " symbols",
                self->space.phase, progress->tied, progress->reach);
        ok = doubling ? sfx_whole_double(self) : finish_by_dc3(self);
        if (progress->tied == 0) {
            sfx_spool_close(&self->entries);
        }
        ok = ok && sfx_whole_checkpoint(self);
    }
    return ok;
}

uint64_t sfx_whole_rows_size(const sfx_settings *settings) {
    uint64_t numbers = settings->bwt_only ? 1 : 2;
    return numbers * sfx_bytes_for(settings->facts.suffixes) * settings->facts.suffixes;
}

/* In bytes. */
typedef struct {
    uint64_t number, entry, entries;
    uint64_t ranked; /* depths, positions and settled suffixes */
} spool_sizes;

static spool_sizes sizes_of(uint64_t all, uint64_t tied) {
    uint64_t number = sfx_bytes_for(all);
    uint64_t entry = number + sfx_entry_bytes(all);
    return (spool_sizes){number, entry, entry * sfx_min(all, 3 * tied),
                         all + number * (all + tied)};
}

uint64_t sfx_whole_checkpoint_size(const sfx_settings *settings, uint64_t tied) {
    spool_sizes size = sizes_of(settings->facts.suffixes, tied);
    return size.ranked + sfx_max(2 * size.entries, sfx_whole_rows_size(settings));
}

uint64_t sfx_whole_scratch(const sfx_settings *settings, uint64_t tied) {
    uint64_t all = settings->facts.suffixes;
    spool_sizes size = sizes_of(all, tied);
    uint64_t triple = sfx_record_bytes(all, 3, 1);
    uint64_t dc3 = settings->algorithm == SFX_ALGORITHM_DOUBLING
                       ? 0
                       : sfx_dc3_scratch(size.entries / size.entry, all);
    const uint64_t stages[] = {
        sfx_max(16 * all,
                all + size.number * all + sfx_max(sfx_record_bytes(all, 2, 1), size.entry) * all),
        size.ranked + size.entries + sfx_max(size.entries + triple * tied, dc3),
        size.ranked + 3 * size.number * tied + 2 * triple * tied,
        size.ranked + 2 * size.number * tied + sfx_whole_rows_size(settings),
        sfx_whole_rows_size(settings) + sfx_stream_scratch(&settings->facts),
    };
    uint64_t most = 0;
    for (size_t i = 0; i < SFX_COUNT_OF(stages); i++) {
        most = sfx_max(most, stages[i]);
    }
    return most;
}
