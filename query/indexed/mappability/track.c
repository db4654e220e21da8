/* The public calls for tracks. In a pass, all threads read the arrays and store each position's
 * value. Then they load the buckets, which the calling thread reports in order. */
#include "query/indexed/mappability/track.h"

#include "io/base/folder.h"
#include "io/base/memory.h"
#include "io/base/thread.h"
#include "query/indexed/mappability/values.h"
#include "query/matching/options.h"

#include <omp.h>

static void store_values(const sfx_interval_reporter *reporter, sfx_value_store *store) {
    uint64_t suffixes = reporter->index->facts.suffixes;
    uint64_t rows = store->plan.piece_rows;
    sfx_strand_view view =
        reporter->index->facts.both_strands != 0 ? SFX_VIEW_BOTH : SFX_VIEW_PLAIN;
#pragma omp parallel num_threads(store->plan.threads)
    {
        sfx_walker walker = {.index = reporter->index, .view = view, .frame_number = UINT64_MAX};
        sfx_track_piece piece = {store, &walker, .thread = (uint32_t)omp_get_thread_num()};
#pragma omp for schedule(dynamic)
        for (uint64_t rank = 0; rank < suffixes; rank += rows) {
            piece.ranks = (sfx_range){rank, sfx_min(rank + rows, suffixes)};
            if (piece.thread == 0 ? !sfx_progress(store->job, "scanning", rank, suffixes)
                                  : !sfx_ok(store->job)) {
                continue;
            }
            if (reporter->k != 0) {
                sfx_store_kmer_counts(&piece, reporter->k);
            } else {
                sfx_store_unique_lengths(&piece);
            }
        }
        sfx_trail_clear(&walker.trail);
    }
}

static void report_values(sfx_interval_reporter *reporter, const sfx_value_store *store,
                          sfx_loaded_bucket *loaded) {
    const sfx_track_plan *plan = &store->plan;
    uint64_t buckets = sfx_ceil_div(store->length, UINT64_C(1) << plan->bucket_shift);
    uint64_t total = sfx_forward_length(&reporter->index->facts);
    for (uint64_t first = 0;
         first < buckets &&
         sfx_progress(store->job, "writing", store->begin + (first << plan->bucket_shift), total);
         first += plan->loaders) {
        uint64_t count = sfx_min(plan->loaders, buckets - first);
#pragma omp parallel for num_threads(plan->loaders)
        for (uint64_t i = 0; i < count; i++) {
            sfx_store_load(store, first + i, &loaded[i]);
        }
        for (uint64_t i = 0; i < count && sfx_ok(store->job); i++) {
            sfx_report_bucket(reporter, &loaded[i]);
        }
    }
    sfx_trail_clear(&reporter->trail);
}

void sfx_make_track(sfx_interval_reporter *reporter, const sfx_track_plan *plan) {
    sfx_job *job = reporter->job;
    sfx_loaded_bucket *loaded = sfx_alloc(job, plan->loaders * sizeof *loaded);
    if (loaded == NULL) {
        return;
    }
    for (uint32_t i = 0; i < plan->loaders; i++) {
        sfx_bucket_open(&loaded[i], job, plan);
    }
    uint64_t length = sfx_forward_length(&reporter->index->facts);
    for (uint64_t begin = 0; begin < length && sfx_ok(job);) {
        sfx_value_store store;
        if (sfx_store_open(&store, job, plan, begin, length)) {
            store_values(reporter, &store);
            report_values(reporter, &store, loaded);
        }
        begin += store.length;
        sfx_store_close(&store);
    }
    for (uint32_t i = 0; i < plan->loaders; i++) {
        sfx_bucket_close(&loaded[i], job);
    }
    sfx_free(job, loaded);
}

static void plan_and_make(sfx_interval_reporter *reporter, const sfx_track_options *theirs) {
    const sfx_index *index = reporter->index;
    sfx_job *job = reporter->job;
    sfx_track_options options;
    if (!sfx_import_options(job, &options, sizeof options, theirs) ||
        (options.flags != 0 && !sfx_refuse_unknown(job)) ||
        (index->facts.alphabet == SFX_ALPHABET_DNA &&
         !sfx_needs_both_strands(job, index, "the mappability of DNA"))) {
        return;
    }
    job->progress = options.progress;
    job->context = options.context;
    bool names_folder = options.scratch != NULL && *options.scratch != '\0';
    job->scratch_folder = names_folder ? options.scratch : sfx_temporary_folder();
    sfx_track_plan plan = sfx_plan_track(index, options.memory, options.threads);
    sfx_make_track(reporter, &plan);
    sfx_threads_release(plan.threads);
}

sfx_status sfx_kmer_count_track(const sfx_index *index, uint64_t k,
                                const sfx_track_options *options, sfx_track_callback report,
                                void *context, sfx_error *error) {
    sfx_job job = {0};
    if (k > 0 || sfx_fail(&job, SFX_ERROR_ARGUMENT, "k must be at least 1")) {
        plan_and_make(&(sfx_interval_reporter){index, &job, k, report, .context = context},
                      options);
    }
    return sfx_job_result(&job, error);
}

sfx_status sfx_shortest_unique_track(const sfx_index *index, const sfx_track_options *options,
                                     sfx_track_callback report, void *context, sfx_error *error) {
    sfx_job job = {0};
    plan_and_make(&(sfx_interval_reporter){index, &job, 0, report, .context = context}, options);
    return sfx_job_result(&job, error);
}
