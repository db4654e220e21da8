/* Lists the k-mers: one for each run at length k, and one for each suffix between the runs that is
 * long enough. The threads choose those that are to be listed, and the calling thread decodes them.
 * Both work in batches, after prefetching their text. */
#include "io/base/memory.h"
#include "query/indexed/survey/runs.h"
#include "query/indexed/survey/strands.h"
#include "query/indexed/survey/sweep.h"

/* The entries of a piece should still be in the cache when they are reported. */
enum { BATCH = 128, MOST_PIECE_ROWS = 1 << 16 };

typedef struct {
    uint64_t position;
    uint64_t count;
} entry;

typedef struct {
    sfx_survey *survey;
    uint64_t k;
    sfx_kmer_callback report;
    void *context;
    char *letters;
    entry *entries;  /* `piece_rows` for each slot */
    uint64_t *sizes; /* of each slot */
} lister;

/* One thread's work on a piece. The entries from `chosen` to `offered` wait to be judged. */
typedef struct {
    sfx_walker *walker;
    uint64_t k;
    entry *entries;
    uint64_t capacity;
    uint64_t chosen;
    uint64_t offered;
} chooser;

static void prefetch_kmers(const sfx_text *text, const entry *entries, uint64_t count, uint64_t k) {
    for (uint64_t i = 0; i < count; i++) {
        __builtin_prefetch(sfx_text_address(text, entries[i].position));
        __builtin_prefetch(sfx_text_address(text, entries[i].position + k));
    }
}

/* The reverse complement of 32 bases. A base's complement has the inverse code. */
SFX_INLINE uint64_t reverse_complement(uint64_t word) {
    const uint64_t fours = UINT64_C(0x0f0f0f0f0f0f0f0f);
    const uint64_t twos = UINT64_C(0x3333333333333333);
    word = __builtin_bswap64(~word);
    word = (word & fours) << 4 | (word >> 4 & fours);
    return (word & twos) << 2 | (word >> 2 & twos);
}

/* Whether a k-mer of DNA is at most its reverse complement. That is read from the k-mer's own end,
 * which is mostly in the same cache line, and not from the mirror. */
static bool is_canonical(const sfx_text *text, uint64_t position, uint64_t k) {
    for (uint64_t done = 0, step; done < k; done += step) {
        step = sfx_min(text->head_symbols, k - done);
        uint64_t ours = sfx_text_word(text, position + done) >> (64 - 2 * step);
        uint64_t theirs = reverse_complement(sfx_text_word(text, position + k - done - step)) &
                          sfx_low_mask(2 * step);
        if (ours != theirs) {
            return ours < theirs;
        }
    }
    return true;
}

static void choose_batch(chooser *self) {
    const sfx_index *index = self->walker->index;
    entry *batch = self->entries + self->chosen;
    uint64_t kept = 0;
    for (uint64_t i = 0; i < self->offered - self->chosen; i++) {
        batch[kept] = batch[i];
        kept += (batch[i].count > 0) & (sfx_index_room(index, batch[i].position) >= self->k);
    }
    if (self->walker->view == SFX_VIEW_BOTH) {
        uint64_t whole = kept;
        prefetch_kmers(&index->text, batch, whole, self->k);
        kept = 0;
        for (uint64_t i = 0; i < whole; i++) {
            batch[kept] = batch[i];
            kept += is_canonical(&index->text, batch[i].position, self->k);
        }
    }
    self->chosen += kept;
    self->offered = self->chosen;
}

/* Only a damaged index has more k-mers in a piece than its slot holds. */
SFX_INLINE void offer(chooser *self, sfx_range ranks) {
    if (self->offered < self->capacity) {
        self->entries[self->offered++] = (entry){sfx_walker_position(self->walker, ranks.begin),
                                                 sfx_string_count(self->walker, ranks, self->k)};
    }
    if (self->offered - self->chosen == BATCH) {
        choose_batch(self);
    }
}

static void choose_kmers(void *context, const sfx_rank_piece *piece) {
    const lister *self = context;
    uint64_t capacity = self->survey->piece_rows;
    chooser own = {.walker = &self->survey->walkers[piece->thread],
                   .k = self->k,
                   .entries = self->entries + piece->slot * capacity,
                   .capacity = capacity};
    sfx_runs runs = sfx_runs_in(own.walker, piece->ranks, self->k);
    for (uint64_t rank = piece->ranks.begin; rank < piece->ranks.end;) {
        sfx_range run = {piece->ranks.end, piece->ranks.end};
        bool found = sfx_next_run(&runs, 2, &run);
        for (; rank < run.begin; rank++) {
            offer(&own, (sfx_range){rank, rank + 1});
        }
        if (found) {
            offer(&own, run);
        }
        rank = run.end;
    }
    choose_batch(&own);
    self->sizes[piece->slot] = own.chosen;
}

static void report_kmers(void *context, const sfx_rank_piece *piece) {
    const lister *self = context;
    sfx_survey *survey = self->survey;
    const entry *entries = self->entries + piece->slot * survey->piece_rows;
    uint64_t size = self->sizes[piece->slot];
    for (uint64_t i = 0; i < size && sfx_ok(&survey->job); i++) {
        if (i % BATCH == 0) {
            prefetch_kmers(&survey->index->text, entries + i, sfx_min(BATCH, size - i), self->k);
        }
        sfx_index_letters(survey->index, entries[i].position, self->k, self->letters);
        sfx_kmer kmer = {sizeof kmer, self->letters, entries[i].count};
        sfx_goes_on(&survey->job, self->report(self->context, &kmer));
    }
}

static void list_all(lister *self) {
    sfx_survey *survey = self->survey;
    sfx_job *job = &survey->job;
    uint64_t affordable = survey->order_memory / (survey->slots * sizeof(entry));
    survey->piece_rows = sfx_min(survey->piece_rows, sfx_clamp(affordable, BATCH, MOST_PIECE_ROWS));
    self->letters = sfx_alloc(job, self->k + 1);
    self->entries = sfx_alloc(job, survey->slots * survey->piece_rows * sizeof(entry));
    self->sizes = sfx_alloc(job, survey->slots * sizeof *self->sizes);
    if (sfx_ok(job)) {
        sfx_sweep(survey, &self->k, UINT64_MAX, choose_kmers, report_kmers, self);
    }
    sfx_free(job, self->sizes);
    sfx_free(job, self->entries);
    sfx_free(job, self->letters);
}

sfx_status sfx_list_kmers(const sfx_index *index, uint64_t k, const sfx_survey_options *options,
                          sfx_kmer_callback report, void *context, sfx_error *error) {
    sfx_survey survey;
    if (sfx_survey_open(&survey, index, options, SFX_CANONICAL_KMERS) &&
        sfx_survey_require(&survey, "k", k, 1) && sfx_kmer_places(survey.walkers, k) > 0) {
        list_all(&(lister){.survey = &survey, .k = k, .report = report, .context = context});
    }
    return sfx_survey_close(&survey, error);
}
