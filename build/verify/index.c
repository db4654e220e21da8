/* The verification of a stored index. */
#include "build/output/links.h"
#include "build/verify/audit.h"
#include "build/verify/catalog.h"
#include "build/verify/rows.h"
#include "build/verify/stored.h"
#include "build/verify/tables.h"
#include "io/format/cover.h"

#define VERDICT "the index is wrong"

typedef struct {
    sfx_audit audit;
    sfx_manifest manifest;
    sfx_stored_shard shard; /* being read */
    sfx_path complaint;
    _Atomic uint64_t inverse_product;
} verification;

static bool check_tables_of_text(const sfx_container *text, const sfx_facts *facts) {
    return sfx_check_text_tables(text, facts) && sfx_check_catalog(text, facts);
}

static bool check_checksums(verification *self) {
    const sfx_manifest *manifest = &self->manifest;
    bool sound = true;
    for (uint64_t part = 0; sound && part < manifest->part_count; part++) {
        sfx_container file;
        sound = sfx_manifest_open_part(manifest, &self->audit.job, part, &file) &&
                sfx_container_check(&file) &&
                (part != SFX_PART_TEXT || check_tables_of_text(&file, &manifest->facts));
        sfx_container_close(&file);
    }
    return sound;
}

static uint64_t open_shard_of(void *context, uint64_t frame) {
    verification *self = context;
    sfx_job *job = &self->audit.job;
    uint64_t number = sfx_shard_of_frame(&self->manifest.facts, frame);
    sfx_stored_shard_close(&self->shard);
    bool opened = sfx_stored_shard_open(&self->shard, job, &self->manifest, number) &&
                  sfx_path_format(job, &self->complaint,
                                  "%.900s: " VERDICT ": SA or LCP does not fit the text",
                                  self->shard.file.file.path.text);
    return opened ? self->shard.first_frame + self->shard.frames : frame;
}

static bool read_frame(void *context, sfx_rows *rows, void *spare) {
    return sfx_stored_frame_read(&((verification *)context)->shard, rows, spare);
}

static uint64_t inverse_product_of(const verification *self, const sfx_rows *rows) {
    uint64_t shift = self->manifest.facts.cover_shift;
    uint64_t product = 1;
    for (uint64_t row = 0; row < rows->count; row++) {
        if (sfx_cover_holds(shift, rows->positions[row])) {
            uint64_t entry = sfx_cover_before(shift, rows->positions[row]);
            product = sfx_mod_mul(
                product, sfx_inverse_factor(&self->audit.secrets, entry, rows->first_rank + row));
        }
    }
    return product;
}

static void accept_frame(void *context, const sfx_rows *rows, void *spare) {
    verification *self = context;
    if (sfx_ok(&self->audit.job) && sfx_stored_frame_check(&self->shard, rows, spare)) {
        sfx_audit_tally(&self->audit, rows);
        sfx_multiply_into(&self->inverse_product, inverse_product_of(self, rows));
    }
}

static bool check_arrays(verification *self) {
    sfx_audit *audit = &self->audit;
    sfx_container text;
    sfx_row_check check = {.space = &audit->space,
                           .text = &text,
                           .facts = &self->manifest.facts,
                           .secrets = audit->secrets,
                           .spare_size = sfx_stored_spare_size(&self->manifest.facts),
                           .context = self,
                           .prepare = open_shard_of,
                           .read = read_frame,
                           .accept = accept_frame,
                           .complaint = self->complaint.text};
    bool right = sfx_manifest_open_part(&self->manifest, &audit->job, SFX_PART_TEXT, &text) &&
                 sfx_check_all_rows(&check) &&
                 sfx_audit_check_tally(audit, self->manifest.folder.text, VERDICT);
    sfx_stored_shard_close(&self->shard);
    sfx_container_close(&text);
    return right;
}

sfx_status sfx_verify_tuned(const char *index, const sfx_verify_options *options,
                            const sfx_tuning *tuning, sfx_error *error) {
    verification self = {.inverse_product = 1};
    sfx_job *job = &self.audit.job;
    if ((index != NULL || sfx_fail(job, SFX_ERROR_ARGUMENT, "the index needs a name")) &&
        sfx_manifest_read(&self.manifest, job, index) &&
        sfx_audit_open(&self.audit, index, options, tuning) && check_checksums(&self) &&
        check_arrays(&self) && sfx_check_summary(job, &self.manifest) &&
        sfx_check_documents(job, &self.manifest, UINT64_MAX) &&
        sfx_check_inverse(job, &self.manifest, &self.audit.secrets, self.inverse_product)) {
        sfx_log(job, SFX_LOG_INFO, "%s: every checksum and array is right", index);
    }
    sfx_manifest_free(&self.manifest, job);
    return sfx_audit_close(&self.audit, error);
}

sfx_status sfx_verify(const char *index, const sfx_verify_options *options, sfx_error *error) {
    return sfx_verify_tuned(index, options, &(sfx_tuning){0}, error);
}
