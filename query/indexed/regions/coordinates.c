/* Finds the segment or gap at an offset of a record, for the public calls that take regions. */
#include "query/indexed/regions/coordinates.h"

#include "query/indexed/index/contents.h"
#include "query/indexed/index/lce.h"

#include <inttypes.h>

static bool starts_by(const sfx_index *index, uint64_t segment, uint64_t record, uint64_t offset) {
    const sfx_segment_entry *entry = &index->segments[segment];
    return entry->record < record || (entry->record == record && entry->start <= offset);
}

/* Most records are one segment, so the search widens from the record's own number. */
uint64_t sfx_segments_up_to(const sfx_index *index, uint64_t record, uint64_t offset) {
    uint64_t low = 0;
    uint64_t high = sfx_forward_segments(&index->facts);
    for (uint64_t probe = sfx_min(record, high - 1), step = 1; probe >= low && probe < high;
         step *= 2) {
        if (starts_by(index, probe, record, offset)) {
            low = probe + 1;
            probe += step;
        } else {
            high = probe;
            probe -= sfx_min(step, probe);
        }
    }
    while (low < high) {
        uint64_t middle = (low + high) / 2;
        bool before = starts_by(index, middle, record, offset);
        low = before ? middle + 1 : low;
        high = before ? high : middle;
    }
    return low;
}

sfx_stretch sfx_stretch_at(const sfx_index *index, uint64_t segments, uint64_t record,
                           uint64_t offset) {
    const sfx_text *text = &index->text;
    if (segments > 0 && index->segments[segments - 1].record == record) {
        uint64_t end = sfx_min(text->ends[segments - 1], text->length - 1);
        uint64_t begin = sfx_min(sfx_text_segment_start(text, segments - 1), end);
        uint64_t within = offset - index->segments[segments - 1].start;
        if (within < end - begin) {
            return (sfx_stretch){true, begin + within, end - begin - within};
        }
    }
    uint64_t matchable_before = sfx_text_segment_start(text, segments) - segments;
    sfx_stretch gap = {false, index->letters_before[record] + offset - matchable_before,
                       UINT64_MAX};
    if (segments < sfx_forward_segments(&index->facts) &&
        index->segments[segments].record == record) {
        gap.length = sfx_max(index->segments[segments].start - offset, 1);
    }
    return gap;
}

static sfx_stretch find_stretch(const sfx_index *index, uint64_t record, uint64_t offset) {
    return sfx_stretch_at(index, sfx_segments_up_to(index, record, offset), record, offset);
}

bool sfx_region_position(const sfx_index *index, uint64_t record, uint64_t start, uint64_t end,
                         uint64_t *position) {
    if (record >= index->facts.records || start >= end) {
        return false;
    }
    sfx_stretch stretch = find_stretch(index, record, start);
    bool within = stretch.matchable && end - start <= stretch.length;
    *position = within ? stretch.first : 0;
    return within;
}

static bool check_region(const sfx_index *index, sfx_job *job, uint64_t record, uint64_t start,
                         uint64_t end) {
    if (record >= index->facts.records) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT,
                        "there is no record %" PRIu64 ": the last is %" PRIu64, record,
                        index->facts.records - 1);
    }
    uint64_t length = sfx_record_length(index, record);
    return (start <= end && end <= length) ||
           sfx_fail(job, SFX_ERROR_ARGUMENT,
                    "[%" PRIu64 ", %" PRIu64 ") is no stretch of a record of %" PRIu64 " letters",
                    start, end, length);
}

bool sfx_import_region(const sfx_index *index, sfx_job *job, sfx_region *region,
                       const sfx_region *theirs) {
    if (theirs == NULL || theirs->size < offsetof(sfx_region, end) + sizeof theirs->end) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT, "set the region's `size` to its sizeof");
    }
    return sfx_import_options(job, region, sizeof *region, theirs) &&
           check_region(index, job, region->record, region->start, region->end);
}

static uint64_t common_prefix(const sfx_index *index, const sfx_region *a, const sfx_region *b) {
    uint64_t limit = sfx_min(a->end - a->start, b->end - b->start);
    sfx_stretch from_a = find_stretch(index, a->record, a->start);
    sfx_stretch from_b = find_stretch(index, b->record, b->start);
    if (!from_a.matchable || !from_b.matchable) {
        return 0;
    }
    return sfx_min(sfx_index_lce(index, from_a.first, from_b.first), limit);
}

sfx_status sfx_lce(const sfx_index *index, const sfx_region *a, const sfx_region *b,
                   uint64_t *length, sfx_error *error) {
    sfx_job job = {0};
    sfx_region known_a;
    sfx_region known_b;
    bool valid =
        sfx_import_region(index, &job, &known_a, a) && sfx_import_region(index, &job, &known_b, b);
    *length = valid ? common_prefix(index, &known_a, &known_b) : 0;
    return sfx_job_result(&job, error);
}

sfx_status sfx_get_position(const sfx_index *index, uint64_t record, uint64_t offset,
                            uint64_t *position, sfx_error *error) {
    sfx_job job = {0};
    if (check_region(index, &job, record, offset, offset + 1) &&
        !sfx_region_position(index, record, offset, offset + 1, position)) {
        sfx_record_failure(&job, SFX_ERROR_INPUT,
                           "letter %" PRIu64 " of record %" PRIu64
                           " is unmatchable, and so not in the text",
                           offset, record);
    }
    return sfx_job_result(&job, error);
}

sfx_status sfx_get_rank(const sfx_index *index, uint64_t position, uint64_t *rank,
                        sfx_error *error) {
    if (position < index->text.length) {
        *rank = sfx_index_rank(index, position);
        return SFX_OK;
    }
    return sfx_no_such("position", position, index->text.length, error);
}
