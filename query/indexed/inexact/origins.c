/* Compares a pattern with every place around each record's origin, in two parts. */
#include "query/indexed/inexact/origins.h"

#include "io/base/machine.h"
#include "query/indexed/inexact/surroundings.h"

enum { SEGMENTS_BETWEEN_POLLS = 1024 };

/* A place that has `split` letters before the origin. Each part of the pattern is compared as if
 * all of it lay there, starting at `left` or at `right`. */
typedef struct {
    uint64_t split;
    uint64_t left;
    uint64_t right;
} crossing;

SFX_INLINE crossing crossing_at(const sfx_surroundings *around, uint64_t split) {
    return (crossing){split, around->own.start + around->own.length - split,
                      around->after.start - split};
}

SFX_INLINE uint64_t mismatches_of(const sfx_text *text, const sfx_matcher *matcher, crossing at,
                                  uint64_t most) {
    uint64_t found = sfx_mismatches(matcher, text, at.left, 0, at.split, most);
    return found > most
               ? found
               : found + sfx_mismatches(matcher, text, at.right, at.split, matcher->length, most);
}

SFX_HOT static bool find_across(const sfx_text *text, const sfx_matcher *matcher,
                                const sfx_surroundings *around, uint64_t most,
                                sfx_position_sink sink, void *context) {
    uint64_t length = matcher->length;
    for (uint64_t split = sfx_max(1, length - sfx_min(around->after.length, length));
         split < length && split <= around->own.length; split++) {
        crossing at = crossing_at(around, split);
        if (mismatches_of(text, matcher, at, most) <= most &&
            sfx_matches_exact_parts(matcher, text, at.left, 0, split) &&
            sfx_matches_exact_parts(matcher, text, at.right, split, length) &&
            !sink(context, &at.left, 1)) {
            return false;
        }
    }
    return true;
}

bool sfx_find_across_origins(const sfx_index *index, sfx_job *job, const sfx_matcher *matcher,
                             uint64_t mismatches, sfx_position_sink sink, void *context) {
    bool going = true;
    for (uint64_t segment = 0; going && segment < sfx_forward_segments(&index->facts); segment++) {
        sfx_surroundings around = sfx_surroundings_of(index, segment, true);
        going = find_across(&index->text, matcher, &around, mismatches, sink, context) &&
                (segment % SEGMENTS_BETWEEN_POLLS != 0 || sfx_poll(job));
    }
    return going;
}

uint64_t sfx_hit_mismatches(const sfx_index *index, const sfx_matcher *matcher, uint64_t position) {
    const sfx_text *text = &index->text;
    uint64_t room = sfx_index_room(index, position);
    if (room >= matcher->length) {
        return sfx_mismatches(matcher, text, position, 0, matcher->length, UINT64_MAX);
    }
    sfx_surroundings around = sfx_surroundings_of(index, sfx_text_segment(text, position), true);
    /* Only in a damaged index can a hit not fit. */
    bool fits = room <= around.own.length && matcher->length - room <= around.after.length;
    return fits ? mismatches_of(text, matcher, crossing_at(&around, room), UINT64_MAX) : 0;
}
