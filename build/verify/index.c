/* `suffice verify` for an index: its checksums, its rows against the text, and then its tables. */
#include "build/verify/index.h"

#include "build/verify/verifier.h"
#include "build/writers/native/check_tables.h"
#include "build/writers/native/document_minima.h"
#include "build/writers/native/shard_reader.h"
#include "io/text/mirror.h"

#include <inttypes.h>

#define VERDICT "the index is wrong"

typedef struct {
    sfx_verifier verifier;
    sfx_manifest manifest;
    sfx_stored_shard shard; /* being read */
    _Atomic uint64_t wrong_rank;
    _Atomic uint64_t inverse_product;
} verification;

static bool check_text(const sfx_container *text, const sfx_facts *facts) {
    return sfx_check_text_tables(text, facts) && sfx_check_record_tables(text, facts) &&
           (facts->both_strands == 0 || sfx_check_mirror(text, facts));
}

static bool check_checksums(verification *self) {
    const sfx_manifest *manifest = &self->manifest;
    bool sound = true;
    for (uint64_t part = 0; sound && part < manifest->part_count; part++) {
        sfx_container file;
        sound = sfx_manifest_open_part(manifest, &self->verifier.job, part, &file) &&
                sfx_container_check(&file) &&
                (part != SFX_PART_TEXT || check_text(&file, &manifest->facts));
        sfx_container_close(&file);
    }
    return sound;
}

static uint64_t open_shard_of(void *context, uint64_t frame) {
    verification *self = context;
    sfx_job *job = &self->verifier.job;
    uint64_t number = sfx_shard_of_frame(&self->manifest.facts, frame);
    sfx_stored_shard_close(&self->shard);
    bool opened = sfx_stored_shard_open(&self->shard, job, &self->manifest, number);
    return opened ? self->shard.first_frame + self->shard.frames : frame;
}

static bool read_frame(void *context, sfx_rows *rows, void *spare) {
    return sfx_stored_frame_read(&((verification *)context)->shard, rows, spare);
}

/* By then a later shard may be open. */
static void complain(void *context, uint64_t rank) {
    verification *self = context;
    const sfx_facts *facts = &self->manifest.facts;
    self->wrong_rank = rank;
    sfx_record_failure(&self->verifier.job, SFX_ERROR_INDEX,
                       "%.900s/%s: " VERDICT ": SA or LCP does not fit the text at rank %" PRIu64,
                       self->manifest.folder.text,
                       sfx_shard_name(sfx_shard_of_rank(facts, rank)).text, rank);
}

static void accept_frame(void *context, const sfx_rows *rows, void *spare) {
    verification *self = context;
    if (sfx_ok(&self->verifier.job) && sfx_stored_frame_check(&self->shard, rows, spare)) {
        uint64_t covered[(1 << SFX_MAX_FRAME_SHIFT) / 64];
        sfx_verifier_tally(&self->verifier, rows);
        sfx_multiply_into(
            &self->inverse_product,
            sfx_inverse_product(&self->manifest.facts, &self->verifier.secrets, rows, covered));
    }
}

static bool check_arrays(verification *self) {
    sfx_verifier *verifier = &self->verifier;
    sfx_verifier_notice_scratch(verifier, &self->manifest.facts);
    sfx_container text;
    sfx_row_stream stream = {.space = &verifier->space,
                             .text = &text,
                             .facts = &self->manifest.facts,
                             .secrets = verifier->secrets,
                             .spare_size = sfx_stored_spare_size(&self->manifest.facts),
                             .context = self,
                             .prepare = open_shard_of,
                             .read = read_frame,
                             .accept = accept_frame,
                             .complain = complain};
    bool right = sfx_manifest_open_part(&self->manifest, &verifier->job, SFX_PART_TEXT, &text) &&
                 sfx_stream_rows(&stream) &&
                 sfx_verifier_check_tally(verifier, self->manifest.folder.text, VERDICT);
    sfx_stored_shard_close(&self->shard);
    sfx_container_close(&text);
    return right;
}

sfx_status sfx_verify_index(const char *index, const sfx_verify_options *options,
                            const sfx_tuning *tuning, uint64_t *wrong_rank, sfx_error *error) {
    verification self = {.inverse_product = 1, .wrong_rank = SFX_ROWS_RIGHT};
    sfx_job *job = &self.verifier.job;
    if ((index != NULL || sfx_fail(job, SFX_ERROR_ARGUMENT, "the index needs a name")) &&
        sfx_manifest_read(&self.manifest, job, index) &&
        sfx_verifier_open(&self.verifier, index, options, tuning) && check_checksums(&self) &&
        check_arrays(&self) && sfx_check_summary(job, &self.manifest) &&
        sfx_check_documents(job, &self.manifest, UINT64_MAX) &&
        sfx_check_inverse(job, &self.manifest, &self.verifier.secrets, self.inverse_product,
                          self.verifier.space.threads)) {
        sfx_log(job, SFX_LOG_INFO, "%s: every checksum and array is right", index);
    }
    sfx_manifest_free(&self.manifest, job);
    *wrong_rank = self.wrong_rank;
    return sfx_verifier_close(&self.verifier, error);
}

sfx_status sfx_verify_tuned(const char *index, const sfx_verify_options *options,
                            const sfx_tuning *tuning, sfx_error *error) {
    return sfx_verify_index(index, options, tuning, &(uint64_t){0}, error);
}

sfx_status sfx_verify(const char *index, const sfx_verify_options *options, sfx_error *error) {
    return sfx_verify_tuned(index, options, &(sfx_tuning){0}, error);
}
