/* Each suffix costs one random read, of its head, and most pairs are decided by their heads. The
 * others are put aside and checked a batch at a time, while their text is still in the cache. */
#include "build/verify/checker.h"

#include "io/base/machine.h"
#include "io/base/memory.h"

/* Comparing this many bytes takes about as long as the six cache misses of a fingerprint check. */
enum { DIRECT_BYTES = 2048, BATCH = 512, LONG_AHEAD = 6 };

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
        wrong = check_in_full(checker, text, rows, undecided, listed);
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
