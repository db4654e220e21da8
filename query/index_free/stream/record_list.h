/* The names and starts of the records read from a file, however many, within the memory budget. A
 * position counts along all the records, each followed by one separator, and in a circular
 * scan first by a copy of its start. */
#ifndef SFX_QUERY_STREAM_RECORD_LIST_H
#define SFX_QUERY_STREAM_RECORD_LIST_H

#include "io/text/names.h"

/* The part of a spool that was read last. Records are sought mostly in order. */
typedef struct {
    uint64_t offset;
    uint64_t size;
    uint8_t bytes[2048];
} sfx_record_list_window;

/* It is filled while the file is read, then sealed, and then searched. All zeros is closed. */
typedef struct {
    sfx_job *job;
    uint64_t count;
    uint64_t position; /* of the next letter */
    sfx_names names;
    sfx_spool starts;

    /* Once it is sealed. */
    sfx_spool entries;
    sfx_spool spellings;
    sfx_record_list_window entry_window;
    sfx_record_list_window spelling_window;
    /* The current record. */
    uint64_t number;
    uint64_t start;
    uint64_t end; /* past its separator */
    char *name;
} sfx_record_list;

SFX_MUST_USE bool sfx_record_list_open(sfx_record_list *list, sfx_job *job);
void sfx_record_list_close(sfx_record_list *list);

/* The record starts at `position`. The caller moves that past its letters and its separator. */
void sfx_record_list_begin_record(sfx_record_list *list, const char *name);

/* Ends the filling, and makes the names unique. It takes up to half of the free memory. */
SFX_MUST_USE bool sfx_record_list_seal(sfx_record_list *list);

/* Both make a record the current one. The list must be sealed, and the record in it. */
SFX_MUST_USE bool sfx_record_list_seek(sfx_record_list *list, uint64_t number);
SFX_MUST_USE bool sfx_record_list_seek_position(sfx_record_list *list, uint64_t position);

#endif
