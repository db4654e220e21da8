/* Judges a line to be words or sequence by its counts of letters and spaces, and the next's. */
#include "io/sequence/formats/prose.h"

#include "io/sequence/alphabet.h"

/* Sequence is often set in blocks of ten. A word, or a peptide, is seldom this many bases. */
enum { BLOCK = 10, FEWEST_BASES = 8, SHORTEST_WORD = 4 };

typedef struct {
    uint64_t letters;
    uint64_t lower;
    uint64_t foreign; /* no nucleotide code */
    uint64_t bases;   /* and N */
    uint64_t others;  /* neither letters, digits, spaces nor what an alignment has */
    uint64_t words;
    bool has_pyrimidine; /* or N; protein that is made of G, A and S has none */
    bool in_blocks;      /* all words but the last have one length */
    uint64_t block;
} line_shape;

static void end_word(line_shape *shape, uint64_t *last_length, uint64_t length) {
    if (length > 0) {
        shape->block = shape->words == 1 ? *last_length : shape->block;
        shape->in_blocks = shape->in_blocks && (shape->words == 0 || *last_length == shape->block);
        shape->words++;
        *last_length = length;
    }
}

static line_shape shape_of(sfx_slice line) {
    line_shape shape = {.in_blocks = true};
    uint64_t last_length = 0;
    uint64_t length = 0;
    for (size_t i = 0; i < line.size; i++) {
        uint8_t byte = line.bytes[i];
        bool is_letter = sfx_is_alphabetic(byte);
        shape.letters += is_letter;
        shape.lower += byte != sfx_upper_case(byte);
        shape.foreign += is_letter && !sfx_is_one_of(byte, SFX_NUCLEOTIDE_CODES "X");
        shape.bases += sfx_is_one_of(byte, SFX_BASE_LETTERS "N");
        shape.has_pyrimidine |= sfx_is_one_of(byte, "CTUN");
        shape.others += !is_letter && !sfx_is_digit(byte) && !sfx_is_one_of(byte, " \t-.~*");
        if (sfx_is_space(byte)) {
            end_word(&shape, &last_length, length);
        }
        length = sfx_is_space(byte) ? 0 : length + !sfx_is_digit(byte);
    }
    end_word(&shape, &last_length, length);
    return shape;
}

static bool is_phrase(const line_shape *shape) {
    bool spaced_sequence = shape->in_blocks && (shape->block == BLOCK || shape->words > 3);
    return shape->words > 1 && shape->foreign > 0 && !spaced_sequence;
}

static bool is_dna(const line_shape *shape) {
    return shape->bases >= FEWEST_BASES && shape->foreign + shape->others == 0 &&
           4 * shape->bases >= 3 * shape->letters;
}

bool sfx_is_notice(sfx_slice line) {
    static const char *const notices[] = {"sequence unavailable", "not available", " is annotated",
                                          "no sequence", "query error"};
    bool found = false;
    for (size_t i = 0; !found && i < SFX_COUNT_OF(notices); i++) {
        found = sfx_slice_holds(line, notices[i]);
    }
    return found;
}

bool sfx_names_molecule(sfx_slice line) {
    while (line.size > 0 && !sfx_is_alphabetic(line.bytes[line.size - 1])) {
        line.size--;
    }
    size_t length = 0;
    while (length < line.size && sfx_is_alphabetic(line.bytes[line.size - 1 - length])) {
        length++;
    }
    if (length < 3 || length > SFX_LONGEST_MOLECULE) {
        return false;
    }
    sfx_slice end = {line.bytes + line.size - 3, 3};
    return sfx_slice_starts(end, "DNA") || sfx_slice_starts(end, "RNA") ||
           (length == 3 && sfx_slice_starts(end, "CDS"));
}

bool sfx_goes_on_in_words(sfx_slice ahead, uint64_t letters_before) {
    line_shape shape = shape_of(sfx_slice_take_line(&ahead));
    return shape.words > 1 && (letters_before + shape.block) % BLOCK != 0;
}

/* Tells a sentence from a peptide in lower case with spaces in it. */
static bool is_sentence(sfx_slice line, const line_shape *shape) {
    static const char *const words[] = {"no ",     "not ",    " of ",     " for ",
                                        "the ",    " is ",    "sequence", "error",
                                        "missing", "unknown", "available"};
    bool found = shape->others > 0 || (shape->lower > 0 && shape->lower < shape->letters);
    for (size_t i = 0; !found && shape->lower > 0 && i < SFX_COUNT_OF(words); i++) {
        found = sfx_slice_holds(line, words[i]);
    }
    return found && shape->lower > 0;
}

/* The shape of the first line that is neither blank nor a phrase; past headers too, if wanted. */
static line_shape next_sequence(sfx_slice ahead, bool past_headers) {
    while (ahead.size > 0) {
        sfx_slice line = sfx_slice_take_line(&ahead);
        line_shape shape = shape_of(line);
        bool is_header = sfx_slice_starts(line, ">");
        if (is_header ? !past_headers : shape.words > 0 && !is_phrase(&shape)) {
            return is_header ? (line_shape){0} : shape;
        }
    }
    return (line_shape){0};
}

bool sfx_starts_with_prose(sfx_slice ahead, bool follows_dna) {
    sfx_slice line = sfx_slice_take_line(&ahead);
    line_shape shape = shape_of(line);
    bool is_word = shape.letters >= SHORTEST_WORD && shape.lower + 1 >= shape.letters;
    bool is_molecule = !is_dna(&shape) && sfx_names_molecule(line);
    bool is_oligo = 4 * shape.bases >= 3 * shape.letters; /* perhaps with inosine */
    if (!is_molecule && (shape.foreign == 0 || is_oligo || (shape.words == 1 && !is_word))) {
        return false;
    }
    line_shape below = next_sequence(ahead, false);
    if (is_molecule && is_dna(&below)) {
        return true;
    }
    if (shape.words == 1) {
        /* Wrapped sequence has no line that is shorter than the next. */
        return is_dna(&below) && below.has_pyrimidine && below.letters > shape.letters;
    }
    if (sfx_is_notice(line) || (is_phrase(&shape) && is_dna(&below))) {
        return true;
    }
    line_shape later = next_sequence(ahead, true);
    return is_phrase(&shape) && is_sentence(line, &shape) && below.words == 0 &&
           (follows_dna || is_dna(&later));
}

/* A FASTA name may start as PIR's do. So a line that could be sequence is taken for that, unless it
 * is unlike the next, or shorter in a record that may end in `*`. */
sfx_line_after_header sfx_judge_description(sfx_slice ahead, bool has_pir) {
    bool sees_all = ahead.size < SFX_LOOKAHEAD;
    line_shape shape = shape_of(sfx_slice_take_line(&ahead));
    line_shape below = next_sequence(ahead, false);
    if (below.words == 0) {
        return SFX_LINE_SEQUENCE;
    }
    const uint8_t *header = memchr(ahead.bytes, '>', ahead.size);
    bool has_star = memchr(ahead.bytes, '*',
                           header == NULL ? ahead.size : (size_t)(header - ahead.bytes)) != NULL;
    bool may_have_star = has_star || (!sees_all && header == NULL && shape.bases < shape.letters);
    bool described = shape.words == 0 ? has_star
                                      : shape.others > 0 || is_phrase(&shape) ||
                                            (shape.foreign > 0 && is_dna(&below)) ||
                                            (may_have_star && shape.letters < below.letters) ||
                                            (has_star && shape.lower > 0 && below.lower == 0);
    if (described || has_pir) {
        return SFX_LINE_DESCRIPTION;
    }
    return has_star ? SFX_LINE_EITHER : SFX_LINE_SEQUENCE;
}
