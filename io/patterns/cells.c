/* Splits a row by the quoting rules of CSV, and judges a cell by counting its kinds of letter. */
#include "io/patterns/cells.h"

#include "io/patterns/cleaning.h"
#include "io/sequence/alphabet.h"

/* Gene names such as cat, gyrA and ACTA are made of nucleotide codes, but are short. */
enum { JUDGED_BYTES = 256, SHORTEST_SITE = 4, LONGEST_NAME = 7, SHORTEST_PEPTIDE = 5 };

/* Copies a cell that starts with a quote, up to the closing one. Within it, two stand for one. */
static bool take_quoted(sfx_slice *row, uint8_t **out) {
    for (size_t i = 1; i < row->size; i++) {
        if (row->bytes[i] == '"' && (++i == row->size || row->bytes[i] != '"')) {
            *row = (sfx_slice){row->bytes + i, row->size - i};
            return true;
        }
        *(*out)++ = row->bytes[i];
    }
    return false;
}

/* Takes a cell and its delimiter off the row. False if its quote is not closed. */
static bool take_cell(sfx_slice *row, char delimiter, bool verbatim, uint8_t **out) {
    while (!verbatim && row->size > 0 && *row->bytes == ' ') {
        *row = (sfx_slice){row->bytes + 1, row->size - 1};
    }
    if (row->size > 0 && *row->bytes == '"' && !take_quoted(row, out)) {
        return false;
    }
    const uint8_t *end = memchr(row->bytes, delimiter, row->size);
    size_t size = end == NULL ? row->size : (size_t)(end - row->bytes);
    memcpy(*out, row->bytes, size);
    *out += size;
    size += end != NULL;
    *row = (sfx_slice){row->bytes + size, row->size - size};
    return true;
}

sfx_split_result sfx_split_row(sfx_cells *cells, sfx_job *job, sfx_slice row, char delimiter,
                               bool verbatim) {
    cells->slices.count = 0;
    uint8_t *out = sfx_list_room(&cells->bytes, job, row.size + 1, 1);
    size_t used = 0;
    while (row.size > 0) {
        sfx_slice cell = {out, 0};
        if (out == NULL || !take_cell(&row, delimiter, verbatim, &out)) {
            return out == NULL ? SFX_SPLIT_FAILED : SFX_SPLIT_OPEN;
        }
        cell.size = (size_t)(out - cell.bytes);
        if (cell.size > SFX_MAX_CELL || cells->slices.count == SFX_MAX_COLUMNS) {
            return cell.size > SFX_MAX_CELL ? SFX_SPLIT_TOO_LONG : SFX_SPLIT_TOO_WIDE;
        }
        cell = verbatim ? cell : sfx_trim(cell);
        if (!sfx_list_add(&cells->slices, job, &cell, sizeof cell)) {
            return SFX_SPLIT_FAILED;
        }
        used = cell.size > 0 ? cells->slices.count : used;
    }
    cells->slices.count = used;
    return SFX_SPLIT_DONE;
}

void sfx_cells_free(sfx_cells *cells, sfx_job *job) {
    sfx_list_free(&cells->slices, job);
    sfx_list_free(&cells->bytes, job);
}

typedef struct {
    size_t length, letters, lower, digits, bases, codes;
    size_t longest_run; /* of bases, or else of capitals */
} tally;

static tally tally_of(bool dna, const char *text, size_t length) {
    tally sum = {.length = length};
    for (size_t i = 0, run = 0; i < length; i++) {
        uint8_t byte = (uint8_t)text[i];
        bool is_base = sfx_is_one_of(byte, SFX_BASE_LETTERS "N");
        sum.letters += sfx_is_alphabetic(byte);
        sum.lower += byte != sfx_upper_case(byte);
        sum.digits += sfx_is_digit(byte) || sfx_is_one_of(byte, ".,-+%");
        sum.bases += is_base;
        sum.codes += sfx_is_one_of(byte, SFX_NUCLEOTIDE_CODES "I");
        run = (dna ? is_base : (uint8_t)(byte - 'A') < 26) ? run + 1 : 0;
        sum.longest_run = sfx_max(sum.longest_run, run);
    }
    return sum;
}

static sfx_cell_kind kind_in_dna(const tally *sum) {
    bool one_case = sum->lower == 0 || sum->lower == sum->length;
    if (sum->codes < sum->length) {
        bool labelled = sum->longest_run > LONGEST_NAME ||
                        (sum->longest_run >= SHORTEST_SITE && sum->bases > LONGEST_NAME &&
                         3 * sum->bases >= 2 * sum->letters);
        return labelled ? SFX_CELL_MAYBE : SFX_CELL_WORDS;
    }
    if (sum->length > LONGEST_NAME) {
        return 2 * sum->bases >= sum->length || (one_case && sum->length > 2 * (size_t)LONGEST_NAME)
                   ? SFX_CELL_SEQUENCE
                   : SFX_CELL_MAYBE;
    }
    if (!one_case || 2 * sum->bases < sum->length) {
        return SFX_CELL_WORDS;
    }
    return sum->length >= SHORTEST_SITE && 3 * sum->bases >= 2 * sum->length ? SFX_CELL_SEQUENCE
                                                                             : SFX_CELL_MAYBE;
}

/* Any word is a peptide, so only capitals are taken for one without doubt. */
static sfx_cell_kind kind_in_protein(const tally *sum, bool spaced) {
    if (sum->letters < sum->length) {
        return sum->longest_run > SHORTEST_PEPTIDE && sum->lower < sum->longest_run &&
                       sum->length - sum->letters > sum->digits
                   ? SFX_CELL_MAYBE
                   : SFX_CELL_WORDS;
    }
    if (sum->lower == 0) {
        return sum->length >= SHORTEST_PEPTIDE ? SFX_CELL_SEQUENCE : SFX_CELL_MAYBE;
    }
    return sum->lower == sum->length && !spaced ? SFX_CELL_MAYBE : SFX_CELL_WORDS;
}

sfx_cell_kind sfx_cell_kind_of(sfx_alphabet alphabet, sfx_slice cell) {
    char text[JUDGED_BYTES + 1];
    bool dna = alphabet == SFX_ALPHABET_DNA;
    cell = sfx_trim(cell);
    cell.size = sfx_min(cell.size, JUDGED_BYTES);
    tally sum = tally_of(dna, text, sfx_clean_pattern(alphabet, cell, text));
    if (sum.digits == sum.length) {
        return sum.length == 0 ? SFX_CELL_EMPTY : SFX_CELL_NUMBER;
    }
    return dna ? kind_in_dna(&sum)
               : kind_in_protein(&sum, memchr(cell.bytes, ' ', cell.size) != NULL);
}

bool sfx_is_placeholder(sfx_slice cell) {
    static const char *const placeholders[] = {"-",    "--",  "---",  "\u2013", "\u2014",
                                               ".",    "?",   "NA",   "N/A",    "#N/A",
                                               "N.A.", "NaN", "none", "null",   "TBD"};
    bool found = false;
    for (size_t i = 0; !found && cell.size <= strlen("none") && i < SFX_COUNT_OF(placeholders);
         i++) {
        found = strlen(placeholders[i]) == cell.size && sfx_slice_starts(cell, placeholders[i]);
    }
    return found;
}

/* A capital after lower case starts a word too, as in PrimerName. */
size_t sfx_count_words(sfx_slice text, const char *const *words) {
    size_t count = 0;
    for (size_t at = 0, end; at < text.size; at = sfx_max(end, at + 1)) {
        for (end = at; end < text.size && sfx_is_alphabetic(text.bytes[end]) &&
                       !(end > at && text.bytes[end] < 'a' && text.bytes[end - 1] >= 'a');
             end++) {
        }
        sfx_slice word = {text.bytes + at, end - at};
        count += words == NULL && word.size > 0;
        for (const char *const *known = words; known != NULL && *known != NULL; known++) {
            count += strlen(*known) == word.size && sfx_slice_starts(word, *known);
        }
    }
    return count;
}
