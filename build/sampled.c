#include "build/sampled.h"

#include "build/output/emitter.h"
#include "build/sample/ranking.h"
#include "build/sort/partition.h"
#include "io/base/memory.h"

#include <inttypes.h>

static uint64_t expected_marks(const sfx_plan *plan, uint64_t window) {
    return 2 * plan->facts.suffixes / (window + 1);
}

static bool load_text(sfx_sampled *self, const char *folder) {
    sfx_container file;
    bool loaded = sfx_container_open(&file, self->job, folder, SFX_FILE_TEXT) &&
                  sfx_text_load(&self->text, &self->plan->facts, &file, self->plan->threads);
    sfx_container_close(&file);
    return loaded;
}

bool sfx_sampled_open(sfx_sampled *self, sfx_job *job, const sfx_plan *plan, const char *folder,
                      bool *fits) {
    *self = (sfx_sampled){.job = job, .plan = plan, .sample.text = &self->text};
    sfx_marks *marks = &self->sample.marks;
    uint64_t budget = sfx_memory_left(job);
    *fits = false;
    for (uint64_t attempt = 0, window; !*fits && (window = sfx_plan_window(plan, attempt)) != 0;
         attempt++) {
        if (sfx_plan_memory(plan, expected_marks(plan, window)) > budget) {
            continue;
        }
        sfx_marks_free(marks, job);
        if ((self->text.bytes == NULL && !load_text(self, folder)) ||
            !sfx_marks_count(marks, job, &self->text, window, plan->threads)) {
            return false;
        }
        *fits = sfx_plan_memory(plan, marks->count) <= budget && marks->count <= SFX_MAX_MARKS;
    }
    return true;
}

void sfx_sampled_close(sfx_sampled *self) {
    sfx_sample_free(&self->sample, self->job);
    sfx_text_unload(&self->text, self->job);
}

bool sfx_sampled_rank(sfx_sampled *self) {
    const sfx_marks *marks = &self->sample.marks;
    sfx_log(self->job, SFX_LOG_INFO, "sample: %" PRIu64 " suffixes, window %" PRIu64, marks->count,
            marks->window);
    return sfx_rank_sample(&self->sample, self->job, self->plan);
}

static bool sort_into(sfx_partitioner *sorter, const sfx_plan *plan, sfx_emitter *emitter) {
    if (!sfx_partitioner_open(sorter)) {
        return false;
    }
    uint64_t capacity = sfx_plan_partition(plan, sfx_memory_left(sorter->job),
                                           sfx_partitioner_largest_bucket(sorter));
    /* The first row is checked against the one before it. */
    uint64_t first_rank = sfx_max(emitter->next_rank, 1) - 1;
    return sfx_partitioner_reserve(sorter, capacity) &&
           sfx_partitioner_sort(sorter, first_rank, emitter->end_rank, sfx_emit, emitter);
}

bool sfx_sampled_write(sfx_sampled *self, const sfx_shard_task *task) {
    const sfx_plan *plan = self->plan;
    sfx_partitioner sorter = {.job = self->job,
                              .text = &self->text,
                              .keys = sfx_plan_keys(plan, &self->text, self->text.length),
                              .sample = &self->sample,
                              .depth = self->sample.depth,
                              .threads = plan->threads,
                              .scratch_records = plan->scratch_records};
    sorter.keys.lcp_cap = sfx_plan_lcp_cap(plan, sorter.keys.lcp_cap);
    sfx_emitter emitter;
    if (sfx_emitter_open(&emitter, self->job, task, &self->sample, &sorter.keys)) {
        sort_into(&sorter, plan, &emitter);
    }
    sfx_partitioner_close(&sorter);
    return sfx_emitter_close(&emitter);
}
