#include "build/sampled.h"

#include "build/output/emitter.h"
#include "build/sample/ranking.h"
#include "build/sample/stored.h"
#include "build/sort/partition.h"
#include "io/base/memory.h"

#include <inttypes.h>

static uint64_t expected_marks(const sfx_plan *plan, uint64_t window) {
    return 2 * plan->facts.suffixes / (window + 1);
}

static bool load_text(sfx_sampled *self) {
    if (self->text.bytes != NULL) {
        return true;
    }
    self->sample.text = &self->text;
    sfx_container file;
    bool loaded = sfx_container_open(&file, self->staging->job, self->folder, SFX_FILE_TEXT) &&
                  sfx_text_load(&self->text, &self->plan->facts, &file, self->plan->threads);
    sfx_container_close(&file);
    return loaded;
}

bool sfx_sampled_restore(sfx_sampled *self, bool *fits) {
    sfx_job *job = self->staging->job;
    *fits = sfx_sample_find(&self->sample, self->staging) &&
            sfx_plan_sorting_memory(self->plan, self->sample.marks.count) <= sfx_memory_left(job);
    return sfx_ok(job);
}

bool sfx_sampled_count(sfx_sampled *self, bool *fits) {
    const sfx_plan *plan = self->plan;
    sfx_job *job = self->staging->job;
    sfx_marks *marks = &self->sample.marks;
    uint64_t budget = sfx_memory_left(job);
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
    if (self->staging != NULL) {
        sfx_sample_free(&self->sample, self->staging->job);
        sfx_text_unload(&self->text, self->staging->job);
    }
}

/* A larger budget also takes larger buffers, and genomes have some more marks than expected. */
uint64_t sfx_sampled_least_memory(const sfx_sampled *self) {
    sfx_plan plan = *self->plan;
    plan.write_batch = SFX_MAX_BATCH;
    return sfx_plan_memory(&plan, self->fewest_marks + self->fewest_marks / 4);
}

bool sfx_sampled_rank(sfx_sampled *self, sfx_membership *team) {
    const sfx_marks *marks = &self->sample.marks;
    sfx_log(team->job, SFX_LOG_INFO, "sample: %" PRIu64 " suffixes, window %" PRIu64, marks->count,
            marks->window);
    return sfx_rank_sample(&self->sample, team, self->plan);
}

/* The partition takes the memory that is left once the first run's writer has its own. */
static bool sort_run(sfx_partitioner *sorter, sfx_emitter *emitter) {
    if (sorter->records == NULL &&
        !sfx_partitioner_reserve(sorter,
                                 sfx_plan_partition(emitter->plan, sfx_memory_left(sorter->job),
                                                    sfx_partitioner_largest_bucket(sorter)))) {
        return false;
    }
    /* The first row is checked against the one before it. */
    uint64_t first_rank = sfx_max(emitter->next_rank, 1) - 1;
    return sfx_partitioner_sort(sorter, first_rank, emitter->end_rank, sfx_emit, emitter);
}

static bool load_sample(sfx_sampled *self) {
    if (self->sample.ranks != NULL) {
        return true;
    }
    sfx_log(self->staging->job, SFX_LOG_INFO, "reusing the ranked sample");
    return load_text(self) && sfx_sample_load(&self->sample, self->staging, self->plan->threads);
}

bool sfx_sampled_write(sfx_sampled *self, sfx_shard_task task) {
    const sfx_plan *plan = self->plan;
    sfx_job *job = self->staging->job;
    if (!sfx_next_shards(&task) || !load_sample(self)) {
        return sfx_ok(job);
    }
    sfx_partitioner sorter = {.job = job,
                              .text = &self->text,
                              .keys = sfx_plan_keys(plan, &self->text, self->text.length),
                              .sample = &self->sample,
                              .depth = self->sample.depth,
                              .threads = plan->threads,
                              .scratch_records = plan->scratch_records};
    sorter.keys.lcp_cap = sfx_plan_lcp_cap(plan, sorter.keys.lcp_cap);
    sfx_emitter emitter;
    bool more = sfx_emitter_open(&emitter, job, &task, &self->sample, &sorter.keys) &&
                sfx_partitioner_open(&sorter);
    while (more) {
        if (sfx_emitter_begin(&emitter, &task)) {
            sort_run(&sorter, &emitter);
        }
        more = sfx_emitter_end(&emitter) && sfx_next_shards(&task);
    }
    sfx_partitioner_close(&sorter);
    sfx_emitter_close(&emitter);
    return sfx_ok(job);
}
