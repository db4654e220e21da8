/* From finished shards to a published index. */
#include "build/rows/heads.h"
#include "build/run/builder.h"
#include "build/state/saved.h"
#include "build/verify/index.h"
#include "build/writers/native/check_tables.h"
#include "build/writers/native/document_minima.h"
#include "build/writers/native/inverse.h"
#include "build/writers/native/summary.h"
#include "build/writers/shards/shard_file.h"
#include "io/base/folder.h"
#include "io/format/manifest.h"

#include <inttypes.h>

static bool write_manifest(sfx_builder *self) {
    return sfx_manifest_write(&self->job, self->staging.index.text, &self->plan.facts,
                              &self->report.index_bytes);
}

/* The induction does not tell which row is wrong, and the check of `suffice verify` does. */
static bool explain_verdict(sfx_builder *self) {
    sfx_verify_options options = {.size = sizeof options,
                                  .memory = self->resources.memory,
                                  .threads = self->plan.threads,
                                  .scratch = self->staging.scratch.text,
                                  .progress = self->job.progress,
                                  .context = self->job.context};
    sfx_log(&self->job, SFX_LOG_WARNING, "the new arrays fail verification; looking for the row");
    uint64_t rank = SFX_ROWS_RIGHT;
    sfx_error error;
    sfx_status status =
        sfx_verify_index(self->staging.index.text, &options, &self->plan.tuning, &rank, &error);
    if (rank != SFX_ROWS_RIGHT) {
        sfx_blame_row(&self->job, &self->plan.facts, rank);
    }
    return sfx_fail(&self->job, SFX_ERROR_INDEX, SFX_NEW_ARRAYS_WRONG "; %s",
                    status == SFX_OK ? "no row is wrong, so the fault was in the check"
                                     : error.message);
}

bool sfx_builder_join(sfx_builder *self) {
    sfx_staging_refresh(&self->staging);
    if (!sfx_join_checks(&self->plan.facts, &self->staging, &self->verdict)) {
        return false;
    }
    if (!self->verdict.right) {
        /* Any shard may be wrong, and what it was made from, so a rerun starts afresh. */
        sfx_state_drop(&self->staging, SFX_STATE_RECORD);
    }
    return sfx_write_inverse(&self->job, &self->plan, &self->staging) &&
           sfx_write_summary(&self->job, &self->plan.facts, self->staging.index.text) &&
           (self->verdict.right || (write_manifest(self) && explain_verdict(self)));
}

/* This reads the shards as any reader would, through a first manifest. That must not list what a
 * killed run wrote of the documents. */
bool sfx_builder_link_documents(sfx_builder *self) {
    const char *folder = self->staging.index.text;
    sfx_path unfinished;
    if (!sfx_path_format(&self->job, &unfinished, "%s/" SFX_FILE_DOCUMENTS, folder)) {
        return false;
    }
    sfx_folder_remove(unfinished.text);
    sfx_manifest manifest = {0};
    bool linked = write_manifest(self) && sfx_manifest_read(&manifest, &self->job, folder) &&
                  sfx_write_documents(&self->job, &manifest);
    sfx_manifest_free(&manifest, &self->job);
    return linked;
}

static bool parts_intact(sfx_job *job, const sfx_manifest *manifest) {
    bool intact = true;
    for (uint64_t part = 0; intact && part < manifest->part_count; part++) {
        sfx_container file;
        intact = sfx_manifest_open_part(manifest, job, part, &file) && sfx_container_check(&file);
        sfx_container_close(&file);
    }
    return intact;
}

/* Reads the finished folder as a user's program will, and ties each file to what was checked. */
static bool check_files(sfx_builder *self) {
    sfx_job *job = &self->job;
    sfx_manifest manifest = {0};
    sfx_container text;
    bool right = sfx_staging_open_text(&self->staging, &text) &&
                 sfx_confirm_shards(&self->plan, &self->staging) &&
                 sfx_manifest_read(&manifest, job, self->staging.index.text) &&
                 parts_intact(job, &manifest) && sfx_check_summary(job, &manifest) &&
                 sfx_check_inverse(job, &manifest, &self->origin.record.secrets,
                                   self->verdict.inverse_product);
    sfx_container_close(&text);
    sfx_manifest_free(&manifest, job);
    return right;
}

bool sfx_builder_publish(sfx_builder *self) {
    const sfx_facts *facts = &self->plan.facts;
    if (!write_manifest(self) || !check_files(self) || !sfx_origin_seal(&self->origin) ||
        !sfx_staging_publish(&self->staging)) {
        return false;
    }
    self->origin.published = true;
    sfx_log(&self->job, SFX_LOG_INFO, "wrote %s: %s, shards: %" PRIu64 ", %s", self->index,
            sfx_format_size(self->report.index_bytes).text, facts->shards,
            facts->verified ? "verified" : "not verified");
    return true;
}
