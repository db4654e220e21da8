/* FASTA and FASTQ, which may be mixed in one file; and two formats that hold FASTA's records, GFF3
 * and PIR. */
#include "io/sequence/formats/body.h"
#include "io/sequence/formats/prose.h"
#include "io/sequence/sniff.h"

/* A line whose first so many bytes are all capitals, or all nucleotides, is no prose. */
enum { GLANCE = 16, MOST_QUOTED = 40 };

static bool recognises(sfx_slice start) {
    return start.size > 0 && (start.bytes[0] == '>' || start.bytes[0] == '@') &&
           sfx_sniff_known(start) == NULL;
}

/* Programs that read by lines keep the CR of a CRLF where it is all of a field: of the comment
 * after a name and one space, or of the first line of letters. */
static void note_kept_return(sfx_reader *reader, const char *after_name) {
    sfx_slice ahead = sfx_lexer_ahead(&reader->lexer);
    bool is_comment = strlen(after_name) == 1 && sfx_slice_starts(ahead, "\r");
    sfx_slice_take_line(&ahead);
    while (sfx_slice_starts(ahead, "\n")) {
        sfx_slice_take_line(&ahead);
    }
    if (is_comment || sfx_slice_starts(ahead, "\r")) {
        sfx_reader_skips(reader, SFX_SKIPPED_RETURN);
    }
}

/* Reads the whole line, and takes the name from it. */
static bool keep_header(sfx_reader *reader) {
    sfx_lexer *lexer = &reader->lexer;
    reader->header.count = 0;
    if (!sfx_lexer_take_line(lexer, &reader->header, SFX_MAX_HEADER)) {
        return false;
    }
    const char *header = reader->header.items;
    const char *name = header + strspn(header, " \t");
    size_t length = 0;
    while ((uint8_t)name[length] > ' ') {
        length++;
    }
    if (strlen(header) != reader->header.count ||
        (name[length] != '\0' && !sfx_is_space(name[length]))) {
        return sfx_lexer_refuse(lexer, "a control byte in a record's header");
    }
    if (!sfx_reader_make_name_room(reader, length)) {
        return false;
    }
    memcpy(reader->name, name, length);
    reader->name[length] = '\0';
    note_kept_return(reader, name + length);
    return true;
}

static bool read_header(sfx_reader *reader) {
    sfx_lexer *lexer = &reader->lexer;
    reader->dialect = lexer->buffer[lexer->at++] == '@' ? SFX_FASTQ : SFX_FASTA;
    if (lexer->source.reading.keeps_headers) {
        return keep_header(reader);
    }
    sfx_lexer_skip_spaces(lexer);
    size_t length = 0;
    int byte = sfx_lexer_peek(lexer);
    for (; byte > ' ' && length < SFX_MAX_HEADER; byte = sfx_lexer_peek(lexer)) {
        size_t span = sfx_min(sfx_lexer_span(lexer, ' ' + 1), SFX_MAX_HEADER - length);
        if (!sfx_reader_make_name_room(reader, length + span)) {
            return false;
        }
        memcpy(reader->name + length, lexer->buffer + lexer->at, span);
        lexer->at += span;
        length += span;
    }
    reader->name[length] = '\0';
    if (byte < ' ' && !sfx_is_space(byte) && !sfx_ends_line(byte)) {
        return sfx_lexer_refuse(lexer, "a control byte in a record's name");
    }
    return length + sfx_lexer_skip_line(lexer, SFX_MAX_HEADER) <= SFX_MAX_HEADER ||
           sfx_lexer_refuse(lexer, "a header longer than the limit of 1 MiB");
}

/* PIR's header is a type, `;` and the name. The next line describes the record. */
static void skip_description_of_pir(sfx_reader *reader) {
    static const char types[] = "P1;F1;D1;DL;DC;RL;RC;N1;N3;XX;";
    char *name = reader->name;
    if (name[0] == '\0' || name[1] == '\0' || name[2] != ';' || strchr(name, '=') != NULL ||
        memmem(types, strlen(types), name, 3) == NULL) {
        return;
    }
    sfx_lexer_next_line(&reader->lexer);
    sfx_line_after_header line =
        sfx_judge_description(sfx_lexer_ahead(&reader->lexer), reader->has_pir);
    if (line == SFX_LINE_EITHER && sfx_reader_warns(reader, SFX_WARN_MAYBE_PIR)) {
        sfx_lexer_warn(
            &reader->lexer, reader->lexer.line,
            "the line is read as sequence of %.100s, as in FASTA; if it is a description, "
            "as in PIR, put it in brackets",
            name);
    } else if (line == SFX_LINE_DESCRIPTION) {
        reader->has_pir = true;
        sfx_reader_skips(reader, SFX_SKIPPED_TEXT);
        sfx_lexer_skip_line(&reader->lexer, UINT64_MAX);
        memmove(name, name + 3, strlen(name + 3) + 1);
        reader->dialect = SFX_PIR;
    }
}

/* Whether a glance's bytes all lie in the quarter of ASCII that has the capitals. */
SFX_INLINE bool are_capitals(const uint8_t *bytes) {
    const uint64_t each_byte = UINT64_C(0x0101010101010101);
    uint64_t first = sfx_load64(bytes) ^ 0x40 * each_byte;
    uint64_t second = sfx_load64(bytes + sizeof first) ^ 0x40 * each_byte;
    return ((first | second) & 0xe0 * each_byte) == 0;
}

SFX_INLINE bool is_plainly_sequence(sfx_reader *reader) {
    sfx_lexer *lexer = &reader->lexer;
    if (lexer->filled - lexer->at < GLANCE && !sfx_lexer_have(lexer, GLANCE)) {
        return false;
    }
    const uint8_t *bytes = lexer->buffer + lexer->at;
    if (are_capitals(bytes)) {
        return true;
    }
    bool nucleotides = true;
    size_t size = 0;
    for (; size < GLANCE && !sfx_ends_line(bytes[size]); size++) {
        nucleotides &= reader->nucleotides.holds[bytes[size]];
    }
    return nucleotides &&
           (size > SFX_LONGEST_MOLECULE || !sfx_names_molecule((sfx_slice){bytes, size}));
}

static void skip_prose(sfx_reader *reader) {
    sfx_lexer *lexer = &reader->lexer;
    for (int byte; (byte = sfx_skip_filler(reader)) != SFX_END && byte != '>' && byte != '@' &&
                   !is_plainly_sequence(reader);) {
        sfx_slice ahead = sfx_lexer_ahead(lexer);
        sfx_slice line = sfx_slice_take_line(&(sfx_slice){ahead.bytes, ahead.size});
        const sfx_reading *reading = &lexer->source.reading;
        if (!sfx_starts_with_prose(ahead, reader->follows_dna) ||
            (reading->is_protein && !sfx_is_notice(line))) {
            return;
        }
        bool may_be_protein = !reading->patterns && !reading->keeps_headers && !sfx_is_notice(line);
        if (sfx_reader_warns(reader, SFX_WARN_WORDS)) {
            sfx_lexer_warn(lexer, lexer->line,
                           "'%.*s' is words, not sequence, and is left out of the record %.100s%s",
                           (int)sfx_min(line.size, MOST_QUOTED), line.bytes, reader->name,
                           may_be_protein ? "; a build with --alphabet protein keeps it" : "");
        }
        sfx_lexer_skip_line(lexer, UINT64_MAX);
    }
}

static bool next_record(sfx_reader *reader) {
    sfx_lexer *lexer = &reader->lexer;
    int byte = sfx_skip_filler(reader);
    for (; byte == '-' && sfx_at_grep_separator(reader); byte = sfx_skip_filler(reader)) {
        sfx_lexer_skip_line(lexer, UINT64_MAX);
    }
    if (byte != '>' && byte != '@') {
        return byte != SFX_END &&
               sfx_lexer_refuse(lexer, "a line between FASTQ records, where a header should be");
    }
    reader->record_line = lexer->line;
    if (!read_header(reader)) {
        return false;
    }
    if (reader->dialect == SFX_FASTA) {
        skip_description_of_pir(reader);
    }
    sfx_reader_ensure_name(reader);
    if (reader->dialect == SFX_FASTA && !lexer->source.reading.keeps_words) {
        skip_prose(reader);
    }
    return true;
}

/* Qualities may wrap, and may start with any byte, so they are told by their number. */
static void skip_qualities(sfx_reader *reader) {
    sfx_lexer *lexer = &reader->lexer;
    sfx_lexer_skip_line(lexer, UINT64_MAX);
    uint64_t qualities = 0;
    while (qualities < reader->record_letters && sfx_lexer_peek(lexer) != SFX_END) {
        sfx_lexer_next_line(lexer);
        for (int byte = sfx_lexer_peek(lexer); !sfx_ends_line(byte); byte = sfx_lexer_peek(lexer)) {
            size_t span = sfx_max(1, sfx_lexer_span(lexer, ' ' + 1));
            qualities += sfx_is_space(byte) ? 0 : span;
            lexer->at += span;
        }
    }
    if (qualities != reader->record_letters) {
        sfx_lexer_refuse(lexer,
                         "the FASTQ record is cut short, or its letters and qualities differ in "
                         "number");
    }
}

/* Deals with the byte that has ended the letters. Lines that were copied from GenBank may have its
 * `//` after them. */
static void end_record(sfx_reader *reader, int byte) {
    sfx_lexer *lexer = &reader->lexer;
    bool at_next = byte == SFX_END || (reader->line_is_blank && (byte == '>' || byte == '@'));
    if (reader->dialect == SFX_FASTQ && byte == '+' && reader->line_is_blank) {
        skip_qualities(reader);
    } else if (reader->dialect == SFX_FASTQ && at_next) {
        sfx_lexer_refuse(lexer, "the FASTQ record is cut short: it has no '+' line");
    } else if (reader->dialect == SFX_PIR && byte == '*') {
        sfx_skip_to_header(reader);
    } else if (reader->dialect == SFX_PIR && at_next) {
        sfx_lexer_refuse(lexer,
                         "this looks like PIR, but the record %.100s does not end in '*'; add "
                         "that, or for FASTA take the `;` out of its header",
                         reader->name);
    } else if (!at_next && reader->is_numbered && reader->line_is_blank &&
               sfx_lexer_sees(lexer, "//")) {
        sfx_reader_skips(reader, SFX_SKIPPED_SPACE);
        sfx_lexer_skip_line(lexer, UINT64_MAX);
    } else if (!at_next) {
        sfx_lexer_refuse_byte(lexer, byte);
    }
}

static size_t read_letters(sfx_reader *reader, uint8_t *letters, size_t capacity) {
    int stop;
    size_t count = sfx_read_body(reader, letters, capacity, &stop);
    if (stop != SFX_MORE_LETTERS) {
        reader->in_record = false;
        end_record(reader, stop);
    }
    return count;
}

const sfx_parser sfx_fasta_parser = {recognises, next_record, read_letters, NULL};
