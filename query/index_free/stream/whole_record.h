/* For the questions that hold a record in memory. Their answers wait in a spool until the names are
 * final. */
#ifndef SFX_QUERY_STREAM_WHOLE_RECORD_H
#define SFX_QUERY_STREAM_WHOLE_RECORD_H

#include "query/index_free/stream/stream.h"

/* Set the first three, and zero the rest. */
typedef struct {
    sfx_stream *stream;
    uint64_t work_bytes;   /* that the question needs for a matchable letter */
    uint64_t most_letters; /* matchable ones, that it can deal with */
    uint8_t *letters;
    uint64_t length;
    uint64_t matchable; /* counted only if there are work bytes */
    uint64_t capacity;
    uint64_t records; /* read so far */
} sfx_loaded;

/* Holds all that is left of the file, with a separator between records. It refuses what the budget
 * has no room to work on. */
SFX_MUST_USE bool sfx_load_file(sfx_loaded *held);
void sfx_loaded_free(sfx_loaded *held);

typedef struct {
    uint64_t work_bytes; /* as above */
    uint64_t most_letters;
    /* Writes a record's answer, and may change its letters. */
    void (*answer)(void *context, const sfx_loaded *record, sfx_spool *answers);
    /* Reads that answer and reports it. The roster is at the record. */
    bool (*report)(void *context, const sfx_record_list *roster, sfx_cursor *answers);
    void *context;
} sfx_record_question;

void sfx_answer_each_record(sfx_stream *stream, const sfx_record_question *question);

#endif
