/* Splits a line of BED into columns, and turns it into a region of the index. */
#include "cli/input/bed.h"

#include "cli/input/lines.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t"

enum { NAME, START, END, STRAND = 5, COLUMNS };

/* A number of so many digits cannot overflow. */
enum { MOST_DIGITS = 18 };

/* A missing column is empty. */
typedef struct {
    const char *text;
    size_t length;
} column;

/* Splits at each tab, or else at each run of blanks. */
static void split_at(const char *line, bool tabs, column columns[COLUMNS]) {
    for (column *next = columns; next < columns + COLUMNS; next++) {
        line += strspn(line, tabs ? " " : BLANKS);
        *next = (column){line, strcspn(line, tabs ? "\t" : BLANKS)};
        line += next->length;
        line += *line != '\0';
        while (next->length > 0 && next->text[next->length - 1] == ' ') {
            next->length--;
        }
    }
}

static bool is_number(column number) {
    return number.length > 0 && number.length <= MOST_DIGITS &&
           strspn(number.text, "0123456789") == number.length;
}

static bool is_word(column word, const char *wanted) {
    return word.length == strlen(wanted) && memcmp(word.text, wanted, word.length) == 0;
}

/* Names may hold spaces, so those separate columns only where tabs alone give no interval. Returns
 * whether there is one. */
static bool split(const char *line, column columns[COLUMNS]) {
    split_at(line, true, columns);
    if (!is_number(columns[START]) || !is_number(columns[END])) {
        split_at(line, false, columns);
    }
    return is_number(columns[START]) && is_number(columns[END]);
}

bool cli_is_bed_heading(const char *line) {
    column columns[COLUMNS];
    if (line[0] == '#') {
        return true;
    }
    /* With an interval, it is a row of a record that has such a name. */
    return !split(line, columns) &&
           (is_word(columns[NAME], "track") || is_word(columns[NAME], "browser") ||
            (is_word(columns[NAME], "record") && is_word(columns[START], "start")));
}

bool cli_has_bed_columns(const char *line) {
    column columns[COLUMNS];
    return split(line, columns) || strchr(line, '\t') != NULL;
}

/* The parser would also take NAME:FROM, which here is no record's name. */
static bool find_record(const sfx_index *index, const char *name, sfx_typed_region *region) {
    return sfx_parse_typed_region(index, name, region, NULL) == SFX_OK &&
           strcmp(sfx_document_name(index, SFX_BY_RECORD, region->record), name) == 0;
}

sfx_status cli_read_bed_row(const sfx_index *index, char *line, sfx_typed_region *region,
                            bool *reverse, sfx_error *error) {
    column columns[COLUMNS];
    if (!split(line, columns)) {
        return cli_bad_input(error, "columns 2 and 3 of BED are a start and an end, as whole "
                                    "numbers from 0; a heading needs a # first");
    }
    uint64_t start = strtoull(columns[START].text, NULL, 10);
    uint64_t end = strtoull(columns[END].text, NULL, 10);
    if (end < start) {
        return cli_bad_input(error, "the row ends before it starts; BED gives the lower position "
                                    "first, and the reverse strand as - in column 6");
    }
    *reverse = is_word(columns[STRAND], "-");
    line[columns[NAME].length] = '\0';
    if (!find_record(index, line, region)) {
        return cli_bad_input(error, "no record is named '%.200s'; the first is '%.200s'", line,
                             sfx_document_name(index, SFX_BY_RECORD, 0));
    }
    region->from = start + 1;
    region->to = end;
    return SFX_OK;
}
