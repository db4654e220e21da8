/* Finds the segments at a record's two ends, and reads across its origin. */
#include "query/indexed/inexact/surroundings.h"

#include "query/indexed/index/contents.h"

static sfx_span span_of(const sfx_text *text, uint64_t segment) {
    uint64_t end = sfx_min(text->ends[segment], text->length - 1);
    uint64_t start = sfx_min(sfx_text_segment_start(text, segment), end);
    return (sfx_span){start, end - start};
}

/* The first segment of this record or a later one. */
static uint64_t first_segment(const sfx_index *index, uint64_t record) {
    uint64_t low = 0;
    for (uint64_t high = sfx_forward_segments(&index->facts); low < high;) {
        uint64_t middle = (low + high) / 2;
        bool before = index->segments[middle].record < record;
        low = before ? middle + 1 : low;
        high = before ? high : middle;
    }
    return low;
}

static bool ends_record(const sfx_index *index, uint64_t segment) {
    const sfx_segment_entry *entry = &index->segments[segment];
    return entry->start + span_of(&index->text, segment).length ==
           sfx_record_length(index, sfx_min(entry->record, index->facts.records - 1));
}

sfx_surroundings sfx_surroundings_of(const sfx_index *index, uint64_t segment, bool circular) {
    const sfx_text *text = &index->text;
    sfx_surroundings around = {.own = span_of(text, segment)};
    if (!circular || segment >= sfx_forward_segments(&index->facts) || around.own.length == 0) {
        return around;
    }
    uint64_t record = index->segments[segment].record;
    bool is_first = index->segments[segment].start == 0;
    bool is_last = ends_record(index, segment);
    if (is_first && is_last) {
        around.before = around.after = around.own;
        around.endless = true;
    } else if (is_first) {
        uint64_t last = sfx_max(first_segment(index, record + 1), 1) - 1;
        around.before = ends_record(index, last) ? span_of(text, last) : around.before;
    } else if (is_last) {
        uint64_t first = sfx_min(first_segment(index, record), segment);
        around.after = index->segments[first].start == 0 ? span_of(text, first) : around.after;
    }
    return around;
}

/* The letters from an offset to the end of the segment that it falls in. */
static sfx_span span_from(const sfx_surroundings *around, int64_t offset) {
    int64_t length = (int64_t)around->own.length;
    sfx_span span = around->own;
    if (offset < 0 || offset >= length) {
        span = offset < 0 ? around->before : around->after;
        offset += offset < 0 ? (int64_t)span.length : -length;
        offset = around->endless ? (offset % length + length) % length : offset;
    }
    return (sfx_span){span.start + (uint64_t)offset, span.length - (uint64_t)offset};
}

void sfx_read_surroundings(const sfx_text *text, const sfx_surroundings *around, int64_t from,
                           int64_t to, uint8_t *codes) {
    uint64_t bits = text->bits;
    while (from < to) {
        sfx_span span = span_from(around, from);
        uint64_t count = sfx_min(sfx_min(span.length, (uint64_t)(to - from)), text->head_symbols);
        uint64_t word = sfx_text_word(text, span.start);
        for (uint64_t i = 0; i < count; i++, word <<= bits) {
            *codes++ = (uint8_t)(word >> (64 - bits));
        }
        from += (int64_t)count;
    }
}
