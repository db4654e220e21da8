/* Lists or counts the hits of a request's current pattern, exact or inexact, as keys. */
#include "io/base/machine.h"
#include "query/indexed/index/contents.h"
#include "query/indexed/inexact/origins.h"
#include "query/indexed/search/edits.h"
#include "query/indexed/search/request.h"

enum { KEY_BATCH = 256, COUNT_BATCH = 2048, BYTES_PER_PLACE = 32 };

typedef struct {
    sfx_request *request;
    sfx_key_sink sink;
    void *context;
    uint64_t *tally; /* may take hits in place of the sink, unless it is NULL */
    uint64_t strand; /* that is being searched */
} visit;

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

static bool ends_as_asked(const sfx_request *request, uint64_t position, uint64_t length) {
    return !sfx_request_has(request, SFX_MATCH_AT_END) ||
           (sfx_index_room(request->index, position) == length &&
            ends_record(request->index, position + length));
}

/* Takes hits of the strand that is being searched, and drops those in the mirror. */
static bool pass_positions(void *context, uint64_t *positions, uint64_t count) {
    const visit *self = context;
    const sfx_request *request = self->request;
    uint64_t forward = sfx_forward_length(&request->index->facts);
    uint64_t kept = 0;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t position = positions[i];
        positions[kept] = 2 * position + self->strand;
        kept += (position < forward) & ends_as_asked(request, position, request->length);
    }
    return kept == 0 || self->sink(self->context, positions, kept);
}

/* ---- Exact ---- */

static bool visit_ranks(visit *self, sfx_range ranks) {
    sfx_request *request = self->request;
    uint64_t positions[KEY_BATCH];
    bool more = true;
    for (uint64_t rank = ranks.begin; more && rank < ranks.end; rank += KEY_BATCH) {
        uint64_t count = sfx_min(KEY_BATCH, ranks.end - rank);
        sfx_index_positions(request->index, rank, rank + count, positions);
        /* Hits that end a segment sort first. */
        more = !sfx_request_has(request, SFX_MATCH_AT_END) ||
               sfx_index_room(request->index, positions[count - 1]) == request->length;
        if (!pass_positions(self, positions, count) ||
            (count == KEY_BATCH && !sfx_poll(&request->job))) {
            return false;
        }
    }
    return true;
}

/* The suffixes at `ranks` that lie in the forward text. */
SFX_HOT static uint64_t count_forward(sfx_request *request, sfx_range ranks) {
    uint64_t forward = sfx_forward_length(&request->index->facts);
    uint64_t positions[COUNT_BATCH];
    uint64_t total = 0;
    for (uint64_t rank = ranks.begin; rank < ranks.end; rank += COUNT_BATCH) {
        uint64_t count = sfx_min(COUNT_BATCH, ranks.end - rank);
        sfx_index_positions(request->index, rank, rank + count, positions);
#pragma omp simd reduction(+ : total)
        for (uint64_t i = 0; i < count; i++) {
            total += (positions[i] - forward) >> 63;
        }
        if (count == COUNT_BATCH && !sfx_poll(&request->job)) {
            break;
        }
    }
    return total;
}

static uint64_t count_plain(sfx_request *request) {
    const sfx_range *ranks = request->ranks;
    uint64_t suffixes = (ranks[0].end - ranks[0].begin) + (ranks[1].end - ranks[1].begin);
    if (request->index->facts.both_strands == 0) {
        return suffixes;
    }
    /* Each hit is there twice, since the mirror of one strand's hit is the other's. */
    return request->options.strand == SFX_STRAND_BOTH
               ? suffixes / 2
               : count_forward(request, ranks[request->options.strand == SFX_STRAND_REVERSE]);
}

/* ---- With mismatches ---- */

/* Takes hits of the pattern as it was given. One in the mirror is a hit on the reverse strand. */
static bool pass_both_halves(void *context, uint64_t *positions, uint64_t count) {
    const visit *self = context;
    const sfx_request *request = self->request;
    const sfx_facts *facts = &request->index->facts;
    uint64_t kept = 0;
    for (uint64_t i = 0; i < count; i++) {
        bool reverse = positions[i] >= sfx_forward_length(facts);
        uint64_t position =
            reverse ? sfx_mirror_start(facts, positions[i], request->length) : positions[i];
        positions[kept] = 2 * position + reverse;
        kept += request->searched[reverse] && ends_as_asked(request, position, request->length);
    }
    return kept == 0 || self->sink(self->context, positions, kept);
}

static bool visit_with_mismatches(visit *self) {
    sfx_request *request = self->request;
    bool at_once =
        request->index->facts.both_strands != 0 && request->searched[0] && request->searched[1];
    bool all_count = !sfx_request_has(request, SFX_MATCH_AT_END) &&
                     (at_once || request->index->facts.both_strands == 0);
    uint64_t *tally = all_count ? self->tally : NULL;
    bool going = !at_once || sfx_find_with_mismatches(&request->schemes[0], request->allowed, tally,
                                                      pass_both_halves, self);
    for (; going && self->strand < SFX_STRANDS; self->strand++) {
        sfx_scheme *scheme = &request->schemes[self->strand];
        if (request->searched[self->strand]) {
            going = (at_once || sfx_find_with_mismatches(scheme, request->allowed, tally,
                                                         pass_positions, self)) &&
                    (!sfx_request_has(request, SFX_MATCH_CIRCULAR) ||
                     sfx_find_across_origins(request->index, &request->job, scheme->matcher,
                                             request->allowed, pass_positions, self));
        }
    }
    return going;
}

/* ---- With edits ---- */

static bool pass_edit_hit(void *context, const sfx_edit_hit *hit) {
    const visit *self = context;
    const sfx_request *request = self->request;
    uint64_t key = (2 * hit->position + hit->reverse) << request->key_shift |
                   (hit->length + request->options.edits - request->length)
                       << request->distance_bits |
                   hit->distance;
    return !ends_as_asked(request, hit->position, hit->length) ||
           self->sink(self->context, &key, 1);
}

static sfx_edit_search edit_search_of(visit *self) {
    sfx_request *request = self->request;
    const sfx_matcher *pattern = &request->matchers[0];
    return (sfx_edit_search){
        .schemes = request->schemes,
        .searched = request->searched,
        .aligner = &request->aligner,
        .edits = sfx_min(request->allowed, pattern->loose_end - pattern->loose_begin - 1),
        .circular = sfx_request_has(request, SFX_MATCH_CIRCULAR),
        .most_places = sfx_request_memory(request) / BYTES_PER_PLACE,
        .sink = pass_edit_hit,
        .context = self};
}

bool sfx_visit_edit_keys_at(sfx_request *request, sfx_range positions, sfx_key_sink sink,
                            void *context) {
    visit self = {.request = request, .sink = sink, .context = context};
    sfx_edit_search search = edit_search_of(&self);
    return sfx_scan_with_edits(&search, positions);
}

/* ---- Any of them ---- */

static bool visit_all(visit *self) {
    sfx_request *request = self->request;
    if (request->sets == NULL) {
        bool going = true;
        for (; going && self->strand < SFX_STRANDS; self->strand++) {
            going = visit_ranks(self, request->ranks[self->strand]);
        }
        return going;
    }
    if (request->options.edits == 0) {
        return visit_with_mismatches(self);
    }
    sfx_edit_search search = edit_search_of(self);
    return !(request->searched[0] || request->searched[1]) || sfx_find_with_edits(&search);
}

bool sfx_visit_keys(sfx_request *request, sfx_key_sink sink, void *context) {
    return visit_all(&(visit){.request = request, .sink = sink, .context = context});
}

static bool add_up(void *total, const uint64_t *keys, uint64_t count) {
    (void)keys;
    *(uint64_t *)total += count;
    return true;
}

uint64_t sfx_count_keys(sfx_request *request) {
    if (sfx_request_is_plain(request)) {
        return count_plain(request);
    }
    uint64_t total = 0;
    visit_all(&(visit){.request = request, .sink = add_up, .context = &total, .tally = &total});
    return total;
}

uint64_t sfx_key_differences(const sfx_request *request, uint64_t key) {
    return request->options.mismatches == 0
               ? key & sfx_low_mask(request->distance_bits)
               : sfx_hit_mismatches(request->index, &request->matchers[key % 2], key / 2);
}
