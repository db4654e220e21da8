/* Keeps the name nearest to a mistyped word, if it is within two edits. */
#include "cli/options/spelling.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_NAME = 32, MOST_EDITS = 2 };

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Levenshtein's distance, blind to the word's case and to any "=value" after it. */
static size_t edit_distance(const char *word, const char *name) {
    size_t length = strnlen(name, LONGEST_NAME);
    size_t row[LONGEST_NAME + 1];
    for (size_t i = 0; i <= LONGEST_NAME; i++) {
        row[i] = i;
    }
    for (; *word != '\0' && *word != '='; word++) {
        size_t diagonal = row[0]++;
        for (size_t i = 1; i <= length; i++) {
            size_t replaced = diagonal + (tolower((unsigned char)*word) != name[i - 1]);
            diagonal = row[i];
            row[i] = smaller(replaced, smaller(row[i], row[i - 1]) + 1);
        }
    }
    return row[length];
}

cli_spelling cli_spelling_of(const char *word) {
    return (cli_spelling){.word = word, .distance = MOST_EDITS + 1};
}

void cli_spelling_offer(cli_spelling *spelling, const char *name) {
    size_t distance = edit_distance(spelling->word, name);
    if (distance < spelling->distance) {
        spelling->nearest = name;
        spelling->distance = distance;
    }
}
