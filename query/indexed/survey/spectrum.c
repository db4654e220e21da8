/* Counts the k-mer spectrum without reading the text. Each run at length k is a repeated k-mer,
 * whose count is its size. The segments' lengths give the total, and k-mers in no run occur once.
 *
 * With both strands, a k-mer and its reverse complement have the same count, so each canonical
 * k-mer is tallied twice and the tallies are halved. A palindrome has only one run, which is
 * tallied twice to match. SA is read to find palindromes, or to leave out the mirror's rows. */
#include "io/base/list.h"
#include "io/base/memory.h"
#include "query/indexed/survey/runs.h"
#include "query/indexed/survey/strands.h"
#include "query/indexed/survey/sweep.h"

#include <stdlib.h>

/* Counts from here up go in a list, not a table. There is at most one for this many suffixes. */
enum { HIGH_COUNT = 1 << 14 };

typedef struct {
    uint64_t kmers[HIGH_COUNT]; /* with each count */
    sfx_list high_counts;
    uint64_t repeated; /* the sum of all the counts */
} tally;

typedef struct {
    sfx_survey *survey;
    uint64_t k;
    tally *tallies; /* one for each thread */
} counter;

SFX_INLINE void tally_kmer(tally *own, sfx_job *job, uint64_t count) {
    if (count < HIGH_COUNT) {
        own->kmers[count]++;
    } else {
        sfx_list_add(&own->high_counts, job, &count, sizeof count);
    }
    own->repeated += count;
}

static void count_runs(void *context, const sfx_rank_piece *piece) {
    const counter *self = context;
    tally *own = &self->tallies[piece->thread];
    sfx_walker *walker = &self->survey->walkers[piece->thread];
    sfx_runs runs = sfx_runs_in(walker, piece->ranks, self->k);
    for (sfx_range run; sfx_next_run(&runs, 2, &run);) {
        uint64_t count = sfx_string_count(walker, run, self->k);
        tally_kmer(own, &self->survey->job, count);
        if (walker->view == SFX_VIEW_BOTH && count < run.end - run.begin) {
            tally_kmer(own, &self->survey->job, count);
        }
    }
}

static void add_tally(tally *sum, const tally *part, sfx_job *job) {
    for (uint64_t count = 0; count < HIGH_COUNT; count++) {
        sum->kmers[count] += part->kmers[count];
    }
    const uint64_t *high_counts = part->high_counts.items;
    for (uint64_t i = 0; i < part->high_counts.count; i++) {
        sfx_list_add(&sum->high_counts, job, &high_counts[i], sizeof *high_counts);
    }
    sum->repeated += part->repeated;
}

static int compare_counts(const void *a, const void *b) {
    return (sfx_load64(a) > sfx_load64(b)) - (sfx_load64(a) < sfx_load64(b));
}

static void report_bin(sfx_survey *survey, uint64_t count, uint64_t tallied,
                       sfx_spectrum_callback report, void *context) {
    uint64_t kmers = survey->view == SFX_VIEW_BOTH ? tallied / 2 : tallied;
    if (kmers > 0) {
        sfx_goes_on(&survey->job, report(context, count, kmers));
    }
}

static void report_tally(sfx_survey *survey, const tally *sum, sfx_spectrum_callback report,
                         void *context) {
    for (uint64_t count = 1; count < HIGH_COUNT && sfx_ok(&survey->job); count++) {
        report_bin(survey, count, sum->kmers[count], report, context);
    }
    uint64_t *counts = sum->high_counts.items;
    uint64_t total = sum->high_counts.count;
    if (total > 0) {
        qsort(counts, total, sizeof *counts, compare_counts);
    }
    for (uint64_t first = 0, end = 0; first < total && sfx_ok(&survey->job); first = end) {
        while (end < total && counts[end] == counts[first]) {
            end++;
        }
        report_bin(survey, counts[first], end - first, report, context);
    }
}

static void report_spectrum(sfx_survey *survey, uint64_t k, sfx_spectrum_callback report,
                            void *context) {
    counter self = {survey, k, sfx_alloc(&survey->job, survey->threads * sizeof(tally))};
    if (self.tallies == NULL) {
        return;
    }
    sfx_sweep(survey, &k, survey->index->facts.max_lcp, count_runs, NULL, &self);
    tally *sum = &self.tallies[0];
    for (uint32_t thread = 1; thread < survey->threads; thread++) {
        add_tally(sum, &self.tallies[thread], &survey->job);
        sfx_list_free(&self.tallies[thread].high_counts, &survey->job);
    }
    uint64_t places = sfx_kmer_places(survey->walkers, k);
    sum->kmers[1] += places - sfx_min(places, sum->repeated);
    report_tally(survey, sum, report, context);
    sfx_list_free(&sum->high_counts, &survey->job);
    sfx_free(&survey->job, self.tallies);
}

sfx_status sfx_kmer_spectrum(const sfx_index *index, uint64_t k, const sfx_survey_options *options,
                             sfx_spectrum_callback report, void *context, sfx_error *error) {
    sfx_survey survey;
    if (sfx_survey_open(&survey, index, options, SFX_CANONICAL_KMERS) &&
        sfx_survey_require(&survey, "k", k, 1)) {
        report_spectrum(&survey, k, report, context);
    }
    return sfx_survey_close(&survey, error);
}
