/* A suffix is sorted as one 64-bit record, with its position in the low bits. What stands above
 * the position changes as the sort goes on:
 *
 *   after the scan   the key: the first symbols, less the prefix that the bucket implies, and then
 *                    its length. Past a terminator, the symbols are zeros.
 *   while tied       whatever breaks the tie
 *   when finished    the LCP with the suffix before, or from `lcp_cap` up a lower bound */
#ifndef SFX_BUILD_BUCKETS_KEYS_H
#define SFX_BUILD_BUCKETS_KEYS_H

#include "io/base/machine.h"
#include "io/text/text.h"

/* A scan hands over this many positions at a time. Its entries hold the whole key and its length,
 * above the offset in the block. */
enum { SFX_SCAN_BITS = 11, SFX_SCAN_BLOCK = 1 << SFX_SCAN_BITS, SFX_MAX_PREFIX_BITS = 16 };

typedef struct {
    uint64_t position_bits; /* with the twin flag */
    uint64_t position_mask;
    uint64_t twin_flag;   /* set just above the position of a suffix that leads twins; or 0 */
    uint64_t prefix_bits; /* choose the bucket */
    uint64_t symbols;     /* in the key, the prefix included */
    /* The length is all ones for a whole key. Where segments are long, so that few keys are short,
     * it has only one bit, and the text must say more. */
    uint64_t length_bits;
    uint64_t lcp_cap;
    sfx_vector_level vector_level;
} sfx_keys;

/* Enough for any key's length. */
static inline uint64_t sfx_full_length_bits(const sfx_text *text) {
    return sfx_bit_width(text->head_symbols);
}

/* Where a record holds its key's length, in a text of `bits` a symbol. An entry still has the
 * prefix, so it holds the length that many bits lower. */
static inline uint64_t sfx_length_shift(const sfx_keys *keys, uint64_t bits) {
    return 64 - (keys->symbols * bits - keys->prefix_bits) - keys->length_bits;
}

SFX_INLINE uint64_t sfx_record_position(const sfx_keys *keys, uint64_t record) {
    return record & keys->position_mask;
}

SFX_INLINE uint64_t sfx_record_lcp(const sfx_keys *keys, uint64_t record) {
    return record >> keys->position_bits;
}

/* The record's position and flag, below `value`. */
SFX_INLINE uint64_t sfx_record_with(const sfx_keys *keys, uint64_t record, uint64_t value) {
    return value << keys->position_bits | (record & (keys->position_mask | keys->twin_flag));
}

SFX_INLINE uint64_t sfx_entry_bucket(const sfx_keys *keys, uint64_t entry) {
    return entry >> (64 - keys->prefix_bits);
}

SFX_INLINE uint64_t sfx_entry_record(const sfx_keys *keys, uint64_t entry, uint64_t block_start) {
    uint64_t offset = entry % SFX_SCAN_BLOCK;
    return (entry - offset) << keys->prefix_bits | (block_start + offset);
}

#endif
