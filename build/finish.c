/* From finished shards to a published index. */
#include "build/builder.h"
#include "build/output/inverse.h"
#include "build/output/links.h"
#include "build/output/receipts.h"
#include "build/output/summary.h"
#include "io/base/folder.h"
#include "io/format/manifest.h"

#include <inttypes.h>

bool sfx_builder_join(sfx_builder *self) {
    return sfx_check_receipts(&self->job, &self->plan.facts, &self->staging) &&
           sfx_write_inverse(&self->job, &self->plan, &self->staging) &&
           sfx_write_summary(&self->job, &self->plan.facts, self->staging.index.text);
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
    bool linked =
        sfx_manifest_write(&self->job, folder, &self->plan.facts, &self->report.index_bytes) &&
        sfx_manifest_read(&manifest, &self->job, folder) &&
        sfx_write_documents(&self->job, &manifest);
    sfx_manifest_free(&manifest, &self->job);
    return linked;
}

bool sfx_builder_publish(sfx_builder *self) {
    const sfx_facts *facts = &self->plan.facts;
    uint64_t *bytes = &self->report.index_bytes;
    if (!sfx_manifest_write(&self->job, self->staging.index.text, facts, bytes) ||
        !sfx_origin_seal(&self->origin) || !sfx_staging_publish(&self->staging)) {
        return false;
    }
    self->origin.published = true;
    sfx_log(&self->job, SFX_LOG_INFO, "wrote %s: %s, shards: %" PRIu64 ", %s", self->index,
            sfx_format_size(*bytes).text, facts->shards,
            facts->verified ? "verified" : "not verified");
    return true;
}
