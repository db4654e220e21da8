/* Runs the writers of an aligner's files, side by side, and compares what they made. */
#include "build/writers/aligner/files.h"

#include "build/writers/aligner/genome.h"

#define FAULT "a fault in this machine's memory or disk, or in suffice: "

/* Buffers for a file, two frames, sections, and reading back. */
#define MEMORY_PER_WRITER (2 * SFX_MIB)

/* Each has a few files open. */
enum { MOST_WRITERS = 8 };

bool sfx_staged_path(const sfx_output *output, const sfx_aligner_file *file, sfx_path *path) {
    return sfx_path_format(output->staging->job, path, "%s/new%s", output->staging->index.text,
                           file->extension);
}

/* Without `path`, it is not written. */
static bool make_file(const sfx_output *output, const sfx_aligner_file *file, const char *path,
                      sfx_identity *identity) {
    sfx_job *job = output->staging->job;
    sfx_file_source source = {.output = output, .facts = &output->settings->facts};
    sfx_out_file out = {0};
    bool made = sfx_staging_open_text(output->staging, &source.text) &&
                sfx_container_read(&source.text, SFX_TAG_BASE_COUNTS, source.counts,
                                   sizeof source.counts) &&
                (sfx_file_is_shared(file) || sfx_bwt_reader_open(&source.bwt, output)) &&
                sfx_out_open(&out, job, path);
    if (made) {
        file->write(&source, &out);
        made = sfx_out_finish(&out, identity);
    }
    sfx_out_close(&out);
    sfx_bwt_reader_close(&source.bwt);
    sfx_container_close(&source.text);
    return made;
}

static void write_file(sfx_output *output, size_t number) {
    const sfx_aligner_file *file = &output->format->files[number];
    sfx_job *job = output->staging->job;
    sfx_identity *identity = &output->files.of[number];
    sfx_path path;
    uint64_t stored = 0;
    if (sfx_staged_path(output, file, &path) && make_file(output, file, path.text, identity) &&
        sfx_digest_file(job, path.text, 1, &stored) && stored != identity->checksum) {
        sfx_record_failure(job, SFX_ERROR_INDEX, "%s: " FAULT "the file is not as it was written",
                           path.text);
    }
}

bool sfx_make_aligner_files(sfx_output *output) {
    const sfx_aligner_file *files = output->format->files;
    sfx_job *job = output->staging->job;
    bool twice = output->settings->facts.verified;
    size_t count = 0;
    while (files[count].extension != NULL) {
        count++;
    }
    sfx_file_identities again = output->files = (sfx_file_identities){0};
    /* The files come first, so that the disk has work while the digests are taken. */
#pragma omp parallel for num_threads((int)sfx_min(output->settings->threads, MOST_WRITERS))        \
    schedule(dynamic)
    for (size_t task = 0; task < (twice ? 2 : 1) * count; task++) {
        size_t number = task % count;
        if (!sfx_ok(job) || !sfx_file_is_wanted(output, &files[number])) {
            continue;
        }
        if (task < count) {
            write_file(output, number);
        } else {
            make_file(output, &files[number], NULL, &again.of[number]);
        }
    }
    for (size_t i = 0; i < count && sfx_ok(job); i++) {
        output->bytes += output->files.of[i].size;
        if (twice && memcmp(&again.of[i], &output->files.of[i], sizeof again.of[i]) != 0) {
            return sfx_fail(job, SFX_ERROR_INDEX,
                            FAULT "the %s file came out differently when it was made again",
                            files[i].extension);
        }
    }
    return sfx_ok(job);
}

bool sfx_identify_shared_files(sfx_output *output) {
    const sfx_aligner_file *files = output->format->files;
    bool made = true;
    for (size_t i = 0; made && files[i].extension != NULL; i++) {
        made = !sfx_file_is_shared(&files[i]) ||
               make_file(output, &files[i], NULL, &output->files.of[i]);
    }
    return made;
}

sfx_output_need sfx_aligner_need(const sfx_output *output, uint64_t file_bytes, uint64_t memory) {
    const sfx_facts *facts = &output->settings->facts;
    uint64_t tables = output->text.size - facts->suffixes / 4;
    uint64_t frame = output->format->frame_room(output) + sizeof(sfx_frame_entry);
    return (sfx_output_need){
        .index = file_bytes + tables + (uint64_t)SFX_MOST_ALIGNER_FILES * SFX_FILE_OVERHEAD,
        .state = output->text.size + sfx_frame_count(facts) * frame,
        .memory =
            2 * memory + sfx_min(output->settings->threads, MOST_WRITERS) * MEMORY_PER_WRITER};
}

void sfx_confirm_counts(const sfx_file_source *source, const uint64_t counts[SFX_BASES]) {
    if (memcmp(counts, source->counts, sizeof source->counts) != 0) {
        sfx_record_failure(source->output->staging->job, SFX_ERROR_INDEX,
                           FAULT "the BWT does not have the bases of the text");
    }
}

SFX_HOT void sfx_put_positions(sfx_file_source *source, sfx_out_file *out,
                               const sfx_position_list *given) {
    enum { BATCH = SFX_OUT_MOST_ROOM / sizeof(uint64_t) };
    const sfx_position_list list = *given;
    uint64_t rows = source->facts->suffixes;
    bool are_zeros = list.low_bit >= 8 * source->facts->entry_bytes;
    for (uint64_t row = list.first; row < rows && sfx_ok(out->job);) {
        uint64_t size = sfx_min(BATCH, sfx_ceil_div(rows - row, list.step)) * list.bytes;
        uint8_t *to = sfx_out_room(out, size);
        for (const uint8_t *end = to + size; to < end; to += list.bytes, row += list.step) {
            uint64_t rank = list.backwards ? rows - 1 - row : row;
            sfx_store64(to, are_zeros ? 0 : sfx_bwt_position(&source->bwt, rank) >> list.low_bit);
        }
    }
}
