/* Walks the segments beside the buckets, and cuts each where its value changes. */
#include "query/indexed/mappability/intervals.h"

#include "query/indexed/index/contents.h"
#include "query/matching/options.h"

static void touch(sfx_interval_reporter *self, const void *address) {
    const sfx_mapping *text = &self->index->parts[SFX_PART_TEXT];
    if ((uintptr_t)address - (uintptr_t)text->bytes < text->size) {
        sfx_trail_touch(&self->trail, text->bytes, text->size, address);
    }
}

static uint64_t terminator_of(const sfx_segment *segment) {
    return segment->position + (segment->end - segment->start);
}

static void report_open(sfx_interval_reporter *self) {
    if (self->open.value != 0 && sfx_ok(self->job)) {
        sfx_goes_on(self->job, self->report(self->context, &self->open));
    }
    self->open.value = 0;
}

/* False after the last. The open interval goes first, while the trail still has its name. */
static bool enter_segment(sfx_interval_reporter *self) {
    const sfx_index *index = self->index;
    report_open(self);
    self->segment.size = sizeof self->segment;
    if (self->entered == sfx_forward_segments(&index->facts) ||
        sfx_get_segment(index, self->entered, &self->segment, NULL) != SFX_OK) {
        return false;
    }
    self->name = sfx_document_name(index, SFX_BY_RECORD, self->segment.record);
    touch(self, &index->text.ends[self->entered]);
    touch(self, &index->segments[self->entered]);
    touch(self, &index->record_names.offsets[self->segment.record]);
    touch(self, self->name);
    self->entered++;
    return true;
}

/* Keeps those of the positions whose string ends within the segment. */
static void add_positions(sfx_interval_reporter *self, uint64_t begin, uint64_t end,
                          uint64_t value) {
    const sfx_segment *segment = &self->segment;
    uint64_t past = terminator_of(segment) + 1;
    end = sfx_min(end, past - sfx_min(past, self->k != 0 ? self->k : value));
    if (begin >= end) {
        return;
    }
    sfx_track_interval *open = &self->open;
    uint64_t start = segment->start + (begin - segment->position);
    if (open->value != value || open->end != start) {
        report_open(self);
        *open =
            (sfx_track_interval){sizeof *open, segment->record, self->name, start, .value = value};
    }
    open->end = start + (end - begin);
}

/* The first offset after `offset` at which the value changes, or `end` if that is less. */
static uint64_t next_change(const uint64_t *changes, uint64_t offset, uint64_t end) {
    uint64_t word = offset / 64;
    uint64_t bits = changes[word] & (~UINT64_C(1) << offset % 64);
    while (bits == 0 && (word + 1) * 64 < end) {
        bits = changes[++word];
    }
    return bits == 0 ? end : sfx_min(word * 64 + sfx_trailing_zeros(bits), end);
}

void sfx_report_bucket(sfx_interval_reporter *self, const sfx_loaded_bucket *bucket) {
    uint64_t first = bucket->begin;
    uint64_t end = first + bucket->length;
    uint64_t at = first;
    do {
        uint64_t stop = sfx_min(terminator_of(&self->segment), end);
        for (at = sfx_max(at, self->segment.position); at < stop && sfx_ok(self->job);) {
            uint64_t change = first + next_change(bucket->changes, at - first, stop - first);
            add_positions(self, at, change, bucket->values[at - first] + 1);
            at = change;
        }
    } while (terminator_of(&self->segment) < end && sfx_ok(self->job) && enter_segment(self));
}
