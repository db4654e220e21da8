/* Lists each alphabet's letters, and makes the tables between letters and codes. */
#include "io/sequence/alphabet.h"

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
