/* A slot of the table holds a key above its tally. While the keys are sorted, they carry the number
 * of their slot instead, and a word carries it in place of its key. */
#include "build/sort/words/tally.h"

#include "build/sort/words/radix.h"

enum { FEWEST_WORDS = 128, DRAWS = 32, LEAST_REPEATS = 3, MAX_SLOT_BITS = 14 };

SFX_INLINE uint64_t hash_of(uint64_t key, uint64_t bits) {
    return key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - bits);
}

/* Judges by a few words, evenly apart. */
static bool keys_repeat(const uint64_t *words, uint64_t count, uint64_t low_bit) {
    enum { SEEN_BITS = 6 };
    uint64_t seen[1 << SEEN_BITS] = {0};
    uint64_t repeats = 0;
    for (uint64_t draw = 0; draw < DRAWS; draw++) {
        uint64_t key = (words[draw * (count / DRAWS)] >> low_bit) + 1;
        repeats += seen[hash_of(key, SEEN_BITS)] == key;
        seen[hash_of(key, SEEN_BITS)] = key;
    }
    return repeats >= LEAST_REPEATS;
}

typedef struct {
    uint64_t low_bit;
    uint64_t slot_bits;
    uint64_t *slots;
    uint64_t *keys; /* the different ones, in half as many words, with as many spare after them */
    uint64_t *slotted; /* the words, with their slots */
} tally;

/* Returns the number of different keys, or 0 if they would fill more than half of the table. */
SFX_HOT static uint64_t tally_keys(tally table, const uint64_t *words, uint64_t count) {
    uint64_t low_mask = sfx_low_mask(table.low_bit);
    uint64_t last_slot = sfx_low_mask(table.slot_bits);
    uint64_t different = 0;
    memset(table.slots, 0, sizeof *table.slots << table.slot_bits);
    for (uint64_t i = 0; i < count; i++) {
        uint64_t key = words[i] & ~low_mask;
        uint64_t slot = hash_of(key >> table.low_bit, table.slot_bits);
        uint64_t held = table.slots[slot];
        while (__builtin_expect((held != 0) & ((held ^ key) > low_mask), 0)) {
            slot = (slot + 1) & last_slot;
            held = table.slots[slot];
        }
        table.slots[slot] = (held | key) + 1;
        table.slotted[i] = slot << table.low_bit | (words[i] & low_mask);
        table.keys[different] = key | slot;
        different += held == 0;
        if (different > last_slot / 2) {
            return 0;
        }
    }
    return different;
}

SFX_HOT static void place_words(tally table, uint64_t different, uint64_t *words, uint64_t count) {
    uint64_t low_mask = sfx_low_mask(table.low_bit);
    for (uint64_t i = 0, place = 0; i < different; i++) {
        uint64_t *slot = &table.slots[table.keys[i] & low_mask];
        uint64_t size = *slot & low_mask;
        *slot += place - size;
        place += size;
    }
    for (uint64_t i = 0; i < count; i++) {
        uint64_t next = table.slots[table.slotted[i] >> table.low_bit]++;
        words[next & low_mask] = (next & ~low_mask) | (table.slotted[i] & low_mask);
    }
}

bool sfx_tally_sort(uint64_t *words, uint64_t count, uint64_t low_bit, const sfx_scratch *scratch) {
    uint64_t slot_bits = sfx_min(sfx_bit_width(count), MAX_SLOT_BITS);
    uint64_t slots = UINT64_C(1) << slot_bits;
    if (count < FEWEST_WORDS || count + 2 * slots > scratch->capacity ||
        count >= sfx_low_mask(low_bit) || low_bit + slot_bits > 64 ||
        !keys_repeat(words, count, low_bit)) {
        return false;
    }
    tally table = {low_bit, slot_bits, scratch->words, scratch->words + slots,
                   scratch->words + 2 * slots};
    uint64_t different = tally_keys(table, words, count);
    if (different > 0) {
        sfx_radix_sort(table.keys, different, low_bit,
                       &(sfx_scratch){table.keys + slots / 2, different, SFX_VECTOR_NONE});
        place_words(table, different, words, count);
    }
    return different > 0;
}
