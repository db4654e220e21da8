/* A sequence file that one query without an index reads, a record at a time. */
#ifndef SFX_QUERY_STREAM_H
#define SFX_QUERY_STREAM_H

#include "io/sequence/alphabet.h"
#include "io/sequence/record_stream.h"
#include "query/index_free/stream/record_list.h"
#include "query/matching/options.h"
#include "suffice/scan.h"

/* Stands for the end of a record where several are joined. Only a raw file has such a letter, and
 * that is one record. */
enum { SFX_SEPARATOR = '\n' };

/* For tests. Zero is each member's default. */
typedef struct {
    uint64_t piece_letters;
    uint64_t run_hits;
    uint64_t merge_width;
} sfx_scan_tuning;

struct sfx_stream {
    sfx_job job;
    uint32_t threads;
    sfx_scan_tuning tuning;
    sfx_path scratch;
    sfx_path path;
    sfx_coding coding;
    bool skip_masked;
    bool drop_gaps;
    uint64_t codes; /* how many are matchable; this is also the code of an unmatchable letter */
    bool begun;

    const char *paths[1];
    sfx_record_stream input;
    sfx_record_list record_list;
};

/* Begins the stream's only query, and copies the caller's options into `ours`. They start with a
 * size and 64 bits of flags, which are checked unless `known_flags` is all ones. */
SFX_MUST_USE bool sfx_stream_begin(sfx_stream *stream, void *ours, size_t our_size,
                                   const void *theirs, uint64_t known_flags);

/* Move to the next record, and read its letters, which must be read until none are left. */
bool sfx_stream_next(sfx_stream *stream);
uint64_t sfx_stream_letters(sfx_stream *stream, uint8_t *letters, uint64_t capacity);

/* At the end of the file: goes on with another. */
SFX_MUST_USE bool sfx_stream_follow(sfx_stream *stream, const char *path);

/* Ends the reading, and seals the list of records. */
SFX_MUST_USE bool sfx_stream_finish(sfx_stream *stream);

/* Turns letters into codes, in place or not. */
void sfx_stream_encode(const sfx_stream *stream, const uint8_t *letters, uint64_t count,
                       uint8_t *codes);

/* The file's name, for messages. */
const char *sfx_stream_path(const sfx_stream *stream);

#endif
