/* A file whose alphabet is known, a record at a time, and the job of the question put to it. */
#ifndef SFX_QUERY_STREAM_H
#define SFX_QUERY_STREAM_H

#include "io/sequence/alphabet.h"
#include "io/sequence/record_stream.h"
#include "query/index_free/stream/record_list.h"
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
    uint64_t codes; /* that are matchable; an unmatchable letter gets this number as its code */
    bool asked;

    const char *paths[1];
    sfx_record_stream input;
    uint64_t length; /* of the current record, so far */
    sfx_record_list roster;
};

/* Begins the one question, with its options imported. They start with a size and 64 bits of flags,
 * unless `known_flags` is all ones. */
SFX_MUST_USE bool sfx_stream_ask(sfx_stream *stream, void *ours, size_t our_size,
                                 const void *theirs, uint64_t known_flags);

/* As those of the input. A record's letters must be read until there are none. */
bool sfx_stream_next(sfx_stream *stream);
uint64_t sfx_stream_letters(sfx_stream *stream, uint8_t *letters, uint64_t capacity);

/* At the end of the file: goes on with another. */
SFX_MUST_USE bool sfx_stream_follow(sfx_stream *stream, const char *path);

/* Ends the reading, and seals the roster. */
SFX_MUST_USE bool sfx_stream_finish(sfx_stream *stream);

/* Turns letters into codes, in place or not. */
void sfx_stream_encode(const sfx_stream *stream, const uint8_t *letters, uint64_t count,
                       uint8_t *codes);

/* The file's name, for messages. */
const char *sfx_stream_path(const sfx_stream *stream);

/* Takes a callback's result. False, and the job is cancelled, unless it is 0. */
static inline bool sfx_stream_goes_on(sfx_stream *stream, int result) {
    return result == 0 || sfx_fail(&stream->job, SFX_CANCELLED, "stopped on request");
}

#endif
