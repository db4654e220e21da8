/* Lists or counts the hits of a request's current pattern, exact or inexact, as keys. */
#include "query/indexed/index/contents.h"
#include "query/indexed/inexact/origins.h"
#include "query/indexed/search/request.h"

enum { KEY_BATCH = 256 };

typedef struct {
    sfx_request *request;
    uint64_t strand;
    sfx_key_sink sink;
    void *context;
} visit;

static bool at_end(const sfx_request *request) {
    return (request->options.flags & SFX_MATCH_AT_END) != 0;
}

/* Whether nothing is left of a record from `position` on, or of a protein only its stop sign. */
static bool ends_record(const sfx_index *index, uint64_t position) {
    sfx_place place = sfx_place_of(index, position);
    const uint64_t *before = &index->letters_before[place.record];
    sfx_region rest = {sizeof rest, place.record, place.offset, place.offset + 1};
    char letter;
    return place.offset == before[1] - before[0] ||
           (index->coding.alphabet == SFX_ALPHABET_PROTEIN &&
            rest.end == sfx_record_length(index, rest.record) &&
            sfx_extract(index, &rest, &letter, NULL) == SFX_OK && letter == SFX_STOP_SIGN);
}

static bool pass_positions(void *context, uint64_t *positions, uint64_t count) {
    const visit *self = context;
    const sfx_request *request = self->request;
    uint64_t kept = 0;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t position = positions[i];
        positions[kept] = 2 * position + self->strand;
        kept += !at_end(request) || (sfx_index_room(request->index, position) == request->length &&
                                     ends_record(request->index, position + request->length));
    }
    return kept == 0 || self->sink(self->context, positions, kept);
}

static bool visit_ranks(visit *self, sfx_range ranks) {
    sfx_request *request = self->request;
    uint64_t positions[KEY_BATCH];
    bool more = true;
    for (uint64_t rank = ranks.begin; more && rank < ranks.end; rank += KEY_BATCH) {
        uint64_t count = sfx_min(KEY_BATCH, ranks.end - rank);
        sfx_index_positions(request->index, rank, rank + count, positions);
        /* Hits that end a segment sort first. */
        more = !at_end(request) ||
               sfx_index_room(request->index, positions[count - 1]) == request->length;
        if (!pass_positions(self, positions, count) ||
            (count == KEY_BATCH && !sfx_poll(&request->job))) {
            return false;
        }
    }
    return true;
}

bool sfx_visit_keys(sfx_request *request, sfx_key_sink sink, void *context) {
    bool going = true;
    for (visit self = {request, 0, sink, context}; going && self.strand < SFX_STRANDS;
         self.strand++) {
        if (request->sets == NULL) {
            going = visit_ranks(&self, request->ranks[self.strand]);
        } else if (request->searched[self.strand]) {
            const sfx_matcher *matcher = &request->matchers[self.strand];
            going = sfx_find_inexact(request->index, &request->job, matcher, request->allowed,
                                     &request->seeds, pass_positions, &self) &&
                    ((request->options.flags & SFX_MATCH_CIRCULAR) == 0 ||
                     sfx_find_across_origins(request->index, &request->job, matcher,
                                             request->allowed, pass_positions, &self));
        }
    }
    return going;
}

uint64_t sfx_key_differences(sfx_request *request, uint64_t key) {
    return request->options.mismatches == 0
               ? 0
               : sfx_hit_mismatches(request->index, &request->matchers[key % 2], key / 2);
}

static bool add_up(void *total, const uint64_t *keys, uint64_t count) {
    (void)keys;
    *(uint64_t *)total += count;
    return true;
}

uint64_t sfx_count_keys(sfx_request *request) {
    const sfx_range *ranks = request->ranks;
    if (sfx_request_is_plain(request)) {
        return (ranks[0].end - ranks[0].begin) + (ranks[1].end - ranks[1].begin);
    }
    uint64_t total = 0;
    sfx_visit_keys(request, add_up, &total);
    return total;
}
