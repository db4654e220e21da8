/* Each suffix costs one random read, of its head, and most pairs are decided by their heads. The
 * others are put aside and checked a batch at a time, while their text is still in the cache. */
#include "build/verify/checker.h"

#include "io/base/machine.h"
#include "io/base/memory.h"

/* Comparing this many bytes takes about as long as the six cache misses of a fingerprint check. */
enum { DIRECT_BYTES = 2048, BATCH = 512, LONG_AHEAD = 6, SHORT_WORDS = 4 };

_Static_assert(SHORT_WORDS *(SFX_WORD_BITS / 2) < SFX_NEAR,
               "a short pair ends before a terminator");

uint64_t sfx_checker_memory(const sfx_text *text) {
    return sizeof(sfx_hasher) + sfx_prefixes_memory(text);
}

bool sfx_checker_open(sfx_checker *checker, sfx_job *job, const sfx_text *text, uint64_t base,
                      uint64_t fingerprint_from, uint32_t threads) {
    *checker = (sfx_checker){.job = job, .hasher = sfx_alloc(job, sizeof(sfx_hasher))};
    checker->prefixes =
        (sfx_prefixes){text, checker->hasher, sfx_alloc(job, sfx_prefixes_memory(text))};
    checker->fingerprint_from =
        fingerprint_from != 0 ? fingerprint_from : UINT64_C(8) * DIRECT_BYTES / text->bits;
    if (!sfx_ok(job)) {
        return false;
    }
    sfx_hasher_init(checker->hasher, base, text->bits);
    sfx_prefixes_compute(&checker->prefixes, threads);
    return true;
}

void sfx_checker_close(sfx_checker *checker) {
    sfx_free(checker->job, checker->hasher);
    sfx_free(checker->job, checker->prefixes.stored);
    *checker = (sfx_checker){0};
}

/* Compares `size` bytes, a multiple of 32, of which those at `b` begin `shift` bits in. */
SFX_INLINE bool shifted_equal(const uint8_t *a, const uint8_t *b, uint64_t shift, uint64_t size) {
    typedef uint64_t words __attribute__((vector_size(32)));
    uint64_t high = UINT64_C(0x0101010101010101) * (uint8_t)(0xff << shift);
    words difference = {0};
    for (uint64_t at = 0; at < size; at += sizeof(words)) {
        words ours;
        words first;
        words second;
        memcpy(&ours, a + at, sizeof ours);
        memcpy(&first, b + at, sizeof first);
        memcpy(&second, b + at + 1, sizeof second);
        difference |= ours ^ (((first << shift) & high) | ((second >> (8 - shift)) & ~high));
    }
    return (difference[0] | difference[1] | difference[2] | difference[3]) == 0;
}

SFX_INLINE bool codes_equal(const sfx_text *text, uint64_t a, uint64_t b, uint64_t length) {
    enum { VECTOR = 32 };
    /* Every eighth position starts a byte. The first and last symbols are compared apart. */
    uint64_t lead = (0 - a) % 8;
    if (length * text->bits < UINT64_C(8) * (VECTOR + 8)) {
        return sfx_text_match(text, a, b, length) == length;
    }
    const uint8_t *from_a = sfx_text_address(text, a + lead);
    const uint8_t *from_b = sfx_text_address(text, b + lead);
    uint64_t shift = (b + lead) * text->bits % 8;
    uint64_t bytes = (length - lead) * text->bits / 8;
    uint64_t tail = length - 8;
    return sfx_text_match(text, a, b, 8) == 8 &&
           shifted_equal(from_a, from_b, shift, bytes / VECTOR * VECTOR) &&
           shifted_equal(from_a + bytes - VECTOR, from_b + bytes - VECTOR, shift, VECTOR) &&
           sfx_text_match(text, a + tail, b + tail, 8) == 8;
}

static bool fingerprints_equal(const sfx_prefixes *prefixes, uint64_t a, uint64_t b,
                               uint64_t length) {
    uint64_t starts =
        sfx_mod_sub(sfx_prefix_fingerprint(prefixes, a), sfx_prefix_fingerprint(prefixes, b));
    uint64_t ends = sfx_mod_sub(sfx_prefix_fingerprint(prefixes, a + length),
                                sfx_prefix_fingerprint(prefixes, b + length));
    return sfx_stretches_agree(prefixes->hasher, starts, ends, length);
}

SFX_INLINE bool long_pair_right(const sfx_checker *checker, const sfx_text *text, uint64_t a,
                                uint64_t b, uint64_t lcp) {
    if (lcp >= text->length) {
        return false;
    }
    uint64_t room_a = sfx_text_room_for(text, a, lcp + 1);
    uint64_t room_b = sfx_text_room_for(text, b, lcp + 1);
    if (lcp > sfx_min(room_a, room_b)) {
        return false;
    }
    bool in_order = lcp < sfx_min(room_a, room_b)
                        ? sfx_text_code(text, a + lcp) < sfx_text_code(text, b + lcp)
                        : room_a < room_b || (room_a == room_b && a < b);
    return in_order &&
           (lcp < checker->fingerprint_from ? codes_equal(text, a, b, lcp)
                                            : fingerprints_equal(&checker->prefixes, a, b, lcp));
}

SFX_INLINE uint64_t position_before(const sfx_rows *rows, uint64_t row) {
    return row == 0 ? rows->position_before : rows->positions[row - 1];
}

SFX_INLINE void prefetch_long_pair(const sfx_checker *checker, const sfx_text *text,
                                   const sfx_rows *rows, uint64_t row) {
    enum { LINE = 64 };
    uint64_t a = position_before(rows, row);
    uint64_t b = rows->positions[row];
    uint64_t lcp = sfx_min(rows->lcps[row], text->length - sfx_max(a, b));
    __builtin_prefetch(sfx_text_address(text, a + lcp));
    __builtin_prefetch(sfx_text_address(text, b + lcp));
    if (lcp >= checker->fingerprint_from) {
        __builtin_prefetch(sfx_prefix_stored(&checker->prefixes, a));
        __builtin_prefetch(sfx_prefix_stored(&checker->prefixes, b));
        __builtin_prefetch(sfx_prefix_stored(&checker->prefixes, a + lcp));
        __builtin_prefetch(sfx_prefix_stored(&checker->prefixes, b + lcp));
        return;
    }
    for (uint64_t at = LINE; at < lcp * text->bits / 8; at += LINE) {
        __builtin_prefetch(sfx_text_address(text, a) + at);
        __builtin_prefetch(sfx_text_address(text, b) + at);
    }
}

/* Checks the listed rows in full, and returns the first wrong one or SFX_ROWS_RIGHT. */
SFX_INLINE uint64_t check_in_full(const sfx_checker *checker, const sfx_text *text,
                                  const sfx_rows *rows, const uint32_t *list, uint64_t count) {
    for (uint64_t i = 0; i < sfx_min(count, LONG_AHEAD); i++) {
        prefetch_long_pair(checker, text, rows, list[i]);
    }
    for (uint64_t i = 0; i < count; i++) {
        if (i + LONG_AHEAD < count) {
            prefetch_long_pair(checker, text, rows, list[i + LONG_AHEAD]);
        }
        uint64_t row = list[i];
        bool right = rows->first_rank + row == 0
                         ? rows->lcps[0] == 0
                         : long_pair_right(checker, text, position_before(rows, row),
                                           rows->positions[row], rows->lcps[row]);
        if (!right) {
            return rows->first_rank + row;
        }
    }
    return SFX_ROWS_RIGHT;
}

/* Whether a pair is plainly right, with an LCP of a few words and no terminator near. This has no
 * branch that the text decides. */
SFX_INLINE bool short_pair_right(const sfx_text *text, uint64_t a, uint64_t b, uint64_t lcp) {
    uint64_t difference = 0;
#pragma GCC unroll 4
    for (uint64_t word = 0; word < SHORT_WORDS; word++) {
        uint64_t at = sfx_min(word * text->head_symbols, lcp - text->head_symbols);
        difference |= sfx_text_word(text, a + at) ^ sfx_text_word(text, b + at);
    }
    return ((difference & sfx_high_mask(text->head_symbols * text->bits)) == 0) &
           (sfx_text_code(text, a + lcp) < sfx_text_code(text, b + lcp));
}

/* Checks the listed rows that may be such pairs, and writes the others to `others`. Returns how
 * many those are: all, if a short one is wrong. */
SFX_INLINE uint64_t pass_short_pairs(const sfx_text *text, const sfx_rows *rows,
                                     const uint32_t *list, uint64_t count, uint32_t *others) {
    uint32_t short_ones[BATCH];
    uint64_t short_count = 0;
    uint64_t left = 0;
    for (uint64_t i = 0; i < count; i++) {
        uint32_t row = short_ones[short_count] = others[left] = list[i];
        bool is_short =
            (rows->lcps[row] - text->head_symbols <= (SHORT_WORDS - 1) * text->head_symbols) &
            (row > 0) & !sfx_text_may_end_near(text, position_before(rows, row)) &
            !sfx_text_may_end_near(text, rows->positions[row]);
        short_count += is_short;
        left += !is_short;
    }
    for (uint64_t i = 0; i < left; i++) {
        uint64_t a = position_before(rows, others[i]);
        uint64_t b = rows->positions[others[i]];
        uint64_t lcp = sfx_min(rows->lcps[others[i]], text->length - sfx_max(a, b));
        sfx_touch(sfx_text_address(text, a + lcp));
        sfx_touch(sfx_text_address(text, b + lcp));
    }
    bool all_right = true;
    for (uint64_t i = 0; i < short_count; i++) {
        const uint64_t *position = &rows->positions[short_ones[i]];
        all_right &= short_pair_right(text, position[-1], position[0], rows->lcps[short_ones[i]]);
    }
    if (!all_right) {
        memcpy(others, list, count * sizeof *list);
    }
    return all_right ? left : count;
}

SFX_INLINE uint64_t check_rows(const sfx_checker *checker, const sfx_text *text, sfx_rows *rows) {
    const uint64_t *restrict lcps = rows->lcps;
    uint64_t count = rows->count;
    uint64_t before = rows->head_before;
    uint64_t wrong = SFX_ROWS_RIGHT;
    for (uint64_t first = 0; first < count && wrong == SFX_ROWS_RIGHT; first += BATCH) {
        uint32_t undecided[BATCH];
        uint64_t listed = 0;

        uint64_t end = sfx_min(first + BATCH, count);
        sfx_fetch_heads(text, rows, first, end);
        for (uint64_t row = first; row < end; row++) {
            uint64_t head = rows->heads[row];
            undecided[listed] = (uint32_t)row;
            listed += (before >= head) | (sfx_head_lcp(text, before, head) != lcps[row]);
            before = head;
        }
        uint32_t others[BATCH];
        listed = pass_short_pairs(text, rows, undecided, listed, others);
        wrong = check_in_full(checker, text, rows, others, listed);
    }
    return wrong;
}

SFX_HOT uint64_t sfx_check_rows(const sfx_checker *checker, sfx_rows *rows) {
    sfx_text text = *checker->prefixes.text;
    uint64_t wrong = sfx_begin_heads(&text, rows);
    if (wrong != SFX_ROWS_RIGHT) {
        return wrong;
    }
    if (text.bits == 2) {
        /* A copy of the loops in which the width is a constant. */
        text.bits = 2;
        text.head_symbols = SFX_WORD_BITS / 2;
        return check_rows(checker, &text, rows);
    }
    return check_rows(checker, &text, rows);
}
