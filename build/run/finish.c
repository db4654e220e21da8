/* From finished shards to a published index. */
#include "build/run/builder.h"

#include "build/verify/index.h"
#include "build/writers/aligner/publish.h"
#include "build/writers/shards/verdict.h"

#include <inttypes.h>

/* The induction does not tell which row is wrong, and the check of `suffice verify` does. */
static bool explain_verdict(sfx_builder *self) {
    sfx_verify_options options = {.size = sizeof options,
                                  .memory = self->resources.memory,
                                  .threads = self->settings->threads,
                                  .scratch = self->staging.scratch.text,
                                  .progress = self->job.progress,
                                  .context = self->job.context};
    sfx_log(&self->job, SFX_LOG_WARNING, "the new arrays fail verification; looking for the row");
    uint64_t rank = SFX_ROWS_RIGHT;
    sfx_error error;
    sfx_status status = sfx_verify_index(self->staging.index.text, &options,
                                         &self->settings->tuning, &rank, &error);
    if (rank != SFX_ROWS_RIGHT) {
        sfx_blame_row(&self->job, &self->settings->facts, rank);
    }
    return sfx_fail(&self->job, SFX_ERROR_INDEX, SFX_NEW_ARRAYS_WRONG "; %s",
                    status == SFX_OK ? "no row is wrong, so the fault was in the check"
                                     : error.message);
}

bool sfx_builder_join(sfx_builder *self) {
    sfx_output *output = self->output;
    bool right = false;
    sfx_staging_refresh(&self->staging);
    if (!sfx_join_checks(output, &right)) {
        return false;
    }
    if (right) {
        return output->format->join(output);
    }
    /* Any shard may be wrong, and what it was made from, so a rerun starts afresh. */
    sfx_origin_forget(&self->origin);
    sfx_turn_to(output);
    if (output->format->make_readable == NULL) {
        return sfx_fail(&self->job, SFX_ERROR_INDEX, SFX_NEW_ARRAYS_WRONG " for %s",
                        output->format->name);
    }
    return output->format->join(output) && output->format->make_readable(output) &&
           explain_verdict(self);
}

/* The text and the shards must still be the files that were parsed and checked. */
static bool confirm_files(const sfx_builder *self) {
    sfx_container text;
    bool same = sfx_staging_open_text(&self->staging, &text) && sfx_confirm_shards(self->output);
    sfx_container_close(&text);
    return same;
}

static bool seal_outputs(sfx_builder *self) {
    for (size_t i = 0; i < self->output_count; i++) {
        sfx_builder_turn_to(self, i);
        const sfx_index_format *format = self->output->format;
        if (format->seal != NULL && (!confirm_files(self) || !format->seal(self->output))) {
            return false;
        }
        self->report.index_bytes += self->output->bytes;
    }
    return sfx_origin_seal(&self->origin);
}

/* The folder of suffice's own index goes last, since it takes its text and shards along. */
bool sfx_builder_publish(sfx_builder *self) {
    bool has_folder = self->staging.aligner == NULL;
    if (!seal_outputs(self) || !sfx_publish_aligner_files(self->outputs, self->output_count)) {
        return false;
    }
    sfx_builder_turn_to(self, 0);
    if (has_folder && !sfx_staging_publish(&self->staging)) {
        return false;
    }
    self->origin.published = true;
    const sfx_facts *facts = &self->settings->facts;
    const char *verdict = facts->verified ? "verified" : "not verified";
    uint64_t in_folder = has_folder ? self->output->bytes : 0;
    if (has_folder) {
        sfx_log(&self->job, SFX_LOG_INFO, "wrote %s: %s, shards: %" PRIu64 ", %s", self->index,
                sfx_format_size(in_folder).text, facts->shards, verdict);
    }
    if (self->report.index_bytes > in_folder) {
        sfx_log(&self->job, SFX_LOG_INFO, "wrote %s.*: %s, %s", self->index,
                sfx_format_size(self->report.index_bytes - in_folder).text, verdict);
    }
    return true;
}
