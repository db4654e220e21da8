#include "build/sampled/path.h"

#include "build/sampled/ranking/ranking.h"
#include "build/sampled/sample/stored.h"
#include "io/base/memory.h"

#include <inttypes.h>

static uint64_t expected_marks(const sfx_plan *plan, uint64_t window) {
    return 2 * plan->facts.suffixes / (window + 1);
}

static bool load_text(sfx_sampled *self) {
    self->sample.text = &self->text;
    if (self->text.bytes != NULL) {
        return true;
    }
    sfx_container file;
    bool loaded = sfx_staging_open_text(self->staging, &file) &&
                  sfx_text_load(&self->text, &self->plan->facts, &file, self->plan->threads);
    sfx_container_close(&file);
    if (loaded) {
        sfx_tamper(&self->plan->tuning, SFX_TAMPER_TEXT, 0, self->text.bytes);
    }
    return loaded;
}

bool sfx_sampled_restore(sfx_sampled *self, bool *fits) {
    sfx_job *job = self->job;
    *fits = sfx_sample_find(&self->sample, self->staging) &&
            sfx_plan_sorting_memory(self->plan, self->sample.marks.count) <= sfx_memory_left(job);
    return sfx_ok(job);
}

bool sfx_sampled_count(sfx_sampled *self, bool *fits) {
    const sfx_plan *plan = self->plan;
    sfx_job *job = self->job;
    sfx_marks *marks = &self->sample.marks;
    uint64_t budget =
        sfx_memory_left(job) + (self->text.bytes != NULL ? sfx_text_memory(&self->text) : 0);
    *fits = false;
    for (uint64_t attempt = 0, window; !*fits && (window = sfx_plan_window(plan, attempt)) != 0;
         attempt++) {
        self->fewest_marks = expected_marks(plan, window);
        if (sfx_plan_memory(plan, self->fewest_marks) > budget) {
            continue;
        }
        sfx_marks_free(marks, job);
        if (!load_text(self) || !sfx_marks_count(marks, job, &self->text, window, plan->threads)) {
            return false;
        }
        self->fewest_marks = marks->count;
        *fits = sfx_plan_memory(plan, marks->count) <= budget && marks->count <= SFX_MAX_MARKS;
    }
    return true;
}

void sfx_sampled_close(sfx_sampled *self) {
    sfx_partitioner_close(&self->sorter);
    sfx_row_maker_close(&self->row_maker);
    sfx_twins_free(&self->twins, self->job);
    sfx_sample_free(&self->sample, self->job);
    sfx_text_unload(&self->text, self->job);
}

bool sfx_sampled_count_sparsest(sfx_sampled *self) {
    uint64_t window = 0;
    for (uint64_t attempt = 0; sfx_plan_window(self->plan, attempt) != 0; attempt++) {
        window = sfx_plan_window(self->plan, attempt);
    }
    sfx_container file;
    bool counted = sfx_staging_open_text(self->staging, &file) &&
                   sfx_marks_count_stored(&file, &self->plan->facts, window, &self->fewest_marks);
    sfx_container_close(&file);
    /* A budget in which the expected number does not fit is not even tried. */
    self->fewest_marks = sfx_max(self->fewest_marks, expected_marks(self->plan, window));
    return counted;
}

/* A larger budget also takes larger buffers. */
uint64_t sfx_sampled_least_memory(const sfx_sampled *self, uint64_t marks, uint32_t threads) {
    sfx_plan plan = *self->plan;
    plan.write_batch = SFX_MAX_BATCH;
    plan.threads = threads;
    return sfx_plan_memory(&plan, marks);
}

bool sfx_sampled_rank(sfx_sampled *self, sfx_membership *team) {
    const sfx_marks *marks = &self->sample.marks;
    sfx_log(team->job, SFX_LOG_INFO, "sample: %" PRIu64 " suffixes, window %" PRIu64, marks->count,
            marks->window);
    return sfx_rank_sample(&self->sample, team, self->plan);
}

bool sfx_sampled_begin(sfx_sampled *self) {
    const sfx_plan *plan = self->plan;
    bool twinned = sfx_plan_uses_twins(plan, &self->sample, sfx_memory_left(self->job));
    sfx_keys keys = sfx_plan_keys(plan, &self->text, self->text.length, twinned);
    if (twinned && !sfx_twins_find(&self->twins, self->job, &self->sample,
                                   sfx_bit_width(keys.position_mask), plan->threads)) {
        return false;
    }

    keys.lcp_cap = sfx_plan_lcp_cap(plan, keys.lcp_cap);
    self->sorter = (sfx_partitioner){.job = self->job,
                                     .text = &self->text,
                                     .keys = keys,
                                     .sample = &self->sample,
                                     .twins = twinned ? &self->twins : NULL,
                                     .depth = self->sample.depth,
                                     .threads = plan->threads,
                                     .scratch_records = plan->scratch_records};
    return sfx_row_maker_open(&self->row_maker, self->job, plan, &self->sample, &keys) &&
           sfx_partitioner_open(&self->sorter);
}

/* The partition takes the memory that is left once the first sink has its own. */
bool sfx_sampled_sort(sfx_sampled *self, uint64_t first_rank, uint64_t end_rank,
                      sfx_row_sink sink) {
    sfx_partitioner *sorter = &self->sorter;
    uint64_t unit = sfx_frame_rows(&self->plan->facts);
    if (sorter->records == NULL) {
        uint64_t capacity = sfx_plan_partition(self->plan, sfx_memory_left(self->job),
                                               sfx_partitioner_largest_bucket(sorter));
        if (!sfx_partitioner_reserve(sorter, capacity, unit)) {
            return false;
        }
    }
    self->row_maker.sink = sink;
    return sfx_partitioner_sort(
        sorter, &(sfx_record_sink){sfx_make_rows, &self->row_maker, first_rank, end_rank, unit});
}

static bool load_sample(sfx_sampled *self) {
    if (self->sample.ranks != NULL) {
        return true;
    }
    sfx_log(self->job, SFX_LOG_INFO, "reusing the ranked sample");
    return load_text(self) && sfx_sample_load(&self->sample, self->staging, self->plan->threads);
}

static bool confirm_text(const sfx_sampled *self) {
    sfx_container file;
    bool same = sfx_staging_open_text(self->staging, &file) && sfx_text_confirm(&self->text, &file);
    sfx_container_close(&file);
    return same;
}

static void put_rows(void *writer, const sfx_rows *rows) {
    sfx_shard_writer_put(writer, rows);
}

bool sfx_sampled_write(sfx_sampled *self, sfx_shard_task task) {
    const sfx_facts *facts = &self->plan->facts;
    if (!sfx_next_shards(&task)) {
        return true;
    }
    bool more = load_sample(self) && sfx_sampled_begin(self);
    task.spare_frames = sfx_plan_spare_frames(self->plan, sfx_memory_left(self->job));
    while (more) {
        sfx_shard_writer *writer = sfx_shard_writer_open(self->job, &task);
        if (writer != NULL) {
            sfx_sampled_sort(self, sfx_shard_first_rank(facts, task.first_shard),
                             sfx_shard_first_rank(facts, task.end_shard),
                             (sfx_row_sink){put_rows, writer});
        }
        more = sfx_shard_writer_close(writer) && sfx_next_shards(&task);
    }
    return sfx_ok(self->job) && confirm_text(self);
}
