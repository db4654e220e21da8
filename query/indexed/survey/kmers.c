/* Lists the k-mers: one for each run at length k, and one for each suffix between the runs that is
 * long enough. They are decoded in batches, after their text is prefetched. */
#include "io/base/memory.h"
#include "query/indexed/survey/runs.h"
#include "query/indexed/survey/sweep.h"

enum { BATCH = 128 };

typedef struct {
    sfx_survey *survey;
    uint64_t k;
    sfx_kmer_callback report;
    void *context;
    char *letters;
    uint64_t waiting;
    uint64_t positions[BATCH];
    uint64_t counts[BATCH];
} lister;

static void report_batch(lister *self) {
    const sfx_index *index = self->survey->index;
    uint64_t kept = 0;
    for (uint64_t i = 0; i < self->waiting; i++) {
        self->positions[kept] = self->positions[i];
        self->counts[kept] = self->counts[i];
        kept += sfx_index_room(index, self->positions[i]) >= self->k;
    }
    for (uint64_t i = 0; i < kept; i++) {
        __builtin_prefetch(sfx_text_address(&index->text, self->positions[i]));
        __builtin_prefetch(sfx_text_address(&index->text, self->positions[i] + self->k));
    }
    for (uint64_t i = 0; i < kept && sfx_ok(&self->survey->job); i++) {
        sfx_index_letters(index, self->positions[i], self->k, self->letters);
        sfx_kmer kmer = {sizeof kmer, self->letters, self->counts[i]};
        sfx_goes_on(&self->survey->job, self->report(self->context, &kmer));
    }
    self->waiting = 0;
}

static void offer(lister *self, uint64_t rank, uint64_t count) {
    self->positions[self->waiting] = sfx_walker_position(self->survey->walkers, rank);
    self->counts[self->waiting] = count;
    if (++self->waiting == BATCH) {
        report_batch(self);
    }
}

static void list_piece(lister *self, sfx_range ranks) {
    const sfx_job *job = &self->survey->job;
    sfx_runs runs = sfx_runs_in(self->survey->walkers, ranks, self->k);
    for (uint64_t rank = ranks.begin; rank < ranks.end && sfx_ok(job);) {
        sfx_range run = {ranks.end, ranks.end};
        bool found = sfx_next_run(&runs, 2, &run);
        for (; rank < run.begin && sfx_ok(job); rank++) {
            offer(self, rank, 1);
        }
        if (found) {
            offer(self, run.begin, run.end - run.begin);
        }
        rank = run.end;
    }
    report_batch(self);
}

static void list_all(lister *self) {
    sfx_survey *survey = self->survey;
    uint64_t suffixes = survey->index->facts.suffixes;
    self->letters = sfx_alloc(&survey->job, self->k + 1);
    for (uint64_t begin = 0, end;
         begin < suffixes && sfx_progress(&survey->job, "scanning", begin, suffixes); begin = end) {
        end = sfx_walker_next_smaller(survey->walkers, begin + survey->piece_rows, self->k);
        list_piece(self, (sfx_range){begin, end});
    }
    sfx_free(&survey->job, self->letters);
}

sfx_status sfx_list_kmers(const sfx_index *index, uint64_t k, const sfx_survey_options *options,
                          sfx_kmer_callback report, void *context, sfx_error *error) {
    sfx_survey survey;
    if (sfx_survey_open(&survey, index, options) && sfx_survey_require(&survey, "k", k, 1) &&
        sfx_kmer_places(survey.walkers, k) > 0) {
        list_all(&(lister){.survey = &survey, .k = k, .report = report, .context = context});
    }
    return sfx_survey_close(&survey, error);
}
