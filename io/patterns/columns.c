/* Chooses a table's columns: finds the row of headings, tallies the kinds of cell below it, and
 * ranks each column as sequence and as names. */
#include "io/patterns/columns.h"

#include "io/base/memory.h"
#include "io/patterns/cleaning.h"
#include "io/patterns/directions.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

enum { LABEL_ROOM = SFX_HEADING_ROOM, SHORT_WORD = 8 };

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
    uint64_t placeholders; /* which are not among `kinds` */
    uint64_t directions;   /* cells that only say forward or reverse */
    uint64_t longest;
    char heading[LABEL_ROOM];
} column;

typedef struct {
    sfx_columns *found;
    sfx_pattern_rows *rows;
    sfx_alphabet alphabet;
    uint64_t heading_line; /* 0 for none */
    column *all;
    size_t known; /* how many of them the rows ahead have */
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
    sfx_cell_kind least_sequence =
        alphabet == SFX_ALPHABET_DNA ? SFX_CELL_MAYBE : SFX_CELL_SEQUENCE;
    return (!numbered || has_ends) && sfx_cell_kind_of(alphabet, cell) < least_sequence &&
           (sfx_has_word(cell, sequence_words) || sfx_has_word(cell, name_words));
}

bool sfx_is_plain_heading(sfx_slice cell) {
    size_t known = sfx_count_words(cell, sequence_words) + sfx_count_words(cell, name_words) +
                   sfx_count_words(cell, oligo_words) + sfx_count_words(cell, gene_words) +
                   sfx_count_words(cell, note_words);
    return known > 0 && known == sfx_count_words(cell, NULL);
}

void sfx_warn_if_backwards(const sfx_lexer *lexer, uint64_t line, sfx_slice heading) {
    const uint8_t *three = memchr(heading.bytes, '3', heading.size);
    const uint8_t *five = memchr(heading.bytes, '5', heading.size);
    if (three != NULL && five != NULL && three + 1 < five) {
        sfx_lexer_warn(
            lexer, line,
            "the heading says 3' to 5', but patterns are read from 5' to 3'; to have one "
            "turned round, put 3'- before it");
    }
}

typedef struct {
    sfx_cell_kind best; /* of its cells, other than those that are plainly headings */
    size_t as_headings; /* 0 if it is none; else 2 for each plain heading, and 1 for any other */
} row_shape;

/* In protein, headings such as "sequence" are peptides too. Beside a possible sequence, one cell
 * such as "RGD motif" makes no row of headings. */
static row_shape shape_of_row(const survey *self) {
    const sfx_cells *cells = &self->rows->cells;
    row_shape shape = {SFX_CELL_EMPTY, 0};
    bool has_heading = false;
    bool has_sequence = false;
    for (size_t i = 0; i < cells->slices.count; i++) {
        sfx_slice cell = sfx_cell(cells, i);
        sfx_cell_kind kind = sfx_cell_kind_of(self->alphabet, cell);
        bool is_heading = sfx_is_heading(self->alphabet, cell);
        bool is_plain = sfx_is_plain_heading(cell);
        bool is_oligo =
            self->alphabet == SFX_ALPHABET_DNA && kind == SFX_CELL_MAYBE && cell.size >= SHORT_WORD;
        has_heading = has_heading || is_heading;
        has_sequence = has_sequence || is_oligo ||
                       (kind == SFX_CELL_SEQUENCE && !sfx_has_word(cell, sequence_words));
        shape.best =
            kind > shape.best && !(is_plain && kind < SFX_CELL_SEQUENCE) ? kind : shape.best;
        shape.as_headings += is_plain ? 2 : is_heading;
    }
    if (!has_heading || has_sequence || (shape.best >= SFX_CELL_MAYBE && shape.as_headings < 2)) {
        shape.as_headings = 0;
    }
    return shape;
}

/* The patterns begin after the row that is most like headings, of those before the first sure
 * sequence; of equal ones a later wins only while no row may have been a pattern. Without any, they
 * begin at the first row that may have a sequence, and the row before is taken for headings. */
static void find_first_line(survey *self) {
    sfx_pattern_rows *rows = self->rows;
    uint64_t last_other = 0;
    uint64_t first_data = 0;
    size_t to_beat = 0;
    sfx_rows_rewind(rows, true);
    for (bool sure = false; !sure && sfx_rows_next_row(rows, self->found->delimiter);) {
        row_shape shape = shape_of_row(self);
        bool several = rows->cells.slices.count > 1;
        bool may_be_data = !rows->is_comment && shape.best >= SFX_CELL_MAYBE;
        bool wins_tie = first_data == 0 && !may_be_data && !rows->is_comment;
        if (shape.as_headings > 0 && shape.as_headings + wins_tie > to_beat &&
            (self->heading_line == 0 || several) && (first_data == 0 || !rows->is_comment)) {
            self->heading_line = rows->line;
            to_beat = several && !rows->is_comment ? shape.as_headings : 0;
        } else if (may_be_data) {
            first_data = first_data == 0 ? rows->line : first_data;
            sure = shape.best == SFX_CELL_SEQUENCE;
        } else if (first_data == 0 && several && !rows->is_comment) {
            last_other = rows->line;
        }
    }
    self->heading_line = self->heading_line != 0 ? self->heading_line : last_other;
    self->found->first_line = self->heading_line != 0 ? self->heading_line + 1 : first_data;
}

static void tally_columns(survey *self) {
    sfx_pattern_rows *rows = self->rows;
    sfx_rows_rewind(rows, true);
    while (sfx_rows_next_row(rows, self->found->delimiter)) {
        bool is_data = rows->line >= self->found->first_line && !rows->is_comment;
        size_t count = is_data || rows->line == self->heading_line ? rows->cells.slices.count : 0;
        self->known = sfx_max(self->known, count);
        for (size_t i = 0; i < count; i++) {
            sfx_slice cell = sfx_cell(&rows->cells, i);
            column *own = &self->all[i];
            if (is_data && sfx_is_placeholder(cell)) {
                own->placeholders++;
            } else if (is_data) {
                own->kinds[sfx_cell_kind_of(self->alphabet, cell)]++;
                own->directions +=
                    self->found->in_pairs && sfx_direction_of_cell(cell) != SFX_NO_DIRECTION;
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

static bool tells_directions(const column *own) {
    return own->directions > 1 && own->directions == filled(own);
}

/* How surely a column is of sequence; 0 if it is not. Only the surest count. */
static uint64_t sequence_rank(const survey *self, const column *own) {
    uint64_t sure = own->kinds[SFX_CELL_SEQUENCE];
    uint64_t possible = sure + own->kinds[SFX_CELL_MAYBE];
    bool headed = is_headed(own, sequence_words);
    bool dna = self->alphabet == SFX_ALPHABET_DNA;
    if (is_headed(own, name_words) || is_headed(own, note_words) || tells_directions(own)) {
        return 0;
    }
    if (headed && (possible > 0 || (own->kinds[SFX_CELL_NUMBER] == 0 && self->known <= 2))) {
        return possible == 0 ? 1 : 3;
    }
    if (2 * possible < filled(own) || possible == 0) {
        return 0;
    }
    /* Symbols of genes, such as ACTB, can be made of bases. */
    if (is_headed(own, gene_words) && !is_headed(own, oligo_words) && own->longest < SHORT_WORD) {
        return 1;
    }
    bool labelled =
        dna && own->longest > SHORT_WORD + SHORT_WORD / 2 && is_headed(own, oligo_words);
    return sure > 0 || labelled ? (dna ? 3 : 2) : 1;
}

/* The same for names. Without headings, they stand before the sequence if anything does. */
static uint64_t name_rank(const survey *self, size_t number) {
    const column *own = &self->all[number];
    bool of_oligo = is_headed(own, oligo_words) || is_headed(own, sequence_words);
    /* NA is also a gene. */
    uint64_t names = filled(own) + (number < self->found->sequences[0] ? own->placeholders : 0);
    bool is_number = own->kinds[SFX_CELL_NUMBER] == names;
    for (size_t i = 0; i < self->found->sequence_count; i++) {
        if (self->found->sequences[i] == number) {
            return 0;
        }
    }
    if (names == 0 || is_headed(own, note_words) || tells_directions(own)) {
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

/* Takes the columns that rank highest as sequence, and returns that rank. */
static uint64_t choose_sequences(survey *self) {
    sfx_columns *found = self->found;
    uint64_t best = 1;
    for (size_t i = 0; i < self->known; i++) {
        uint64_t rank = sequence_rank(self, &self->all[i]);
        found->sequence_count = rank > best ? 0 : found->sequence_count;
        best = sfx_max(best, rank);
        if (rank == best && found->sequence_count++ < SFX_MOST_SEQUENCE_COLUMNS) {
            found->sequences[found->sequence_count - 1] = i;
        }
    }
    return best;
}

/* Where each primer of a pair has a column of names, the first names the pair. */
static bool choose_name(survey *self) {
    size_t rival = SFX_NO_COLUMN;
    uint64_t best = 0;
    for (size_t i = 0; i < self->known; i++) {
        uint64_t rank = name_rank(self, i);
        rival = rank > best ? SFX_NO_COLUMN : (rank == best && rival == SFX_NO_COLUMN ? i : rival);
        self->found->name = rank > best ? i : self->found->name;
        best = sfx_max(best, rank);
    }
    return best == 0 || rival == SFX_NO_COLUMN ||
           (self->found->in_pairs && self->found->sequence_count > 1) ||
           refuse_two_names(self, self->found->name, rival);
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

/* Under `Peptide,Sequence` or `Motif,Sequence`, the first column may name the second. */
static bool first_may_be_names(const survey *self) {
    static const char *const words[] = {"sequence", "sequences", "seq", NULL};
    const sfx_columns *found = self->found;
    const column *first = &self->all[found->sequences[0]];
    return found->sequence_count == 2 && is_headed(first, sequence_words) &&
           !is_headed(first, words) && is_headed(&self->all[found->sequences[1]], words);
}

static bool guess_columns(survey *self) {
    sfx_columns *found = self->found;
    find_first_line(self);
    tally_columns(self);
    uint64_t rank = choose_sequences(self);
    if (found->sequence_count == 0 || found->sequence_count > SFX_MOST_SEQUENCE_COLUMNS) {
        uint64_t cells = 0;
        for (size_t i = 0; i < self->known; i++) {
            cells += filled(&self->all[i]);
        }
        return (cells == 0 && self->rows->at == self->rows->ahead.count) ||
               refuse(self, "no column of this table, or more than 16, looks like sequence; name "
                            "them with --columns NAME,SEQUENCE");
    }
    if (first_may_be_names(self) && self->all[found->sequences[0]].kinds[SFX_CELL_SEQUENCE] == 0) {
        found->sequences[0] = found->sequences[--found->sequence_count];
    }
    if (!choose_name(self)) {
        return false;
    }
    const column *first = &self->all[found->sequences[0]];
    const column *second = &self->all[found->sequences[found->sequence_count > 1]];
    bool is_short = first->longest < SHORT_WORD && second->longest >= 2 * first->longest &&
                    !is_headed(first, oligo_words) && !is_headed(first, sequence_words);
    if (found->sequence_count > 1 &&
        (rank == 1 ||
         (found->name == SFX_NO_COLUMN && (rank == 2 || is_short || first_may_be_names(self))))) {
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

/* Whether the table has the columns that the words of --columns stand for. */
static bool take_chosen(survey *self, const sfx_cells *words) {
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
        resolved = found->sequences[i] < self->known &&
                   (found->name == SFX_NO_COLUMN || found->name < self->known);
    }
    if (resolved && !by_heading) {
        warn_of_odd_headings(self);
    }
    return resolved;
}

/* Where no other delimiter gives a second column, spaces must be meant. */
static bool find_chosen(survey *self, const sfx_cells *words, const char *chosen) {
    bool resolved = take_chosen(self, words);
    if (!resolved && self->known == 1 && !self->rows->verbatim) {
        self->found->delimiter = ' ';
        self->all[0] = (column){0};
        resolved = take_chosen(self, words);
    }
    char problem[512];
    snprintf(problem, sizeof problem, "the table has no such columns as --columns %.300s", chosen);
    self->found->sequence_count = resolved ? self->found->sequence_count : 0;
    return resolved || self->rows->lines_ahead == 0 || refuse(self, problem);
}

/* Columns that the user has named are in the order that is meant. */
static bool choose_primers(survey *self, bool named) {
    sfx_columns *found = self->found;
    const char *headings[SFX_MOST_SEQUENCE_COLUMNS];
    for (size_t i = 0; i < found->sequence_count; i++) {
        headings[i] = self->all[found->sequences[i]].heading;
    }
    if (found->sequence_count == 1) {
        for (size_t i = self->known; i-- > 0;) {
            found->direction = tells_directions(&self->all[i]) ? i : found->direction;
        }
        const char *problem = "by its heading, the column of sequence has only one primer of each "
                              "pair; name both with --columns NAME,FORWARD,REVERSE";
        bool one_sided = sfx_direction_of_heading(headings[0]) != SFX_NO_DIRECTION;
        if (one_sided && named) {
            sfx_lexer_warn(self->rows->lexer, self->heading_line, "%s", problem);
        }
        return !one_sided || named || refuse(self, problem);
    }
    size_t chosen[2] = {0, 1};
    if (named ? found->sequence_count > 2
              : !sfx_choose_primer_columns(headings, found->sequence_count, chosen)) {
        return refuse(self, "it is not clear which two columns hold the primers; name them with "
                            "--columns NAME,FORWARD,REVERSE");
    }
    size_t reverse = found->sequences[chosen[1]];
    found->sequences[0] = found->sequences[chosen[0]];
    found->sequences[1] = reverse;
    found->sequence_count = 2;
    return true;
}

/* Keeps what reading the rows needs to know of the headings. */
static void note_headings(const survey *self) {
    sfx_columns *found = self->found;
    for (size_t i = 0; i < self->known; i++) {
        found->accounted_for[i] =
            i == found->name || is_headed(&self->all[i], name_words) ||
            (is_headed(&self->all[i], gene_words) && self->all[i].longest < SHORT_WORD);
    }
    for (size_t i = 0; i < found->sequence_count; i++) {
        const column *own = &self->all[found->sequences[i]];
        found->accounted_for[found->sequences[i]] = true;
        if (i == 0) {
            memcpy(found->heading, own->heading, sizeof found->heading);
        }
        if (self->alphabet == SFX_ALPHABET_DNA) {
            sfx_warn_if_backwards(self->rows->lexer, self->heading_line, slice_of(own->heading));
        }
    }
}

bool sfx_find_columns(sfx_columns *columns, sfx_pattern_rows *rows, sfx_alphabet alphabet,
                      const char *chosen) {
    sfx_job *job = rows->lexer->job;
    survey self = {columns, rows, alphabet,
                   .all = sfx_alloc(job, SFX_MAX_COLUMNS * sizeof(column))};
    sfx_cells words = {0};
    columns->name = columns->direction = SFX_NO_COLUMN;
    if (chosen != NULL &&
        (sfx_split_row(&words, job, slice_of(chosen), ',', false) != SFX_SPLIT_DONE ||
         words.slices.count < 2 || words.slices.count > SFX_MOST_SEQUENCE_COLUMNS + 1)) {
        sfx_record_failure(
            job, SFX_ERROR_ARGUMENT,
            "--columns takes NAME,SEQUENCE[,SEQUENCE...], as headings or as numbers from 1");
    }
    bool found =
        sfx_ok(job) && (chosen != NULL ? find_chosen(&self, &words, chosen) : guess_columns(&self));
    if (found && columns->in_pairs && columns->sequence_count > 0) {
        found = choose_primers(&self, chosen != NULL);
    }
    if (found) {
        note_headings(&self);
    }
    sfx_rows_rewind(rows, false);
    sfx_cells_free(&words, job);
    sfx_free(job, self.all);
    return found && sfx_ok(job);
}
