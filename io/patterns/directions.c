/* The words for a primer's direction, and where they count. */
#include "io/patterns/directions.h"

#include "io/patterns/cells.h"

static const char *const forward_words[] = {"f",    "fw",    "fwd", "forw", "forward",
                                            "left", "sense", "fp",  NULL};
static const char *const reverse_words[] = {"r",     "rv",        "rev", "rvs", "reverse",
                                            "right", "antisense", "rp",  NULL};
/* A column of sequence with one of these in its heading holds no primer of the pair. */
static const char *const other_words[] = {"probe",    "amplicon",   "product", "insert",
                                          "template", "complement", "rc",      "barcode",
                                          "adapter",  "internal",   NULL};

static sfx_slice slice_of(const char *text) {
    return (sfx_slice){(const uint8_t *)text, strlen(text)};
}

static sfx_direction direction_in(sfx_slice text) {
    if (sfx_has_word(text, (const char *const[]){"anti", NULL}) &&
        sfx_has_word(text, (const char *const[]){"sense", NULL})) {
        return SFX_REVERSE_PRIMER;
    }
    /* In a longer text, "for" is a plain word. */
    bool forward = sfx_has_word(text, forward_words) ||
                   (sfx_count_words(text, NULL) <= 2 &&
                    sfx_has_word(text, (const char *const[]){"for", NULL}));
    if (forward == sfx_has_word(text, reverse_words)) {
        return SFX_NO_DIRECTION;
    }
    return forward ? SFX_FORWARD_PRIMER : SFX_REVERSE_PRIMER;
}

sfx_direction sfx_direction_of_cell(sfx_slice cell) {
    for (size_t i = 0; i < cell.size; i++) {
        if (sfx_is_digit(cell.bytes[i])) {
            return SFX_NO_DIRECTION;
        }
    }
    size_t fillers = sfx_count_words(cell, (const char *const[]){"primer", "anti", NULL});
    return sfx_count_words(cell, NULL) == fillers + 1 ? direction_in(cell) : SFX_NO_DIRECTION;
}

sfx_direction sfx_direction_of_heading(const char *heading) {
    return direction_in(slice_of(heading));
}

/* A capital after lower case starts a word, as in gyrAbFwd, but not a last one: ompF is a gene. */
static bool starts_word(const char *name, size_t at, size_t end) {
    return at == 0 || !sfx_is_alphabetic(name[at - 1]) ||
           (at + 1 < end && name[at] < 'a' && name[at + 1] >= 'a');
}

/* Copies a name without the word from `begin` to `end`, and leaves no sign dangling. */
static void write_stem(const char *name, size_t begin, size_t end, char *stem) {
    static const char signs[] = "_-./: ";
    if (begin > 0 && name[begin - 1] == '(' && name[end] == ')') {
        begin--;
        end++;
    }
    bool is_last = name[end] == '\0' || strchr(signs, name[end]) != NULL;
    while (is_last && begin > 0 && strchr(signs, name[begin - 1]) != NULL) {
        begin--;
    }
    end += begin == 0 ? strspn(name + end, signs) : 0;
    memcpy(stem, name, begin);
    memcpy(stem + begin, name + end, strlen(name + end) + 1);
}

sfx_direction sfx_direction_of_name(const char *name, char *stem) {
    size_t length = strlen(name);
    for (size_t at = length, end = length; at-- > 0;) {
        if (!sfx_is_alphabetic(name[at])) {
            end = at;
        } else if (starts_word(name, at, end)) {
            sfx_direction found =
                sfx_direction_of_cell((sfx_slice){(const uint8_t *)name + at, end - at});
            if (found != SFX_NO_DIRECTION) {
                write_stem(name, at, end, stem);
                return found;
            }
            end = at;
        }
    }
    memcpy(stem, name, length + 1);
    return SFX_NO_DIRECTION;
}

bool sfx_choose_primer_columns(const char *const *headings, size_t count, size_t chosen[2]) {
    size_t found[3] = {0}; /* these two are by direction */
    size_t last[3] = {0};
    size_t first_silent = 0;
    for (size_t i = 0; i < count; i++) {
        if (!sfx_has_word(slice_of(headings[i]), other_words)) {
            sfx_direction direction = sfx_direction_of_heading(headings[i]);
            first_silent = found[SFX_NO_DIRECTION] == 0 ? i : first_silent;
            found[direction]++;
            last[direction] = i;
        }
    }
    size_t forwards = found[SFX_FORWARD_PRIMER];
    size_t reverses = found[SFX_REVERSE_PRIMER];
    chosen[0] = forwards == 1 ? last[SFX_FORWARD_PRIMER] : first_silent;
    chosen[1] = last[reverses == 1 ? SFX_REVERSE_PRIMER : SFX_NO_DIRECTION];
    return forwards <= 1 && reverses <= 1 &&
           (forwards + reverses == 2 || forwards + reverses + found[SFX_NO_DIRECTION] == 2);
}
