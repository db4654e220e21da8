/* Narrows the text down to the places where a hit may start, and hands those to the aligner. They
 * come from a scheme's searches, or else from a scan, and must pass a filter. That takes the
 * pattern's first 64 letters, lets its exact parts differ too, and reads through terminators, none
 * of which can make a distance larger.
 *
 * Indels shift a hit by up to k letters from such a place, so places are sorted and merged where
 * they overlap. Hits across an origin are in no suffix, and the end of every circle is tried for
 * them. */
#include "query/indexed/search/edits.h"

#include "io/base/machine.h"
#include "query/indexed/inexact/walk.h"
#include "query/indexed/search/key_sort.h"

enum { POSITIONS_BETWEEN_POLLS = 1 << 16, LANES = 16 };

static void set_filter(sfx_myers_pattern *filter, const sfx_scheme *scheme) {
    sfx_myers_set(filter, scheme->matcher, &scheme->index->text, 0,
                  sfx_min(scheme->matcher->length, SFX_MYERS_LETTERS), false);
}

/* ---- From places to hits ---- */

/* Joins the rising places of one strand into ranges of starts. */
typedef struct {
    const sfx_edit_search *search;
    bool reverse;
    sfx_range within;
    sfx_range pending;
} merger;

/* Aligns the starts among `starts` from which a hit could cross an origin, or all the others. */
static bool align_starts(const merger *self, sfx_range starts, bool at_origins) {
    const sfx_edit_search *search = self->search;
    const sfx_index *index = search->aligner->index;
    uint64_t longest = search->aligner->pattern->length + search->edits;
    bool going = true;
    for (uint64_t segment = sfx_text_segment(&index->text, starts.begin);
         going && starts.begin < starts.end && segment < sfx_forward_segments(&index->facts);
         segment++) {
        sfx_surroundings around = sfx_surroundings_of(index, segment, search->circular);
        uint64_t end = around.own.start + around.own.length;
        uint64_t split = end - (around.after.length > 0 ? sfx_min(longest, around.own.length) : 0);
        sfx_range part = {sfx_max(starts.begin, at_origins ? split : around.own.start),
                          sfx_min(starts.end, at_origins ? end : split)};
        if (part.begin < part.end) {
            sfx_aligner_enter(search->aligner, &around, self->reverse);
            going = sfx_edit_hits_from(search->aligner, part, search->edits, search->sink,
                                       search->context);
        }
        starts.begin = sfx_max(starts.begin, end + 1);
    }
    return going;
}

/* A place is the last position at which its hit may start. */
static bool add_place(merger *self, uint64_t place) {
    uint64_t begin = sfx_max(place - sfx_min(place, 2 * self->search->edits), self->within.begin);
    uint64_t end = sfx_min(place + 1, self->within.end);
    if (begin >= end) {
        return true;
    }
    sfx_range done = self->pending;
    bool joins = done.begin < done.end && begin <= done.end + 2 * self->search->edits;
    self->pending = (sfx_range){joins ? done.begin : begin, end};
    return joins || align_starts(self, done, false);
}

static bool finish_strand(const merger *self) {
    return align_starts(self, self->pending, false) &&
           (!self->search->circular || align_starts(self, self->within, true));
}

/* ---- Places from a scan ---- */

SFX_HOT static bool scan_strand(merger *self) {
    const sfx_scheme *scheme = &self->search->schemes[self->reverse];
    const sfx_text text = scheme->index->text;
    uint64_t edits = self->search->edits;
    sfx_myers_pattern filter;
    set_filter(&filter, scheme);
    sfx_myers_column column = sfx_myers_start(&filter);
    uint64_t end = sfx_min(self->within.end + filter.length + edits, text.length);
    for (uint64_t position = self->within.begin; position < end; position++) {
        if ((sfx_myers_step(&column, filter.masks[sfx_text_code(&text, position)], 0) <= edits &&
             !add_place(self, sfx_max(position + 1 + edits, filter.length) - filter.length)) ||
            (position % POSITIONS_BETWEEN_POLLS == 0 && !sfx_poll(scheme->job))) {
            return false;
        }
    }
    return finish_strand(self);
}

bool sfx_scan_with_edits(const sfx_edit_search *search, sfx_range positions) {
    bool going = true;
    for (uint64_t strand = 0; going && strand < 2; strand++) {
        merger self = {.search = search, .reverse = strand == 1, .within = positions};
        going = !search->searched[strand] || scan_strand(&self);
    }
    return going;
}

/* ---- Places from the suffix array ---- */

typedef struct {
    const sfx_edit_search *search;
    sfx_list *places; /* 2 * a place, plus 1 for the reverse strand */
    const sfx_scheme *scheme;
    uint64_t strand;
    double budget; /* the candidates that may yet be tried before a scan is cheaper */
    sfx_myers_pattern filter;
    sfx_candidates batch;
} collector;

/* `place` is in the text as the walk saw it, which may be the mirror. */
static bool keep_place(const collector *self, uint64_t place) {
    const sfx_facts *facts = &self->scheme->index->facts;
    uint64_t edits = self->search->edits;
    uint64_t length = self->scheme->matcher->length;
    uint64_t forward = sfx_forward_length(facts);
    uint64_t keys[2];
    uint64_t count = 0;
    if (place < forward + 2 * edits) {
        keys[count++] = 2 * place + self->strand;
    }
    if (place >= forward && place + length < facts->suffixes + 2 * edits &&
        facts->both_strands != 0) {
        keys[count++] = 2 * (sfx_mirror_start(facts, place, length) + 2 * edits) + 1;
    }
    bool going = true;
    for (uint64_t i = 0; going && i < count; i++) {
        going = !self->search->searched[keys[i] % 2] ||
                (self->places->count < self->search->most_places &&
                 sfx_list_add(self->places, self->scheme->job, &keys[i], sizeof *keys));
    }
    return going;
}

/* The least distance in `width` letters from each of LANES positions. The lanes run side by side,
 * which the compiler turns into vectors. */
SFX_INLINE void filter_lanes(const sfx_myers_pattern *filter, const sfx_text *text,
                             const uint64_t *from, uint64_t width, int64_t *restrict least) {
    sfx_myers_column first = sfx_myers_start(filter);
    uint64_t rises[LANES];
    uint64_t falls[LANES];
    uint64_t distances[LANES];
    uint64_t words[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        rises[lane] = first.rises;
        falls[lane] = first.falls;
        distances[lane] = first.distance;
        least[lane] = INT64_MAX;
    }
    for (uint64_t done = 0; done < width;) {
        for (size_t lane = 0; lane < LANES; lane++) {
            words[lane] = sfx_text_word(text, sfx_min(from[lane] + done, text->length));
        }
        for (uint64_t stop = sfx_min(width, done + text->head_symbols); done < stop; done++) {
#pragma omp simd
            for (size_t lane = 0; lane < LANES; lane++) {
                sfx_myers_column column = {rises[lane], falls[lane], distances[lane]};
                int64_t distance = (int64_t)sfx_myers_step(
                    &column, filter->masks[words[lane] >> (64 - text->bits)], 0);
                least[lane] = distance < least[lane] ? distance : least[lane];
                rises[lane] = column.rises;
                falls[lane] = column.falls;
                distances[lane] = column.distance;
                words[lane] <<= text->bits;
            }
        }
    }
}

/* The filter tells little about a long pattern with many edits. But the letters from where a search
 * starts have only the few that it allows so far. */
static bool stays_within_search(const sfx_scheme *scheme, uint64_t start, uint64_t search) {
    const sfx_text *text = &scheme->index->text;
    uint64_t begin = scheme->cuts[search];
    uint64_t length = sfx_min(scheme->matcher->length - begin, SFX_MYERS_LETTERS);
    sfx_search_state last = {.offset = begin + length - 1, .piece = search};
    sfx_find_piece(scheme, scheme->cuts, &last);
    uint64_t allowed = last.piece - search;
    sfx_myers_pattern pattern;
    sfx_myers_set(&pattern, scheme->matcher, text, begin, length, false);
    sfx_myers_column column = sfx_myers_start(&pattern);
    uint64_t end = sfx_min(start + begin + length + allowed, text->length);
    for (uint64_t position = start + begin; position < end && column.distance > allowed;
         position++) {
        sfx_myers_step(&column, pattern.masks[sfx_text_code(text, position)], 0);
    }
    return column.distance <= allowed;
}

SFX_HOT static bool filter_candidates(collector *self) {
    const sfx_text text = self->scheme->index->text;
    uint64_t edits = self->search->edits;
    uint64_t *places = self->batch.starts;
    uint64_t *searches = self->batch.searches;
    bool is_long = self->scheme->matcher->length > SFX_MYERS_LETTERS;
    uint64_t count = 0;
    for (uint64_t i = 0; i < self->batch.count; i++) {
        places[count] = places[i] + edits;
        searches[count] = searches[i];
        sfx_text_prefetch_word(&text, sfx_min(places[count] - edits, text.length));
        count += places[count] < text.length + edits;
    }
    self->batch.count = 0;
    for (uint64_t first = 0; first < count; first += LANES) {
        uint64_t from[LANES];
        int64_t least[LANES];
        for (size_t lane = 0; lane < LANES; lane++) {
            from[lane] = sfx_max(places[sfx_min(first + lane, count - 1)], 2 * edits) - 2 * edits;
        }
        filter_lanes(&self->filter, &text, from, self->filter.length + 2 * edits, least);
        for (uint64_t i = first; i < sfx_min(first + LANES, count); i++) {
            bool passes =
                least[i - first] <= (int64_t)edits &&
                (!is_long || stays_within_search(self->scheme, places[i] - edits, searches[i]));
            if (passes && !keep_place(self, places[i])) {
                return false;
            }
        }
    }
    return sfx_poll(self->scheme->job);
}

static bool take_range(void *context, sfx_range ranks, uint64_t search) {
    collector *self = context;
    self->budget -= (double)(ranks.end - ranks.begin);
    bool going = self->budget >= 0;
    while (going && ranks.begin < ranks.end) {
        going = !sfx_take_candidates(&self->batch, self->scheme, &ranks, search) ||
                filter_candidates(self);
    }
    return going;
}

/* False if a scan is better, or on failure. */
static bool collect_places(const sfx_edit_search *search, uint64_t strand, sfx_list *places) {
    sfx_scheme *scheme = &search->schemes[strand];
    if (!sfx_scheme_plan(scheme, search->edits) || scheme->scans) {
        return false;
    }
    collector self; /* its arrays are large, and need no zeros */
    self.search = search;
    self.places = places;
    self.scheme = scheme;
    self.strand = strand;
    self.budget = 2 * sfx_scan_cost(scheme);
    self.batch.count = 0;
    set_filter(&self.filter, scheme);
    return sfx_walk(scheme, take_range, &self) && filter_candidates(&self);
}

static bool align_places(const sfx_edit_search *search, sfx_list *places, sfx_range all) {
    const uint64_t *sorted = sfx_sort_keys(places, search->aligner->job,
                                           sfx_bit_width(2 * (all.end + 2 * search->edits) + 1));
    bool going = sorted != NULL;
    for (uint64_t strand = 0; going && strand < 2; strand++) {
        merger self = {.search = search, .reverse = strand == 1, .within = all};
        for (uint64_t i = 0; going && i < places->count; i++) {
            going = sorted[i] % 2 != strand || add_place(&self, sorted[i] / 2);
        }
        going = going && (!search->searched[strand] || finish_strand(&self));
    }
    return going;
}

bool sfx_find_with_edits(const sfx_edit_search *search) {
    const sfx_facts *facts = &search->aligner->index->facts;
    sfx_job *job = search->aligner->job;
    sfx_range all = {0, sfx_forward_length(facts)};
    sfx_list places = {0};
    /* With the mirror, the pattern as it was given finds the places of both strands. */
    bool mirrored = facts->both_strands != 0;
    bool collected = (!(mirrored || search->searched[0]) || collect_places(search, 0, &places)) &&
                     (mirrored || !search->searched[1] || collect_places(search, 1, &places));
    bool going = collected && align_places(search, &places, all);
    sfx_list_free(&places, job);
    return collected ? going : sfx_ok(job) && sfx_scan_with_edits(search, all);
}
