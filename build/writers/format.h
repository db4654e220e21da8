/* What a format of index is to the builder: a maker of one text to sort, and a writer of its rows.
 * So Bowtie 2's forward and mirror index are two formats here, and bwa's and bwa-mem2's are one.
 * The rows first go into shards, which any process can write and a rerun can keep. The format says
 * what a frame of a shard holds, and makes its finished files from the shards. */
#ifndef SFX_BUILD_WRITERS_FORMAT_H
#define SFX_BUILD_WRITERS_FORMAT_H

#include "build/rows/induction/partial_check.h"
#include "build/settings.h"
#include "build/state/staging.h"
#include "io/text/make_text.h"

typedef struct sfx_index_format sfx_index_format;

typedef struct sfx_aligner_file sfx_aligner_file;

enum { SFX_MOST_ALIGNER_FILES = 8 };

/* The size and sfx_digest of each of an aligner's files. A size of 0 is unknown. */
typedef struct {
    sfx_identity of[SFX_MOST_ALIGNER_FILES];
} sfx_file_identities;

/* An index that is being written. */
typedef struct {
    const sfx_index_format *format;
    sfx_settings *settings;
    sfx_staging *staging;
    uint64_t flags; /* these two are of sfx_build_options */
    uint64_t formats;
    sfx_identity text;
    sfx_secrets secrets;
    uint64_t write_batch; /* frames in one write */
    uint64_t product;     /* of all frames' products, once the shards are joined */
    uint64_t bytes;       /* of the finished files */
    sfx_file_identities files;
} sfx_output;

typedef struct {
    uint8_t *bytes;
    sfx_frame_entry entry;
    sfx_partial_check check;
    /* These two are the format's own: a factor of the output's product, and a bit for each row. */
    uint64_t product;
    uint64_t flagged[(1 << SFX_MAX_FRAME_SHIFT) / 64];
} sfx_encoded_frame;

/* Of one small file: its directory, footer, padding, and entry in a manifest. */
enum { SFX_FILE_OVERHEAD = 512 };

/* In bytes. */
typedef struct {
    uint64_t index;
    uint64_t state; /* what the staging folder holds beside that */
    uint64_t scratch;
    uint64_t memory; /* to join the shards, if that is more than to sort */
} sfx_output_need;

/* A row's position is kept if its rank is `first` plus a multiple of 2^`shift`. */
typedef struct {
    uint64_t shift;
    uint64_t first; /* below 2^shift */
} sfx_sampling;

struct sfx_index_format {
    const char *name; /* of its text in the staging folder; NULL for suffice's own */
    uint64_t serves;  /* which of the SFX_FORMAT_ values need it */
    const sfx_text_maker *maker;
    /* Only an aligner has these two. Its rows come as for `bwt_only`. */
    const sfx_aligner_file *files; /* up to one without an extension */
    sfx_sampling (*sampling)(const sfx_output *output);
    /* The most, for a text with `tied` suffixes in long repeats. */
    sfx_output_need (*need)(const sfx_output *output, uint64_t tied);

    /* The most bytes of an encoded frame. */
    uint64_t (*frame_room)(const sfx_output *output);
    /* Fills in all of the frame but its check, on any thread. Returns the rank of a row that the
     * bytes do not give back, or SFX_ROWS_RIGHT. */
    uint64_t (*encode)(const sfx_output *output, const sfx_rows *rows, sfx_encoded_frame *frame);
    /* Writes the files that span the shards. */
    bool (*join)(sfx_output *output);

    /* Any of the rest may be NULL. */

    /* Appends to a shard's state file what joining needs of a frame and the index does not keep. */
    void (*note)(const sfx_output *output, const sfx_encoded_frame *frame,
                 sfx_container_writer *state);
    /* After joining, lets the verifier read the folder as an index. */
    bool (*make_readable)(sfx_output *output);
    /* For SFX_BUILD_DOCUMENTS. */
    bool (*add_documents)(sfx_output *output);
    /* Completes the files, and reads them back. */
    bool (*seal)(sfx_output *output);
};

static inline bool sfx_is_for_aligner(const sfx_output *output) {
    return output->format->files != NULL;
}

/* Makes the staging folder's paths those of this output. */
static inline void sfx_turn_to(const sfx_output *output) {
    sfx_staging_turn_to(output->staging, output->format->name, output->text);
}

#endif
