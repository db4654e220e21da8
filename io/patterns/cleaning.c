/* Takes the marks off a typed pattern, by tables of each one's ASCII and typographic forms. */
#include "io/patterns/cleaning.h"

/* Word processors and spreadsheets replace what was typed by its typographic twin. */
static const char *const spaces[] = {" ",    "\t",     "\n",     "\r",     "\u00a0",
                                     "\xa0", "\u2009", "\u200b", "\u202f", SFX_BYTE_ORDER_MARK,
                                     NULL};
static const char *const primes[] = {"'",      "`",      "\u2032", "\u2019", "\u2018",
                                     "\u00b4", "\u02b9", "\x92",   "\xb4",   NULL};
static const char *const dashes[] = {"-",      "\u2010", "\u2011", "\u2013",
                                     "\u2014", "\u2212", "\x96",   NULL};
static const char *const quotes[] = {"\"", "'", "\u201c", "\u201d", NULL};
/* A phosphorothioate bond, and where an enzyme cuts. */
static const char *const inner_marks[] = {"*", "^", "\u2193", "\u2191", "\u25bc", "\u25b2", NULL};

enum { CODON = 3 };

static bool take_first(sfx_slice *text, const char *const *choices) {
    for (; *choices != NULL; choices++) {
        size_t size = strlen(*choices);
        if (size <= text->size && memcmp(text->bytes, *choices, size) == 0) {
            *text = (sfx_slice){text->bytes + size, text->size - size};
            return true;
        }
    }
    return false;
}

/* A byte of an old code page stands alone only after ASCII: else it ends a character of UTF-8. */
static bool take_last(sfx_slice *text, const char *const *choices) {
    for (; *choices != NULL; choices++) {
        size_t size = strlen(*choices);
        const uint8_t *start = text->bytes + text->size - sfx_min(size, text->size);
        bool splits = size == 1 && text->size > 1 && start[0] > 0x7f && start[-1] > 0x7f;
        if (size <= text->size && memcmp(start, *choices, size) == 0 && !splits) {
            text->size -= size;
            return true;
        }
    }
    return false;
}

static bool is_plain_byte(uint8_t byte) {
    return byte > ' ' && byte < 0x7f;
}

sfx_slice sfx_trim(sfx_slice text) {
    while (text.size > 0 && !is_plain_byte(text.bytes[0]) && take_first(&text, spaces)) {
    }
    while (text.size > 0 && !is_plain_byte(text.bytes[text.size - 1]) && take_last(&text, spaces)) {
    }
    return text;
}

/* Copies text but for the choices. Characters of UTF-8 stay whole. */
static size_t copy_without(sfx_slice text, const char *const *choices, char *out) {
    size_t length = 0;
    while (text.size > 0) {
        if (sfx_is_alphabetic(*text.bytes) || !take_first(&text, choices)) {
            bool leads = *text.bytes >= 0xc2;
            do {
                out[length++] = (char)*text.bytes;
                text = (sfx_slice){text.bytes + 1, text.size - 1};
            } while (leads && text.size > 0 && (*text.bytes & 0xc0) == 0x80);
        }
    }
    out[length] = '\0';
    return length;
}

size_t sfx_remove_spaces(sfx_slice text, char *out) {
    return copy_without(text, spaces, out);
}

/* Also ="ACGT", by which a sheet keeps a cell as text. */
static sfx_slice unquoted(sfx_slice text) {
    sfx_slice inner = text;
    take_first(&inner, (const char *const[]){"=", NULL});
    return take_first(&inner, quotes) && take_last(&inner, quotes) ? inner : text;
}

/* Takes 5' or 3' and its dash off the start or the end, and returns the digit, or 0. Either the
 * prime or the dash may be missing. */
static char take_end_mark(sfx_slice *text, bool at_start) {
    static const char *const digits[] = {"5", "3", NULL};
    sfx_slice rest = *text;
    bool marked = at_start ? take_first(&rest, digits) : take_last(&rest, primes);
    char digit =
        (char)(rest.size == 0 ? 0 : (at_start ? text->bytes[0] : rest.bytes[rest.size - 1]));
    if (at_start ? !marked : !take_last(&rest, digits)) {
        return 0;
    }
    marked = at_start ? take_first(&rest, primes) : marked;
    marked = (at_start ? take_first : take_last)(&rest, dashes) || marked;
    *text = marked ? rest : *text;
    return (char)(marked ? digit : 0);
}

/* As in GAT-TAC-AGG-C. Other dashes may be gaps, or link a label. */
static bool is_in_codons(const char *letters, size_t length) {
    bool regular = length > 2 * CODON + 1 && letters[length - 1] != '-';
    for (size_t i = 0; regular && i < length; i++) {
        regular = (letters[i] == '-') == (i % (CODON + 1) == CODON);
    }
    return regular;
}

static void reverse(char *letters, size_t length) {
    for (size_t i = 0; i < length / 2; i++) {
        char held = letters[i];
        letters[i] = letters[length - 1 - i];
        letters[length - 1 - i] = held;
    }
}

/* REBASE marks the cut in the other strand by `_`. Ends that contradict each other are left on. */
static size_t clean_oligo(sfx_slice text, char *out) {
    sfx_slice inner = text;
    char first = take_end_mark(&inner, true);
    char last = take_end_mark(&inner, false);
    bool contradicts = first != 0 && first == last;
    text = contradicts ? text : inner;
    bool cuts = memchr(text.bytes, '^', text.size) != NULL;
    size_t length = copy_without(text, inner_marks, out);
    if (cuts || is_in_codons(out, length)) {
        length = copy_without((sfx_slice){(const uint8_t *)out, length},
                              (const char *const[]){cuts ? "_" : "-", NULL}, out);
    }
    if (!contradicts && (first == '3' || last == '5')) {
        reverse(out, length);
    }
    return length;
}

size_t sfx_clean_pattern(sfx_alphabet alphabet, sfx_slice typed, char *out) {
    size_t length = sfx_remove_spaces(typed, out);
    sfx_slice text = unquoted((sfx_slice){(const uint8_t *)out, length});
    bool has_letter = false;
    for (size_t i = 0; i < text.size && !has_letter; i++) {
        has_letter = sfx_is_alphabetic(text.bytes[i]);
    }
    if (!has_letter) {
        return length;
    }
    if (alphabet == SFX_ALPHABET_DNA) {
        return clean_oligo(text, out);
    }
    text.size -= alphabet == SFX_ALPHABET_PROTEIN && text.bytes[text.size - 1] == '*';
    memmove(out, text.bytes, text.size);
    out[text.size] = '\0';
    return text.size;
}
