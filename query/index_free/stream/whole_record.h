/* Runs the queries that need a whole record, or a whole file, in memory. Their results wait in a
 * spool until the file ends, since only then can the records' names be made unique. */
#ifndef SFX_QUERY_STREAM_WHOLE_RECORD_H
#define SFX_QUERY_STREAM_WHOLE_RECORD_H

#include "query/index_free/stream/stream.h"

/* Set the first three, and zero the rest. */
typedef struct {
    sfx_stream *stream;
    uint64_t work_bytes;   /* that the query needs for each matchable letter */
    uint64_t most_letters; /* the most matchable letters that the query can take */
    uint8_t *letters;
    uint64_t length;
    uint64_t matchable; /* counted only if there are work bytes */
    uint64_t capacity;
    uint64_t records; /* read so far */
} sfx_loaded;

/* Loads all that is left of the file, with a separator between records. It refuses what the budget
 * has no room to work on. */
SFX_MUST_USE bool sfx_load_file(sfx_loaded *loaded);
void sfx_loaded_free(sfx_loaded *loaded);

typedef struct {
    uint64_t work_bytes; /* both as in sfx_loaded */
    uint64_t most_letters;
    /* Writes a record's result to the spool. It may change the letters. */
    void (*compute)(void *context, const sfx_loaded *record, sfx_spool *results);
    /* Reads that result back and reports it. Its record is the list's current one. */
    bool (*report)(void *context, const sfx_record_list *record_list, sfx_cursor *results);
    void *context;
} sfx_record_task;

void sfx_for_each_record(sfx_stream *stream, const sfx_record_task *task);

#endif
