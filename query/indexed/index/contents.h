/* Tells which file, record and segment a position of the indexed text belongs to. */
#ifndef SFX_QUERY_INDEX_CONTENTS_H
#define SFX_QUERY_INDEX_CONTENTS_H

#include "query/indexed/index/index.h"

typedef struct {
    uint64_t record;
    uint64_t offset; /* in the record */
} sfx_place;

typedef struct {
    const char *bytes;
    uint64_t length; /* without the 0 byte */
} sfx_name;

/* A name of the table, found without reading its bytes. It is "?" if its offsets are damaged. */
static inline sfx_name sfx_name_in(const sfx_name_table *table, uint64_t number) {
    uint64_t begin = table->offsets[number];
    uint64_t end = number + 1 < table->count ? table->offsets[number + 1] : table->size;
    bool possible = begin < end && end <= table->size && end - begin <= SFX_MAX_NAME_SIZE;
    return possible ? (sfx_name){table->bytes + begin, end - begin - 1} : (sfx_name){"?", 1};
}

/* How many of the sorted `values` are at most `bound`. */
static inline uint64_t sfx_count_at_most(const uint64_t *values, uint64_t count, uint64_t bound) {
    uint64_t low = 0;
    for (uint64_t high = count; low < high;) {
        uint64_t middle = (low + high) / 2;
        bool reached = values[middle] <= bound;
        low = reached ? middle + 1 : low;
        high = reached ? high : middle;
    }
    return low;
}

/* Fails a public call that asked for a record, position or the like past the last of `count`. */
sfx_status sfx_no_such(const char *noun, uint64_t number, uint64_t count, sfx_error *error);

/* The record, and the offset in it, that a position of the text came from. For a letter of the
 * reverse strand, that is the letter that it complements. */
sfx_place sfx_place_of(const sfx_index *index, uint64_t position);

uint64_t sfx_document_count(const sfx_index *index, sfx_document_kind kind);

/* The number of the record or file that a position lies in. */
uint64_t sfx_document_of(const sfx_index *index, sfx_document_kind kind, uint64_t position);

uint64_t sfx_record_length(const sfx_index *index, uint64_t record);

#endif
