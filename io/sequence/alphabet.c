/* Lists each alphabet's letters, makes the tables between letters and codes, and tells case. */
#include "io/sequence/alphabet.h"

#include "io/base/machine.h"

static const struct {
    const char *name;
    uint32_t bits;
    const char *letters;
} alphabets[] = {
    [SFX_ALPHABET_AUTO] = {"auto", 8, ""},
    [SFX_ALPHABET_DNA] = {"dna", 2, "ACGT"},
    [SFX_ALPHABET_PROTEIN] = {"protein", 5, "ABCDEFGHIJKLMNOPQRSTUVWYZ"},
    [SFX_ALPHABET_LETTERS] = {"letters", 5, "*-.ABCDEFGHIJKLMNOPQRSTUVWXYZ"},
    [SFX_ALPHABET_RAW] = {"raw", 8, ""},
};

const char *sfx_alphabet_name(sfx_alphabet alphabet) {
    return (size_t)alphabet < SFX_COUNT_OF(alphabets) ? alphabets[alphabet].name : NULL;
}

uint32_t sfx_alphabet_bits(sfx_alphabet alphabet) {
    return alphabets[alphabet].bits;
}

void sfx_coding_init(sfx_coding *coding, sfx_alphabet alphabet, bool skip_masked) {
    bool raw = alphabet == SFX_ALPHABET_RAW;
    coding->alphabet = alphabet;
    coding->bits = sfx_alphabet_bits(alphabet);
    for (uint16_t byte = 0; byte < 256; byte++) {
        coding->code[byte] = raw ? byte : SFX_UNMATCHABLE;
        coding->letter[byte] = raw ? (uint8_t)byte : '?';
    }
    const char *letters = alphabets[alphabet].letters;
    for (uint16_t code = 0; letters[code] != '\0'; code++) {
        coding->letter[code] = (uint8_t)letters[code];
        coding->code[(uint8_t)letters[code]] = code;
    }
    if (alphabet == SFX_ALPHABET_DNA) {
        coding->code['U'] = coding->code['T'];
    }
    for (uint8_t lower = 'a'; lower <= 'z' && !raw && !skip_masked; lower++) {
        coding->code[lower] = coding->code[sfx_upper_case(lower)];
    }
}

#define LOWER_BITS UINT64_C(0x2020202020202020)

enum { BLOCK_WORDS = 16 };

/* How many letters have the case of `same`, which is zeros or all ones. */
SFX_HOT static size_t span_of_case(const uint8_t *letters, size_t count, uint64_t same) {
    size_t at = 0;
    for (uint64_t differing = 0; at + sizeof same * BLOCK_WORDS <= count;
         at += sizeof same * BLOCK_WORDS) {
        for (size_t word = 0; word < BLOCK_WORDS; word++) {
            differing |= sfx_load64(letters + at + sizeof same * word) ^ same;
        }
        if ((differing & LOWER_BITS) != 0) {
            break;
        }
    }
    while (at + sizeof same <= count && ((sfx_load64(letters + at) ^ same) & LOWER_BITS) == 0) {
        at += sizeof same;
    }
    while (at < count && ((letters[at] ^ same) & LOWER_BITS & UINT8_MAX) == 0) {
        at++;
    }
    return at;
}

size_t sfx_span_of_case(const uint8_t *letters, size_t count, bool lower) {
    return span_of_case(letters, count, 0 - (uint64_t)lower);
}
