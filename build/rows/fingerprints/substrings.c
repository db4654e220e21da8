/* The tables of powers, and of a text's prefixes, behind Karp-Rabin fingerprints. */
#include "build/rows/fingerprints/substrings.h"

#include "io/base/machine.h"

enum { WORDS_PER_STRIDE = 8 };

static uint64_t word_shift_of(uint64_t symbol_bits) {
    return symbol_bits == 2 ? 5 : 3;
}

void sfx_hasher_init(sfx_hasher *hasher, uint64_t base, uint64_t symbol_bits) {
    uint64_t factor = base;
    for (size_t level = 0; level < SFX_POWER_LEVELS; level++) {
        uint64_t power = 1;
        for (size_t i = 0; i < SFX_COUNT_OF(hasher->powers[0]); i++) {
            hasher->powers[level][i] = power;
            power = sfx_mod_mul(power, factor);
        }
        factor = power;
    }
    uint64_t symbols = 8 / symbol_bits;
    hasher->piece_bits = symbols * symbol_bits;
    hasher->word_shift = word_shift_of(symbol_bits);
    for (uint64_t place = 0; place < SFX_PIECES_PER_WORD; place++) {
        for (uint64_t piece = 0; piece < SFX_COUNT_OF(hasher->pieces[0]); piece++) {
            uint64_t sum = 0;
            for (uint64_t i = 0; i < symbols; i++) {
                uint64_t code = (piece >> (i * symbol_bits)) & sfx_low_mask(symbol_bits);
                sum += sfx_mod_mul(code, hasher->powers[0][place * symbols + i]);
            }
            hasher->pieces[place][piece] = sfx_mod(sum);
        }
    }
}

uint64_t sfx_hasher_power(const sfx_hasher *hasher, uint64_t exponent) {
    uint64_t mask = sfx_low_mask(SFX_POWER_BITS);
    uint64_t power = hasher->powers[0][exponent & mask];
    for (size_t level = 1; (exponent >>= SFX_POWER_BITS) != 0; level++) {
        power = sfx_mod_mul(power, hasher->powers[level][exponent & mask]);
    }
    return power;
}

/* Appends the symbols from `begin`, which starts a word, up to `end`. */
SFX_INLINE uint64_t extend(const sfx_prefixes *prefixes, uint64_t fingerprint, uint64_t begin,
                           uint64_t end) {
    const sfx_hasher *hasher = prefixes->hasher;

    while (begin < end) {
        uint64_t symbols = sfx_min(UINT64_C(1) << hasher->word_shift, end - begin);
        uint64_t word =
            sfx_text_word(prefixes->text, begin) >> (64 - symbols * prefixes->text->bits);
        fingerprint = sfx_hash_word(hasher, fingerprint, word, symbols);
        begin += symbols;
    }
    return fingerprint;
}

static uint64_t stride_of(const sfx_text *text) {
    return (uint64_t)WORDS_PER_STRIDE << word_shift_of(text->bits);
}

uint64_t sfx_prefixes_memory(const sfx_text *text) {
    return 8 * (text->length / stride_of(text) + 1);
}

SFX_HOT static uint64_t fingerprint_of(const sfx_prefixes *prefixes, uint64_t begin, uint64_t end) {
    return extend(prefixes, 0, begin, end);
}

void sfx_prefixes_compute(const sfx_prefixes *prefixes, uint32_t threads) {
    uint64_t stride = stride_of(prefixes->text);
    uint64_t strides = prefixes->text->length / stride;
    uint64_t *stored = prefixes->stored;
#pragma omp parallel for num_threads(threads)
    for (uint64_t i = 0; i < strides; i++) {
        stored[i + 1] = fingerprint_of(prefixes, i * stride, (i + 1) * stride);
    }
    stored[0] = 0;
    uint64_t power = sfx_hasher_power(prefixes->hasher, stride);
    for (uint64_t i = 0; i < strides; i++) {
        stored[i + 1] = sfx_mod(sfx_mod_mul(stored[i], power) + stored[i + 1]);
    }
}

SFX_HOT uint64_t sfx_prefix_fingerprint(const sfx_prefixes *prefixes, uint64_t position) {
    uint64_t start = position & ~(stride_of(prefixes->text) - 1);
    return extend(prefixes, *sfx_prefix_stored(prefixes, position), start, position);
}
