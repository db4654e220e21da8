#include "io/sequence/alphabet.h"

enum { LETTERS_TO_GUESS_FROM = 100000 };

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

bool sfx_guess_add(sfx_alphabet_guess *guess, const uint8_t *letters, size_t count) {
    for (size_t i = 0; i < count && guess->letters < LETTERS_TO_GUESS_FROM; i++) {
        uint8_t letter = sfx_upper_case(letters[i]);
        if (letter >= 'A' && letter <= 'Z' && letter != 'N') {
            guess->letters++;
            guess->bases += strchr("ACGTU", letter) != NULL;
            guess->foreign += strchr("ACGTURYSWKMBDHV", letter) == NULL;
        }
    }
    return guess->letters == LETTERS_TO_GUESS_FROM;
}

sfx_alphabet sfx_guess_result(const sfx_alphabet_guess *guess) {
    bool dna = guess->foreign == 0 || guess->bases * 10 >= guess->letters * 9;
    return dna ? SFX_ALPHABET_DNA : SFX_ALPHABET_PROTEIN;
}
