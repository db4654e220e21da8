/* Decides what a run has to do. Finished shards are kept. For the others, the cheapest way is taken
 * that the budget allows: rows that are sorted already, a sample that is ranked already, a new
 * sample, or the whole text from its last finished round. */
#include "build/builder.h"
#include "build/forecast.h"
#include "build/resume/state.h"
#include "build/sample/stored.h"
#include "io/base/memory.h"

#include <inttypes.h>

/* Each thread takes memory, and the sample path on a quarter of them still beats the other. A
 * task has no other. */
static bool try_sample(sfx_builder *self, bool ranked, bool *fits) {
    sfx_plan *plan = &self->plan;
    uint32_t all = plan->threads;
    for (; plan->threads > 0 && (4 * plan->threads >= all || self->staging.role == SFX_TASK);
         plan->threads /= 2) {
        if (!(ranked ? sfx_sampled_restore : sfx_sampled_count)(&self->sampled, fits)) {
            return false;
        }
        if (*fits) {
            if (plan->threads < all) {
                sfx_log(&self->job, SFX_LOG_INFO,
                        "threads: %" PRIu32 ", to leave room for a sample", plan->threads);
            }
            return true;
        }
        sfx_sampled_close(&self->sampled);
    }
    plan->threads = all;
    return true;
}

static bool choose_path(sfx_builder *self) {
    const sfx_plan *plan = &self->plan;
    bool resumed = self->origin.resumed;
    if (resumed && sfx_whole_is_sorted(&self->staging)) {
        self->due |= SFX_DUE_WRITE;
        return true;
    }
    /* A task uses what was prepared, and preparing need not fit a sample that is there. */
    bool may_sample = plan->algorithm == SFX_ALGORITHM_AUTO && !plan->tuning.whole_text;
    bool ranked = resumed && may_sample && self->options.stage == SFX_STAGE_PREPARE &&
                  sfx_sample_find(&self->sampled.sample, &self->staging);
    bool counted = false;
    if (resumed && !ranked && (may_sample || self->staging.role == SFX_TASK) &&
        !try_sample(self, true, &ranked)) {
        return false;
    }
    if (may_sample && !ranked && !try_sample(self, false, &counted)) {
        return false;
    }
    self->due |= ranked ? SFX_DUE_SORT : (counted ? SFX_DUE_SAMPLE | SFX_DUE_SORT : SFX_DUE_WRITE);
    return sfx_ok(&self->job);
}

static sfx_size_text budget_for_sample(const sfx_builder *self) {
    uint64_t needed = sfx_sampled_least_memory(&self->sampled);
    return sfx_format_size(sfx_memory_resident_for(needed, self->plan.threads) +
                           self->team.links.resident);
}

/* Only an owner sorts the whole text. The others write shards from its rows. */
static bool plan_whole_text(sfx_builder *self) {
    sfx_whole *whole = &self->whole;
    sfx_role role = self->staging.role;
    if (role == SFX_FOLLOWER) {
        return true;
    }
    if (!sfx_whole_open(whole, &self->plan, &self->staging) ||
        (self->origin.resumed && !sfx_whole_restore(whole))) {
        return false;
    }
    uint64_t step = whole->progress.step;
    if (role == SFX_TASK && step != SFX_WHOLE_SORTED) {
        return sfx_state_has(&self->staging, SFX_STATE_SAMPLE)
                   ? sfx_fail(&self->job, SFX_ERROR_MEMORY,
                              "a task of this build needs --memory %s",
                              budget_for_sample(self).text)
                   : sfx_not_prepared(&self->staging, "the text is not sorted yet");
    }
    if (role == SFX_OWNER) {
        sfx_whole_sweep(whole);
    }
    self->due |= (step < SFX_WHOLE_SEEDED ? SFX_DUE_SEED : 0) |
                 (step < SFX_WHOLE_SORTED ? SFX_DUE_REFINE | SFX_DUE_LCP : 0);
    if (step != SFX_WHOLE_UNSORTED) {
        sfx_log(&self->job, SFX_LOG_INFO, "reusing %s",
                step == SFX_WHOLE_SORTED ? "the sorted rows" : "the finished rounds");
    }
    return true;
}

static void advise_on_sharing(sfx_builder *self) {
    const sfx_plan *plan = &self->plan;
    uint64_t workers = sfx_max(self->team.links.members, self->options.tasks);
    if (self->staging.shared && (self->due & SFX_DUE_LCP) != 0) {
        bool forced = plan->algorithm != SFX_ALGORITHM_AUTO;
        sfx_log(&self->job, SFX_LOG_WARNING,
                "one process sorts the whole text, and only checking and writing are shared; "
                "sharing the sort takes %s%s",
                forced ? "--algorithm auto" : "at least --memory ",
                forced ? "" : budget_for_sample(self).text);
    }
    if (workers > plan->facts.shards && self->options.task == 0 && sfx_team_leads(&self->team)) {
        sfx_log(&self->job, SFX_LOG_WARNING,
                "%" PRIu64 " of %" PRIu64 " processes have no shard; --shards %" PRIu64
                " would use them all",
                workers - plan->facts.shards, workers, workers);
    }
}

/* The last stage is one process, and reading all shards again would take longer than all else. */
static bool list_shards(sfx_builder *self) {
    const sfx_build_options *options = &self->options;
    uint64_t shards = self->plan.facts.shards;
    uint64_t tasks = sfx_max(options->tasks, 1);
    sfx_shard_range range = {&self->plan,
                             &self->staging,
                             &self->team,
                             sfx_share(shards, options->task, tasks),
                             sfx_share(shards, options->task + UINT64_C(1), tasks),
                             options->stage == SFX_STAGE_FINISH};
    if ((self->staging.role == SFX_TASK &&
         !sfx_staging_lock_shards(&self->staging, range.first, range.end)) ||
        !sfx_shard_list_make(&self->shards, &range)) {
        return false;
    }
    const sfx_shard_list *list = &self->shards;
    self->report.shards_reused = list->reused;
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

static bool forecast(sfx_builder *self, const char *text_folder) {
    bool dry = sfx_builder_has(self, SFX_BUILD_DRY_RUN);
    bool sorts = (self->due & (SFX_DUE_SORT | SFX_DUE_WRITE)) != 0;
    bool whole =
        sorts ? (self->due & SFX_DUE_WRITE) != 0 : sfx_state_has(&self->staging, SFX_STATE_ROUNDS);
    sfx_prospect prospect = {.plan = &self->plan,
                             .staging = &self->staging,
                             .text_folder = text_folder,
                             .text_size = self->origin.record.text.size,
                             .whole_text = whole,
                             .marks = self->sampled.sample.marks.count,
                             .budget = self->resources.memory,
                             .dry_run = dry,
                             .checks_disk = sorts && self->staging.role == SFX_OWNER};
    return sfx_forecast(&self->job, &prospect, &self->report);
}

bool sfx_builder_plan(sfx_builder *self) {
    sfx_plan *plan = &self->plan;
    sfx_stage stage = self->options.stage;
    bool dry = sfx_builder_has(self, SFX_BUILD_DRY_RUN);
    const char *folder = dry ? self->staging.incoming.text : self->staging.index.text;
    plan->threads = self->resources.threads;
    plan->algorithm = self->options.algorithm;
    plan->documents = sfx_builder_has(self, SFX_BUILD_DOCUMENTS);
    sfx_make_plan(plan, &self->job, self->options.shards);
    self->sampled =
        (sfx_sampled){.job = &self->job, .plan = plan, .staging = &self->staging, .folder = folder};
    if (dry || self->origin.published) {
        bool planned = (!dry || choose_path(self)) && forecast(self, folder);
        self->due = 0;
        return planned;
    }
    if (!list_shards(self) || (self->shards.missing > 0 && !plan_sorting(self)) ||
        !forecast(self, folder)) {
        return false;
    }
    advise_on_sharing(self);
    if (stage == SFX_STAGE_PREPARE) {
        self->due &= ~(uint32_t)(SFX_DUE_SORT | SFX_DUE_WRITE);
    } else if (self->staging.role == SFX_OWNER) {
        self->due |= SFX_DUE_FINISH | (plan->documents ? SFX_DUE_DOCUMENTS : 0);
    }
    return true;
}
