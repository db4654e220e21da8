/* What a format of index is to the builder: a maker of the text to sort, and a writer of its rows.
 * The rows first go into shards, which any process can write and a rerun can keep. The format says
 * what a frame of a shard holds, and makes its finished files from the shards. */
#ifndef SFX_BUILD_WRITERS_FORMAT_H
#define SFX_BUILD_WRITERS_FORMAT_H

#include "build/rows/induction/partial_check.h"
#include "build/settings.h"
#include "build/state/staging.h"
#include "io/text/inputs.h"

typedef struct sfx_index_format sfx_index_format;

/* An index that is being written. */
typedef struct {
    const sfx_index_format *format;
    sfx_settings *settings;
    sfx_staging *staging;
    uint64_t flags; /* of sfx_build_options */
    sfx_secrets secrets;
    uint64_t write_batch; /* frames in one write */
    uint64_t product;     /* of all frames' products, once the shards are joined */
    uint64_t bytes;       /* of the finished files */
} sfx_output;

typedef struct {
    uint8_t *bytes;
    sfx_frame_entry entry;
    sfx_partial_check check;
    /* These two are the format's own: a factor of a fingerprint, and a bit for each row. */
    uint64_t product;
    uint64_t flagged[(1 << SFX_MAX_FRAME_SHIFT) / 64];
} sfx_encoded_frame;

/* Of one small file: its directory, footer, padding, and entry in a manifest. */
enum { SFX_FILE_OVERHEAD = 512 };

/* In bytes. */
typedef struct {
    uint64_t index;
    uint64_t notes;
    uint64_t scratch;
} sfx_disk_need;

struct sfx_index_format {
    const char *name;
    /* As sfx_make_text. */
    bool (*make_text)(sfx_job *job, const sfx_inputs *inputs, const char *folder, sfx_facts *facts,
                      sfx_identity *identity);
    /* The most, for a text with `tied` suffixes in long repeats. */
    sfx_disk_need (*disk_need)(const sfx_output *output, uint64_t tied);

    /* The most bytes of an encoded frame. */
    uint64_t (*frame_room)(const sfx_facts *facts);
    /* Fills in all of the frame but its check, on any thread. Returns the rank of a row that the
     * bytes do not give back, or SFX_ROWS_RIGHT. */
    uint64_t (*encode)(const sfx_output *output, const sfx_rows *rows, sfx_encoded_frame *frame);
    /* Appends to a shard's state file what joining needs of a frame and the index does not keep. */
    void (*note)(const sfx_output *output, const sfx_encoded_frame *frame,
                 sfx_container_writer *state);

    /* Writes the files that span the shards. */
    bool (*join)(sfx_output *output);
    /* Then lets the verifier read the folder as an index. */
    bool (*make_readable)(sfx_output *output);
    /* For SFX_BUILD_DOCUMENTS. */
    bool (*add_documents)(sfx_output *output);
    /* Completes the files, and reads them back. */
    bool (*seal)(sfx_output *output);
};

#endif
