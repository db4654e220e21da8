/* The flat files of GenBank and EMBL, and those that copy them, such as DDBJ's and UniProt's. An
 * entry is lines that begin with a keyword, then numbered lines of letters, then `//`. A record is
 * named as the databases' own FASTA names it: by accession and version, or else by its locus. Lower
 * case means nothing in these files, so the letters are given in upper case. */
#include "io/sequence/alphabet.h"
#include "io/sequence/formats/body.h"

#include <inttypes.h>
#include <stdio.h>

#define RELEASE_TITLE "Genetic Sequence Data Bank"

/* `ID` could also head a column of a table, which has no `;` after it. */
static bool starts_entry(sfx_slice text) {
    sfx_slice line = sfx_slice_take_line(&text);
    return (line.size > 6 && memcmp(line.bytes, "LOCUS ", 6) == 0) ||
           (line.size > 5 && memcmp(line.bytes, "ID   ", 5) == 0 && sfx_slice_holds(line, ";"));
}

/* `LOCUS` could head a table's column too, so a length or another keyword must follow it. */
static bool recognises(sfx_slice start) {
    static const char *const signs[] = {" bp",      " aa ",   "DEFINITION", "ACCESSION",
                                        "FEATURES", "ORIGIN", "//"};
    bool confirmed = !sfx_slice_starts(start, "LOCUS");
    for (size_t i = 0; !confirmed && i < SFX_COUNT_OF(signs); i++) {
        confirmed = memmem(start.bytes, start.size, signs[i], strlen(signs[i])) != NULL;
    }
    sfx_slice rest = start;
    return (starts_entry(start) && confirmed) ||
           sfx_slice_holds(sfx_slice_take_line(&rest), RELEASE_TITLE);
}

static bool is_word_byte(uint8_t byte) {
    return byte > ' ' && byte != ';';
}

static sfx_slice take_word(sfx_slice *line) {
    while (line->size > 0 && !is_word_byte(*line->bytes)) {
        *line = (sfx_slice){line->bytes + 1, line->size - 1};
    }
    sfx_slice word = {line->bytes, 0};
    while (word.size < line->size && is_word_byte(word.bytes[word.size])) {
        word.size++;
    }
    *line = (sfx_slice){line->bytes + word.size, line->size - word.size};
    return word;
}

static bool is(sfx_slice word, const char *keyword) {
    return word.size == strlen(keyword) && memcmp(word.bytes, keyword, word.size) == 0;
}

static bool is_number(sfx_slice word) {
    size_t digits = 0;
    while (digits < word.size && sfx_is_digit(word.bytes[digits])) {
        digits++;
    }
    return digits > 0 && digits == word.size;
}

static void set_name(sfx_reader *reader, sfx_slice word, sfx_slice version) {
    snprintf(reader->name, reader->name_capacity, "%.*s%s%.*s", (int)word.size, word.bytes,
             version.size > 0 ? "." : "", (int)version.size, version.bytes);
}

/* The number before the unit in an entry's first line, or 0. */
static uint64_t stated_length(sfx_slice line) {
    uint64_t number = 0;
    for (sfx_slice word; (word = take_word(&line)).size > 0;) {
        if (number > 0 &&
            (is(word, "bp") || is(word, "aa") || is(word, "BP.") || is(word, "AA."))) {
            return number;
        }
        number = 0;
        for (size_t i = 0, digits = is_number(word) ? word.size : 0; i < digits; i++) {
            number = 10 * number + word.bytes[i] - '0';
        }
    }
    return 0;
}

/* `LOCUS name 5028 bp`, or `ID name; SV 1;`. */
static void read_first_line(sfx_reader *reader, sfx_slice line) {
    reader->stated_letters = stated_length(line);
    take_word(&line);
    sfx_slice locus = take_word(&line);
    sfx_slice after = take_word(&line);
    sfx_slice version = take_word(&line);
    version.size = is(after, "SV") && is_number(version) ? version.size : 0;
    locus.size = is_number(locus) && (is(after, "bp") || is(after, "aa")) ? 0 : locus.size;
    set_name(reader, locus, version);
}

/* Programs that have no accession write nothing there, or `.`, or `<unknown id>`. A bare
 * number is the version of something else. */
static void read_version(sfx_reader *reader, sfx_slice rest) {
    sfx_slice word = take_word(&rest);
    const uint8_t *dot = memrchr(word.bytes, '.', word.size);
    if (dot != NULL && dot > word.bytes &&
        !is_number((sfx_slice){word.bytes, (size_t)(dot - word.bytes)}) &&
        is_number((sfx_slice){dot + 1, word.size - (size_t)(dot + 1 - word.bytes)})) {
        set_name(reader, word, (sfx_slice){word.bytes, 0});
    }
}

static bool refuse_cut(sfx_reader *reader) {
    return sfx_lexer_refuse(&reader->lexer, "the entry %.100s is cut short: it has no `//` line",
                            reader->name);
}

static void skip_whole_line(sfx_lexer *lexer) {
    sfx_lexer_skip_line(lexer, UINT64_MAX);
    sfx_lexer_next_line(lexer);
}

/* Reads the lines after the first, up to the letters. */
static bool read_keywords(sfx_reader *reader) {
    sfx_lexer *lexer = &reader->lexer;
    for (;;) {
        skip_whole_line(lexer);
        if (sfx_lexer_peek(lexer) == ' ') {
            continue;
        }
        sfx_slice ahead = sfx_lexer_ahead(lexer);
        if (ahead.size == 0 || starts_entry(ahead)) {
            return refuse_cut(reader);
        }
        sfx_slice line = sfx_slice_take_line(&ahead);
        sfx_slice keyword = take_word(&line);
        /* A keyword is padded to its column; the first word of a wrapped note is not. */
        bool is_note = line.size > 1 && line.bytes[0] == ' ' && sfx_is_alphabetic(line.bytes[1]);
        if (is(keyword, "VERSION") || is(keyword, "SV")) {
            read_version(reader, line);
        } else if ((is(keyword, "ORIGIN") && !is_note) || is(keyword, "SQ")) {
            sfx_lexer_skip_line(lexer, UINT64_MAX);
            return true;
        } else if (is(keyword, "//")) {
            return true;
        }
    }
}

/* A file of a GenBank release has a title before its first entry. */
static bool skip_to_entry(sfx_reader *reader) {
    sfx_lexer *lexer = &reader->lexer;
    bool titled = false;
    while (sfx_skip_filler(reader) != SFX_END && !starts_entry(sfx_lexer_ahead(lexer))) {
        titled = titled || recognises(sfx_lexer_ahead(lexer));
        if (!titled) {
            return sfx_lexer_refuse(lexer, "a line between entries, where LOCUS or ID should be");
        }
        sfx_lexer_skip_line(lexer, UINT64_MAX);
    }
    return sfx_lexer_peek(lexer) != SFX_END;
}

static bool next_record(sfx_reader *reader) {
    if (!skip_to_entry(reader)) {
        return false;
    }
    sfx_slice ahead = sfx_lexer_ahead(&reader->lexer);
    reader->record_line = reader->lexer.line;
    reader->dialect = SFX_FLAT;
    read_first_line(reader, sfx_slice_take_line(&ahead));
    if (!read_keywords(reader)) {
        return false;
    }
    sfx_reader_ensure_name(reader);
    reader->line_is_blank = reader->is_numbered = true;
    return true;
}

static void end_entry(sfx_reader *reader, int byte) {
    sfx_lexer *lexer = &reader->lexer;
    if (byte == SFX_END) {
        refuse_cut(reader);
    } else if (!reader->line_is_blank || !sfx_lexer_sees(lexer, "//")) {
        sfx_lexer_refuse_byte(lexer, byte);
    } else {
        lexer->at += 2;
    }
    if (reader->record_letters == 0 && sfx_ok(reader->job) &&
        sfx_reader_warns(reader, SFX_WARN_NO_SEQUENCE)) {
        sfx_lexer_warn(lexer, reader->record_line,
                       "the entry %.100s has no sequence, and is an empty record; download it with "
                       "its sequence, as \"GenBank (full)\" has it",
                       reader->name);
    } else if (reader->record_letters > 0 && reader->record_letters < reader->stated_letters &&
               sfx_ok(reader->job) && sfx_reader_warns(reader, SFX_WARN_TOO_SHORT)) {
        sfx_lexer_warn(lexer, reader->record_line,
                       "the entry %.100s states %" PRIu64 " letters, but has %" PRIu64
                       "; is a line missing?",
                       reader->name, reader->stated_letters, reader->record_letters);
    }
}

static size_t read_letters(sfx_reader *reader, uint8_t *letters, size_t capacity) {
    int stop;
    size_t count = sfx_read_body(reader, letters, capacity, &stop);
    for (size_t i = 0; i < count; i++) {
        letters[i] = sfx_upper_case(letters[i]);
    }
    if (stop != SFX_MORE_LETTERS) {
        reader->in_record = false;
        end_entry(reader, stop);
    }
    return count;
}

const sfx_parser sfx_flat_file_parser = {recognises, next_record, read_letters, NULL};
