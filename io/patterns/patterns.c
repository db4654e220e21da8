/* The one reader of patterns. Each form of file gives a name and some text, which is then cleaned
 * and checked as a typed pattern is. */
#include "suffice/patterns.h"

#include "io/base/folder.h"
#include "io/base/memory.h"
#include "io/patterns/cleaning.h"
#include "io/patterns/columns.h"
#include "io/patterns/delimiter.h"
#include "io/patterns/pairs.h"
#include "io/patterns/unmatchable.h"
#include "io/sequence/reader.h"
#include "io/sequence/sniff.h"

#include <stdio.h>

#define KNOWN_FLAGS (SFX_PATTERNS_DEGENERATE | SFX_PATTERNS_NO_HINTS | SFX_PATTERNS_PAIRS)

enum { LEAST_ROOM = 1 << 12, NUMBER_ROOM = 24, MOST_WARNINGS = 5, SHORTEST_PRIMER = 12 };

/* The groups that sequence is written in. */
enum { CODON = 3, BLOCK = 10 };

/* What is warned of, a few times each. */
enum { NO_SEQUENCE, UNUSED_SEQUENCE, JOINED, CAUSES };

struct sfx_patterns {
    sfx_job job;
    sfx_patterns_options options;
    bool verbatim; /* for a raw text, every byte of a line counts */
    const char *const *typed;
    size_t typed_left;
    sfx_unmatchable unmatchable;

    sfx_reader reader;
    bool (*read_next)(sfx_patterns *self); /* NULL without a file */
    sfx_pattern_rows rows;
    sfx_columns columns;
    size_t columns_left; /* of sequence, in the current row */
    uint64_t from_file;
    uint64_t warnings[CAUSES];
    bool ended;
    bool in_pairs;
    bool is_all_read; /* into `pairs` */
    sfx_pairs pairs;

    sfx_sequence current;
    sfx_list letters;
    sfx_list name;
};

/* No row of a sheet of primers is passed over in silence. */
static bool warns(sfx_patterns *self, size_t cause) {
    return ++self->warnings[cause] <= MOST_WARNINGS || self->in_pairs;
}

/* Makes the current pattern of some text, which ends in a 0 and may be `letters` itself. Without a
 * name, it is named by its letters. */
static bool set_pattern(sfx_patterns *self, const char *name, sfx_slice text, uint64_t line) {
    bool plain = sfx_is_ready_to_search(&self->unmatchable, text);
    if (!plain) {
        char *out = text.bytes == self->letters.items
                        ? self->letters.items
                        : sfx_list_room(&self->letters, &self->job, text.size + 1, 1);
        if (out == NULL) {
            return false;
        }
        text =
            (sfx_slice){(const uint8_t *)out, sfx_clean_pattern(self->options.alphabet, text, out)};
    }
    const char *letters = (const char *)text.bytes;
    self->current = (sfx_sequence){.name = name != NULL ? name : letters,
                                   .letters = letters,
                                   .length = text.size,
                                   .line = line};
    if (!plain) {
        sfx_warn_if_unmatchable(&self->unmatchable, self->current.name, text,
                                line == 0 ? NULL : &self->reader.lexer, line);
    }
    return sfx_ok(&self->job);
}

/* Copies text into a list, with room for a number after it. NULL on failure. */
static char *copy_into(sfx_patterns *self, sfx_list *list, sfx_slice text) {
    char *room = sfx_list_room(list, &self->job, text.size + NUMBER_ROOM, 1);
    if (room != NULL) {
        memcpy(room, text.bytes, text.size);
        room[text.size] = '\0';
    }
    return room;
}

static bool read_record(sfx_patterns *self) {
    sfx_reader *reader = &self->reader;
    sfx_list *letters = &self->letters;
    uint8_t *room = NULL;
    for (bool found = sfx_reader_next(reader);
         found && (room = sfx_list_room(letters, &self->job, LEAST_ROOM, 1)) != NULL;
         found = reader->in_record && sfx_ok(&self->job)) {
        size_t got = sfx_reader_letters(reader, room, letters->capacity - letters->count - 1);
        letters->count += got;
        room += got;
    }
    if (room == NULL || !sfx_ok(&self->job)) {
        return false;
    }
    *room = '\0';
    sfx_slice text = {letters->items, letters->count};
    letters->count = 0;
    if (text.size == 0 && !self->in_pairs && warns(self, NO_SEQUENCE)) {
        sfx_lexer_warn(&reader->lexer, reader->record_line, "the pattern %.60s has no letters",
                       reader->name);
    }
    return set_pattern(self, reader->name, text, reader->record_line);
}

/* Whether the words of a line are one, or are codons, or are blocks of one length with a last that
 * may be shorter. Only letters count, so 5' is no word. */
static bool is_in_even_groups(sfx_alphabet alphabet, sfx_slice line) {
    size_t words = 0;
    size_t first = 0;
    size_t last = 0;
    size_t longest = 0;
    bool even = true;
    for (size_t i = 0, letters = 0; i <= line.size; i++) {
        if (i < line.size && line.bytes[i] != ' ') {
            letters += sfx_is_alphabetic(line.bytes[i]);
        } else if (letters > 0) {
            first = words++ == 0 ? letters : first;
            even = even && letters <= first && (words == 1 || last == first);
            longest = sfx_max(longest, letters);
            last = letters;
            letters = 0;
        }
    }
    return words < 2 || (alphabet == SFX_ALPHABET_DNA && longest <= CODON) ||
           (even && (first == BLOCK || (first < BLOCK && words > 2)));
}

/* A tail and a primer are written with a space between them, but so are a name and its sequence. */
static bool check_joining(sfx_patterns *self, sfx_slice line) {
    sfx_alphabet alphabet = self->options.alphabet;
    bool in_doubt = memchr(line.bytes, '\t', line.size) != NULL ||
                    (alphabet != SFX_ALPHABET_LETTERS && !is_in_even_groups(alphabet, line));
    if (in_doubt && self->in_pairs) {
        return sfx_rows_refuse(&self->rows, self->rows.line,
                               "the line has several parts; if they are one primer use "
                               "--pattern-format lines, if two --columns 0,1,2, and if a name and "
                               "two --columns 1,2,3");
    }
    if (in_doubt && warns(self, JOINED)) {
        sfx_lexer_warn(
            self->rows.lexer, self->rows.line,
            "the parts of the line are searched as one pattern, as under --pattern-format "
            "lines; for a name and a sequence use --columns 1,2, and for two sequences "
            "--columns 0,1,2");
    }
    return true;
}

/* Any word is a peptide, so in protein it takes more than one, all of them a heading's. */
static bool is_heading_of_list(const sfx_patterns *self, sfx_slice line) {
    sfx_alphabet alphabet = self->options.alphabet;
    return sfx_is_heading(alphabet, line) &&
           (alphabet == SFX_ALPHABET_DNA ||
            (alphabet == SFX_ALPHABET_PROTEIN && sfx_is_plain_heading(line) &&
             !sfx_is_ready_to_search(&self->unmatchable, line)));
}

/* False, with the job failed or not, for a line that holds no pattern. */
static bool take_unusual_line(sfx_patterns *self, sfx_slice line) {
    sfx_pattern_rows *rows = &self->rows;
    sfx_alphabet alphabet = self->options.alphabet;
    bool guessed = self->options.format == SFX_PATTERNS_AUTO;
    line = sfx_trim(line);
    if (line.size == 0 || sfx_is_comment(line) || *line.bytes == ';') {
        return false;
    }
    line = sfx_without_comment(alphabet, line);
    if (guessed && (*line.bytes == '>' || *line.bytes == '@')) {
        return sfx_rows_refuse(rows, rows->line, "a header in a file that began without one");
    }
    if (guessed && sfx_looks_like_row(rows, alphabet, line)) {
        return sfx_rows_refuse(rows, rows->line,
                               "a row of a table, in a file that began as a list; choose with "
                               "--pattern-format table or --pattern-format lines");
    }
    if (guessed && self->from_file == 0 && is_heading_of_list(self, line)) {
        sfx_warn_if_backwards(rows->lexer, rows->line, line);
        return false;
    }
    if (guessed && !check_joining(self, line)) {
        return false;
    }
    char *name = copy_into(self, &self->name, line);
    return name != NULL &&
           set_pattern(self, name,
                       (sfx_slice){(const uint8_t *)name, sfx_remove_spaces(line, name)},
                       rows->line);
}

static bool read_line(sfx_patterns *self) {
    while (sfx_ok(&self->job) && sfx_rows_next_line(&self->rows)) {
        sfx_slice line = sfx_rows_text(&self->rows);
        if (line.size > 0 && sfx_is_ready_to_search(&self->unmatchable, line) &&
            (self->verbatim || !sfx_is_comment(line))) {
            self->current = (sfx_sequence){.name = (const char *)line.bytes,
                                           .letters = (const char *)line.bytes,
                                           .length = line.size,
                                           .line = self->rows.line};
            return true;
        }
        if (take_unusual_line(self, line)) {
            return true;
        }
    }
    return false;
}

/* Empty for a placeholder. */
static sfx_slice sequence_cell(const sfx_patterns *self, size_t number) {
    sfx_slice cell = sfx_cell(&self->rows.cells, self->columns.sequences[number]);
    cell.size = !self->verbatim && sfx_is_placeholder(cell) ? 0 : cell.size;
    return cell;
}

/* In DNA, a long cell that may be sequence is an oligo with a label. Counting bases, or else
 * capitals, spares most notes the closer look. */
static bool holds_sequence(sfx_alphabet alphabet, sfx_slice cell) {
    bool dna = alphabet == SFX_ALPHABET_DNA;
    size_t likely = 0;
    for (size_t i = 0; i < cell.size; i++) {
        int lower = cell.bytes[i] | 0x20;
        likely += dna ? lower == 'a' || lower == 'c' || lower == 'g' || (lower | 1) == 'u'
                      : cell.bytes[i] >= 'A' && cell.bytes[i] <= 'Z';
    }
    return likely > CODON && 3 * likely >= cell.size &&
           sfx_cell_kind_of(alphabet, cell) >=
               (dna && cell.size >= SHORTEST_PRIMER ? SFX_CELL_MAYBE : SFX_CELL_SEQUENCE);
}

/* Warns of sequence in a column that is not searched, once for each column, and of a row that is
 * passed over with something in it. */
static void check_row(sfx_patterns *self, bool has_sequence) {
    const sfx_pattern_rows *rows = &self->rows;
    for (size_t i = 0; self->options.columns == NULL && i < rows->cells.slices.count; i++) {
        if (!self->columns.accounted_for[i] &&
            holds_sequence(self->options.alphabet, sfx_cell(&rows->cells, i))) {
            self->columns.accounted_for[i] = true;
            if (self->in_pairs && self->columns.sequence_count == 1) {
                sfx_rows_refuse(rows, rows->line,
                                "a second sequence, in a table with a primer in each row; choose "
                                "with --columns NAME,FORWARD,REVERSE or --columns NAME,PRIMER");
            } else if (warns(self, UNUSED_SEQUENCE)) {
                sfx_lexer_warn(
                    rows->lexer, rows->line,
                    "the sequence in column %zu is not searched; --columns chooses the columns",
                    i + 1);
            }
        }
    }
    if (!has_sequence && rows->cells.slices.count > 0 && warns(self, NO_SEQUENCE)) {
        sfx_lexer_warn(rows->lexer, rows->line,
                       "the row has no sequence in column %zu, and is passed over",
                       self->columns.sequences[0] + 1);
    }
}

/* Joined sheets repeat their headings. Of a long one, only the start was kept. */
static bool repeats_heading(const sfx_patterns *self) {
    const char *heading = self->columns.heading;
    sfx_slice cell = sequence_cell(self, 0);
    return cell.size > 0 && sfx_min(cell.size, SFX_HEADING_ROOM - 1) == strlen(heading) &&
           memcmp(cell.bytes, heading, strlen(heading)) == 0;
}

static bool next_row(sfx_patterns *self) {
    sfx_pattern_rows *rows = &self->rows;
    while (sfx_rows_next_row(rows, self->columns.delimiter)) {
        if (rows->line < self->columns.first_line || rows->is_comment ||
            (!self->verbatim && repeats_heading(self))) {
            continue;
        }
        size_t size = 0;
        for (size_t i = 0; i < self->columns.sequence_count; i++) {
            size += sequence_cell(self, i).size;
        }
        check_row(self, size > 0);
        self->columns_left = self->columns.sequence_count;
        return sfx_ok(&self->job);
    }
    return false;
}

static bool read_cell(sfx_patterns *self) {
    const sfx_columns *columns = &self->columns;
    while (self->columns_left > 0 || (columns->sequence_count > 0 && next_row(self))) {
        size_t number = columns->sequence_count - self->columns_left--;
        sfx_slice cell = sequence_cell(self, number);
        sfx_slice label = sfx_cell(&self->rows.cells, columns->name);
        if (cell.size == 0) {
            continue;
        }
        char *name = copy_into(self, &self->name, label);
        const char *text = copy_into(self, &self->letters, cell);
        if (name != NULL && columns->sequence_count > 1 && !self->in_pairs) {
            snprintf(name + label.size, NUMBER_ROOM, "/%zu", number + 1);
        }
        return name != NULL && text != NULL &&
               set_pattern(self, label.size > 0 ? name : NULL,
                           (sfx_slice){(const uint8_t *)text, cell.size}, self->rows.line);
    }
    return false;
}

/* Comments may come before a header. They are kept for a table, whose headings may look like one.
 */
static bool starts_with_record(sfx_patterns *self) {
    sfx_lexer *lexer = &self->reader.lexer;
    for (sfx_slice line; sfx_ok(&self->job);) {
        sfx_slice ahead = sfx_lexer_ahead(lexer);
        sfx_slice first = sfx_slice_take_line(&(sfx_slice){ahead.bytes, ahead.size});
        size_t indent = self->verbatim ? 0 : (size_t)(sfx_trim(first).bytes - first.bytes);
        first = self->verbatim ? first : sfx_trim(first);
        bool is_filler =
            first.size == 0 || (!self->verbatim && (sfx_is_comment(first) || *first.bytes == ';'));
        const char *known = self->verbatim ? NULL : sfx_sniff_known(ahead);
        if (known != NULL) {
            return sfx_lexer_refuse(lexer, "%s", known);
        }
        if (!is_filler || !sfx_rows_look_further(&self->rows, &line)) {
            bool has_header = first.size > 0 && (*first.bytes == '>' || *first.bytes == '@');
            lexer->at += has_header ? indent : 0;
            return (has_header || !self->verbatim) && sfx_reader_recognises(&self->reader);
        }
    }
    return false;
}

static bool choose_form(sfx_patterns *self) {
    const sfx_patterns_options *options = &self->options;
    sfx_lexer *lexer = &self->reader.lexer;
    sfx_lexer_skip_mark(lexer);
    self->rows = (sfx_pattern_rows){lexer, self->verbatim, .first_line = lexer->line};
    self->reader.may_be_empty = true;
    bool guesses = options->format == SFX_PATTERNS_AUTO;
    if (options->format == SFX_PATTERNS_FASTA || (guesses && starts_with_record(self))) {
        if (guesses && self->verbatim) {
            sfx_log(&self->job, SFX_LOG_WARNING,
                    "%s: starts with '%c', so it is read as FASTA or FASTQ; for a phrase on each "
                    "line, use --pattern-format lines",
                    lexer->source.path, sfx_lexer_peek(lexer));
        }
        self->read_next = read_record;
        return true;
    }
    bool is_table = options->format == SFX_PATTERNS_TABLE;
    if (sfx_ok(&self->job) && (is_table || (guesses && !self->verbatim))) {
        self->columns.delimiter = sfx_find_delimiter(&self->rows, options->alphabet, is_table);
    }
    self->unmatchable.in_table = self->columns.delimiter != 0;
    self->read_next = self->columns.delimiter != 0 ? read_cell : read_line;
    return sfx_ok(&self->job) &&
           (self->columns.delimiter == 0 ||
            sfx_find_columns(&self->columns, &self->rows, options->alphabet, options->columns));
}

static bool take_options(sfx_patterns *self, const sfx_patterns_options *theirs) {
    sfx_patterns_options *options = &self->options;
    if (!sfx_import_options(&self->job, options, sizeof *options, theirs)) {
        return false;
    }
    if ((options->flags & ~(uint64_t)KNOWN_FLAGS) != 0 ||
        sfx_alphabet_name(options->alphabet) == NULL ||
        (uint32_t)options->format > SFX_PATTERNS_TABLE) {
        return sfx_fail(&self->job, SFX_ERROR_ARGUMENT, "an option needs a release after %s",
                        sfx_version());
    }
    if (options->columns != NULL && options->format != SFX_PATTERNS_AUTO &&
        options->format != SFX_PATTERNS_TABLE) {
        return sfx_fail(&self->job, SFX_ERROR_ARGUMENT, "--columns goes only with a table");
    }
    options->format = options->columns != NULL ? SFX_PATTERNS_TABLE : options->format;
    options->alphabet =
        options->alphabet == SFX_ALPHABET_AUTO ? SFX_ALPHABET_DNA : options->alphabet;
    self->verbatim = options->alphabet == SFX_ALPHABET_RAW;
    self->in_pairs = self->columns.in_pairs = (options->flags & SFX_PATTERNS_PAIRS) != 0;
    self->pairs = (sfx_pairs){&self->job, &self->reader.lexer, .memory = options->memory};
    if (self->in_pairs && (options->alphabet != SFX_ALPHABET_DNA || self->typed_left % 2 != 0)) {
        return sfx_fail(&self->job, SFX_ERROR_ARGUMENT, "primers are DNA, and come in twos");
    }
    self->job.log = options->log;
    self->job.context = options->context;
    self->job.scratch_folder = sfx_temporary_folder();
    sfx_unmatchable_init(&self->unmatchable, &self->job, options->alphabet, options->flags);
    return true;
}

static bool open_file(sfx_patterns *self, const char *path) {
    sfx_reading reading = {.any_bytes = self->verbatim,
                           .threads = (uint32_t)sfx_min(self->options.threads, UINT32_MAX),
                           .prompt = true,
                           .keeps_words = self->options.alphabet >= SFX_ALPHABET_LETTERS,
                           .is_protein = self->options.alphabet == SFX_ALPHABET_PROTEIN,
                           .patterns = true};
    return sfx_reader_open(&self->reader, &self->job, path, &reading) && choose_form(self);
}

sfx_status sfx_patterns_open(const char *const *typed, size_t count, const char *path,
                             const sfx_patterns_options *options, sfx_patterns **patterns,
                             sfx_error *error) {
    sfx_job job = {0};
    sfx_patterns *self = *patterns = sfx_alloc(&job, sizeof *self);
    if (self == NULL) {
        return sfx_job_result(&job, error);
    }
    self->typed = typed;
    self->typed_left = typed == NULL ? 0 : count;
    if (take_options(self, options) && (path == NULL || open_file(self, path))) {
        return SFX_OK;
    }
    sfx_status status = sfx_job_result(&self->job, error);
    sfx_patterns_close(self);
    *patterns = NULL;
    return status;
}

static bool read_typed(sfx_patterns *self) {
    const char *text = *self->typed++;
    self->typed_left--;
    return set_pattern(self, text, (sfx_slice){(const uint8_t *)text, strlen(text)}, 0) &&
           (self->current.length > 0 ||
            sfx_fail(&self->job, SFX_ERROR_INPUT, "a pattern is empty"));
}

/* Reads the next pattern of either source into `current`. */
static bool read_single(sfx_patterns *self) {
    if (self->typed_left > 0) {
        return read_typed(self);
    }
    bool found = self->read_next != NULL && self->read_next(self);
    self->from_file += found;
    return found;
}

/* Takes two primers that stand together, typed or in a row. */
static bool read_two_primers(sfx_patterns *self) {
    bool typed = self->typed_left > 0;
    if (!read_single(self)) {
        return false;
    }
    if (!typed && (self->columns_left == 0 || sequence_cell(self, 1).size == 0)) {
        return sfx_rows_refuse(&self->rows, self->rows.line,
                               self->columns_left == 0 ? "the row has no forward primer"
                                                       : "the row has no reverse primer");
    }
    return sfx_pairs_add(&self->pairs, &self->current, false, SFX_FORWARD_PRIMER) &&
           read_single(self) &&
           sfx_pairs_add(&self->pairs, &self->current, false, SFX_REVERSE_PRIMER);
}

/* Takes a whole file whose primers come one at a time, since partners may stand anywhere in it. */
static bool read_all_primers(sfx_patterns *self) {
    const sfx_sequence *primer = &self->current;
    while (sfx_ok(&self->job) && read_single(self)) {
        bool named = self->read_next != read_line && primer->name != primer->letters;
        sfx_direction direction =
            self->read_next == read_cell
                ? sfx_direction_of_cell(sfx_cell(&self->rows.cells, self->columns.direction))
                : SFX_NO_DIRECTION;
        if (!sfx_pairs_add(&self->pairs, primer, named, direction)) {
            return false;
        }
    }
    self->is_all_read = true;
    return sfx_ok(&self->job);
}

static bool read_pair(sfx_patterns *self) {
    if (sfx_pairs_next(&self->pairs, &self->current)) {
        return true;
    }
    bool together = self->typed_left > 0 || self->columns.sequence_count == 2;
    return !self->is_all_read && (together ? read_two_primers(self) : read_all_primers(self)) &&
           sfx_pairs_match(&self->pairs) && sfx_pairs_next(&self->pairs, &self->current);
}

static void end_patterns(sfx_patterns *self) {
    if (self->read_next != NULL && self->from_file == 0) {
        sfx_log(&self->job, SFX_LOG_INFO, "%s: has no patterns", self->reader.lexer.source.path);
    }
    sfx_unmatchable_report(&self->unmatchable);
    self->ended = true;
}

sfx_status sfx_patterns_next(sfx_patterns *patterns, sfx_sequence *pattern, sfx_error *error) {
    bool found = sfx_ok(&patterns->job) && !patterns->ended &&
                 (patterns->in_pairs ? read_pair(patterns) : read_single(patterns));
    if (!found && !patterns->ended && sfx_ok(&patterns->job)) {
        end_patterns(patterns);
    }
    sfx_export_result(pattern, found ? &patterns->current : &(sfx_sequence){0}, sizeof *pattern);
    return sfx_job_result(&patterns->job, error);
}

int sfx_patterns_ready(const sfx_patterns *patterns) {
    return patterns->typed_left > 0 || patterns->read_next == NULL || patterns->ended ||
           patterns->columns_left > 0 || patterns->is_all_read ||
           sfx_rows_are_ready(&patterns->rows);
}

void sfx_patterns_progress(const sfx_patterns *patterns, uint64_t *done, uint64_t *total) {
    const sfx_lexer *lexer = &patterns->reader.lexer;
    const sfx_unpack_status *status = &lexer->source.status;
    *done = status->consumed -
            (status->codec == NULL ? sfx_min(status->consumed, lexer->filled - lexer->at) : 0);
    *total = lexer->source.size;
    if (patterns->is_all_read && sfx_pairs_are_left(&patterns->pairs)) {
        *done = sfx_share(*done, patterns->pairs.given, patterns->pairs.primers.count);
    }
}

void sfx_patterns_close(sfx_patterns *patterns) {
    if (patterns != NULL) {
        sfx_rows_free(&patterns->rows);
        sfx_pairs_free(&patterns->pairs);
        sfx_reader_close(&patterns->reader);
        sfx_list_free(&patterns->letters, &patterns->job);
        sfx_list_free(&patterns->name, &patterns->job);
        sfx_free(&(sfx_job){0}, patterns);
    }
}
