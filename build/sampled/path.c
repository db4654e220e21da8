/* The steps of the sample path: choose a sample that fits, rank it, and sort with it. */
#include "build/sampled/path.h"

#include "build/sampled/ranking/ranking.h"
#include "build/sampled/sample/stored.h"
#include "io/base/memory.h"
#include "io/base/thread.h"

#include <inttypes.h>

static uint64_t expected_marks(const sfx_settings *settings, uint64_t window) {
    return 2 * settings->facts.suffixes / (window + 1);
}

static bool load_text(sfx_sampled *self) {
    self->sample.text = &self->text;
    if (self->text.bytes != NULL) {
        return true;
    }
    sfx_container file;
    bool loaded =
        sfx_staging_open_text(self->staging, &file) &&
        sfx_text_load(&self->text, &self->settings->facts, &file, self->settings->threads);
    sfx_container_close(&file);
    if (loaded) {
        sfx_tamper(&self->settings->tuning, SFX_TAMPER_TEXT, 0, self->text.bytes);
    }
    return loaded;
}

bool sfx_sampled_restore(sfx_sampled *self, bool *fits) {
    sfx_job *job = self->job;
    *fits = sfx_sample_find(&self->sample, self->staging) &&
            sfx_sampled_sorting_memory(self->settings, sfx_marks_weight(&self->sample.marks)) <=
                sfx_memory_left(job);
    return sfx_ok(job);
}

bool sfx_sampled_count(sfx_sampled *self, bool *fits) {
    const sfx_settings *settings = self->settings;
    sfx_job *job = self->job;
    sfx_marks *marks = &self->sample.marks;
    uint64_t budget =
        sfx_memory_left(job) + (self->text.bytes != NULL ? sfx_text_memory(&self->text) : 0);
    *fits = false;
    for (uint64_t attempt = 0, window;
         !*fits && (window = sfx_sample_window(settings, attempt)) != 0; attempt++) {
        self->fewest_marks = expected_marks(settings, window);
        if (sfx_sampled_memory(settings, self->fewest_marks) > budget) {
            continue;
        }
        sfx_marks_free(marks, job);
        if (!load_text(self) ||
            !sfx_marks_count(marks, job, &self->text, window, settings->threads)) {
            return false;
        }
        self->fewest_marks = sfx_marks_weight(marks);
        *fits = sfx_sampled_memory(settings, self->fewest_marks) <= budget &&
                self->fewest_marks <= SFX_MAX_MARKS;
    }
    return true;
}

void sfx_sampled_close(sfx_sampled *self) {
    if (self->is_storing) {
        pthread_join(self->storer, NULL);
        self->is_storing = false;
    }
    sfx_partitioner_close(&self->sorter);
    sfx_row_maker_close(&self->row_maker);
    sfx_twins_free(&self->twins, self->job);
    sfx_sample_free(&self->sample, self->job);
    sfx_text_unload(&self->text, self->job);
}

bool sfx_sampled_count_sparsest(sfx_sampled *self) {
    uint64_t window = 0;
    for (uint64_t attempt = 0; sfx_sample_window(self->settings, attempt) != 0; attempt++) {
        window = sfx_sample_window(self->settings, attempt);
    }
    sfx_container file;
    bool counted =
        sfx_staging_open_text(self->staging, &file) &&
        sfx_marks_count_stored(&file, &self->settings->facts, window, &self->fewest_marks);
    sfx_container_close(&file);
    /* A budget in which the expected number does not fit is not even tried. */
    self->fewest_marks = sfx_max(self->fewest_marks, expected_marks(self->settings, window));
    return counted;
}

bool sfx_sampled_rank(sfx_sampled *self, sfx_membership *team) {
    const sfx_marks *marks = &self->sample.marks;
    sfx_log(team->job, SFX_LOG_INFO, "sample: %" PRIu64 " suffixes, window %" PRIu64, marks->count,
            marks->window);
    return sfx_rank_sample(&self->sample, team, self->settings);
}

static void *store_sample(void *context) {
    const sfx_sampled *self = context;
    sfx_sample_store(&self->sample, self->staging);
    return NULL;
}

bool sfx_sampled_store(sfx_sampled *self, bool sorts_next) {
    enum { MARKS_WORTH_A_THREAD = 1 << 18 };
    bool in_background =
        sorts_next && self->sample.marks.count >=
                          sfx_tuned(self->settings->tuning.background_marks, MARKS_WORTH_A_THREAD);
    self->is_storing =
        in_background && sfx_thread_start(&(sfx_job){0}, &self->storer, store_sample, self);
    if (!self->is_storing) {
        store_sample(self);
    }
    return sfx_ok(self->job);
}

static bool get_ready(sfx_sampled *self) {
    const sfx_settings *settings = self->settings;
    sfx_partitioner *sorter = &self->sorter;
    bool twinned = sfx_twins_pay(settings, &self->sample, sfx_memory_left(self->job));
    *sorter = sfx_partitioner_for(self->job, settings, &self->text, self->text.length, twinned);
    sorter->keys.lcp_cap = sfx_lcp_cap(&settings->tuning, sorter->keys.lcp_cap);
    sorter->sample = &self->sample;
    sorter->twins = twinned ? &self->twins : NULL;
    sorter->depth = self->sample.depth;
    return (!twinned ||
            sfx_twins_find(&self->twins, self->job, &self->sample,
                           sfx_bit_width(sorter->keys.position_mask), settings->threads)) &&
           sfx_row_maker_open(&self->row_maker, self->job, settings, &self->sample,
                              &sorter->keys) &&
           sfx_partitioner_open(sorter);
}

/* Induced records take the memory that the partition leaves. Twins save more than they would. */
static bool start_inducing(sfx_sampled *self) {
    sfx_partitioner *sorter = &self->sorter;
    uint64_t records = sfx_induced_capacity(self->settings, sfx_memory_left(self->job));
    if (records > 0 && sorter->twins == NULL && sorter->capacity < self->text.length &&
        sorter->keys.prefix_bits >= self->text.bits) {
        sorter->induced = self->row_maker.induced =
            sfx_induced_open(self->job, &self->text, &sorter->keys, sorter->starts, records);
    }
    return sfx_ok(self->job);
}

/* The partition takes the memory that is left once the sink has its own. */
static bool sort_run(sfx_sampled *self, sfx_frame_run run) {
    sfx_partitioner *sorter = &self->sorter;
    uint64_t unit = sfx_frame_rows(&self->settings->facts);
    if (sorter->records == NULL) {
        uint64_t capacity = sfx_partition_capacity(self->settings, sfx_memory_left(self->job),
                                                   sfx_partitioner_largest_bucket(sorter));
        if (!sfx_partitioner_reserve(sorter, capacity, unit)) {
            return false;
        }
    }
    uint64_t end_rank = sfx_min(run.end * unit, self->text.length);
    bool is_all = run.first == 0 && end_rank == self->text.length;
    bool sorted =
        (!is_all || start_inducing(self)) &&
        sfx_partitioner_sort(sorter, &(sfx_record_sink){sfx_make_rows, &self->row_maker,
                                                        run.first * unit, end_rank, unit});
    if (sorted && sorter->induced != NULL) {
        sfx_log(self->job, SFX_LOG_INFO, "induced: %" PRIu64 " suffixes needed no sorting",
                sorter->induced_count);
    }
    sfx_induced_close(sorter->induced);
    sorter->induced = self->row_maker.induced = NULL;
    return sorted;
}

static bool load_sample(sfx_sampled *self) {
    if (self->sample.ranks != NULL) {
        return true;
    }
    sfx_log(self->job, SFX_LOG_INFO, "reusing the ranked sample");
    return load_text(self) &&
           sfx_sample_load(&self->sample, self->staging, self->settings->threads);
}

static bool confirm_text(const sfx_sampled *self) {
    sfx_container file;
    bool same = sfx_staging_open_text(self->staging, &file) && sfx_text_confirm(&self->text, &file);
    sfx_container_close(&file);
    return same;
}

bool sfx_sampled_sort(sfx_sampled *self, const sfx_row_sink *sink) {
    if (!load_sample(self) || !get_ready(self)) {
        return false;
    }
    self->row_maker.sink = *sink;
    uint64_t spare = sfx_spare_for_sink(self->settings, sfx_memory_left(self->job));
    for (sfx_frame_run run; sink->next_run(sink->context, spare, &run);) {
        sort_run(self, run);
    }
    bool same = false;
    /* Giving the memory back takes as long as hashing the text. */
#pragma omp parallel num_threads(self->settings->threads)
#pragma omp single
    {
#pragma omp task
        sfx_partitioner_close(&self->sorter);
#pragma omp task
        sfx_twins_free(&self->twins, self->job);
        same = sfx_ok(self->job) && (self->staging == NULL || confirm_text(self));
    }
    return same;
}
