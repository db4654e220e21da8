/* One shard on its way to the disk, with its state file: what the last stage needs from the shard
 * and the index does not keep. That is its part of the check, and the format's notes. */
#ifndef SFX_BUILD_SHARDS_SHARD_FILE_H
#define SFX_BUILD_SHARDS_SHARD_FILE_H

#include "build/writers/format.h"
#include "io/base/flusher.h"

/* The most frames in one write. */
enum { SFX_MAX_BATCH = 8 };

/* A shard's notes are cut into at most this many sections, which threads can read apart. */
enum { SFX_NOTE_SECTIONS = 24 };
uint64_t sfx_frames_per_note_section(const sfx_facts *facts, uint64_t shard);

typedef struct {
    char text[5];
} sfx_note_tag;
sfx_note_tag sfx_tag_of_notes(uint64_t section);

#define SFX_TAG_PARTIAL_CHECK "RCPT"

#define SFX_TAG_SHARD "SHRD"
typedef struct {
    sfx_identity identity;
    uint64_t changed; /* the file's time */
    uint64_t product;
} sfx_shard_mark;

/* Whether shards are written past the page cache. */
bool sfx_shards_bypass_cache(const sfx_output *output);

/* Opens the very shard that its state file vouches for, and checks all of it but its frames. Close
 * it even if this fails. */
SFX_MUST_USE bool sfx_shard_open_finished(sfx_container *shard, sfx_job *job,
                                          const sfx_staging *staging, uint64_t number,
                                          sfx_shard_mark *mark);

typedef struct {
    const sfx_output *output;
    sfx_file_name name;
    bool finished;
    uint64_t placed; /* frames */
    uint64_t frames_per_section;
    sfx_container_writer shard;
    sfx_container_writer state;
    sfx_flusher flusher;
    sfx_spool table;
    sfx_partial_check check;
    uint64_t product;
} sfx_shard_file;

/* The buffers of an open one. */
#define SFX_SHARD_FILE_MEMORY (704 * SFX_KIB)

/* Close the file even if this fails. Later failures stick to the job. */
SFX_MUST_USE bool sfx_shard_file_open(sfx_shard_file *file, const sfx_output *output,
                                      uint64_t shard);

/* Frames that are written together. */
typedef struct {
    const sfx_encoded_frame *frames[SFX_MAX_BATCH];
    uint64_t count;
    uint64_t offset;
} sfx_frame_batch;

/* Batches are placed in order, by one thread at a time, and are then written in any order. */
void sfx_shard_file_place(sfx_shard_file *file, sfx_frame_batch *batch);
void sfx_shard_file_write(const sfx_shard_file *file, const sfx_frame_batch *batch);
bool sfx_shard_file_finish(sfx_shard_file *file);

/* Removes a shard that is not finished. */
void sfx_shard_file_close(sfx_shard_file *file);

#endif
