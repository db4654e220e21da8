#include "io/patterns/columns.h"

#include "io/base/memory.h"
#include "io/patterns/cleaning.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

enum { LABEL_ROOM = 48, SHORT_WORD = 8 };

static const char *const sequence_words[] = {
    "sequence", "sequences", "seq", "peptide", "peptides", "pattern", "patterns", "motif", NULL};
static const char *const name_words[] = {"name", "names", "id", "label", NULL};
static const char *const oligo_words[] = {
    "primer", "primers", "oligo",   "oligos",  "probe", "guide",   "spacer", "assay",
    "pair",   "forward", "reverse", "fwd",     "rev",   "fw",      "rv",     "f",
    "r",      "left",    "right",   "barcode", "index", "adapter", "site",   NULL};
static const char *const gene_words[] = {"gene", "target", "locus", "enzyme", "protein", NULL};
static const char *const note_words[] = {"note",        "notes",   "comment", "comments",
                                         "description", "remarks", NULL};

typedef struct {
    uint64_t kinds[SFX_CELL_KINDS];
    uint64_t longest;
    char heading[LABEL_ROOM];
} column;

typedef struct {
    sfx_columns *found;
    sfx_pattern_rows *rows;
    sfx_alphabet alphabet;
    uint64_t heading_line; /* 0 for none */
    column *all;           /* as many as `found->known` */
} survey;

static sfx_slice slice_of(const char *text) {
    return (sfx_slice){(const uint8_t *)text, strlen(text)};
}

/* A name such as seq1 has a digit, which a heading has only in 5' and 3'. PEPTIDE is a peptide. */
bool sfx_is_heading(sfx_alphabet alphabet, sfx_slice cell) {
    if (cell.size > 2 * (size_t)LABEL_ROOM) {
        return false;
    }
    bool numbered = false;
    for (size_t i = 0; i < cell.size; i++) {
        numbered = numbered || sfx_is_digit(cell.bytes[i]);
    }
    bool has_ends = sfx_slice_holds(cell, "5") && sfx_slice_holds(cell, "3") &&
                    !sfx_slice_holds(cell, "53") && !sfx_slice_holds(cell, "35");
    return (!numbered || has_ends) && sfx_cell_kind_of(alphabet, cell) != SFX_CELL_SEQUENCE &&
           (sfx_has_word(cell, sequence_words) || sfx_has_word(cell, name_words));
}

/* What the current row is. In protein, headings such as "sequence" are peptides too. */
typedef enum { ROW_OTHER, ROW_HEADINGS, ROW_MAYBE_DATA, ROW_DATA } row_kind;

static row_kind kind_of_row(const survey *self) {
    const sfx_cells *cells = &self->rows->cells;
    sfx_cell_kind best = SFX_CELL_EMPTY;
    bool has_heading = false;
    bool all_words = true;
    for (size_t i = 0; i < cells->slices.count; i++) {
        sfx_slice cell = sfx_cell(cells, i);
        sfx_cell_kind kind = sfx_cell_kind_of(self->alphabet, cell);
        best = kind > best ? kind : best;
        has_heading = has_heading || sfx_is_heading(self->alphabet, cell);
        all_words = all_words && (kind != SFX_CELL_SEQUENCE || sfx_has_word(cell, sequence_words));
    }
    if (has_heading && all_words) {
        return ROW_HEADINGS;
    }
    if (sfx_is_comment(sfx_rows_text(self->rows)) || best < SFX_CELL_MAYBE) {
        return ROW_OTHER;
    }
    return best == SFX_CELL_SEQUENCE ? ROW_DATA : ROW_MAYBE_DATA;
}

/* The patterns begin after the last row of known headings. Without one, they begin at the first row
 * that may have a sequence, and the row before is taken for headings. */
static void find_first_line(survey *self) {
    sfx_pattern_rows *rows = self->rows;
    uint64_t last_other = 0;
    uint64_t first_data = 0;
    sfx_rows_rewind(rows, true);
    for (row_kind kind = ROW_OTHER;
         kind != ROW_DATA && sfx_rows_next_row(rows, self->found->delimiter);) {
        kind = kind_of_row(self);
        if (kind == ROW_HEADINGS && (self->heading_line == 0 || rows->cells.slices.count > 1)) {
            self->heading_line = rows->line;
        } else if (kind == ROW_OTHER && first_data == 0 && rows->cells.slices.count > 1 &&
                   !sfx_is_comment(sfx_rows_text(rows))) {
            last_other = rows->line;
        }
        first_data = first_data == 0 && kind >= ROW_MAYBE_DATA ? rows->line : first_data;
    }
    self->heading_line = self->heading_line != 0 ? self->heading_line : last_other;
    self->found->first_line = self->heading_line != 0 ? self->heading_line + 1 : first_data;
}

static void tally_columns(survey *self) {
    sfx_pattern_rows *rows = self->rows;
    sfx_rows_rewind(rows, true);
    while (sfx_rows_next_row(rows, self->found->delimiter)) {
        bool is_data =
            rows->line >= self->found->first_line && !sfx_is_comment(sfx_rows_text(rows));
        size_t count = is_data || rows->line == self->heading_line ? rows->cells.slices.count : 0;
        self->found->known = sfx_max(self->found->known, count);
        for (size_t i = 0; i < count; i++) {
            sfx_slice cell = sfx_cell(&rows->cells, i);
            column *own = &self->all[i];
            if (is_data) {
                own->kinds[sfx_cell_kind_of(self->alphabet, cell)]++;
                own->longest = sfx_max(own->longest, cell.size);
            } else {
                snprintf(own->heading, sizeof own->heading, "%.*s", (int)cell.size, cell.bytes);
            }
        }
    }
}

static bool is_headed(const column *own, const char *const *words) {
    return sfx_has_word(slice_of(own->heading), words);
}

static uint64_t filled(const column *own) {
    return own->kinds[SFX_CELL_NUMBER] + own->kinds[SFX_CELL_WORDS] + own->kinds[SFX_CELL_MAYBE] +
           own->kinds[SFX_CELL_SEQUENCE];
}

/* How surely a column is of sequence; 0 if it is not. Only the surest count. */
static uint64_t sequence_rank(const survey *self, const column *own) {
    uint64_t sure = own->kinds[SFX_CELL_SEQUENCE];
    uint64_t possible = sure + own->kinds[SFX_CELL_MAYBE];
    bool headed = is_headed(own, sequence_words);
    bool dna = self->alphabet == SFX_ALPHABET_DNA;
    if (is_headed(own, name_words) || is_headed(own, note_words)) {
        return 0;
    }
    if (headed && (possible > 0 || (own->kinds[SFX_CELL_NUMBER] == 0 && self->found->known <= 2))) {
        return possible == 0 ? 1 : 3;
    }
    if (2 * possible < filled(own) || possible == 0) {
        return 0;
    }
    bool labelled =
        dna && own->longest > SHORT_WORD + SHORT_WORD / 2 && is_headed(own, oligo_words);
    return sure > 0 || labelled ? (dna ? 3 : 2) : 1;
}

/* The same for names. Without headings, they stand before the sequence if anything does. */
static uint64_t name_rank(const survey *self, size_t number) {
    const column *own = &self->all[number];
    bool of_oligo = is_headed(own, oligo_words) || is_headed(own, sequence_words);
    bool is_number = own->kinds[SFX_CELL_NUMBER] == filled(own);
    for (size_t i = 0; i < self->found->sequence_count; i++) {
        if (self->found->sequences[i] == number) {
            return 0;
        }
    }
    if (filled(own) == 0 || is_headed(own, note_words)) {
        return 0;
    }
    if (is_headed(own, name_words)) {
        bool is_name = is_headed(own, (const char *const[]){"name", "names", NULL});
        return is_headed(own, gene_words) ? 5 : 7 + 2 * (uint64_t)is_name + of_oligo;
    }
    if (is_number) {
        return number == 0;
    }
    if (of_oligo || is_headed(own, gene_words)) {
        return of_oligo ? 6 : 4;
    }
    return number < self->found->sequences[0] ? 3 : 2 * (uint64_t)(own->heading[0] == '\0');
}

/* "2 (Forward)", or "2". */
static const char *label(const survey *self, size_t number, char text[2 * LABEL_ROOM]) {
    const char *heading = self->all[number].heading;
    bool headed = heading[0] != '\0';
    snprintf(text, 2 * (size_t)LABEL_ROOM, "%zu%s%s%s", number + 1, headed ? " (" : "", heading,
             headed ? ")" : "");
    return text;
}

static bool refuse(const survey *self, const char *problem) {
    return sfx_rows_refuse(
        self->rows,
        sfx_max(self->heading_line != 0 ? self->heading_line : self->found->first_line, 1),
        problem);
}

static bool refuse_two_names(const survey *self, size_t one, size_t other) {
    char labels[2][2 * LABEL_ROOM];
    char problem[512];
    size_t sequence = self->found->sequences[0] + 1;
    snprintf(problem, sizeof problem,
             "the names could be in column %s or in column %s; choose with --columns %zu,%zu or "
             "--columns %zu,%zu",
             label(self, one, labels[0]), label(self, other, labels[1]), one + 1, sequence,
             other + 1, sequence);
    return refuse(self, problem);
}

static bool refuse_name_or_sequence(const survey *self, size_t one, size_t other) {
    char text[2 * LABEL_ROOM];
    char problem[512];
    snprintf(problem, sizeof problem,
             "column %s could hold names or sequences; choose with --columns %zu,%zu or --columns "
             "0,%zu,%zu",
             label(self, one, text), one + 1, other + 1, one + 1, other + 1);
    return refuse(self, problem);
}

/* Returns the rank that they have. */
static uint64_t choose_sequences(survey *self) {
    sfx_columns *found = self->found;
    uint64_t best = 1;
    for (size_t i = 0; i < found->known; i++) {
        uint64_t rank = sequence_rank(self, &self->all[i]);
        found->sequence_count = rank > best ? 0 : found->sequence_count;
        best = sfx_max(best, rank);
        if (rank == best && found->sequence_count++ < SFX_MOST_SEQUENCE_COLUMNS) {
            found->sequences[found->sequence_count - 1] = i;
        }
    }
    return best;
}

static bool choose_name(survey *self) {
    size_t rival = SFX_NO_COLUMN;
    uint64_t best = 0;
    for (size_t i = 0; i < self->found->known; i++) {
        uint64_t rank = name_rank(self, i);
        rival = rank > best ? SFX_NO_COLUMN : (rank == best && rival == SFX_NO_COLUMN ? i : rival);
        self->found->name = rank > best ? i : self->found->name;
        best = sfx_max(best, rank);
    }
    return best == 0 || rival == SFX_NO_COLUMN || refuse_two_names(self, self->found->name, rival);
}

/* A first row whose sequence is damaged looks like headings. */
static void warn_of_odd_headings(const survey *self) {
    const column *own = &self->all[self->found->sequences[0]];
    if (own->heading[0] != '\0' && !is_headed(own, sequence_words) &&
        !is_headed(own, oligo_words) &&
        (self->found->name == SFX_NO_COLUMN ||
         !sfx_is_heading(self->alphabet, slice_of(self->all[self->found->name].heading)))) {
        sfx_lexer_warn(self->rows->lexer, self->heading_line,
                       "taken for headings, since '%s' is no sequence", own->heading);
    }
}

static bool guess_columns(survey *self) {
    sfx_columns *found = self->found;
    find_first_line(self);
    tally_columns(self);
    uint64_t rank = choose_sequences(self);
    if (found->sequence_count == 0 || found->sequence_count > SFX_MOST_SEQUENCE_COLUMNS) {
        uint64_t cells = 0;
        for (size_t i = 0; i < found->known; i++) {
            cells += filled(&self->all[i]);
        }
        return (cells == 0 && self->rows->at == self->rows->ahead.count) ||
               refuse(self, "no column of this table, or more than 16, looks like sequence; name "
                            "them with --columns NAME,SEQUENCE");
    }
    if (!choose_name(self)) {
        return false;
    }
    const column *first = &self->all[found->sequences[0]];
    const column *second = &self->all[found->sequences[found->sequence_count > 1]];
    bool is_short = first->longest < SHORT_WORD && second->longest >= 2 * first->longest &&
                    !is_headed(first, oligo_words) && !is_headed(first, sequence_words);
    if (found->sequence_count > 1 &&
        (rank == 1 || (found->name == SFX_NO_COLUMN && (rank == 2 || is_short)))) {
        return refuse_name_or_sequence(self, found->sequences[0], found->sequences[1]);
    }
    warn_of_odd_headings(self);
    return true;
}

/* The number from 0 that a word of --columns stands for, by the current row's cells; SFX_NO_COLUMN
 * for 0, and SFX_MAX_COLUMNS if there is none. */
static size_t resolve(const survey *self, sfx_slice word, bool *by_heading) {
    char text[LABEL_ROOM];
    char *end;
    snprintf(text, sizeof text, "%.*s", (int)word.size, word.bytes);
    uint64_t number = strtoull(text, &end, 10);
    if (*end == '\0' && (word.size == 0 || sfx_is_digit(text[0]))) {
        return number == 0 ? SFX_NO_COLUMN : sfx_min(number - 1, SFX_MAX_COLUMNS);
    }
    *by_heading = true;
    for (size_t i = 0; i < self->rows->cells.slices.count; i++) {
        sfx_slice cell = sfx_cell(&self->rows->cells, i);
        bool marked = i == 0 && cell.size > word.size && cell.bytes[0] == '#';
        cell = marked ? sfx_trim((sfx_slice){cell.bytes + 1, cell.size - 1}) : cell;
        if (cell.size == word.size &&
            strncasecmp((const char *)cell.bytes, (const char *)word.bytes, word.size) == 0) {
            return i;
        }
    }
    return SFX_MAX_COLUMNS;
}

/* Whether all the words stand for columns of the current row. */
static bool resolve_all(survey *self, const sfx_cells *words, bool *by_heading) {
    sfx_columns *found = self->found;
    found->name = resolve(self, sfx_cell(words, 0), by_heading);
    found->sequence_count = words->slices.count - 1;
    bool all = found->name == SFX_NO_COLUMN || found->name < SFX_MAX_COLUMNS;
    for (size_t i = 0; i < found->sequence_count; i++) {
        found->sequences[i] = resolve(self, sfx_cell(words, i + 1), by_heading);
        all = all && found->sequences[i] < SFX_MAX_COLUMNS;
    }
    return all;
}

static bool take_chosen(survey *self, const sfx_cells *words, const char *chosen) {
    sfx_columns *found = self->found;
    sfx_pattern_rows *rows = self->rows;
    bool by_heading = false;
    bool resolved = false;
    sfx_rows_rewind(rows, true);
    while (!resolved && sfx_rows_next_row(rows, found->delimiter)) {
        resolved = resolve_all(self, words, &by_heading);
    }
    self->heading_line = by_heading && resolved ? rows->line : 0;
    found->first_line = self->heading_line + 1;
    if (resolved && !by_heading && !rows->verbatim) {
        find_first_line(self);
    }
    tally_columns(self);
    for (size_t i = 0; resolved && i < found->sequence_count; i++) {
        resolved = found->sequences[i] < found->known &&
                   (found->name == SFX_NO_COLUMN || found->name < found->known);
    }
    if (resolved && !by_heading) {
        warn_of_odd_headings(self);
    }
    found->known = SFX_MAX_COLUMNS;
    char problem[512];
    snprintf(problem, sizeof problem, "the table has no such columns as --columns %.300s", chosen);
    return resolved || rows->lines_ahead == 0 || refuse(self, problem);
}

bool sfx_find_columns(sfx_columns *columns, sfx_pattern_rows *rows, sfx_alphabet alphabet,
                      const char *chosen) {
    sfx_job *job = rows->lexer->job;
    survey self = {columns, rows, alphabet,
                   .all = sfx_alloc(job, SFX_MAX_COLUMNS * sizeof(column))};
    sfx_cells words = {0};
    columns->name = SFX_NO_COLUMN;
    if (chosen != NULL &&
        (sfx_split_row(&words, job, slice_of(chosen), ',', false) != SFX_SPLIT_DONE ||
         words.slices.count < 2 || words.slices.count > SFX_MOST_SEQUENCE_COLUMNS + 1)) {
        sfx_record_failure(
            job, SFX_ERROR_ARGUMENT,
            "--columns takes NAME,SEQUENCE[,SEQUENCE...], as headings or as numbers from 1");
    }
    bool found =
        sfx_ok(job) && (chosen != NULL ? take_chosen(&self, &words, chosen) : guess_columns(&self));
    sfx_rows_rewind(rows, false);
    sfx_cells_free(&words, job);
    sfx_free(job, self.all);
    return found && sfx_ok(job);
}
