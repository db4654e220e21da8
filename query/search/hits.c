/* A hit's key is its position above a bit for the strand, so keys sort as hits are reported. Sparse
 * keys are radix sorted. Dense ones are marked in a bitmap, which bounds the memory at two bits a
 * position; a budget below that takes the bitmap one window at a time. */
#include "query/search/hits.h"

#include "io/base/memory.h"
#include "query/index/arrays.h"
#include "query/index/catalog.h"

enum { FEW_KEYS = 48, DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS, KEY_BATCH = 256 };

typedef struct {
    const sfx_index *index;
    sfx_job *job;
    const sfx_matches *matches;
    sfx_hit_callback report;
    void *context;
} reporter;

static bool report_key(const reporter *self, uint64_t key) {
    sfx_place place = sfx_place_of(self->index, key / 2);
    sfx_hit hit = {.size = sizeof hit,
                   .record = place.record,
                   .start = place.offset,
                   .end = place.offset + self->matches->length,
                   .strand = key % 2 == 0 ? SFX_STRAND_FORWARD : SFX_STRAND_REVERSE};
    return self->report(self->context, &hit) == 0 ||
           sfx_fail(self->job, SFX_CANCELLED, "stopped on request");
}

static void read_keys(const sfx_index *index, uint64_t strand, uint64_t first_rank, uint64_t count,
                      uint64_t *keys) {
    sfx_index_positions(index, first_rank, first_rank + count, keys);
    for (uint64_t i = 0; i < count; i++) {
        keys[i] = 2 * keys[i] + strand;
    }
}

static void insertion_sort(uint64_t *keys, uint64_t count) {
    for (uint64_t i = 1; i < count; i++) {
        uint64_t key = keys[i];
        uint64_t at = i;
        for (; at > 0 && keys[at - 1] > key; at--) {
            keys[at] = keys[at - 1];
        }
        keys[at] = key;
    }
}

static void sort_by_digit(const uint64_t *from, uint64_t *to, uint64_t count, uint64_t shift) {
    uint64_t starts[DIGITS + 1] = {0};
    for (uint64_t i = 0; i < count; i++) {
        starts[(from[i] >> shift) % DIGITS + 1]++;
    }
    for (uint64_t digit = 1; digit < DIGITS; digit++) {
        starts[digit] += starts[digit - 1];
    }
    for (uint64_t i = 0; i < count; i++) {
        to[starts[(from[i] >> shift) % DIGITS]++] = from[i];
    }
}

/* `keys` has room for twice `count`. Returns the half that ends up sorted. */
static const uint64_t *radix_sort(uint64_t *keys, uint64_t count, uint64_t bits) {
    uint64_t *spare = keys + count;
    for (uint64_t shift = 0; shift < bits; shift += DIGIT_BITS) {
        sort_by_digit(keys, spare, count, shift);
        uint64_t *sorted = spare;
        spare = keys;
        keys = sorted;
    }
    return keys;
}

/* `keys` has room for every hit, and for as many again unless they are few. */
static void report_by_sorting(const reporter *self, uint64_t *keys) {
    uint64_t count = 0;
    for (uint64_t strand = 0; strand < 2; strand++) {
        sfx_range ranks = self->matches->strands[strand];
        read_keys(self->index, strand, ranks.begin, ranks.end - ranks.begin, keys + count);
        count += ranks.end - ranks.begin;
    }
    const uint64_t *sorted = keys;
    if (count <= FEW_KEYS) {
        insertion_sort(keys, count);
    } else {
        sorted = radix_sort(keys, count, sfx_bit_width(2 * self->index->text.length));
    }
    for (uint64_t i = 0; i < count && report_key(self, sorted[i]); i++) {
    }
}

/* Marks the keys of one strand that fall in the window of `words` words from key `first` on. */
static void mark_keys(const reporter *self, uint64_t strand, uint64_t first, uint64_t *window,
                      uint64_t words) {
    sfx_range ranks = self->matches->strands[strand];
    uint64_t keys[KEY_BATCH];
    for (uint64_t rank = ranks.begin; rank < ranks.end; rank += KEY_BATCH) {
        uint64_t count = sfx_min(KEY_BATCH, ranks.end - rank);
        read_keys(self->index, strand, rank, count, keys);
        for (uint64_t i = 0; i < count; i++) {
            uint64_t bit = keys[i] - first;
            if (bit / 64 < words) {
                window[bit / 64] |= UINT64_C(1) << (bit % 64);
            }
        }
    }
}

/* `window` is clear, and each pass leaves it so. */
static void report_by_marking(const reporter *self, uint64_t *window, uint64_t words) {
    for (uint64_t first = 0; first < 2 * self->index->text.length; first += 64 * words) {
        mark_keys(self, 0, first, window, words);
        mark_keys(self, 1, first, window, words);
        for (uint64_t word = 0; word < words; word++) {
            for (; window[word] != 0; window[word] &= window[word] - 1) {
                if (!report_key(self, first + 64 * word + sfx_trailing_zeros(window[word]))) {
                    return;
                }
            }
        }
    }
}

void sfx_report_hits(const sfx_index *index, sfx_job *job, const sfx_matches *matches,
                     uint64_t memory, sfx_hit_callback report, void *context) {
    reporter self = {index, job, matches, report, context};
    uint64_t count = sfx_match_count(matches);
    if (count <= FEW_KEYS) {
        uint64_t keys[FEW_KEYS];
        report_by_sorting(&self, keys);
        return;
    }
    uint64_t words = sfx_min(2 * count, sfx_ceil_div(2 * index->text.length, 64));
    if (memory != 0) {
        words = sfx_min(words, sfx_max(1, memory / 8));
    }
    uint64_t *room = sfx_alloc(job, 8 * words);
    if (room != NULL && words == 2 * count) {
        report_by_sorting(&self, room);
    } else if (room != NULL) {
        report_by_marking(&self, room, words);
    }
    sfx_free(job, room);
}
