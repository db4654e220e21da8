/* The pairs that the quick pass leaves are checked a batch at a time, while their text is in the
 * cache.
 */
#include "build/rows/neighbours/neighbours.h"

#include "build/rows/neighbours/quick_pass.h"
#include "io/base/machine.h"
#include "io/base/memory.h"
#include "io/text/codes.h"

/* Comparing this many bytes takes about as long as the six cache misses of a fingerprint check. */
enum { DIRECT_BYTES = 2048, LONG_AHEAD = 6 };

uint64_t sfx_neighbour_check_memory(const sfx_text *text) {
    return sizeof(sfx_hasher) + sfx_prefixes_memory(text);
}

bool sfx_neighbour_check_open(sfx_neighbour_check *check, sfx_job *job, const sfx_text *text,
                              uint64_t base, uint64_t fingerprint_from, uint32_t threads) {
    *check = (sfx_neighbour_check){.job = job, .hasher = sfx_alloc(job, sizeof(sfx_hasher))};
    check->prefixes =
        (sfx_prefixes){text, check->hasher, sfx_alloc(job, sfx_prefixes_memory(text))};
    check->fingerprint_from =
        fingerprint_from != 0 ? fingerprint_from : UINT64_C(8) * DIRECT_BYTES / text->bits;
    if (!sfx_ok(job)) {
        return false;
    }
    sfx_hasher_init(check->hasher, base, text->bits);
    sfx_prefixes_compute(&check->prefixes, threads);
    return true;
}

void sfx_neighbour_check_close(sfx_neighbour_check *check) {
    sfx_free(check->job, check->hasher);
    sfx_free(check->job, check->prefixes.stored);
    *check = (sfx_neighbour_check){0};
}

/* Compares `size` bytes, a multiple of 32, of which those at `b` begin `shift` bits in. */
SFX_INLINE bool shifted_equal(const uint8_t *a, const uint8_t *b, uint64_t shift, uint64_t size) {
    uint64_t difference = 0;
    for (uint64_t at = 0; at < size; at += SFX_CODES_BYTES) {
        sfx_codes shifted;
        sfx_shift_codes(&shifted, b + at, shift);
        for (uint64_t word = 0; word < SFX_COUNT_OF(shifted.words); word++) {
            difference |= sfx_load64(a + at + 8 * word) ^ shifted.words[word];
        }
    }
    return difference == 0;
}

SFX_INLINE bool codes_equal(const sfx_text *text, uint64_t a, uint64_t b, uint64_t length) {
    enum { VECTOR = SFX_CODES_BYTES };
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

SFX_INLINE bool long_pair_right(const sfx_neighbour_check *check, const sfx_text *text, uint64_t a,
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
           (lcp < check->fingerprint_from ? codes_equal(text, a, b, lcp)
                                          : fingerprints_equal(&check->prefixes, a, b, lcp));
}

SFX_INLINE void prefetch_long_pair(const sfx_neighbour_check *check, const sfx_text *text,
                                   const sfx_rows *rows, uint64_t row) {
    enum { LINE = 64 };
    uint64_t a = sfx_position_before(rows, row);
    uint64_t b = rows->positions[row];
    uint64_t lcp = sfx_min(rows->lcps[row], text->length - sfx_max(a, b));
    __builtin_prefetch(sfx_text_address(text, a + lcp));
    __builtin_prefetch(sfx_text_address(text, b + lcp));
    if (lcp >= check->fingerprint_from) {
        __builtin_prefetch(sfx_prefix_stored(&check->prefixes, a));
        __builtin_prefetch(sfx_prefix_stored(&check->prefixes, b));
        __builtin_prefetch(sfx_prefix_stored(&check->prefixes, a + lcp));
        __builtin_prefetch(sfx_prefix_stored(&check->prefixes, b + lcp));
        return;
    }
    for (uint64_t at = LINE; at < lcp * text->bits / 8; at += LINE) {
        __builtin_prefetch(sfx_text_address(text, a) + at);
        __builtin_prefetch(sfx_text_address(text, b) + at);
    }
}

/* Checks the listed rows in full, and returns the first wrong one or SFX_ROWS_RIGHT. */
SFX_INLINE uint64_t check_in_full(const sfx_neighbour_check *check, const sfx_text *text,
                                  const sfx_rows *rows, const uint32_t *list, uint64_t count) {
    for (uint64_t i = 0; i < sfx_min(count, LONG_AHEAD); i++) {
        prefetch_long_pair(check, text, rows, list[i]);
    }
    for (uint64_t i = 0; i < count; i++) {
        if (i + LONG_AHEAD < count) {
            prefetch_long_pair(check, text, rows, list[i + LONG_AHEAD]);
        }
        uint64_t row = list[i];
        bool right = rows->first_rank + row == 0
                         ? rows->lcps[0] == 0
                         : long_pair_right(check, text, sfx_position_before(rows, row),
                                           rows->positions[row], rows->lcps[row]);
        if (!right) {
            return rows->first_rank + row;
        }
    }
    return SFX_ROWS_RIGHT;
}

SFX_HOT static uint64_t check_listed(const sfx_neighbour_check *check, const sfx_rows *rows,
                                     const sfx_quick_pass *left) {
    sfx_text text = *check->prefixes.text;
    if (text.bits == 2) {
        /* A copy of the loops in which the width is a constant. */
        text.bits = 2;
        return check_in_full(check, &text, rows, left->listed, left->count);
    }
    return check_in_full(check, &text, rows, left->listed, left->count);
}

uint64_t sfx_check_neighbours(const sfx_neighbour_check *check, sfx_rows *rows) {
    const sfx_text *text = check->prefixes.text;
    uint64_t wrong = sfx_begin_heads(text, rows);
    sfx_quick_pass batch;
    batch.too_long = check->fingerprint_from;
    for (batch.first = 0; batch.first < rows->count && wrong == SFX_ROWS_RIGHT;
         batch.first = batch.end) {
        batch.end = sfx_min(batch.first + SFX_QUICK_PASS_ROWS, rows->count);
        sfx_pass_plain_rows(text, rows, &batch);
        wrong = check_listed(check, rows, &batch);
    }
    return wrong;
}
