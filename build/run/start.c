/* The start of a run: its arguments, its resources, its folder and its text. */
#include "build/run/builder.h"
#include "build/writers/aligner/publish.h"
#include "build/writers/formats.h"
#include "io/base/memory.h"

#include <inttypes.h>

#define KNOWN_FLAGS                                                                                \
    (SFX_BUILD_SKIP_MASKED | SFX_BUILD_NO_VERIFY | SFX_BUILD_FORCE | SFX_BUILD_DRY_RUN |           \
     SFX_BUILD_DOCUMENTS | SFX_BUILD_DROP_GAPS | SFX_BUILD_LARGE_INDEX | SFX_BUILD_BOTH_STRANDS)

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

static const char *problem_with_formats(const sfx_builder *self) {
    const sfx_build_options *options = &self->options;
    const char *name = sfx_path_name(self->index);
    if (sfx_name_of_formats(options->formats) == NULL) {
        return "a format is unknown to this release";
    }
    if (sfx_builder_has(self, SFX_BUILD_LARGE_INDEX) &&
        (options->formats & SFX_FORMAT_BOWTIE2) == 0) {
        return "--large-index goes only with --format bowtie2";
    }
    if (options->formats == SFX_FORMAT_SUFFICE) {
        return NULL;
    }
    if (options->alphabet > SFX_ALPHABET_DNA) {
        return "an aligner's index is of DNA, so it takes no other --alphabet, nor --raw";
    }
    if (sfx_builder_has(self, SFX_BUILD_SKIP_MASKED)) {
        return "an aligner's index keeps lower-case letters, so it takes no --skip-masked";
    }
    if (sfx_builder_has(self, SFX_BUILD_DOCUMENTS) &&
        (options->formats & SFX_FORMAT_SUFFICE) == 0) {
        return "--documents goes only with --format suffice";
    }
    if (sfx_builder_has(self, SFX_BUILD_BOTH_STRANDS) &&
        (options->formats & SFX_FORMAT_SUFFICE) == 0) {
        return "--both-strands goes only with --format suffice: an aligner searches both anyway";
    }
    if (strlen(name) <= 2 && name[strspn(name, ".")] == '\0') {
        return "an aligner's files need a prefix, such as FOLDER/genome, and not just a folder";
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
    if (options->alphabet > SFX_ALPHABET_DNA && inputs->both_strands) {
        return "--both-strands is for DNA, so it takes no other --alphabet, nor --raw";
    }
    if (options->shards > SFX_MAX_SHARDS) {
        return "--shards is past the limit of 32768";
    }
    const char *problem = problem_with_formats(self);
    return problem != NULL ? problem : problem_with_stage(self);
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

static void list_outputs(sfx_builder *self) {
    const sfx_index_format *formats[SFX_MOST_TEXTS];
    self->output_count = sfx_list_formats(self->options.formats, formats);
    for (size_t i = 0; i < self->output_count; i++) {
        self->all_settings[i] = (sfx_settings){.tuning = *self->tuning,
                                               .algorithm = self->options.algorithm,
                                               .threads = self->resources.threads,
                                               .bwt_only = formats[i]->files != NULL};
        self->outputs[i] = (sfx_output){.format = formats[i],
                                        .settings = &self->all_settings[i],
                                        .staging = &self->staging,
                                        .flags = self->options.flags,
                                        .formats = self->options.formats};
    }
}

bool sfx_builder_set_up(sfx_builder *self) {
    sfx_stage stage = self->options.stage;
    uint64_t formats = self->options.formats = sfx_tuned(self->options.formats, SFX_FORMAT_SUFFICE);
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
        .aligner = (formats & SFX_FORMAT_SUFFICE) != 0 ? NULL : sfx_name_of_formats(formats),
        .shared = stage != SFX_STAGE_ALL || self->team.links.members > 1};
    if (!claim_resources(self)) {
        return false;
    }
    list_outputs(self);
    return true;
}

static bool find_texts(sfx_builder *self) {
    sfx_origin *origin = &self->origin;
    origin->staging = &self->staging;
    origin->outputs = self->outputs;
    origin->output_count = self->output_count;
    origin->options = sfx_shaping_of(&self->options, self->tuning);
    origin->threads = self->resources.threads;
    if (!sfx_staging_open(&self->staging, self->index, self->resources.scratch)) {
        return false;
    }
    if (sfx_builder_has(self, SFX_BUILD_DRY_RUN)) {
        return sfx_staging_check_target(&self->staging) && sfx_origin_look(origin);
    }
    if (self->staging.joins) {
        return sfx_origin_join(origin);
    }
    return sfx_origin_begin(origin) &&
           (origin->published || sfx_check_shared_files(self->outputs, self->output_count));
}

/* The leader reads, and the others then find what it has left. */
bool sfx_builder_read(sfx_builder *self) {
    bool leads = sfx_team_leads(&self->team);
    if ((leads && !find_texts(self)) || !sfx_team_meet(&self->team) ||
        (!leads && !find_texts(self))) {
        return false;
    }
    for (size_t i = 0; i < self->output_count; i++) {
        self->all_settings[i].facts.verified = !sfx_builder_has(self, SFX_BUILD_NO_VERIFY);
        sfx_lay_out(&self->all_settings[i], self->options.shards);
    }
    const sfx_facts *facts = &self->all_settings[0].facts;
    sfx_log(&self->job, SFX_LOG_INFO,
            "records: %" PRIu64 "; letters: %" PRIu64 "; suffixes: %" PRIu64, facts->records,
            facts->letters, facts->suffixes);
    return true;
}
