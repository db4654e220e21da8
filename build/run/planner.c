/* Decides what a run has to do. Finished shards are kept. For the others, the cheapest way is taken
 * that the budget allows: rows that are sorted already, a sample that is ranked already, a new
 * sample, or the whole text from its last finished round. */
#include "build/run/builder.h"
#include "build/run/forecast.h"
#include "build/sampled/sample/stored.h"
#include "build/state/saved.h"
#include "build/writers/shards/shard_writer.h"
#include "io/base/memory.h"

#include <inttypes.h>
#include <stdio.h>

/* Halves the threads until the sample fits. Down to a quarter of them, that still beats sorting on
 * disk. A --stage task cannot sort on disk, so it may go down to one. */
static uint32_t fewest_threads(const sfx_builder *self, uint32_t all) {
    uint32_t threads = all;
    while (threads > 1 && (4 * (threads / 2) >= all || self->staging.role == SFX_TASK)) {
        threads /= 2;
    }
    return threads;
}

static bool try_sample(sfx_builder *self, bool ranked, bool *fits) {
    sfx_settings *settings = self->settings;
    uint32_t all = settings->threads;
    for (; settings->threads >= fewest_threads(self, all); settings->threads /= 2) {
        if (!(ranked ? sfx_sampled_restore : sfx_sampled_count)(&self->sampled, fits)) {
            return false;
        }
        if (*fits) {
            if (settings->threads < all) {
                sfx_log(&self->job, SFX_LOG_INFO,
                        "threads: %" PRIu32 ", to leave room for a sample", settings->threads);
            }
            return true;
        }
        sfx_sampled_close(&self->sampled);
    }
    settings->threads = all;
    return true;
}

static bool may_sample(const sfx_settings *settings) {
    return settings->algorithm == SFX_ALGORITHM_AUTO && !settings->tuning.whole_text;
}

static bool choose_path(sfx_builder *self) {
    const sfx_settings *settings = self->settings;
    bool resumed = self->origin.resumed;
    if (resumed && sfx_whole_saved_step(&self->staging) >= SFX_WHOLE_SORTED) {
        self->due |= SFX_DUE_WRITE;
        return true;
    }
    /* A task uses what was prepared, and preparing need not fit a sample that is there. */
    bool ranked = resumed && may_sample(settings) && self->options.stage == SFX_STAGE_PREPARE &&
                  sfx_sample_find(&self->sampled.sample, &self->staging);
    bool counted = false;
    if (resumed && !ranked && (may_sample(settings) || self->staging.role == SFX_TASK) &&
        !try_sample(self, true, &ranked)) {
        return false;
    }
    if (may_sample(settings) && !ranked && !try_sample(self, false, &counted)) {
        return false;
    }
    self->due |= ranked ? SFX_DUE_SORT : (counted ? SFX_DUE_SAMPLE | SFX_DUE_SORT : SFX_DUE_WRITE);
    return sfx_ok(&self->job);
}

/* The least --memory from which on a sample of this size fits, in whole MiB. More memory also
 * starts more threads and takes larger buffers. */
static uint64_t budget_for_sample(const sfx_builder *self, uint64_t marks) {
    uint64_t budget = 0;
    sfx_settings larger = *self->settings;
    larger.sink = sfx_shard_sink_memory(self->output, sfx_choose_write_batch(UINT64_MAX));
    for (uint32_t all = self->resources.threads;
         all <= self->resources.wanted_threads &&
         (budget == 0 || all <= budget / SFX_MEMORY_PER_THREAD + 1);
         all++) {
        larger.threads = fewest_threads(self, all);
        uint64_t needed = sfx_sampled_memory(&larger, marks);
        budget = sfx_max(budget, sfx_memory_resident_for(needed + SFX_MIB, all));
    }
    return sfx_round_up(budget + self->team.links.resident, SFX_MIB);
}

/* Where the budget has chosen the whole-text path, finds and names one that would not. */
static bool warn_of_slow_path(sfx_builder *self) {
    sfx_sampled *sampled = &self->sampled;
    if (!may_sample(self->settings) || self->staging.role != SFX_OWNER) {
        return true;
    }
    if (!sfx_sampled_count_sparsest(sampled)) {
        return false;
    }
    char advice[64] = "no budget avoids that for a text so long or repetitive";
    if (sampled->fewest_marks <= SFX_MAX_MARKS) {
        self->report.sample_memory =
            sfx_max(self->report.sample_memory, budget_for_sample(self, sampled->fewest_marks));
        snprintf(advice, sizeof advice, "--memory %s avoids that",
                 sfx_format_size(self->report.sample_memory).text);
    }
    sfx_log(
        &self->job, SFX_LOG_WARNING,
        "under a budget of %s the whole text is sorted on disk, which is 2 to 10 times slower; %s",
        sfx_format_size(self->resources.memory).text, advice);
    return true;
}

static bool refuse_task(sfx_builder *self) {
    sfx_sample stored = {0};
    if (!sfx_sample_find(&stored, &self->staging)) {
        return sfx_not_prepared(&self->staging, "the text is not sorted yet");
    }
    return sfx_fail(&self->job, SFX_ERROR_MEMORY, "a task of this build needs --memory %s",
                    sfx_format_size(budget_for_sample(self, sfx_marks_weight(&stored.marks))).text);
}

/* A task only writes shards, from rows that are finished. A run that writes every shard compares
 * the rows with the text as it goes; any other needs a step for that. */
static bool plan_whole_text(sfx_builder *self) {
    sfx_whole *whole = &self->whole;
    if (!sfx_whole_open(whole, self->settings, &self->staging, &self->team) ||
        !sfx_whole_restore(whole, self->origin.resumed)) {
        return false;
    }
    uint64_t step = whole->progress.step;
    if (self->staging.role == SFX_TASK && step != SFX_WHOLE_WITNESSED) {
        return refuse_task(self);
    }
    bool writes_all = self->shards.reused == 0 && self->options.stage != SFX_STAGE_PREPARE;
    self->due |= (step < SFX_WHOLE_SEEDED ? SFX_DUE_SEED : 0) |
                 (step < SFX_WHOLE_SORTED ? SFX_DUE_REFINE | SFX_DUE_LCP : 0) |
                 (step < SFX_WHOLE_WITNESSED && !writes_all ? SFX_DUE_WITNESS : 0);
    if (step != SFX_WHOLE_UNSORTED) {
        sfx_log(&self->job, SFX_LOG_INFO, "reusing %s",
                step >= SFX_WHOLE_SORTED ? "the sorted rows" : "the finished rounds");
    }
    return step >= SFX_WHOLE_SORTED || warn_of_slow_path(self);
}

static void advise_on_sharing(sfx_builder *self) {
    const sfx_settings *settings = self->settings;
    uint64_t workers = sfx_max(self->team.links.members, self->options.tasks);
    if (self->options.stage == SFX_STAGE_PREPARE && (self->due & SFX_DUE_LCP) != 0) {
        uint64_t budget = self->report.sample_memory;
        sfx_log(&self->job, SFX_LOG_WARNING,
                "this stage sorts the whole text, and tasks share only checking and writing; "
                "suffice-mpi shares the sort too%s%s",
                budget != 0 ? ", as tasks do from --memory " : "",
                budget != 0 ? sfx_format_size(budget).text : "");
    }
    if (workers > settings->facts.shards && self->options.task == 0 &&
        sfx_team_leads(&self->team)) {
        sfx_log(&self->job, SFX_LOG_WARNING,
                "%" PRIu64 " of %" PRIu64 " processes have no shard; --shards %" PRIu64
                " would use them all",
                workers - settings->facts.shards, workers, workers);
    }
}

/* The last stage is one process, and reading all shards again would take longer than all else. */
static bool list_shards(sfx_builder *self) {
    const sfx_build_options *options = &self->options;
    uint64_t shards = self->settings->facts.shards;
    uint64_t tasks = sfx_max(options->tasks, 1);
    sfx_shard_range range = {self->output, &self->team, sfx_share(shards, options->task, tasks),
                             sfx_share(shards, options->task + UINT64_C(1), tasks),
                             options->stage == SFX_STAGE_FINISH};
    if ((self->staging.role == SFX_TASK &&
         !sfx_staging_lock_shards(&self->staging, (uint64_t)(self->output - self->outputs),
                                  range.first, range.end)) ||
        !sfx_shard_list_make(&self->shards, &range)) {
        return false;
    }
    const sfx_shard_list *list = &self->shards;
    self->report.shards_reused += list->reused;
    if (options->stage == SFX_STAGE_FINISH && list->missing > 0) {
        return sfx_fail(&self->job, SFX_ERROR_INDEX,
                        "%s: %" PRIu64 " of %" PRIu64 " shards are missing or damaged, the first "
                        "being %s; run --stage shards again",
                        self->staging.root.text, list->missing, shards,
                        sfx_shard_name(list->first_missing).text);
    }
    if (list->reused > 0) {
        sfx_log(&self->job, SFX_LOG_INFO, "reusing finished shards: %" PRIu64, list->reused);
    }
    return true;
}

/* A run may have been killed between its last shard and the comparison of its rows with the text.
 */
static bool has_rows_to_make(const sfx_builder *self) {
    return self->shards.missing > 0 || (self->staging.role != SFX_TASK &&
                                        sfx_whole_saved_step(&self->staging) == SFX_WHOLE_SORTED);
}

static bool plan_sorting(sfx_builder *self) {
    uint32_t both = SFX_DUE_SAMPLE | SFX_DUE_SORT;
    if (!choose_path(self) ||
        !sfx_team_agree(&self->team, self->sampled.sample.marks.count << 8 | (self->due & both))) {
        return false;
    }
    if ((self->due & SFX_DUE_WRITE) != 0) {
        return plan_whole_text(self);
    }
    if (self->staging.role == SFX_OWNER) {
        sfx_whole_forget(&self->staging);
    }
    return true;
}

/* Aligners' files are made once all texts are sorted. */
static uint64_t disk_for_other_texts(const sfx_builder *self) {
    uint64_t bytes = 0;
    for (const sfx_output *other = self->outputs; other < self->outputs + self->output_count;
         other++) {
        if (other != self->output && sfx_is_for_aligner(other)) {
            sfx_output_need need = other->format->need(other, 0);
            bytes += need.index + (other > self->output ? need.state - other->text.size : 0);
        }
    }
    return bytes;
}

static bool forecast(sfx_builder *self) {
    bool dry = sfx_builder_has(self, SFX_BUILD_DRY_RUN);
    bool sorts = (self->due & (SFX_DUE_SORT | SFX_DUE_WRITE)) != 0;
    bool whole =
        sorts ? (self->due & SFX_DUE_WRITE) != 0 : sfx_state_has(&self->staging, SFX_STATE_ROUNDS);
    sfx_plan plan = {.output = self->output,
                     .whole_text = whole,
                     .has_team = self->team.links.members > 1,
                     .marks = sfx_marks_weight(&self->sampled.sample.marks),
                     .budget = self->resources.memory,
                     .other_disk = disk_for_other_texts(self),
                     .dry_run = dry,
                     .checks_disk = sorts && self->staging.role == SFX_OWNER};
    bool fits = sfx_forecast(&self->job, &plan, &self->report);
    self->memory_limit = sfx_max(self->memory_limit, self->job.memory_limit);
    return fits;
}

bool sfx_builder_plan(sfx_builder *self) {
    sfx_settings *settings = self->settings;
    sfx_stage stage = self->options.stage;
    bool dry = sfx_builder_has(self, SFX_BUILD_DRY_RUN);
    self->due = SFX_DUE_START;
    sfx_memory_set_limit(&self->job, self->resources.memory, self->resources.threads);
    if (sfx_is_for_aligner(self->output)) {
        sfx_log(&self->job, SFX_LOG_INFO, "text: %s; suffixes: %" PRIu64,
                self->output->format->name, settings->facts.suffixes);
        sfx_staging_refresh(&self->staging);
    }
    self->output->write_batch = sfx_choose_write_batch(self->job.memory_limit);
    settings->sink = sfx_shard_sink_memory(self->output, self->output->write_batch);
    self->sampled =
        (sfx_sampled){.job = &self->job, .settings = settings, .staging = &self->staging};
    if (dry || self->origin.published) {
        bool planned = (!dry || choose_path(self)) &&
                       ((self->due & SFX_DUE_WRITE) == 0 || warn_of_slow_path(self)) &&
                       forecast(self);
        self->due = SFX_DUE_START;
        return planned;
    }
    if (!list_shards(self) || (has_rows_to_make(self) && !plan_sorting(self)) || !forecast(self)) {
        return false;
    }
    advise_on_sharing(self);
    if (stage == SFX_STAGE_PREPARE) {
        self->due &= ~(uint32_t)(SFX_DUE_SORT | SFX_DUE_WRITE);
    } else if (self->staging.role == SFX_OWNER) {
        self->due |=
            SFX_DUE_FINISH | (sfx_builder_has(self, SFX_BUILD_DOCUMENTS) ? SFX_DUE_DOCUMENTS : 0);
    }
    return true;
}
