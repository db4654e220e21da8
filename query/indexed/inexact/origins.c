/* Compares a pattern with every place around each record's origin. */
#include "query/indexed/inexact/origins.h"

#include "query/indexed/index/contents.h"
#include "query/indexed/regions/coordinates.h"

/* The letters on either side of an origin, as positions of the text. */
typedef struct {
    uint64_t end; /* of the last segment */
    uint64_t before;
    uint64_t start; /* of the first segment */
    uint64_t after;
} origin;

/* False if an unmatchable letter lies at either end of the record. */
static bool origin_of(const sfx_index *index, uint64_t record, origin *out) {
    uint64_t length = sfx_record_length(index, record);
    uint64_t last;
    if (!sfx_region_position(index, record, 0, 1, &out->start) ||
        !sfx_region_position(index, record, length - 1, length, &last)) {
        return false;
    }
    const sfx_text *text = &index->text;
    out->end = last + 1;
    out->before =
        out->end - sfx_min(sfx_text_segment_start(text, sfx_text_segment(text, last)), out->end);
    out->after = sfx_index_room(index, out->start);
    return true;
}

/* When `split` letters lie before the origin. Any number above `most` for no hit. */
static uint64_t split_mismatches(const sfx_text *text, const sfx_matcher *matcher, const origin *at,
                                 uint64_t split, uint64_t most) {
    uint64_t mismatches = 0;
    for (uint64_t i = 0; i < matcher->length && mismatches <= most; i++) {
        uint64_t position = i < split ? at->end - split + i : at->start + i - split;
        if (!sfx_set_holds(sfx_matcher_at(matcher, i), sfx_text_code(text, position))) {
            if (i < matcher->loose_begin || i >= matcher->loose_end) {
                return UINT64_MAX;
            }
            mismatches++;
        }
    }
    return mismatches;
}

bool sfx_find_across_origins(const sfx_index *index, sfx_job *job, const sfx_matcher *matcher,
                             uint64_t mismatches, sfx_position_sink sink, void *context) {
    uint64_t length = matcher->length;
    mismatches = sfx_min(mismatches, length);
    for (uint64_t record = 0; record < index->facts.records; record++) {
        origin at;
        if (!origin_of(index, record, &at)) {
            continue;
        }
        for (uint64_t split = sfx_max(1, length - sfx_min(at.after, length));
             split < length && split <= at.before; split++) {
            uint64_t position = at.end - split;
            if (split_mismatches(&index->text, matcher, &at, split, mismatches) <= mismatches &&
                !sink(context, &position, 1)) {
                return false;
            }
        }
    }
    return sfx_poll(job);
}

uint64_t sfx_hit_mismatches(const sfx_index *index, const sfx_matcher *matcher, uint64_t position) {
    uint64_t room = sfx_index_room(index, position);
    origin at;
    if (room >= matcher->length) {
        return sfx_mismatches(matcher, &index->text, position, 0, matcher->length, UINT64_MAX);
    }
    bool crosses = origin_of(index, sfx_place_of(index, position).record, &at) &&
                   room <= at.before && matcher->length - room <= at.after;
    return crosses ? split_mismatches(&index->text, matcher, &at, room, UINT64_MAX) : 0;
}
