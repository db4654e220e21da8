/* Finds the characters of a pattern that cannot match, by a table of each byte's class. */
#include "io/patterns/unmatchable.h"

#include "io/sequence/alphabet.h"
#include "suffice/patterns.h"

#include <inttypes.h>

enum { MOST_WARNINGS = 10, MOST_SHOWN = 60 };

/* Of a character, as bits. */
enum { WILDCARD = 1, FOREIGN_LETTER = 2, DIGIT = 4, SIGN = 8, CONTROL = 16, SUGAR = 32 };

void sfx_unmatchable_init(sfx_unmatchable *unmatchable, sfx_job *job, sfx_alphabet alphabet,
                          uint64_t flags) {
    *unmatchable = (sfx_unmatchable){job, alphabet, .hints = (flags & SFX_PATTERNS_NO_HINTS) == 0};
    sfx_coding coding;
    sfx_coding_init(&coding, alphabet, false);
    const char *wildcards = alphabet == SFX_ALPHABET_DNA ? SFX_NUCLEOTIDE_CODES "I" : "X";
    for (int byte = 0; byte <= UINT8_MAX; byte++) {
        uint8_t kind = sfx_is_digit(byte) ? DIGIT : (byte < ' ' || byte == 0x7f ? CONTROL : SIGN);
        if (sfx_is_one_of((uint8_t)byte, wildcards)) {
            uint8_t expanded = byte == 'r' || byte == 'm' ? SUGAR : 0;
            kind = (flags & SFX_PATTERNS_DEGENERATE) != 0 ? expanded : WILDCARD;
        } else if (sfx_is_alphabetic(byte)) {
            kind = FOREIGN_LETTER;
        }
        unmatchable->classes[byte] = coding.code[byte] != SFX_UNMATCHABLE ? 0 : kind;
    }
}

static uint8_t classes_in(const sfx_unmatchable *unmatchable, sfx_slice text) {
    uint8_t found = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < text.size; i++) {
        found |= unmatchable->classes[text.bytes[i]];
    }
    return found;
}

bool sfx_is_ready_to_search(const sfx_unmatchable *unmatchable, sfx_slice text) {
    return classes_in(unmatchable, text) == 0;
}

/* The first character of these classes: all of it, if it is UTF-8. */
static sfx_slice first_of(const sfx_unmatchable *unmatchable, sfx_slice text, uint8_t classes) {
    size_t at = 0;
    while ((unmatchable->classes[text.bytes[at]] & classes) == 0) {
        at++;
    }
    size_t end = at + 1;
    while (text.bytes[at] > 0x7f && end < sfx_min(text.size, at + 4) &&
           (text.bytes[end] & 0xc0) == 0x80) {
        end++;
    }
    return (sfx_slice){text.bytes + at, end - at};
}

static void hint_at_wildcard(const sfx_unmatchable *unmatchable, const char *name, uint8_t code) {
    bool dna = unmatchable->alphabet == SFX_ALPHABET_DNA;
    sfx_log(unmatchable->job, SFX_LOG_WARNING, "in %.*s, '%c' matches nothing%s%s", MOST_SHOWN,
            name, code, dna ? ": only A, C, G, T and U can match" : "",
            !unmatchable->hints ? ""
                                : (dna ? ". With --degenerate, N and the other IUPAC codes do too"
                                       : ". With --degenerate, it matches any residue"));
}

/* Suppliers write an RNA base as rG and a 2'-O-methyl one as mG, among capitals. */
static bool marks_sugars(sfx_slice letters) {
    bool marks = true;
    for (size_t i = 0; marks && i < letters.size; i++) {
        uint8_t byte = letters.bytes[i];
        marks = byte < 'a' || ((byte == 'r' || byte == 'm') && i + 1 < letters.size &&
                               letters.bytes[i + 1] < 'a');
    }
    return marks;
}

void sfx_warn_if_unmatchable(sfx_unmatchable *unmatchable, const char *name, sfx_slice letters,
                             sfx_lexer *lexer, uint64_t line) {
    uint8_t found = classes_in(unmatchable, letters);
    if (found == SUGAR && marks_sugars(letters) && ++unmatchable->sugars <= MOST_WARNINGS) {
        sfx_log(unmatchable->job, SFX_LOG_WARNING,
                "in %.*s, r and m are searched as IUPAC codes; if they mark the sugar of the next "
                "base, take them out, and if not, write them as capitals",
                MOST_SHOWN, name);
    }
    found &= (uint8_t)~SUGAR;
    if (lexer != NULL && unmatchable->in_table && (found & (CONTROL | DIGIT | SIGN)) == DIGIT) {
        lexer->line = line;
        sfx_lexer_refuse(lexer,
                         "the digit '%c' in a sequence; if this is the wrong column, choose "
                         "with --columns NAME,SEQUENCE",
                         *first_of(unmatchable, letters, DIGIT).bytes);
    } else if (lexer != NULL && ((found & CONTROL) != 0 || (found & (DIGIT | SIGN)) == DIGIT)) {
        lexer->line = line;
        sfx_lexer_refuse_byte(
            lexer, *first_of(unmatchable, letters, (found & CONTROL) != 0 ? CONTROL : DIGIT).bytes);
    } else if ((found & ~WILDCARD) != 0 && ++unmatchable->faulty <= MOST_WARNINGS) {
        sfx_slice character = first_of(unmatchable, letters, (uint8_t) ~(WILDCARD | SUGAR));
        bool visible = (unmatchable->classes[*character.bytes] & CONTROL) == 0;
        sfx_log(
            unmatchable->job, SFX_LOG_WARNING,
            "the pattern %.*s cannot match as it is typed: '%.*s' is no letter of %s", MOST_SHOWN,
            name, (int)character.size, visible ? (const char *)character.bytes : "?",
            unmatchable->alphabet == SFX_ALPHABET_DNA
                ? "DNA"
                : (unmatchable->alphabet == SFX_ALPHABET_PROTEIN ? "a protein" : "this alphabet"));
    } else if (found == WILDCARD && ++unmatchable->wildcards == 1) {
        hint_at_wildcard(unmatchable, name, *first_of(unmatchable, letters, WILDCARD).bytes);
    }
}

void sfx_unmatchable_report(const sfx_unmatchable *unmatchable) {
    if (unmatchable->faulty > MOST_WARNINGS) {
        sfx_log(unmatchable->job, SFX_LOG_WARNING,
                "%" PRIu64 " patterns in all cannot match as they are typed", unmatchable->faulty);
    }
    if (unmatchable->wildcards > 1) {
        sfx_log(unmatchable->job, SFX_LOG_WARNING,
                "%" PRIu64 " patterns in all have a code that matches nothing",
                unmatchable->wildcards);
    }
}
