/* Sorting by key settles most suffixes, and their LCP is where neighbouring keys first
 * differ. A key that meets a terminator is padded with zeros, so its length caps that LCP. */
#include "build/sampled/buckets/bucket.h"

#include "build/sampled/buckets/giant.h"

/* Finishes suffixes with equal padded keys, which are ordered by length and then by position.
 * Returns the last one's length. */
static uint64_t finish_short(const sfx_ties *ties, uint64_t *records, uint64_t count,
                             uint64_t lcp) {
    const sfx_keys *keys = &ties->keys;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t room = sfx_text_room(&ties->text, sfx_record_position(keys, records[i]));
        records[i] = sfx_record_with(keys, records[i], room);
    }
    sfx_sort_shared(ties, records, count, 0);
    for (uint64_t i = 0; i < count; i++) {
        uint64_t length = sfx_record_lcp(keys, records[i]);
        records[i] = sfx_record_with(keys, records[i], lcp);
        lcp = length;
    }
    return lcp;
}

enum { BLOCK = 64 };

typedef struct {
    sfx_keys keys;
    uint64_t whole_shift;
    uint64_t per_bit; /* symbols, in 16 fractional bits */
    uint64_t before;  /* the last record, with its key */
    uint64_t most;    /* that the next can share with it */
} reading;

/* In 32 bits, since AVX2 has no wider product or minimum. */
SFX_INLINE uint64_t lcp_of_keys(const reading *state, uint64_t difference) {
    uint32_t agreeing = (uint32_t)(state->keys.prefix_bits + sfx_leading_zeros_to_51(difference));
    uint32_t whole = agreeing * (uint32_t)state->per_bit >> 16;
    uint32_t most = (uint32_t)state->keys.symbols;
    uint64_t symbols = whole < most ? whole : most;
    return symbols + (uint64_t)(difference >> state->whole_shift == 0) * SFX_TIED;
}

/* False, with nothing done, if a terminator lies in a key. */
SFX_INLINE bool read_block(reading *state, uint64_t *records) {
    uint64_t keyed[BLOCK + 1];
    uint64_t all = UINT64_MAX;
    keyed[0] = state->before;
    for (uint64_t i = 0; i < BLOCK; i++) {
        all &= keyed[i + 1] = records[i];
    }
    if ((all >> state->whole_shift & 1) == 0 || state->most != UINT64_MAX) {
        return false;
    }
    for (uint64_t i = 0; i < BLOCK; i++) {
        records[i] = sfx_record_with(&state->keys, keyed[i + 1],
                                     lcp_of_keys(state, keyed[i] ^ keyed[i + 1]));
    }
    state->before = keyed[BLOCK];
    return true;
}

/* Does one record, or one run of equal padded keys, and returns how many. */
SFX_INLINE uint64_t read_one(const sfx_ties *ties, reading *state, uint64_t *records,
                             uint64_t count) {
    uint64_t record = records[0];
    uint64_t lcp = sfx_min(lcp_of_keys(state, record ^ state->before), state->most);
    state->before = record;
    if ((record >> state->whole_shift & 1) != 0) {
        records[0] = sfx_record_with(&state->keys, record, lcp);
        state->most = UINT64_MAX;
        return 1;
    }
    uint64_t run = 1;
    while (run < count && (records[run] ^ record) >> state->whole_shift == 0) {
        run++;
    }
    state->most = finish_short(ties, records, run, lcp);
    return run;
}

/* Replaces the sorted keys by LCP values, and marks the ties. */
SFX_HOT static void read_off_lcps(const sfx_ties *ties, uint64_t *records, uint64_t count,
                                  uint64_t whole_shift) {
    reading state = {ties->keys, whole_shift, sfx_ceil_div(1 << 16, ties->text.bits), 0, 0};
    for (uint64_t i = 0; i < count;) {
        if (i + BLOCK <= count && read_block(&state, records + i)) {
            i += BLOCK;
            continue;
        }
        for (uint64_t end = i == 0 ? 1 : sfx_min(i + BLOCK, count); i < end;) {
            i += read_one(ties, &state, records + i, count - i);
        }
    }
}

void sfx_sort_bucket(const sfx_ties *ties, uint64_t *records, uint64_t count) {
    const sfx_keys *keys = &ties->keys;
    uint64_t whole_shift = 63 - (keys->symbols * ties->text.bits - keys->prefix_bits);
    sfx_sort_shared(ties, records, count, whole_shift);
    read_off_lcps(ties, records, count, whole_shift);
    (count > ties->scratch.capacity ? sfx_break_giant_ties : sfx_break_ties)(ties, records, count);
}
