#include "io/patterns/delimiter.h"

#include "io/patterns/cleaning.h"
#include "io/sequence/alphabet.h"

/* Of equally good ones, the first counts. */
static const char delimiters[] = "\t;,| ";

static bool is_skipped(sfx_slice line) {
    return sfx_trim(line).size == 0 || sfx_is_comment(line);
}

/* A title may be made of such letters too, but has one capital. */
static bool is_plain_pattern(sfx_alphabet alphabet, sfx_slice line) {
    size_t lower = 0;
    line = sfx_trim(line);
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

/* The rows ahead that fit a delimiter. Those that start with `;` may be a list's comments, so they
 * count for half. */
static uint64_t score_of(sfx_pattern_rows *rows, sfx_alphabet alphabet, char delimiter) {
    uint64_t score = 0;
    sfx_rows_rewind(rows, true);
    while (delimiter == ' ' ? sfx_rows_next_line(rows) : sfx_rows_next_row(rows, delimiter)) {
        sfx_slice line = sfx_rows_text(rows);
        if (!is_skipped(line) &&
            (delimiter != ' ' ||
             (line.size <= SFX_MAX_CELL &&
              sfx_split_row(&rows->cells, rows->lexer->job, line, ' ', false) == SFX_SPLIT_DONE)) &&
            is_row(alphabet, line, &rows->cells, delimiter)) {
            score += *sfx_trim(line).bytes == ';' ? 1 : 2;
        }
    }
    return score;
}

/* The lines ahead that are a sequence as they stand, counted likewise. */
static uint64_t score_as_list(sfx_pattern_rows *rows, sfx_alphabet alphabet) {
    uint64_t score = 0;
    sfx_rows_rewind(rows, true);
    while (sfx_rows_next_line(rows)) {
        sfx_slice line = sfx_trim(sfx_rows_text(rows));
        score += line.size > 0 && memchr(line.bytes, '\t', line.size) == NULL &&
                         is_plain_pattern(alphabet, line)
                     ? 2
                     : 0;
    }
    return score;
}

char sfx_find_delimiter(sfx_pattern_rows *rows, sfx_alphabet alphabet, bool is_table) {
    sfx_slice line = {0};
    bool more;
    while ((more = sfx_rows_look_further(rows, &line)) && is_skipped(line)) {
    }
    bool is_list = !is_table && (!more || is_plain_pattern(alphabet, line));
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
            rows->cells.slices.count > 1 && is_row(alphabet, line, &rows->cells, *delimiter)) {
            return true;
        }
    }
    return false;
}
