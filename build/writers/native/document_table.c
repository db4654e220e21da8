/* Loads the next documents' extents from the text's tables. */
#include "build/writers/native/document_table.h"

#include "io/base/memory.h"

/* The guide has at most two entries more than there are documents. */
enum { SPARE_WORDS = 2 };

static uint64_t take_record(sfx_document_table *table) {
    sfx_segment_entry segment = {.record = UINT64_MAX};
    if (sfx_cursor_left(&table->segments) > 0) {
        sfx_cursor_read(&table->segments, &segment, sizeof segment);
    }
    return segment.record;
}

bool sfx_document_table_open(sfx_document_table *table, const sfx_container *text,
                             sfx_document_kind kind, uint64_t strands, uint64_t capacity) {
    *table = (sfx_document_table){
        .job = text->file.job, .kind = kind, .capacity = capacity, .strands = strands};
    table->links = table->memory = sfx_alloc(
        table->job, capacity * sfx_bytes_per_document(strands) + SPARE_WORDS * sizeof(uint64_t));
    if (table->memory == NULL || !sfx_container_cursor(text, SFX_TAG_ENDS, &table->ends) ||
        !sfx_container_cursor(text, SFX_TAG_SEGMENTS, &table->segments) ||
        !sfx_container_cursor(text, SFX_TAG_FILES, &table->files)) {
        return false;
    }
    table->next_record = take_record(table);
    return true;
}

void sfx_document_table_close(sfx_document_table *table) {
    sfx_cursor_close(&table->ends);
    sfx_cursor_close(&table->segments);
    sfx_cursor_close(&table->files);
    sfx_free(table->job, table->memory);
    *table = (sfx_document_table){0};
}

/* Takes the segments of one document, and returns its last position. */
static uint64_t take_document(sfx_document_table *table) {
    while (table->file_end <= table->next_record && sfx_cursor_left(&table->files) > 0) {
        table->file_end = sfx_cursor_get(&table->files);
    }
    uint64_t past = table->kind == SFX_BY_FILE ? table->file_end : table->next_record + 1;
    uint64_t end;
    do {
        end = sfx_cursor_get(&table->ends);
        table->next_record = take_record(table);
    } while (table->next_record < past && sfx_cursor_left(&table->ends) > 0);
    return end;
}

bool sfx_document_table_next(sfx_document_table *table) {
    uint64_t *ends = table->memory + table->strands * table->capacity;
    uint64_t *guide = ends + table->capacity;
    uint64_t count = 0;
    table->begin += table->shape.length;
    while (count < table->capacity && table->next_record != UINT64_MAX) {
        ends[count++] = take_document(table) - table->begin;
    }
    if (count == 0 || !sfx_ok(table->job)) {
        return false;
    }
    memset(table->links, 0, count * table->strands * sizeof *table->links);
    sfx_text *shape = &table->shape;
    *shape =
        (sfx_text){.ends = ends, .guide = guide, .length = ends[count - 1] + 1, .segments = count};
    shape->guide_shift = sfx_bit_width(shape->length / count);
    sfx_fill_guide(shape, guide);
    return true;
}
