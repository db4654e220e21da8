#include "io/sequence/guess.h"

#include "io/sequence/alphabet.h"

#include <inttypes.h>

enum { LETTERS_TO_GUESS_FROM = 100000 };

void sfx_guess_begin_record(sfx_alphabet_guess *guess, const char *path, uint64_t line) {
    if (guess->foreign == 0) {
        guess->path = path;
        guess->line = line;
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

bool sfx_guess_settle(const sfx_alphabet_guess *guess, sfx_job *job, sfx_alphabet *alphabet) {
    bool dna = guess->foreign == 0 || guess->bases * 10 >= guess->letters * 9;
    if (*alphabet == SFX_ALPHABET_DNA && !dna) {
        return sfx_fail(job, SFX_ERROR_INPUT,
                        "%s:%" PRIu64 ": this looks like protein, not DNA; use --alphabet protein",
                        guess->path, guess->line);
    }
    if (*alphabet == SFX_ALPHABET_AUTO) {
        *alphabet = dna ? SFX_ALPHABET_DNA : SFX_ALPHABET_PROTEIN;
        sfx_log(job, SFX_LOG_INFO, "alphabet: %s (detected)", sfx_alphabet_name(*alphabet));
    }
    return true;
}

bool sfx_guess_ignores(const uint8_t *letters, size_t count) {
    return sfx_upper_case(*letters) == 'N' && memcmp(letters, letters + 1, count - 1) == 0;
}
