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
    bool in_blocks; /* all words but the last have one length */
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

static bool is_notice(sfx_slice line) {
    static const char *const notices[] = {"sequence unavailable", "not available", " is annotated",
                                          "no sequence", "query error"};
    bool found = false;
    for (size_t i = 0; !found && i < SFX_COUNT_OF(notices); i++) {
        found = sfx_slice_holds(line, notices[i]);
    }
    return found;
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
    if (shape.foreign == 0 || (shape.words == 1 && !is_word)) {
        return false;
    }
    line_shape below = next_sequence(ahead, false);
    if (shape.words == 1) {
        /* Wrapped sequence has no line that is shorter than the next. */
        return is_dna(&below) && below.letters > shape.letters;
    }
    if (is_notice(line) || (is_phrase(&shape) && is_dna(&below))) {
        return true;
    }
    line_shape later = next_sequence(ahead, true);
    return is_phrase(&shape) && shape.lower > 0 && below.words == 0 &&
           (follows_dna || is_dna(&later));
}

/* A FASTA name may start as PIR's do. So a line that could be sequence is taken for that, unless it
 * is shorter than the next or unlike it. */
bool sfx_starts_with_description(sfx_slice ahead) {
    line_shape shape = shape_of(sfx_slice_take_line(&ahead));
    line_shape below = next_sequence(ahead, false);
    if (below.words == 0) {
        return false;
    }
    bool could_be_sequence = shape.others == 0 && !is_phrase(&shape) && shape.words > 0;
    if (!could_be_sequence) {
        return shape.words > 0 || memchr(ahead.bytes, '*', ahead.size) != NULL;
    }
    return (shape.foreign > 0 && is_dna(&below)) || shape.letters < below.letters;
}
