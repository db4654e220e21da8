/* Compares the pattern with the candidates that a scheme's searches leave, or with every place in
 * the text. Several searches may reach a hit, and it belongs to the one that scheme.h names. */
#include "query/indexed/inexact/mismatches.h"

#include "io/base/machine.h"
#include "query/indexed/inexact/walk.h"

enum { AHEAD = 32 };

typedef struct {
    const sfx_scheme *scheme;
    sfx_position_sink sink;
    void *context;
    uint64_t *tally;
    uint64_t ranks_left; /* no search gives a rank twice, unless the index is damaged */
    sfx_candidates batch;
} finder;

SFX_INLINE uint64_t owner_of(const sfx_scheme *scheme, uint64_t position) {
    uint64_t owner = 0;
    uint64_t excess = 0; /* the mismatches from the owner's piece on */
    for (uint64_t piece = 0; piece < scheme->errors; piece++) {
        excess += sfx_mismatches(scheme->matcher, &scheme->index->text, position,
                                 scheme->cuts[piece], scheme->cuts[piece + 1], UINT64_MAX);
        if (excess > piece - owner) {
            owner = piece + 1;
            excess = 0;
        }
    }
    return owner;
}

/* For a place with few enough mismatches. */
SFX_INLINE bool is_hit(const sfx_scheme *scheme, uint64_t position) {
    return sfx_matches_exact_parts(scheme->matcher, &scheme->index->text, position, 0,
                                   scheme->matcher->length) &&
           sfx_index_room(scheme->index, position) >= scheme->matcher->length;
}

/* Each lists the candidates that lie within the text and have few enough mismatches, and returns
 * their number. This one compares all with the pattern's first word, those that are left with its
 * second, and so on, which takes no unpredictable branch. */
SFX_INLINE uint64_t sift_bases(const sfx_scheme *scheme, const sfx_candidates *batch,
                               uint16_t *restrict close) {
    const sfx_text text = {.bytes = scheme->index->text.bytes, .bits = 2};
    const uint64_t *starts = batch->starts;
    uint64_t length = scheme->matcher->length;
    uint64_t end = scheme->index->text.length - length;
    uint64_t most = scheme->errors;
    uint64_t found[SFX_CANDIDATES];
    uint64_t count = 0;
    for (uint64_t i = 0; i < batch->count; i++) {
        close[count] = (uint16_t)i;
        found[count] = 0;
        count += starts[i] < end;
    }
    for (uint64_t i = 0; i < sfx_min(AHEAD, count); i++) {
        sfx_text_prefetch_word(&text, starts[close[i]]);
    }
    for (uint64_t offset = 0; offset < length && count > 0; offset += SFX_BASES_PER_WORD) {
        const sfx_base_word word = sfx_base_word_at(scheme->matcher, offset, length);
        uint64_t kept = 0;
        for (uint64_t i = 0; i < count; i++) {
            sfx_text_prefetch_word(&text, starts[close[sfx_min(i + AHEAD, count - 1)]] + offset);
            close[kept] = close[i];
            found[kept] = found[i] + sfx_base_mismatches(
                                         &word, sfx_text_word(&text, starts[close[i]] + offset));
            kept += found[kept] <= most;
        }
        count = kept;
    }
    return count;
}

SFX_INLINE uint64_t sift_codes(const sfx_scheme *scheme, const sfx_candidates *batch,
                               uint16_t *restrict close) {
    const sfx_text text = scheme->index->text;
    const sfx_matcher matcher = *scheme->matcher;
    uint64_t end = text.length - matcher.length;
    uint64_t most = scheme->errors;
    for (uint64_t i = 0; i < batch->count; i++) {
        sfx_text_prefetch_word(&text, sfx_min(batch->starts[i], end));
    }
    uint64_t count = 0;
    for (uint64_t i = 0; i < batch->count; i++) {
        uint64_t start = batch->starts[i];
        close[count] = (uint16_t)i;
        count +=
            start < end && sfx_mismatches(&matcher, &text, start, 0, matcher.length, most) <= most;
    }
    return count;
}

SFX_HOT static bool check_candidates(finder *self) {
    const sfx_scheme *scheme = self->scheme;
    uint64_t *starts = self->batch.starts;
    uint16_t close[SFX_CANDIDATES];
    uint64_t close_count = scheme->index->text.bits == 2 ? sift_bases(scheme, &self->batch, close)
                                                         : sift_codes(scheme, &self->batch, close);
    uint64_t hits = 0;
    for (uint64_t i = 0; i < close_count; i++) {
        uint64_t position = starts[hits] = starts[close[i]];
        hits += is_hit(scheme, position) &&
                (scheme->scans || owner_of(scheme, position) == self->batch.searches[close[i]]);
    }
    self->batch.count = 0;
    return (hits == 0 || self->sink(self->context, starts, hits)) && sfx_poll(scheme->job);
}

static bool compare_each(finder *self, sfx_range ranks, uint64_t search) {
    while (ranks.begin < ranks.end) {
        if (sfx_take_candidates(&self->batch, self->scheme, &ranks, search) &&
            !check_candidates(self)) {
            return false;
        }
    }
    return true;
}

/* What a range's first and last suffix share, all of it does. That may rule the range out, or be
 * the whole pattern. Else its halves are tried, which goes on where the walk had to stop. */
static bool settle(finder *self, sfx_range ranks, uint64_t search) {
    const sfx_scheme *scheme = self->scheme;
    const sfx_index *index = scheme->index;
    if (ranks.end - ranks.begin <= scheme->costs.few_rows) {
        return compare_each(self, ranks, search);
    }
    uint64_t offset = scheme->cuts[search];
    uint64_t rest = scheme->matcher->length - offset;
    uint64_t first = sfx_index_position(index, ranks.begin);
    uint64_t last = sfx_index_position(index, ranks.end - 1);
    uint64_t room = sfx_min(sfx_index_room(index, first), sfx_index_room(index, last));
    uint64_t shared = sfx_text_match(&index->text, first, last, sfx_min(room, rest));
    uint64_t most = scheme->errors - search;
    if (sfx_mismatches(scheme->matcher, &index->text, first - offset, offset, offset + shared,
                       most) > most) {
        return true;
    }
    if (shared < rest) {
        uint64_t middle = (ranks.begin + ranks.end) / 2;
        return settle(self, (sfx_range){ranks.begin, middle}, search) &&
               settle(self, (sfx_range){middle, ranks.end}, search);
    }
    if (offset > 0 || self->tally == NULL) {
        return compare_each(self, ranks, search);
    }
    *self->tally +=
        is_hit(scheme, first) && owner_of(scheme, first) == search ? ranks.end - ranks.begin : 0;
    return true;
}

static bool take_range(void *context, sfx_range ranks, uint64_t search) {
    finder *self = context;
    uint64_t size = sfx_min(ranks.end - ranks.begin, self->ranks_left);
    self->ranks_left -= size;
    return settle(self, (sfx_range){ranks.begin, ranks.begin + size}, search);
}

static bool scan_text(finder *self) {
    uint64_t end = self->scheme->index->text.length - self->scheme->matcher->length;
    bool going = true;
    for (uint64_t first = 0; going && first < end; first += SFX_CANDIDATES) {
        self->batch.count = sfx_min(SFX_CANDIDATES, end - first);
        for (uint64_t i = 0; i < self->batch.count; i++) {
            self->batch.starts[i] = first + i;
        }
        going = check_candidates(self);
    }
    return going;
}

bool sfx_find_with_mismatches(sfx_scheme *scheme, uint64_t mismatches, uint64_t *tally,
                              sfx_position_sink sink, void *context) {
    const sfx_matcher *matcher = scheme->matcher;
    uint64_t suffixes = scheme->index->text.length;
    if (matcher->length >= suffixes) {
        return true;
    }
    if (!sfx_scheme_plan(scheme, sfx_min(mismatches, matcher->loose_end - matcher->loose_begin))) {
        return false;
    }
    finder self; /* its batch is large, and needs no zeros */
    self.scheme = scheme;
    self.sink = sink;
    self.context = context;
    self.tally = tally;
    self.batch.count = 0;
    if (__builtin_mul_overflow(suffixes, scheme->errors + 1, &self.ranks_left)) {
        self.ranks_left = UINT64_MAX;
    }
    return scheme->scans ? scan_text(&self)
                         : sfx_walk(scheme, take_range, &self) && check_candidates(&self);
}
