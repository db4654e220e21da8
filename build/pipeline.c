/* A build, as its steps. Every stage, task and member of a team walks the same lists, and takes the
 * steps that are due for it. */
#include "build/run/builder.h"
#include "build/state/saved.h"
#include "build/writers/shards/shard_writer.h"
#include "io/base/thread.h"

#include <stdio.h>

/* Ranking the sample of a single shard again costs about as much as storing it. */
static bool rank_sample(sfx_builder *self) {
    bool stores = self->staging.role == SFX_OWNER &&
                  (self->settings->facts.shards > 1 || self->options.stage == SFX_STAGE_PREPARE);
    return sfx_sampled_rank(&self->sampled, &self->team) &&
           (!stores || sfx_sampled_store(&self->sampled, (self->due & SFX_DUE_SORT) != 0));
}

static bool sort_partitions(sfx_builder *self) {
    sfx_row_sink sink =
        sfx_shard_sink(&(sfx_shard_writer){.output = self->output, .wanted = self->shards.mine});
    bool has_shard = memchr(self->shards.mine, true, self->settings->facts.shards) != NULL;
    bool written = !has_shard || sfx_sampled_sort(&self->sampled, &sink);
    sfx_sampled_close(&self->sampled);
    return written && sfx_ok(&self->job);
}

static bool seed_ranks(sfx_builder *self) {
    return sfx_whole_seed(&self->whole) && sfx_whole_checkpoint(&self->whole);
}

static bool refine_ranks(sfx_builder *self) {
    return sfx_whole_refine(&self->whole);
}

static bool find_lcp(sfx_builder *self) {
    return sfx_whole_lcp(&self->whole) && sfx_whole_checkpoint(&self->whole);
}

static bool witness_rows(sfx_builder *self) {
    return sfx_whole_witness(&self->whole, &self->output->secrets);
}

static bool write_rows(sfx_builder *self) {
    sfx_whole *whole = &self->whole;
    sfx_row_sink sink =
        sfx_shard_sink(&(sfx_shard_writer){.output = self->output, .wanted = self->shards.mine});
    bool written = sfx_whole_write(whole, &self->output->secrets, &sink);
    sfx_whole_close(whole);
    /* The next text needs the disk that these rows take. */
    if (written && self->options.stage == SFX_STAGE_ALL &&
        self->output < &self->outputs[self->output_count - 1]) {
        written = sfx_team_meet(&self->team);
        if (written && sfx_team_leads(&self->team)) {
            sfx_whole_forget(&self->staging);
        }
    }
    return written;
}

static bool join_shards(sfx_builder *self) {
    self->job.memory_limit = self->memory_limit;
    return (self->output != self->outputs || sfx_team_meet(&self->team)) && sfx_builder_join(self);
}

static bool add_documents(sfx_builder *self) {
    const sfx_index_format *format = self->output->format;
    return format->add_documents == NULL || format->add_documents(self->output);
}

/* Wrong arrays can come only from faulty hardware or a bug. What they were made from may be wrong
 * too, so a rerun must use neither that, which `suspect` names, nor this run's shards. The join
 * sees to it itself. */
typedef struct {
    const char *phase;
    uint32_t due;
    bool (*run)(sfx_builder *self);
    const char *suspect;
} step;

/* The input is read once. Then each text is sorted, then each is joined, and all are published. */
static const step reading = {"read", SFX_DUE_START, sfx_builder_read, NULL};
static const step sorting[] = {
    {"plan", SFX_DUE_START, sfx_builder_plan, NULL},
    {"sample", SFX_DUE_SAMPLE, rank_sample, NULL},
    {"sort", SFX_DUE_SORT, sort_partitions, SFX_STATE_SAMPLE},
    {"seed", SFX_DUE_SEED, seed_ranks, NULL},
    {"refine", SFX_DUE_REFINE, refine_ranks, NULL},
    {"lcp", SFX_DUE_LCP, find_lcp, NULL},
    {"witness", SFX_DUE_WITNESS, witness_rows, SFX_STATE_ROUNDS},
    {"write", SFX_DUE_WRITE, write_rows, SFX_STATE_ROUNDS},
};
static const step joining[] = {
    {"join", SFX_DUE_FINISH, join_shards, NULL},
    {"documents", SFX_DUE_DOCUMENTS, add_documents, NULL},
};
static const step publishing = {"publish", SFX_DUE_FINISH, sfx_builder_publish, NULL};

static void drop_suspects(const sfx_builder *self, const char *suspect) {
    sfx_state_drop(&self->staging, suspect);
    for (uint64_t shard = 0; shard < self->settings->facts.shards; shard++) {
        if (self->shards.mine[shard]) {
            sfx_state_drop(&self->staging, sfx_shard_name(shard).text);
        }
    }
}

/* Damage that a step meets is in the unfinished index, and a rerun makes again what it must. */
static void advise_rerun(sfx_error *error) {
    size_t used = strlen(error->message);
    bool has_advice = strstr(error->message, "; run ") != NULL;
    if (error->status == SFX_ERROR_INDEX && !has_advice) {
        snprintf(error->message + used, sizeof error->message - used, "; run the build again");
    }
}

static void add_time(sfx_build_report *report, const char *phase, double seconds) {
    uint64_t i = 0;
    while (i < report->phase_count && report->phases[i].name != phase) {
        i++;
    }
    report->phase_count = sfx_max(report->phase_count, i + 1);
    report->phases[i] = (sfx_phase){phase, report->phases[i].seconds + seconds};
}

static bool take_step(sfx_builder *self, const step *next) {
    if ((next->due & self->due) == 0) {
        return true;
    }
    double start = sfx_machine_seconds();
    bool ok = sfx_progress(&self->job, next->phase, 0, 0) &&
              sfx_lease_renew(&self->staging.lease) && next->run(self);
    add_time(&self->report, next->phase, sfx_machine_seconds() - start);
    if (!ok && self->job.error.status == SFX_ERROR_INDEX && next->suspect != NULL &&
        !sfx_lease_is_lost(&self->staging.lease)) {
        drop_suspects(self, next->suspect);
    }
    return ok;
}

static bool take_for_each_text(sfx_builder *self, const step *steps, size_t count) {
    bool ok = true;
    for (size_t text = 0; ok && text < self->output_count; text++) {
        sfx_builder_turn_to(self, text);
        for (size_t i = 0; ok && i < count; i++) {
            ok = take_step(self, &steps[i]);
        }
        sfx_sampled_close(&self->sampled);
        sfx_whole_close(&self->whole);
        sfx_shard_list_free(&self->shards, &self->job);
    }
    return ok;
}

static bool run_steps(sfx_builder *self) {
    return sfx_builder_set_up(self) && take_step(self, &reading) &&
           take_for_each_text(self, sorting, SFX_COUNT_OF(sorting)) &&
           take_for_each_text(self, joining, SFX_COUNT_OF(joining)) && take_step(self, &publishing);
}

/* A text alone is not worth keeping after an error, which may well be about the disk. */
static bool is_worth_keeping(const sfx_builder *self) {
    return !self->origin.published && sfx_origin_has_record(&self->origin) &&
           (!self->origin.fresh || sfx_ok(&self->job) || self->job.error.status == SFX_CANCELLED ||
            sfx_origin_holds_work(&self->origin));
}

/* Followers leave the folder before the leader joins the shards, and then await the outcome. */
static void end_run(sfx_builder *self) {
    if (sfx_team_leads(&self->team)) {
        sfx_team_meet(&self->team);
        self->staging.keep = self->staging.locked && is_worth_keeping(self);
        sfx_staging_close(&self->staging);
        return;
    }
    sfx_staging_close(&self->staging);
    if (!self->origin.published) {
        sfx_team_meet(&self->team);
    }
    sfx_team_meet(&self->team);
}

static void send_report(sfx_builder *self) {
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
    sfx_builder self = {.index = index,
                        .due = SFX_DUE_START,
                        .tuning = tuning,
                        .job = {.failing_step = tuning->failing_step,
                                .on_failing_step = tuning->on_failing_step,
                                .on_step = tuning->on_step,
                                .polls_eagerly = tuning->polls_eagerly}};
    if (sfx_import_options(&self.job, &self.options, sizeof self.options, options)) {
        self.job.log = self.options.log;
        self.job.progress = self.options.progress;
        self.job.context = self.options.context;
        self.origin.inputs =
            (sfx_inputs){.paths = inputs,
                         .count = input_count,
                         .alphabet = self.options.alphabet,
                         .both_strands = sfx_builder_has(&self, SFX_BUILD_BOTH_STRANDS),
                         .skip_masked = sfx_builder_has(&self, SFX_BUILD_SKIP_MASKED),
                         .drop_gaps = sfx_builder_has(&self, SFX_BUILD_DROP_GAPS)};
        bool built = run_steps(&self);
        end_run(&self);
        sfx_threads_release(self.resources.threads);
        advise_rerun(&self.job.error);
        if (built && sfx_ok(&self.job)) {
            send_report(&self);
        }
    }
    return sfx_job_result(&self.job, error);
}

sfx_status sfx_build(const char *index, const char *const *inputs, size_t input_count,
                     const sfx_build_options *options, sfx_error *error) {
    return sfx_build_tuned(index, inputs, input_count, options, &(sfx_tuning){0}, error);
}
