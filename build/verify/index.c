/* The verification of a stored index. */
#include "build/resources.h"
#include "build/tuning.h"
#include "build/verify/checker.h"
#include "build/verify/receipt.h"
#include "build/verify/stored.h"
#include "build/verify/tables.h"
#include "io/base/memory.h"
#include "io/format/cover.h"

#include <inttypes.h>
#include <omp.h>
#include <stdlib.h>

/* Frames are checked in rounds, between which their receipts are joined and progress is told. */
enum { FRAMES_PER_ROUND = 512 };

typedef struct {
    sfx_job job;
    sfx_tuning tuning;
    sfx_resources resources;
    sfx_secrets secrets;
    sfx_manifest manifest;
    sfx_text text;
    sfx_checker checker;
    uint8_t *frames; /* one for each thread */
    sfx_receipt receipt;
    uint64_t inverse_product;
} verification;

typedef struct {
    sfx_receipt receipt;
    uint64_t inverse_product;
} frame_result;

static bool check_checksums(verification *self) {
    const sfx_manifest *manifest = &self->manifest;
    bool sound = true;
    for (uint64_t part = 0; sound && part < manifest->part_count; part++) {
        sfx_container file;
        sound = sfx_manifest_open_part(manifest, &self->job, part, &file) &&
                sfx_container_check(&file) &&
                (part != SFX_PART_TEXT || sfx_check_text_tables(&file, &manifest->facts));
        sfx_container_close(&file);
    }
    return sound;
}

static bool load_text(verification *self) {
    sfx_job *job = &self->job;
    const sfx_facts *facts = &self->manifest.facts;
    uint32_t threads = self->resources.threads;
    sfx_text shape = sfx_text_shape(facts);
    uint64_t frames = threads * sfx_stored_frame_memory(facts);
    uint64_t needed = sfx_text_memory(&shape) + sfx_checker_memory(&shape) + frames + SFX_MIB;
    if (needed > sfx_memory_left(job)) {
        return sfx_fail(job, SFX_ERROR_MEMORY, "this index needs --memory %s or more",
                        sfx_format_size(needed + sfx_memory_overhead(threads) + SFX_MIB).text);
    }
    sfx_container file;
    bool loaded = sfx_manifest_open_part(&self->manifest, job, SFX_PART_TEXT, &file) &&
                  sfx_text_load(&self->text, facts, &file, threads) &&
                  sfx_checker_open(&self->checker, job, &self->text, self->secrets.base,
                                   self->tuning.fingerprint_from, threads);
    sfx_container_close(&file);
    self->frames = loaded ? sfx_alloc(job, frames) : NULL;
    return self->frames != NULL;
}

static uint64_t inverse_product_of(const verification *self, const sfx_rows *rows) {
    uint64_t shift = self->manifest.facts.cover_shift;
    uint64_t product = 1;
    for (uint64_t row = 0; row < rows->count; row++) {
        if (sfx_cover_holds(shift, rows->positions[row])) {
            uint64_t entry = sfx_cover_before(shift, rows->positions[row]);
            product = sfx_mod_mul(
                product, sfx_inverse_factor(&self->secrets, entry, rows->first_rank + row));
        }
    }
    return product;
}

static void check_frame(verification *self, const sfx_stored_shard *shard, uint64_t number,
                        frame_result *result) {
    const sfx_facts *facts = &self->manifest.facts;
    sfx_stored_frame frame = sfx_stored_frame_in(
        facts, self->frames + (uint64_t)omp_get_thread_num() * sfx_stored_frame_memory(facts));
    frame.rows.position_before = self->receipt.last_position;
    if (!sfx_ok(&self->job) || !sfx_stored_frame_read(shard, number, &frame)) {
        return;
    }
    uint64_t wrong = sfx_check_rows(&self->checker, &frame.rows);
    if (wrong != SFX_ROWS_RIGHT) {
        sfx_record_failure(
            &self->job, SFX_ERROR_INDEX,
            "%s: the index is wrong: SA or LCP does not fit the text at rank %" PRIu64,
            shard->file.file.path.text, wrong);
    } else if (sfx_stored_frame_check(shard, &frame)) {
        result->receipt = sfx_receipt_of(&frame.rows, self->secrets.point);
        result->inverse_product = inverse_product_of(self, &frame.rows);
    }
}

static bool check_round(verification *self, const sfx_stored_shard *shard, uint64_t first) {
    frame_result results[FRAMES_PER_ROUND];
    uint64_t count = sfx_min(FRAMES_PER_ROUND, shard->frames - first);
#pragma omp parallel for num_threads(self->resources.threads) schedule(dynamic)
    for (uint64_t i = 0; i < count; i++) {
        check_frame(self, shard, first + i, &results[i]);
    }
    for (uint64_t i = 0; i < count && sfx_ok(&self->job); i++) {
        sfx_receipt_append(&self->receipt, &results[i].receipt);
        self->inverse_product = sfx_mod_mul(self->inverse_product, results[i].inverse_product);
    }
    return sfx_progress(&self->job, "verify", self->receipt.count, self->manifest.facts.suffixes);
}

static bool check_arrays(verification *self) {
    const sfx_facts *facts = &self->manifest.facts;
    bool right = load_text(self);
    for (uint64_t number = 0; right && number < facts->shards; number++) {
        sfx_stored_shard shard;
        right = sfx_stored_shard_open(&shard, &self->job, &self->manifest, number);
        for (uint64_t first = 0; right && first < shard.frames; first += FRAMES_PER_ROUND) {
            right = check_round(self, &shard, first);
        }
        sfx_stored_shard_close(&shard);
    }
    sfx_free(&self->job, self->frames);
    sfx_checker_close(&self->checker);
    sfx_text_unload(&self->text, &self->job);
    return right && (sfx_receipt_is_whole(&self->receipt, facts->suffixes) ||
                     sfx_fail(&self->job, SFX_ERROR_INDEX,
                              "%s: the index is wrong: SA does not hold every position once",
                              self->manifest.folder.text));
}

static bool verify(verification *self, const char *index) {
    sfx_job *job = &self->job;
    return (index != NULL || sfx_fail(job, SFX_ERROR_ARGUMENT, "the index needs a name")) &&
           sfx_manifest_read(&self->manifest, job, index) &&
           sfx_claim_resources(&self->resources, job) && sfx_draw_secrets(&self->secrets, job) &&
           check_checksums(self) && check_arrays(self) && sfx_check_summary(job, &self->manifest) &&
           sfx_check_inverse(job, &self->manifest, &self->secrets, self->inverse_product);
}

static const char *default_scratch(void) {
    const char *folder = getenv("TMPDIR");
    return folder != NULL && folder[0] != '\0' ? folder : "/tmp";
}

sfx_status sfx_verify_tuned(const char *index, const sfx_verify_options *options,
                            const sfx_tuning *tuning, sfx_error *error) {
    verification self = {
        .job.failing_step = tuning->failing_step, .tuning = *tuning, .inverse_product = 1};
    sfx_verify_options ours;
    if (sfx_import_options(&self.job, &ours, sizeof ours, options)) {
        self.job.log = ours.log;
        self.job.progress = ours.progress;
        self.job.context = ours.context;
        self.job.scratch_folder = ours.scratch != NULL ? ours.scratch : default_scratch();
        self.resources = (sfx_resources){ours.memory, ours.threads};
        if (verify(&self, index)) {
            sfx_log(&self.job, SFX_LOG_INFO, "%s: every checksum and array is right", index);
        }
    }
    sfx_manifest_free(&self.manifest, &self.job);
    return sfx_job_result(&self.job, error);
}

sfx_status sfx_verify(const char *index, const sfx_verify_options *options, sfx_error *error) {
    return sfx_verify_tuned(index, options, &(sfx_tuning){0}, error);
}
