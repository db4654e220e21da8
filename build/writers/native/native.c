/* The steps of suffice's own format, each of which has a file here for its details. */
#include "build/writers/native/native.h"

#include "build/writers/native/check_tables.h"
#include "build/writers/native/document_minima.h"
#include "build/writers/native/inverse.h"
#include "build/writers/native/read_back.h"
#include "build/writers/native/summary.h"
#include "build/writers/shards/inventory.h"
#include "io/base/folder.h"
#include "io/format/cover.h"
#include "io/text/native_maker.h"

enum { SPLIT_BLOCK_WORDS = 9, SPLIT_LOW_BITS = 7 };

static uint64_t summary_size(const sfx_facts *facts) {
    return 8 * sfx_frame_count(facts) * (2 + sfx_minima_levels(facts));
}

/* No LCP block is larger than it would be if split at 7 bits, and only tied rows have more. */
static uint64_t arrays_size(const sfx_facts *facts, uint64_t tied) {
    sfx_frame_shape shape = sfx_frame_shape_of(facts);
    uint64_t blocks = sfx_ceil_div(sfx_frame_rows(facts), SFX_BLOCK_ROWS);
    uint64_t frame = shape.bits_at + 8 * (SPLIT_BLOCK_WORDS * blocks + 1) + shape.alignment +
                     sizeof(sfx_frame_entry);
    uint64_t high_bits = sfx_max(sfx_bit_width(facts->suffixes), SPLIT_LOW_BITS) - SPLIT_LOW_BITS;
    return sfx_frame_count(facts) * frame + tied * high_bits / 8 + summary_size(facts) +
           sfx_cover_before(facts->cover_shift, facts->suffixes) * facts->entry_bytes +
           (facts->shards + 3) * SFX_FILE_OVERHEAD;
}

static sfx_output_need need(const sfx_output *output, uint64_t tied) {
    const sfx_facts *facts = &output->settings->facts;
    uint64_t covered = sfx_cover_before(facts->cover_shift, facts->suffixes);
    uint64_t documents = (output->flags & SFX_BUILD_DOCUMENTS) != 0 ? sfx_documents_size(facts) : 0;
    return (sfx_output_need){.index = output->text.size + arrays_size(facts, tied) + documents,
                             .state = 8 * (covered + sfx_frame_count(facts)),
                             .scratch = documents + summary_size(facts)};
}

static uint64_t frame_room(const sfx_output *output) {
    return sfx_frame_shape_of(&output->settings->facts).max_size;
}

static uint64_t encode(const sfx_output *output, const sfx_rows *rows, sfx_encoded_frame *frame) {
    const sfx_facts *facts = &output->settings->facts;
    sfx_frame_shape shape = sfx_frame_shape_of(facts);
    frame->entry = sfx_frame_encode(&shape, rows, frame->bytes);
    sfx_tamper(&output->settings->tuning, SFX_TAMPER_FRAME, rows->first_rank, frame->bytes);
    frame->product = sfx_inverse_product(facts, &output->secrets, rows, frame->flagged);
    sfx_frame encoded = {&shape, frame->bytes, frame->entry.size};
    return facts->verified ? sfx_read_back(&encoded, &frame->entry, rows) : SFX_ROWS_RIGHT;
}

static bool join(sfx_output *output) {
    const sfx_staging *staging = output->staging;
    return sfx_write_inverse(staging->job, output->settings, staging) &&
           sfx_write_summary(staging->job, &output->settings->facts, staging->index.text);
}

static bool write_manifest(sfx_output *output) {
    const sfx_staging *staging = output->staging;
    return sfx_manifest_write(staging->job, staging->index.text, &output->settings->facts,
                              &output->bytes);
}

/* This reads the shards as any reader would, through a first manifest. That must not list what a
 * killed run wrote of the documents. */
static bool add_documents(sfx_output *output) {
    sfx_job *job = output->staging->job;
    const char *folder = output->staging->index.text;
    sfx_path unfinished;
    if (!sfx_path_format(job, &unfinished, "%s/" SFX_FILE_DOCUMENTS, folder)) {
        return false;
    }
    sfx_folder_remove(unfinished.text);
    sfx_manifest manifest = {0};
    bool linked = write_manifest(output) && sfx_manifest_read(&manifest, job, folder) &&
                  sfx_write_documents(job, &manifest);
    sfx_manifest_free(&manifest, job);
    return linked;
}

static bool parts_intact(sfx_job *job, const sfx_manifest *manifest, uint32_t threads) {
#pragma omp parallel for num_threads((int)sfx_min(threads, SFX_MOST_READERS)) schedule(dynamic)
    for (uint64_t part = 0; part < manifest->part_count; part++) {
        sfx_container file = {0};
        (void)(sfx_ok(job) && sfx_manifest_open_part(manifest, job, part, &file) &&
               sfx_container_check(&file));
        sfx_container_close(&file);
    }
    return sfx_ok(job);
}

/* Reads the finished folder as a user's program will, and ties each file to what was checked. */
static bool seal(sfx_output *output) {
    sfx_job *job = output->staging->job;
    uint32_t threads = output->settings->threads;
    sfx_manifest manifest = {0};
    bool right = write_manifest(output) &&
                 sfx_manifest_read(&manifest, job, output->staging->index.text) &&
                 parts_intact(job, &manifest, threads) && sfx_check_summary(job, &manifest) &&
                 sfx_check_inverse(job, &manifest, &output->secrets, output->product, threads);
    sfx_manifest_free(&manifest, job);
    return right;
}

const sfx_index_format sfx_native_format = {
    .serves = SFX_FORMAT_SUFFICE,
    .maker = &sfx_native_maker,
    .need = need,
    .frame_room = frame_room,
    .encode = encode,
    .join = join,
    .note = sfx_note_covered_rows,
    .make_readable = write_manifest,
    .add_documents = add_documents,
    .seal = seal,
};
