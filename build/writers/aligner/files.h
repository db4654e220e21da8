/* Makes an aligner's files from its text and its finished shards.
 *
 * Each is made twice, from frames and sections that pass their checksums: once onto the disk, and
 * once only for its digest. The file is then read back, and must have that digest. So a fault in
 * memory or on the disk cannot come between the checked rows and the published bytes. */
#ifndef SFX_BUILD_ALIGNER_FILES_H
#define SFX_BUILD_ALIGNER_FILES_H

#include "build/writers/aligner/bwt_frames.h"
#include "build/writers/aligner/out_file.h"

/* What a file is made from. */
typedef struct {
    const sfx_output *output;
    const sfx_facts *facts;
    sfx_container text;
    uint64_t counts[SFX_BASES]; /* of the text's bases */
    sfx_bwt_reader bwt;
} sfx_file_source;

struct sfx_aligner_file {
    const char *extension;
    uint64_t read_by; /* SFX_FORMAT_ values. A file that several read needs no rows */
    void (*write)(sfx_file_source *source, sfx_out_file *out);
    bool has_large_form; /* named with an `l` at the end, as Bowtie 2's are */
};

static inline bool sfx_file_is_wanted(const sfx_output *output, const sfx_aligner_file *file) {
    return (file->read_by & output->formats) != 0;
}

static inline bool sfx_file_is_shared(const sfx_aligner_file *file) {
    return sfx_count_ones(file->read_by) > 1;
}

/* Whether files take their large form: on request, or for more letters than the small one holds. */
static inline bool sfx_takes_large_form(const sfx_output *output) {
    const uint64_t most_letters = (UINT64_C(1) << 32) - 200;
    return (output->flags & SFX_BUILD_LARGE_INDEX) != 0 ||
           output->settings->facts.letters > most_letters;
}

/* Where a file waits to be published. */
SFX_MUST_USE bool sfx_staged_path(const sfx_output *output, const sfx_aligner_file *file,
                                  sfx_path *path);

/* A format's `join`: writes and syncs the wanted files, and sets the output's `files` and `bytes`.
 */
SFX_MUST_USE bool sfx_make_aligner_files(sfx_output *output);

/* Only sets `files` for the shared ones. */
SFX_MUST_USE bool sfx_identify_shared_files(sfx_output *output);

/* A format's `need`, given the bytes of its files beyond the text's tables, and the memory that
 * making one of them takes beyond buffers. */
sfx_output_need sfx_aligner_need(const sfx_output *output, uint64_t file_bytes, uint64_t memory);

/* Fails unless the symbols that were counted in the BWT are the text's. */
void sfx_confirm_counts(const sfx_file_source *source, const uint64_t counts[SFX_BASES]);

/* The positions of every `step` rows from `first` on: `bytes` bytes of each, from `low_bit` up. */
typedef struct {
    uint64_t first;
    uint64_t step;
    uint64_t low_bit;
    uint64_t bytes;
    bool backwards; /* rows count from the last rank */
} sfx_position_list;

void sfx_put_positions(sfx_file_source *source, sfx_out_file *out, const sfx_position_list *given);

#endif
