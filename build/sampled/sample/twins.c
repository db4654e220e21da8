/* Finds the twins, by measuring how far marks of adjacent rank agree backwards. */
#include "build/sampled/sample/twins.h"

#include "io/base/machine.h"
#include "io/base/memory.h"

enum { DRAWS = 4096, STRETCH = 4096, RANKS_AT_ONCE = 256 };

uint64_t sfx_twins_expected(const sfx_sample *sample) {
    uint64_t deep = 0;
    for (uint64_t draw = 0; draw < DRAWS; draw++) {
        deep += sample->lcps[0][sfx_mix(draw) % sample->marks.count] >= sample->depth;
    }
    return sample->text->length * deep / DRAWS;
}

static uint64_t bits_size(uint64_t suffixes) {
    return sfx_round_up(suffixes, STRETCH) / 4;
}

static uint64_t pairings_size(uint64_t suffixes) {
    return 8 * sfx_ceil_div(suffixes, SFX_PAIRING_BLOCK);
}

uint64_t sfx_twins_memory(uint64_t suffixes, uint64_t marks) {
    return 8 * (marks + SFX_TWIN_PADDING) + bits_size(suffixes) + pairings_size(suffixes) +
           UINT64_C(6) * SFX_PAGE;
}

void sfx_twins_free(sfx_twins *twins, sfx_job *job) {
    sfx_free(job, twins->words);
    sfx_free(job, twins->bits);
    sfx_free(job, twins->pairings);
    *twins = (sfx_twins){0};
}

/* The symbols of its segment before a position, or `wanted` if that is less. */
SFX_INLINE uint64_t room_before(const sfx_text *text, uint64_t position, uint64_t wanted) {
    if (position >= wanted && sfx_text_room_for(text, position - wanted, wanted) == wanted) {
        return wanted;
    }
    return position - sfx_text_segment_start(text, sfx_text_segment(text, position));
}

SFX_INLINE uint64_t match_backwards(const sfx_text *text, uint64_t a, uint64_t b, uint64_t most) {
    return sfx_text_match_back(text, a, b,
                               sfx_min(room_before(text, a, most), room_before(text, b, most)));
}

/* Completes the words of some ranks. Another thread may be reading the last one's position. */
SFX_HOT static void compare_ranks(const sfx_sample *sample, const sfx_twins *twins,
                                  uint64_t first) {
    uint64_t *words = twins->words;
    const sfx_text text = *sample->text;
    uint64_t window = sample->marks.window;
    uint64_t end = sfx_min(first + RANKS_AT_ONCE, sample->marks.count);
    uint32_t close[RANKS_AT_ONCE];
    uint64_t count = 0;
    for (uint64_t rank = first; rank < end; rank++) {
        close[count] = (uint32_t)rank;
        count += sample->lcps[0][rank] + window >= sample->depth;
    }
    uint64_t pairs[RANKS_AT_ONCE][2];
    for (uint64_t i = 0; i < count; i++) {
        pairs[i][0] =
            sfx_twin_position(twins, __atomic_load_n(&words[close[i] - 1], __ATOMIC_RELAXED));
        pairs[i][1] = words[close[i]];
        __builtin_prefetch(sfx_text_address(&text, pairs[i][0]));
        __builtin_prefetch(sfx_text_address(&text, pairs[i][1]));
    }
    for (uint64_t i = 0; i < count; i++) {
        uint64_t back = match_backwards(&text, pairs[i][0], pairs[i][1], window);
        uint64_t lcp = sfx_min(sample->lcps[0][close[i]], sfx_twin_lcp(twins, UINT64_MAX));
        __atomic_store_n(&words[close[i]],
                         (lcp << SFX_TWIN_BACK_BITS | back) << twins->position_bits | pairs[i][1],
                         __ATOMIC_RELAXED);
    }
}

/* Positions [begin, end), which may be none. */
typedef struct {
    uint64_t begin;
    uint64_t end;
} span;

/* Sets one of the two bits of each position. */
SFX_INLINE void set_bits(uint64_t *bits, span range, uint64_t bit) {
    uint64_t pattern = UINT64_C(0x5555555555555555) * bit;
    for (uint64_t begin = range.begin; begin < range.end; begin = sfx_round_up(begin + 1, 32)) {
        uint64_t count = sfx_min(range.end - begin, 32 - begin % 32);
        bits[begin / 32] |= pattern >> (64 - 2 * count) << (begin % 32 * 2);
    }
}

/* Of positions whose next mark is at `mark`, those that `word` makes twins. */
SFX_INLINE span twins_among(const sfx_twins *twins, span range, uint64_t mark, uint64_t word) {
    uint64_t nearest = twins->depth - sfx_min(twins->depth, sfx_twin_lcp(twins, word));
    return (span){sfx_max(range.begin, mark - sfx_min(mark, sfx_twin_back(twins, word))),
                  sfx_min(range.end, mark + 1 - sfx_min(mark + 1, nearest))};
}

/* Enters some leaders in their blocks' pairings. `words` begins with that of their mark. */
SFX_INLINE void note_leaders(const sfx_sample *sample, const sfx_twins *twins, span leaders,
                             uint64_t mark, const uint64_t *words) {
    span with_more = twins_among(twins, leaders, mark, words[2]);
    uint64_t lcp = sfx_twin_lcp(twins, words[1]);
    bool are_pairs = with_more.begin >= with_more.end && lcp < sfx_twin_lcp_cap(twins, sample);
    uint64_t apart = sfx_twin_position(twins, words[1] - mark);
    for (uint64_t block = leaders.begin / SFX_PAIRING_BLOCK;
         block * SFX_PAIRING_BLOCK < leaders.end; block++) {
        uint64_t pairing = (mark + lcp - block * SFX_PAIRING_BLOCK) << twins->position_bits | apart;
        uint64_t *entry = &twins->pairings[block];
        *entry =
            are_pairs && (*entry == SFX_NO_LEADER || *entry == pairing) ? pairing : SFX_UNPAIRED;
    }
}

SFX_HOT static void flag_stretch(const sfx_sample *sample, const sfx_twins *twins, uint64_t start) {
    const sfx_marks *marks = &sample->marks;
    uint64_t end = sfx_min(start + STRETCH, sample->text->length);
    uint64_t positions[STRETCH + 1];
    uint64_t count = sfx_marks_list(marks, start, end, positions);
    if (end < sample->text->length) {
        positions[count++] = end + sfx_next_mark(marks, end).distance;
    }
    const uint32_t *ranks = sample->ranks + marks->directory[start / SFX_MARK_BLOCK];
    for (uint64_t i = 0; i < count; i++) {
        __builtin_prefetch(&twins->words[ranks[i]]);
    }
    for (uint64_t i = 0, begin = start; i < count; begin = positions[i++] + 1) {
        const uint64_t *words = &twins->words[ranks[i]];
        span own = twins_among(twins, (span){begin, end}, positions[i], words[0]);
        span followed = twins_among(twins, (span){begin, end}, positions[i], words[1]);
        set_bits(twins->bits, own, SFX_IS_TWIN);
        set_bits(twins->bits, followed, SFX_HAS_TWIN);
        if (followed.begin < followed.end &&
            (followed.begin < own.begin || own.end < followed.end)) {
            note_leaders(sample, twins, followed, positions[i], words);
        }
    }
}

bool sfx_twins_find(sfx_twins *twins, sfx_job *job, const sfx_sample *sample,
                    uint64_t position_bits, uint32_t threads) {
    uint64_t length = sample->text->length;
    twins->position_bits = position_bits;
    twins->depth = sample->depth;
    twins->words =
        sfx_alloc_for_threads(job, 8 * (sample->marks.count + SFX_TWIN_PADDING), threads);
    twins->bits = sfx_alloc(job, bits_size(length));
    twins->pairings = sfx_alloc(job, pairings_size(length));
    if (!sfx_ok(job)) {
        return false;
    }
    sfx_sample_positions(sample, twins->words, threads);
#pragma omp parallel num_threads(threads)
    {
#pragma omp for schedule(dynamic, 64)
        for (uint64_t first = 0; first < sample->marks.count; first += RANKS_AT_ONCE) {
            compare_ranks(sample, twins, first);
        }
#pragma omp for schedule(dynamic, 64)
        for (uint64_t start = 0; start < length; start += STRETCH) {
            flag_stretch(sample, twins, start);
        }
    }
    return true;
}
