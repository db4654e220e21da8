/* Reads a pattern file by lines, and keeps the first ones so that they can be read again. */
#include "io/patterns/rows.h"

#include "io/patterns/cleaning.h"

/* Enough for any title, and to tell the columns by. */
enum { MOST_LINES_AHEAD = 200, MOST_BYTES_AHEAD = 1 << 18 };

/* Appends the lexer's next line to a list. */
static bool take_line(sfx_pattern_rows *rows, sfx_list *list, uint64_t most) {
    sfx_lexer *lexer = rows->lexer;
    if (!rows->verbatim) {
        sfx_lexer_skip_mark(lexer);
    }
    if (sfx_lexer_peek(lexer) == SFX_END || !sfx_lexer_take_line(lexer, list, most)) {
        return false;
    }
    sfx_lexer_next_line(lexer);
    return true;
}

bool sfx_rows_look_further(sfx_pattern_rows *rows, sfx_slice *line) {
    size_t start = rows->ahead.count;
    if (rows->lines_ahead == MOST_LINES_AHEAD || start >= MOST_BYTES_AHEAD ||
        !take_line(rows, &rows->ahead, start + SFX_MAX_PATTERN_LINE)) {
        rows->ahead.count = start; /* without a line that failed half-way */
        return false;
    }
    *line = (sfx_slice){(const uint8_t *)rows->ahead.items + start, rows->ahead.count - start};
    ((uint8_t *)rows->ahead.items)[rows->ahead.count++] = '\n';
    rows->lines_ahead++;
    return true;
}

void sfx_rows_rewind(sfx_pattern_rows *rows, bool bounded) {
    rows->at = rows->lines_read = 0;
    rows->bounded = bounded;
}

/* Appends the next line to `text`, with a 0 after it. */
static bool append_line(sfx_pattern_rows *rows, uint64_t most) {
    rows->lines_read++;
    if (rows->at == rows->ahead.count) {
        return !rows->bounded && take_line(rows, &rows->text, most);
    }
    const uint8_t *start = (const uint8_t *)rows->ahead.items + rows->at;
    size_t size =
        (size_t)((const uint8_t *)memchr(start, '\n', rows->ahead.count - rows->at) - start);
    uint8_t *room = sfx_list_room(&rows->text, rows->lexer->job, size + 1, 1);
    if (room != NULL) {
        memcpy(room, start, size);
        room[size] = '\0';
        rows->text.count += size;
        rows->at += size + 1;
    }
    return room != NULL;
}

static bool start_row(sfx_pattern_rows *rows, uint64_t most) {
    rows->text.count = 0;
    rows->line = rows->first_line + rows->lines_read;
    return append_line(rows, most);
}

bool sfx_rows_next_line(sfx_pattern_rows *rows) {
    return start_row(rows, SFX_MAX_PATTERN_LINE);
}

/* Appends lines up to one that has a quote. */
static bool continue_cell(sfx_pattern_rows *rows) {
    for (size_t start = rows->text.count; rows->text.count < SFX_MAX_ROW;
         start = rows->text.count) {
        ((uint8_t *)rows->text.items)[rows->text.count++] = '\n';
        if (!append_line(rows, 2 * SFX_MAX_ROW)) {
            return false;
        }
        if (memchr((const uint8_t *)rows->text.items + start, '"', rows->text.count - start) !=
            NULL) {
            return true;
        }
    }
    return false;
}

bool sfx_rows_next_row(sfx_pattern_rows *rows, char delimiter) {
    /* Each look at a row reads all of it, so this keeps the time linear. */
    enum { MOST_LOOKS = 64 };
    static const char *const problems[] = {
        [SFX_SPLIT_OPEN] = "a quote opens a cell here, and nothing closes it",
        [SFX_SPLIT_TOO_WIDE] = "the row has more columns than the limit of 16384",
        [SFX_SPLIT_TOO_LONG] = "the row is longer than the limit of 4M, or a cell than that of 1M",
        [SFX_SPLIT_FAILED] = ""};
    if (!start_row(rows, SFX_MAX_ROW)) {
        return false;
    }
    sfx_slice text = sfx_trim(sfx_rows_text(rows));
    bool is_comment = rows->is_comment =
        !rows->verbatim &&
        (sfx_is_comment(text) || (delimiter != ';' && sfx_slice_starts(text, ";")));
    sfx_split_result result;
    size_t looks = 0;
    do {
        result = rows->text.count > SFX_MAX_ROW
                     ? SFX_SPLIT_TOO_LONG
                     : sfx_split_row(&rows->cells, rows->lexer->job, sfx_rows_text(rows), delimiter,
                                     rows->verbatim);
    } while (result == SFX_SPLIT_OPEN && !is_comment && ++looks < MOST_LOOKS &&
             continue_cell(rows));
    if (result != SFX_SPLIT_DONE && (is_comment || (rows->bounded && result == SFX_SPLIT_OPEN))) {
        return sfx_ok(rows->lexer->job);
    }
    return result == SFX_SPLIT_DONE || sfx_rows_refuse(rows, rows->line, problems[result]);
}

bool sfx_rows_are_ready(const sfx_pattern_rows *rows) {
    return rows->at < rows->ahead.count || sfx_lexer_is_ready(rows->lexer);
}

bool sfx_rows_refuse(const sfx_pattern_rows *rows, uint64_t line, const char *problem) {
    rows->lexer->line = line;
    return sfx_lexer_refuse(rows->lexer, "%s", problem);
}

void sfx_rows_free(sfx_pattern_rows *rows) {
    if (rows->lexer != NULL) {
        sfx_list_free(&rows->ahead, rows->lexer->job);
        sfx_list_free(&rows->text, rows->lexer->job);
        sfx_cells_free(&rows->cells, rows->lexer->job);
    }
}

bool sfx_is_comment(sfx_slice line) {
    line = sfx_trim(line);
    return (line.size > 0 && line.bytes[0] == '#' &&
            (line.size == 1 || !sfx_is_digit(line.bytes[1]))) ||
           (line.size == 2 && memcmp(line.bytes, "--", 2) == 0);
}
