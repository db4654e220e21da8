/* A build, as its steps. */
#include "build/forecast.h"
#include "build/output/inverse.h"
#include "build/output/links.h"
#include "build/output/receipts.h"
#include "build/output/summary.h"
#include "build/resources.h"
#include "build/sampled.h"
#include "build/whole/whole.h"

#include "io/format/manifest.h"
#include "io/text/pack.h"

#include <inttypes.h>

#define KNOWN_FLAGS                                                                                \
    (SFX_BUILD_SKIP_MASKED | SFX_BUILD_NO_VERIFY | SFX_BUILD_FORCE | SFX_BUILD_DRY_RUN |           \
     SFX_BUILD_DOCUMENTS)

/* A step belongs to some of these. */
typedef enum { PLANNING = 1, BY_SAMPLE = 2, BY_WHOLE_TEXT = 4, DRY = 8, WITH_DOCUMENTS = 16 } path;

typedef struct {
    sfx_job job;
    const char *index;
    sfx_inputs inputs;
    sfx_build_options options;
    sfx_resources resources;
    sfx_staging staging;
    sfx_plan plan;
    sfx_secrets secrets;
    uint32_t paths;
    sfx_sampled sampled;
    sfx_whole whole;
    sfx_build_report report;
} build;

static bool check_arguments(build *self) {
    const sfx_build_options *options = &self->options;
    const char *problem = NULL;
    if (self->index == NULL || self->index[0] == '\0') {
        problem = "the index needs a name";
    } else if (self->inputs.paths == NULL || self->inputs.count == 0) {
        problem = "there is no input file";
    } else if (sfx_alphabet_name(options->alphabet) == NULL ||
               options->algorithm > SFX_ALGORITHM_DC3 ||
               (options->flags & ~(uint64_t)KNOWN_FLAGS) != 0) {
        problem = "an alphabet, algorithm or flag is unknown to this release";
    } else if (options->alphabet == SFX_ALPHABET_RAW && self->inputs.skip_masked) {
        problem = "--skip-masked does not go with --raw, which keeps case";
    } else if (options->shards > SFX_MAX_SHARDS) {
        problem = "--shards is past the limit of 32768";
    }
    return problem == NULL || sfx_fail(&self->job, SFX_ERROR_ARGUMENT, "%s", problem);
}

static bool set_up(build *self) {
    self->resources =
        (sfx_resources){.memory = self->options.memory, .threads = self->options.threads};
    return check_arguments(self) && sfx_claim_resources(&self->resources, &self->job) &&
           sfx_draw_secrets(&self->secrets, &self->job) &&
           sfx_staging_open(&self->staging, &self->job, self->index, self->options.scratch,
                            (self->options.flags & (SFX_BUILD_FORCE | SFX_BUILD_DRY_RUN)) != 0);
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

/* Each thread takes memory, and the sample path on a quarter of them still beats the other. */
static bool try_sample(build *self, bool *fits) {
    sfx_plan *plan = &self->plan;
    uint32_t all = plan->threads;
    for (; plan->threads > 0 && 4 * plan->threads >= all; plan->threads /= 2) {
        if (!sfx_sampled_open(&self->sampled, &self->job, plan, self->staging.index.text, fits)) {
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

static bool choose_plan(build *self) {
    sfx_plan *plan = &self->plan;
    plan->threads = self->resources.threads;
    plan->algorithm = self->options.algorithm;
    sfx_make_plan(plan, &self->job, self->options.shards);
    bool fits = false;
    if (plan->algorithm == SFX_ALGORITHM_AUTO && !plan->tuning.whole_text &&
        !try_sample(self, &fits)) {
        return false;
    }
    bool dry = (self->options.flags & SFX_BUILD_DRY_RUN) != 0;
    plan->documents = (self->options.flags & SFX_BUILD_DOCUMENTS) != 0;
    self->paths =
        dry ? DRY : (fits ? BY_SAMPLE : BY_WHOLE_TEXT) | (plan->documents ? WITH_DOCUMENTS : 0);
    sfx_prospect prospect = {plan, &self->staging, self->sampled.sample.marks.count,
                             self->resources.memory, dry};
    return sfx_forecast(&self->job, &prospect, &self->report);
}

static sfx_shard_task all_shards(const build *self) {
    return (sfx_shard_task){.plan = &self->plan,
                            .staging = &self->staging,
                            .secrets = self->secrets,
                            .end_shard = self->plan.facts.shards};
}

static bool rank_sample(build *self) {
    return sfx_sampled_rank(&self->sampled);
}

static bool sort_partitions(build *self) {
    sfx_shard_task task = all_shards(self);
    bool written = sfx_sampled_write(&self->sampled, &task);
    sfx_sampled_close(&self->sampled);
    return written;
}

static bool seed_ranks(build *self) {
    return sfx_whole_open(&self->whole, &self->job, &self->plan, self->staging.index.text) &&
           sfx_whole_seed(&self->whole);
}

static bool refine_ranks(build *self) {
    return sfx_whole_refine(&self->whole);
}

static bool find_lcp(build *self) {
    return sfx_whole_lcp(&self->whole);
}

static bool write_rows(build *self) {
    sfx_shard_task task = all_shards(self);
    bool written = sfx_whole_write(&self->whole, &task);
    sfx_whole_close(&self->whole);
    return written;
}

static bool join_shards(build *self) {
    return sfx_check_receipts(&self->job, &self->plan.facts, &self->staging) &&
           sfx_write_inverse(&self->job, &self->plan, &self->staging) &&
           sfx_write_summary(&self->job, &self->plan.facts, self->staging.index.text);
}

/* This reads the shards as any reader would, through a first manifest. */
static bool link_documents(build *self) {
    const char *folder = self->staging.index.text;
    sfx_manifest manifest = {0};
    bool linked =
        sfx_manifest_write(&self->job, folder, &self->plan.facts, &self->report.index_bytes) &&
        sfx_manifest_read(&manifest, &self->job, folder) &&
        sfx_write_documents(&self->job, &manifest);
    sfx_manifest_free(&manifest, &self->job);
    return linked;
}

static bool publish(build *self) {
    const sfx_facts *facts = &self->plan.facts;
    uint64_t *bytes = &self->report.index_bytes;
    if (!sfx_manifest_write(&self->job, self->staging.index.text, facts, bytes) ||
        !sfx_staging_publish(&self->staging)) {
        return false;
    }
    sfx_log(&self->job, SFX_LOG_INFO, "wrote %s: %s, shards: %" PRIu64 ", %s", self->index,
            sfx_format_size(*bytes).text, facts->shards,
            facts->verified ? "verified" : "not verified");
    return true;
}

static const struct {
    const char *phase;
    uint32_t paths;
    bool (*run)(build *self);
} steps[] = {
    {"read", PLANNING, read_input},
    {"plan", PLANNING, choose_plan},
    {"sample", BY_SAMPLE, rank_sample},
    {"sort", BY_SAMPLE, sort_partitions},
    {"seed", BY_WHOLE_TEXT, seed_ranks},
    {"refine", BY_WHOLE_TEXT, refine_ranks},
    {"lcp", BY_WHOLE_TEXT, find_lcp},
    {"write", BY_WHOLE_TEXT, write_rows},
    {"join", BY_SAMPLE | BY_WHOLE_TEXT, join_shards},
    {"documents", WITH_DOCUMENTS, link_documents},
    {"publish", BY_SAMPLE | BY_WHOLE_TEXT, publish},
};

static bool run_steps(build *self) {
    bool ok = set_up(self);
    for (size_t i = 0; ok && i < SFX_COUNT_OF(steps); i++) {
        if ((steps[i].paths & self->paths) != 0) {
            double start = sfx_machine_seconds();
            ok = sfx_progress(&self->job, steps[i].phase, 0, 0) && steps[i].run(self);
            self->report.phases[self->report.phase_count++] =
                (sfx_phase){steps[i].phase, sfx_machine_seconds() - start};
        }
    }
    sfx_sampled_close(&self->sampled);
    sfx_whole_close(&self->whole);
    sfx_staging_close(&self->staging);
    return ok;
}

static void send_report(build *self) {
    sfx_build_report *report = &self->report;
    report->peak_memory = sfx_machine_peak_resident();
    report->peak_scratch = atomic_load(&self->job.scratch.peak);
    report->bytes_read = atomic_load(&self->job.bytes_read);
    report->bytes_written = atomic_load(&self->job.bytes_written);
    sfx_export_result(self->options.report, report, sizeof *report);
}

sfx_status sfx_build_tuned(const char *index, const char *const *inputs, size_t input_count,
                           const sfx_build_options *options, const sfx_tuning *tuning,
                           sfx_error *error) {
    build self = {.index = index,
                  .paths = PLANNING,
                  .plan.tuning = *tuning,
                  .job.failing_step = tuning->failing_step};
    if (sfx_import_options(&self.job, &self.options, sizeof self.options, options)) {
        self.job.log = self.options.log;
        self.job.progress = self.options.progress;
        self.job.context = self.options.context;
        self.inputs = (sfx_inputs){inputs, input_count, self.options.alphabet,
                                   (self.options.flags & SFX_BUILD_SKIP_MASKED) != 0, false};
        if (run_steps(&self)) {
            send_report(&self);
        }
    }
    return sfx_job_result(&self.job, error);
}

sfx_status sfx_build(const char *index, const char *const *inputs, size_t input_count,
                     const sfx_build_options *options, sfx_error *error) {
    return sfx_build_tuned(index, inputs, input_count, options, &(sfx_tuning){0}, error);
}
