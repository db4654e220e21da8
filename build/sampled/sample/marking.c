/* Marks one stretch of the text. The loops here are written for the compiler to vectorise. */
#include "build/sampled/sample/marking.h"

#include "io/base/machine.h"

enum { STRETCH = SFX_MARKED_AT_ONCE, HASHES = SFX_MARKING_REACH };

/* One to one. The constant keeps the hash of a run of one base from being the least. */
SFX_INLINE uint16_t hash_bases(uint32_t bases) {
    return (uint16_t)((uint16_t)(bases ^ 0x5bd1) * UINT32_C(0x9e35));
}

SFX_INLINE uint16_t hash_symbols(uint32_t symbols) {
    return (uint16_t)((symbols ^ 0x5bd1e995) * UINT32_C(0x9e3779b1) >> 16);
}

SFX_INLINE void hash_stretch(const sfx_text *text, uint64_t start, uint16_t *restrict hashes) {
    const uint8_t *restrict bytes = sfx_text_address(text, start);
    uint64_t count = sfx_min(HASHES, text->length - start);
    memset(hashes + count, 0, (HASHES - count) * sizeof *hashes);
    if (text->bits == 2) {
        for (uint64_t i = 0; i < (count + 3) / 4; i++) {
            uint16_t first = (uint16_t)(bytes[i] << 8 | bytes[i + 1]);
            uint16_t more = bytes[i + 2];
            hashes[4 * i] = hash_bases(first);
            hashes[4 * i + 1] = hash_bases((uint16_t)(first << 2 | more >> 6));
            hashes[4 * i + 2] = hash_bases((uint16_t)(first << 4 | more >> 4));
            hashes[4 * i + 3] = hash_bases((uint16_t)(first << 6 | more >> 2));
        }
    } else if (text->bits == 8) {
        for (uint64_t i = 0; i < count; i++) {
            hashes[i] = hash_symbols((uint32_t)(bytes[i] | bytes[i + 1] << 8 | bytes[i + 2] << 16) |
                                     (uint32_t)bytes[i + 3] << 24);
        }
    } else {
        /* Four positions lie in each word, and eight take five bytes. */
        for (uint64_t i = 0; i < count; i += 4) {
            uint64_t word = sfx_load64_big_endian(bytes + i * 5 / 8) << i * 5 % 8;
            for (uint64_t k = 0; k < 4; k++) {
                hashes[i + k] = hash_symbols((uint32_t)(word << 5 * k >> 34));
            }
        }
    }
}

SFX_INLINE void least_of_two(uint16_t *restrict to, const uint16_t *restrict from, uint64_t apart) {
    for (uint64_t i = 0; i + apart < HASHES; i++) {
        to[i] = from[i] < from[i + apart] ? from[i] : from[i + apart];
    }
}

SFX_INLINE void mark_least_hashes(const uint16_t *hashes, uint64_t window,
                                  uint8_t *restrict marked) {
    uint16_t spare[2][HASHES];
    memset(spare[0] + STRETCH, 0, (HASHES - STRETCH) * sizeof *hashes);
    memset(spare[1] + STRETCH, 0, (HASHES - STRETCH) * sizeof *hashes);
    const uint16_t *least = hashes; /* of `covered` hashes from each position on */
    for (uint64_t covered = 1, turn = 0; covered < window; turn ^= 1) {
        uint64_t apart = sfx_min(covered, window - covered);
        least_of_two(spare[turn], least, apart);
        least = spare[turn];
        covered += apart;
    }
    for (uint64_t i = 0; i < STRETCH; i++) {
        marked[i] = (hashes[i] <= least[i + 1]) | (hashes[i + window] < least[i]);
    }
}

/* The search for runs in a stretch. */
typedef struct {
    const sfx_text *text;
    sfx_marked_stretch *stretch;
    uint64_t start;
    uint64_t limit; /* no run is followed further */
    uint64_t tail;
    uint64_t longest_period;
    /* The last periodic codes that were found, terminators and all. */
    uint64_t period;
    uint64_t end;
} run_finder;

static void add_run(const run_finder *self, uint64_t begin, uint64_t end, bool is_cut) {
    const sfx_text *text = self->text;
    sfx_marked_stretch *stretch = self->stretch;
    uint64_t first = sfx_min(begin - self->start, STRETCH);
    uint64_t mark = end - self->tail - self->start;
    memset(stretch->marked + first, 0, sfx_min(mark, STRETCH) - first);
    for (uint64_t i = 0; i < stretch->run_count; i++) {
        if (sfx_run_mark(stretch->runs[i]) == self->start + mark) {
            return;
        }
    }
    if (mark < STRETCH) {
        bool rises = !is_cut && sfx_text_code(text, end) > sfx_text_code(text, end - self->period);
        stretch->marked[mark] = 1;
        stretch->runs[stretch->run_count++] =
            ((self->start + mark) << SFX_RUN_PERIOD_BITS | self->period) << 1 | rises;
    }
}

/* Follows a period both ways from an anchor. Terminators cut what it finds into runs. */
static void try_period(run_finder *self, uint64_t anchor, uint64_t period) {
    const sfx_text *text = self->text;
    uint64_t second = anchor + period;
    if (second >= self->limit || (second <= self->end && period % self->period == 0)) {
        return;
    }
    uint64_t end = second + sfx_text_match(text, anchor, second, self->limit - second);
    uint64_t most_back = sfx_min(anchor - self->start, self->longest_period);
    if (end - anchor + most_back < self->tail) {
        return;
    }
    uint64_t begin = anchor - sfx_text_match_back(text, anchor, second, most_back);
    self->period = period;
    self->end = end;
    for (uint64_t terminator; begin + self->tail <= end; begin = terminator + 1) {
        terminator = begin + sfx_text_room(text, begin);
        if (begin + self->tail <= terminator) {
            add_run(self, begin, sfx_min(end, terminator), terminator <= end);
        }
    }
}

/* Anchors lie half a window apart. The codes that the rule looks at then hold an anchor's hash and
 * those of the half window after it, so in a run one of these is the anchor's again. */
SFX_INLINE void leave_out_runs(run_finder *self, const uint16_t *hashes, uint64_t step) {
    for (uint64_t at = 0; at < STRETCH + step; at += step) {
        uint16_t recurs = 0;
        for (uint64_t period = 1; period <= step; period++) {
            recurs |= hashes[at + period] == hashes[at] ? UINT16_MAX : 0;
        }
        if (recurs == 0 || self->start + at + self->tail <= self->end) {
            continue;
        }
        for (uint64_t period = 1; period <= step; period++) {
            if (hashes[at + period] == hashes[at]) {
                try_period(self, self->start + at, period);
            }
        }
    }
}

SFX_HOT void sfx_mark_stretch(const sfx_text *text, uint64_t window, uint64_t start,
                              sfx_marked_stretch *stretch) {
    enum { USUAL_STEP = 32 };
    uint16_t hashes[HASHES];
    uint64_t tail = sfx_run_tail(text, window);
    hash_stretch(text, start, hashes);
    mark_least_hashes(hashes, window, stretch->marked);
    stretch->run_count = 0;
    run_finder finder = {.text = text,
                         .stretch = stretch,
                         .start = start,
                         .limit = sfx_min(start + STRETCH + tail, text->length),
                         .tail = tail,
                         .longest_period = window / 2,
                         .period = 1};
    /* A copy of the loop in which the step is a constant. */
    if (window / 2 == USUAL_STEP) {
        leave_out_runs(&finder, hashes, USUAL_STEP);
    } else if (window > 1) {
        leave_out_runs(&finder, hashes, window / 2);
    }
    /* The last position is always marked, so the sample's last suffix is unique. */
    uint64_t count = text->length - start;
    if (count <= STRETCH) {
        memset(stretch->marked + count, 0, STRETCH - count);
        stretch->marked[count - 1] = 1;
    }
}
