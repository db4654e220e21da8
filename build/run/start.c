/* The start of a run: its arguments, its resources, its folder and its text. */
#include "build/run/builder.h"
#include "build/writers/formats.h"
#include "io/base/memory.h"

#include <inttypes.h>

#define KNOWN_FLAGS                                                                                \
    (SFX_BUILD_SKIP_MASKED | SFX_BUILD_NO_VERIFY | SFX_BUILD_FORCE | SFX_BUILD_DRY_RUN |           \
     SFX_BUILD_DOCUMENTS | SFX_BUILD_DROP_GAPS)

static const char *problem_with_stage(const sfx_builder *self) {
    const sfx_build_options *options = &self->options;
    bool whole_build = options->stage == SFX_STAGE_ALL;
    if (options->tasks != 0 && options->stage != SFX_STAGE_SHARDS) {
        return "--task goes only with --stage shards";
    }
    if (options->task >= sfx_max(options->tasks, 1)) {
        return "in --task I/N, I runs from 0 to N-1";
    }
    if (!whole_build && sfx_builder_has(self, SFX_BUILD_DRY_RUN)) {
        return "--dry-run plans the whole build, and takes no --stage";
    }
    if (self->team.links.members > 1 &&
        (!whole_build || sfx_builder_has(self, SFX_BUILD_DRY_RUN))) {
        return "several processes make a whole build, without --stage or --dry-run";
    }
    return NULL;
}

static const char *problem_with_arguments(const sfx_builder *self) {
    const sfx_build_options *options = &self->options;
    const sfx_inputs *inputs = &self->origin.inputs;
    if (self->index == NULL || self->index[0] == '\0') {
        return "the index needs a name";
    }
    if (inputs->paths == NULL || inputs->count == 0) {
        return "there is no input file";
    }
    if (sfx_alphabet_name(options->alphabet) == NULL || options->algorithm > SFX_ALGORITHM_DC3 ||
        options->stage > SFX_STAGE_FINISH || (options->flags & ~(uint64_t)KNOWN_FLAGS) != 0) {
        return "an alphabet, algorithm, stage or flag is unknown to this release";
    }
    if (options->alphabet == SFX_ALPHABET_RAW && inputs->skip_masked) {
        return "--skip-masked does not go with --raw, which keeps case";
    }
    if (options->alphabet == SFX_ALPHABET_RAW && inputs->drop_gaps) {
        return "--drop-gaps does not go with --raw, which keeps every byte";
    }
    if (options->shards > SFX_MAX_SHARDS) {
        return "--shards is past the limit of 32768";
    }
    return problem_with_stage(self);
}

/* Members get equal shares of the work, so they plan alike, for the smallest of them. */
static bool claim_resources(sfx_builder *self) {
    sfx_resources *resources = &self->resources;
    *resources = (sfx_resources){.memory = self->options.memory,
                                 .threads = self->options.threads,
                                 .scratch = self->options.scratch,
                                 .sharers = self->team.links.on_this_node};
    if (!sfx_claim_resources(resources, &self->job)) {
        return false;
    }
    resources->memory -= sfx_min(self->team.links.resident, resources->memory - SFX_MIN_MEMORY);
    uint64_t threads = sfx_min(resources->threads, resources->memory / SFX_MEMORY_PER_THREAD);
    if (!sfx_team_least(&self->team, &resources->memory) ||
        !sfx_team_least(&self->team, &threads)) {
        return false;
    }
    resources->threads = (uint32_t)threads;
    sfx_memory_set_limit(&self->job, resources->memory, resources->threads);
    if (self->team.links.members > 1) {
        sfx_log(&self->job, SFX_LOG_INFO,
                "processes: %" PRIu32 ", each with %" PRIu64 " threads and %s to sort in",
                self->team.links.members, threads, sfx_format_size(resources->memory).text);
    }
    return true;
}

bool sfx_builder_set_up(sfx_builder *self) {
    sfx_stage stage = self->options.stage;
    if (!sfx_team_join(&self->team, &self->job, self->options.team)) {
        return false;
    }
    const char *problem = problem_with_arguments(self);
    if (problem != NULL) {
        return sfx_fail(&self->job, SFX_ERROR_ARGUMENT, "%s", problem);
    }
    bool leads = sfx_team_leads(&self->team);
    self->staging = (sfx_staging){
        .job = &self->job,
        .role = !leads ? SFX_FOLLOWER : (stage == SFX_STAGE_SHARDS ? SFX_TASK : SFX_OWNER),
        .force = sfx_builder_has(self, SFX_BUILD_FORCE | SFX_BUILD_DRY_RUN),
        .joins = !leads || stage == SFX_STAGE_SHARDS || stage == SFX_STAGE_FINISH,
        .shared = stage != SFX_STAGE_ALL || self->team.links.members > 1};
    self->output = (sfx_output){.format = sfx_find_format(NULL),
                                .settings = &self->settings,
                                .staging = &self->staging,
                                .flags = self->options.flags};
    return claim_resources(self);
}

static bool find_text(sfx_builder *self) {
    sfx_origin *origin = &self->origin;
    origin->staging = &self->staging;
    origin->format = self->output.format;
    origin->options = sfx_shaping_of(&self->options, &self->settings.tuning);
    origin->threads = self->resources.threads;
    if (!sfx_staging_open(&self->staging, self->index, self->resources.scratch)) {
        return false;
    }
    if (sfx_builder_has(self, SFX_BUILD_DRY_RUN)) {
        return sfx_staging_check_target(&self->staging) && sfx_origin_look(origin);
    }
    return self->staging.joins ? sfx_origin_join(origin) : sfx_origin_begin(origin);
}

/* The leader reads, and the others then find what it has left. */
bool sfx_builder_read(sfx_builder *self) {
    bool leads = sfx_team_leads(&self->team);
    if ((leads && !find_text(self)) || !sfx_team_meet(&self->team) ||
        (!leads && !find_text(self))) {
        return false;
    }
    sfx_facts *facts = &self->settings.facts;
    *facts = self->origin.record.facts;
    self->output.secrets = self->origin.record.secrets;
    facts->verified = !sfx_builder_has(self, SFX_BUILD_NO_VERIFY);
    sfx_log(&self->job, SFX_LOG_INFO,
            "records: %" PRIu64 "; letters: %" PRIu64 "; suffixes: %" PRIu64, facts->records,
            facts->letters, facts->suffixes);
    return true;
}
