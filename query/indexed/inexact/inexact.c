/* Searches an index by seed and verify. Every string within a seed's allowed mismatches is looked
 * up, and the whole pattern is compared wherever it occurs. A hit belongs to the first seed that
 * finds it, so none is reported twice. Both steps work in batches, to overlap their cache
 * misses. */
#include "query/indexed/inexact/inexact.h"

#include "io/base/machine.h"
#include "query/indexed/index/prefix_table.h"
#include "query/indexed/inexact/seeds.h"

enum { CANDIDATES = 512 };

typedef struct {
    const sfx_index *index;
    sfx_job *job;
    const sfx_matcher *matcher;
    uint64_t mismatches;
    const sfx_seed *seeds;
    uint64_t seed;    /* being searched */
    uint64_t reached; /* the rank up to which its strings were taken */
    sfx_position_sink sink;
    void *context;
    uint64_t heads[SFX_SEARCH_BATCH];
    uint64_t head_count;
    uint64_t candidates[CANDIDATES];
    uint64_t candidate_count;
} finder;

SFX_INLINE bool is_new_hit(const finder *self, uint64_t position) {
    const sfx_text *text = &self->index->text;
    for (const sfx_seed *seed = self->seeds; seed < self->seeds + self->seed; seed++) {
        if (sfx_mismatches(self->matcher, text, position, seed->begin, seed->end, seed->errors) <=
            seed->errors) {
            return false;
        }
    }
    const sfx_matcher *matcher = self->matcher;
    return sfx_mismatches(matcher, text, position, 0, matcher->loose_begin, 0) == 0 &&
           sfx_mismatches(matcher, text, position, matcher->loose_end, matcher->length, 0) == 0 &&
           sfx_index_room(self->index, position) >= matcher->length;
}

/* The candidates are where the pattern's letter `offset` would lie. */
SFX_HOT static bool check_candidates(finder *self, uint64_t offset) {
    const sfx_text text = self->index->text;
    const sfx_matcher matcher = *self->matcher;
    uint64_t *positions = self->candidates;
    uint64_t inside = 0;
    for (uint64_t i = 0; i < self->candidate_count; i++) {
        uint64_t position = positions[inside] = positions[i] - offset;
        inside += position < text.length - matcher.length;
    }
    for (uint64_t i = 0; i < inside; i++) {
        sfx_text_prefetch_word(&text, positions[i]);
    }
    uint64_t close = 0;
    for (uint64_t i = 0; i < inside; i++) {
        uint64_t position = positions[close] = positions[i];
        close += sfx_mismatches(&matcher, &text, position, 0, matcher.length, self->mismatches) <=
                 self->mismatches;
    }
    uint64_t hits = 0;
    for (uint64_t i = 0; i < close; i++) {
        positions[hits] = positions[i];
        hits += is_new_hit(self, positions[hits]);
    }
    self->candidate_count = 0;
    return (hits == 0 || self->sink(self->context, positions, hits)) && sfx_poll(self->job);
}

/* A seed's strings come in order, so no rank is taken twice, even from a damaged index. */
static bool look_up_heads(finder *self) {
    const sfx_index *index = self->index;
    sfx_range ranges[SFX_SEARCH_BATCH];
    sfx_find_prefixes(index, self->heads, self->head_count, ranges);
    for (uint64_t i = 0; i < self->head_count; i++) {
        uint64_t rank = sfx_max(ranges[i].begin, self->reached);
        self->reached = sfx_max(ranges[i].end, self->reached);
        for (uint64_t count; rank < ranges[i].end; rank += count) {
            count = sfx_min(ranges[i].end - rank, CANDIDATES - self->candidate_count);
            sfx_index_positions(index, rank, rank + count,
                                self->candidates + self->candidate_count);
            self->candidate_count += count;
            if (self->candidate_count == CANDIDATES &&
                !check_candidates(self, self->seeds[self->seed].begin)) {
                return false;
            }
        }
    }
    self->head_count = 0;
    return sfx_poll(self->job);
}

/* Completes `word`, which spells the seed up to `offset`, in every way that `errors` allows. */
static bool spell(finder *self, uint64_t word, uint64_t offset, uint64_t errors) {
    const sfx_seed *seed = &self->seeds[self->seed];
    if (offset == seed->end) {
        self->heads[self->head_count++] = word | (seed->end - seed->begin);
        return self->head_count < SFX_SEARCH_BATCH || look_up_heads(self);
    }
    const sfx_code_set *set = sfx_matcher_at(self->matcher, offset);
    uint64_t shift = 64 - (offset - seed->begin + 1) * self->index->text.bits;
    for (uint64_t code = 0; code < self->matcher->sets->codes; code++) {
        uint64_t cost = !sfx_set_holds(set, code);
        if (cost <= errors && !spell(self, word | code << shift, offset + 1, errors - cost)) {
            return false;
        }
    }
    return true;
}

static bool scan_text(finder *self) {
    uint64_t end = self->index->text.length - self->matcher->length;
    bool going = true;
    for (uint64_t first = 0; going && first < end; first += CANDIDATES) {
        self->candidate_count = sfx_min(CANDIDATES, end - first);
        for (uint64_t i = 0; i < self->candidate_count; i++) {
            self->candidates[i] = first + i;
        }
        going = check_candidates(self, 0);
    }
    return going;
}

bool sfx_find_inexact(const sfx_index *index, sfx_job *job, const sfx_matcher *matcher,
                      uint64_t mismatches, sfx_list *seeds, sfx_position_sink sink, void *context) {
    if (matcher->length == 0 || matcher->length >= index->text.length) {
        return true;
    }
    mismatches = sfx_min(mismatches, matcher->length);
    if (!sfx_choose_seeds(seeds, job, &index->text, matcher, mismatches)) {
        return false;
    }
    finder self = {.index = index,
                   .job = job,
                   .matcher = matcher,
                   .mismatches = mismatches,
                   .seeds = seeds->items,
                   .sink = sink,
                   .context = context};
    bool going = seeds->count > 0 || scan_text(&self);
    for (; going && self.seed < seeds->count; self.seed++) {
        const sfx_seed *seed = &self.seeds[self.seed];
        self.reached = 0;
        going = spell(&self, 0, seed->begin, seed->errors) && look_up_heads(&self) &&
                check_candidates(&self, seed->begin);
    }
    return going;
}
