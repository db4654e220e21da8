/* A build, as its steps. */
#include "build/output/inverse.h"
#include "build/output/receipts.h"
#include "build/output/summary.h"
#include "build/resources.h"
#include "build/sampled.h"
#include "io/base/memory.h"
#include "io/format/manifest.h"
#include "io/text/pack.h"

#include <inttypes.h>

#define KNOWN_FLAGS (SFX_BUILD_SKIP_MASKED | SFX_BUILD_NO_VERIFY | SFX_BUILD_FORCE)

typedef struct {
    sfx_job job;
    const char *index;
    sfx_inputs inputs;
    sfx_build_options options;
    sfx_resources resources;
    sfx_staging staging;
    sfx_plan plan;
    sfx_secrets secrets;
    sfx_sampled sampled;
} build;

static bool check_arguments(build *self) {
    const sfx_build_options *options = &self->options;
    const char *problem = NULL;
    if (self->index == NULL || self->index[0] == '\0') {
        problem = "the index needs a name";
    } else if (self->inputs.paths == NULL || self->inputs.count == 0) {
        problem = "there is no input file";
    } else if (sfx_alphabet_name(options->alphabet) == NULL ||
               (options->flags & ~(uint64_t)KNOWN_FLAGS) != 0) {
        problem = "an alphabet or flag is unknown to this release";
    } else if (options->alphabet == SFX_ALPHABET_RAW && self->inputs.skip_masked) {
        problem = "--skip-masked does not go with --raw, which keeps case";
    } else if (options->shards > SFX_MAX_SHARDS) {
        problem = "--shards is past the limit of 32768";
    }
    return problem == NULL || sfx_fail(&self->job, SFX_ERROR_ARGUMENT, "%s", problem);
}

static bool set_up(build *self) {
    self->resources = (sfx_resources){self->options.memory, self->options.threads};
    return check_arguments(self) && sfx_claim_resources(&self->resources, &self->job) &&
           sfx_draw_secrets(&self->secrets, &self->job) &&
           sfx_staging_open(&self->staging, &self->job, self->index, self->options.scratch,
                            (self->options.flags & SFX_BUILD_FORCE) != 0);
}

static bool read_input(build *self) {
    sfx_facts *facts = &self->plan.facts;
    if (!sfx_pack(&self->job, &self->inputs, self->staging.index.text, facts)) {
        return false;
    }
    facts->verified = (self->options.flags & SFX_BUILD_NO_VERIFY) == 0;
    sfx_log(&self->job, SFX_LOG_INFO,
            "records: %" PRIu64 "; letters: %" PRIu64 "; suffixes: %" PRIu64, facts->records,
            facts->letters, facts->suffixes);
    return true;
}

static bool choose_plan(build *self) {
    self->plan.threads = self->resources.threads;
    sfx_make_plan(&self->plan, &self->job, self->options.shards);
    uint64_t needed = 0;
    if (!sfx_sampled_open(&self->sampled, &self->job, &self->plan, self->staging.index.text,
                          &needed)) {
        return false;
    }
    needed += needed == 0 ? 0 : needed / 16 + sfx_memory_overhead(self->plan.threads);
    return needed == 0 ||
           sfx_fail(&self->job, SFX_ERROR_MEMORY, "this input needs --memory %s or more",
                    sfx_format_size(sfx_round_up(needed, SFX_MIB)).text);
}

static bool rank_sample(build *self) {
    return sfx_sampled_rank(&self->sampled);
}

static bool write_shards(build *self) {
    sfx_shard_task task = {.plan = &self->plan,
                           .staging = &self->staging,
                           .secrets = self->secrets,
                           .end_shard = self->plan.facts.shards};
    bool written = sfx_sampled_write(&self->sampled, &task);
    sfx_sampled_close(&self->sampled);
    return written;
}

static bool join_shards(build *self) {
    return sfx_check_receipts(&self->job, &self->plan.facts, &self->staging) &&
           sfx_write_inverse(&self->job, &self->plan, &self->staging) &&
           sfx_write_summary(&self->job, &self->plan.facts, self->staging.index.text);
}

static bool publish(build *self) {
    const sfx_facts *facts = &self->plan.facts;
    uint64_t bytes = 0;
    if (!sfx_manifest_write(&self->job, self->staging.index.text, facts, &bytes) ||
        !sfx_staging_publish(&self->staging)) {
        return false;
    }
    sfx_log(&self->job, SFX_LOG_INFO, "wrote %s: %s, shards: %" PRIu64 ", %s", self->index,
            sfx_format_size(bytes).text, facts->shards,
            facts->verified ? "verified" : "not verified");
    return true;
}

static const struct {
    const char *phase;
    bool (*run)(build *self);
} steps[] = {
    {"read", read_input},   {"plan", choose_plan}, {"sample", rank_sample},
    {"sort", write_shards}, {"join", join_shards}, {"publish", publish},
};

static void run_steps(build *self) {
    bool ok = set_up(self);
    for (size_t i = 0; ok && i < SFX_COUNT_OF(steps); i++) {
        ok = sfx_progress(&self->job, steps[i].phase, 0, 0) && steps[i].run(self);
    }
    sfx_sampled_close(&self->sampled);
    sfx_staging_close(&self->staging);
}

sfx_status sfx_build_tuned(const char *index, const char *const *inputs, size_t input_count,
                           const sfx_build_options *options, const sfx_tuning *tuning,
                           sfx_error *error) {
    build self = {.index = index, .plan.tuning = *tuning, .job.failing_step = tuning->failing_step};
    if (sfx_import_options(&self.job, &self.options, sizeof self.options, options)) {
        self.job.log = self.options.log;
        self.job.progress = self.options.progress;
        self.job.context = self.options.context;
        self.inputs = (sfx_inputs){inputs, input_count, self.options.alphabet,
                                   (self.options.flags & SFX_BUILD_SKIP_MASKED) != 0};
        run_steps(&self);
    }
    return sfx_job_result(&self.job, error);
}

sfx_status sfx_build(const char *index, const char *const *inputs, size_t input_count,
                     const sfx_build_options *options, sfx_error *error) {
    return sfx_build_tuned(index, inputs, input_count, options, &(sfx_tuning){0}, error);
}
