/* The documents of a text, as many at a time as fit in memory. */
#ifndef SFX_BUILD_NATIVE_DOCUMENT_TABLE_H
#define SFX_BUILD_NATIVE_DOCUMENT_TABLE_H

#include "io/text/text.h"
#include "suffice/base.h"

/* All zeros is a closed table. */
typedef struct {
    sfx_job *job;
    sfx_document_kind kind;
    sfx_cursor ends;
    sfx_cursor segments;
    sfx_cursor files;
    uint64_t next_record; /* of the first segment not yet taken */
    uint64_t file_end;    /* the first record past the current file */
    uint64_t capacity;
    uint64_t strands;

    /* The loaded documents' forward strands, as the segments of a text that starts at position
     * `begin`. */
    uint64_t begin;
    sfx_text shape;
    uint64_t *links; /* for the caller: a word for each strand of each document, zero when loaded */
    uint64_t *memory;
} sfx_document_table;

/* Close the table even if this fails. */
SFX_MUST_USE bool sfx_document_table_open(sfx_document_table *table, const sfx_container *text,
                                          sfx_document_kind kind, uint64_t strands,
                                          uint64_t capacity);
void sfx_document_table_close(sfx_document_table *table);

static inline uint64_t sfx_bytes_per_document(uint64_t strands) {
    return (strands + 2) * sizeof(uint64_t);
}

/* Loads the next documents that have suffixes. False after the last. */
bool sfx_document_table_next(sfx_document_table *table);

#endif
