/* Tries each delimiter on a pattern file's first lines, and takes the one that most fit. */
#include "io/patterns/delimiter.h"

#include "io/patterns/cleaning.h"
#include "io/patterns/columns.h"
#include "io/sequence/alphabet.h"

/* Of equally good ones, the first counts. */
static const char delimiters[] = "\t;,| ";

static bool is_skipped(sfx_slice line) {
    return sfx_trim(line).size == 0 || sfx_is_comment(line);
}

static bool holds(sfx_slice line, char byte) {
    return memchr(line.bytes, byte, line.size) != NULL;
}

/* In a name such as `ACTB #2`, a number follows. */
sfx_slice sfx_without_comment(sfx_alphabet alphabet, sfx_slice line) {
    const uint8_t *mark = memmem(line.bytes, line.size, " #", 2);
    if (mark == NULL) {
        return line;
    }
    sfx_slice before = {line.bytes, (size_t)(mark - line.bytes)};
    sfx_slice after = sfx_trim((sfx_slice){mark + 2, line.size - before.size - 2});
    return !holds(before, '\t') && sfx_cell_kind_of(alphabet, before) == SFX_CELL_SEQUENCE &&
                   (after.size == 0 || sfx_is_alphabetic(*after.bytes))
               ? sfx_trim(before)
               : line;
}

/* A title may be made of such letters too, but has one capital. */
static bool is_plain_pattern(sfx_alphabet alphabet, sfx_slice line) {
    size_t lower = 0;
    line = sfx_trim(sfx_without_comment(alphabet, line));
    for (size_t i = 0; i < line.size; i++) {
        uint8_t byte = line.bytes[i];
        lower += byte != sfx_upper_case(byte);
        if (alphabet == SFX_ALPHABET_DNA ? !sfx_is_one_of(byte, SFX_NUCLEOTIDE_CODES)
                                         : !sfx_is_alphabetic(byte)) {
            return false;
        }
    }
    return line.size == 1 || lower + 1 != line.size || line.bytes[0] >= 'a';
}

/* Spaces also set an oligo in groups, so they separate cells only beside a word that is no
 * sequence, and where the whole line is none. */
static bool is_split_by_spaces(sfx_alphabet alphabet, sfx_slice line, const uint64_t *kinds,
                               const sfx_cells *cells) {
    sfx_slice first = sfx_cell(cells, 0);
    sfx_slice last = sfx_cell(cells, cells->slices.count - 1);
    sfx_cell_kind first_kind = sfx_cell_kind_of(alphabet, first);
    bool other_case = (first.bytes[0] >= 'a') != (last.bytes[0] >= 'a');
    bool is_name = first_kind == SFX_CELL_WORDS && first.size > 2 && first.size < last.size &&
                   sfx_is_alphabetic(first.bytes[0]);
    if (kinds[SFX_CELL_SEQUENCE] == 0 || alphabet == SFX_ALPHABET_LETTERS) {
        return false;
    }
    return sfx_cell_kind_of(alphabet, line) != SFX_CELL_SEQUENCE
               ? kinds[SFX_CELL_WORDS] + kinds[SFX_CELL_NUMBER] > 0 || other_case
               : is_name && other_case;
}

/* Whether the cells are several, or one among delimiters, and have a sequence. */
static bool is_row(sfx_alphabet alphabet, sfx_slice line, const sfx_cells *cells, char delimiter) {
    uint64_t kinds[SFX_CELL_KINDS] = {0};
    for (size_t column = 0; column < cells->slices.count; column++) {
        kinds[sfx_cell_kind_of(alphabet, sfx_cell(cells, column))]++;
    }
    bool several = cells->slices.count - kinds[SFX_CELL_EMPTY] > 1;
    if (delimiter == ' ') {
        return several && is_split_by_spaces(alphabet, line, kinds, cells);
    }
    bool delimited =
        several || (delimiter != '\t' && memchr(line.bytes, delimiter, line.size) != NULL);
    return delimited && kinds[SFX_CELL_SEQUENCE] + kinds[SFX_CELL_MAYBE] > 0;
}

/* Whether cells may be one pattern in groups, such as codons or words: none is a heading, and none
 * is surely a name or a whole sequence. */
static bool are_groups(sfx_alphabet alphabet, const sfx_cells *cells) {
    bool any_word = alphabet == SFX_ALPHABET_LETTERS;
    for (size_t column = 0; column < cells->slices.count; column++) {
        sfx_slice cell = sfx_cell(cells, column);
        for (size_t i = 0; i < cell.size; i++) {
            if (!sfx_is_alphabetic(cell.bytes[i]) &&
                !(any_word && sfx_is_one_of(cell.bytes[i], " *-."))) {
                return false;
            }
        }
        if (sfx_is_plain_heading(cell) ||
            (!any_word && cell.size > 0 && sfx_cell_kind_of(alphabet, cell) != SFX_CELL_MAYBE)) {
            return false;
        }
    }
    return true;
}

/* Moves to the next row ahead that is not blank or a `#` comment, and splits it. */
static bool next_candidate(sfx_pattern_rows *rows, char delimiter) {
    while (delimiter == ' ' ? sfx_rows_next_line(rows) : sfx_rows_next_row(rows, delimiter)) {
        sfx_slice line = sfx_rows_text(rows);
        if (!is_skipped(line) &&
            (delimiter != ' ' ||
             (line.size <= SFX_MAX_CELL &&
              sfx_split_row(&rows->cells, rows->lexer->job, line, ' ', false) == SFX_SPLIT_DONE))) {
            return true;
        }
    }
    return false;
}

/* How many rows ahead fit a delimiter. Lines that start with `;` are comments, unless every line
 * has a `;` and some have one between two cells. Tabs that only set patterns in groups count for
 * nothing. */
static uint64_t score_of(sfx_pattern_rows *rows, sfx_alphabet alphabet, char delimiter) {
    uint64_t fitting = 0;
    uint64_t commented = 0;
    bool all_have_it = true;
    bool separates = false;
    bool only_groups = delimiter == '\t';
    sfx_rows_rewind(rows, true);
    while (next_candidate(rows, delimiter)) {
        sfx_slice line = sfx_trim(sfx_rows_text(rows));
        bool marked = *line.bytes == ';';
        bool fits = sfx_without_comment(alphabet, line).size == line.size &&
                    is_row(alphabet, line, &rows->cells, delimiter);
        fitting += fits && !marked;
        commented += fits && marked && delimiter == ';';
        all_have_it = all_have_it && holds(line, delimiter);
        separates = separates || !marked || rows->cells.slices.count > 2;
        only_groups =
            only_groups && (marked || !holds(line, '\t') || are_groups(alphabet, &rows->cells));
    }
    return only_groups ? 0 : fitting + (all_have_it && separates ? commented : 0);
}

/* How many lines ahead are a sequence as they stand. */
static uint64_t score_as_list(sfx_pattern_rows *rows, sfx_alphabet alphabet) {
    uint64_t score = 0;
    sfx_rows_rewind(rows, true);
    while (sfx_rows_next_line(rows)) {
        sfx_slice line = sfx_trim(sfx_rows_text(rows));
        score += line.size > 0 && is_plain_pattern(alphabet, line);
    }
    return score;
}

char sfx_find_delimiter(sfx_pattern_rows *rows, sfx_alphabet alphabet, bool is_table) {
    sfx_slice line = {0};
    bool more;
    while ((more = sfx_rows_look_further(rows, &line)) && is_skipped(line)) {
    }
    bool is_list = !is_table && more && is_plain_pattern(alphabet, line);
    while (!is_list && sfx_rows_look_further(rows, &line)) {
    }
    char best = is_table ? '\t' : 0;
    uint64_t to_beat = is_table || is_list ? 0 : sfx_max(score_as_list(rows, alphabet), 1) - 1;
    for (const char *delimiter = delimiters; !is_list && *delimiter != '\0'; delimiter++) {
        if (rows->ahead.count == 0 ||
            memchr(rows->ahead.items, *delimiter, rows->ahead.count) == NULL) {
            continue;
        }
        /* A table that the user has named needs no cell that looks like sequence. */
        uint64_t score = score_of(rows, alphabet, *delimiter);
        score = is_table && *delimiter != ' ' ? score + 1 : score;
        if (score > to_beat) {
            best = *delimiter;
            to_beat = score;
        }
    }
    sfx_rows_rewind(rows, false);
    return best;
}

bool sfx_looks_like_row(sfx_pattern_rows *rows, sfx_alphabet alphabet, sfx_slice line) {
    for (const char *delimiter = delimiters; *delimiter != '\0'; delimiter++) {
        if (line.size <= SFX_MAX_CELL && memchr(line.bytes, *delimiter, line.size) != NULL &&
            sfx_split_row(&rows->cells, rows->lexer->job, line, *delimiter, false) ==
                SFX_SPLIT_DONE &&
            rows->cells.slices.count > 1 && is_row(alphabet, line, &rows->cells, *delimiter) &&
            !(*delimiter == '\t' && are_groups(alphabet, &rows->cells))) {
            return true;
        }
    }
    return false;
}
