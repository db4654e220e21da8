/* Reads a record's letters in runs, and deals with each other byte that comes between them. */
#include "io/sequence/formats/body.h"

#include "io/sequence/formats/prose.h"

#include <inttypes.h>

#define BIOMART_END "[success]"

enum { MOST_DIGITS = 15, FEWEST_BEFORE_WORDS = 10 };

void sfx_skip_to_header(sfx_reader *reader) {
    sfx_lexer *lexer = &reader->lexer;
    do {
        sfx_lexer_skip_line(lexer, UINT64_MAX);
        sfx_lexer_next_line(lexer);
    } while (sfx_lexer_peek(lexer) != '>' && sfx_lexer_peek(lexer) != SFX_END);
    reader->line_is_blank = true;
}

static void skip_comment(sfx_reader *reader) {
    sfx_reader_skips(reader, SFX_SKIPPED_TEXT);
    if (sfx_lexer_sees(&reader->lexer, "##gff-version")) {
        sfx_skip_to_header(reader);
    } else {
        sfx_lexer_skip_line(&reader->lexer, UINT64_MAX);
    }
}

SFX_INLINE int skip_filler(sfx_reader *reader) {
    sfx_lexer *lexer = &reader->lexer;
    for (;;) {
        int byte = sfx_lexer_peek(lexer);
        if (byte == '\n' || byte == '\r') {
            sfx_lexer_next_line(lexer);
            reader->line_is_blank = true;
        } else if (sfx_is_space(byte)) {
            lexer->at++;
            reader->after_space = true;
            sfx_reader_skips(reader, SFX_SKIPPED_SPACE);
        } else if ((byte == ';' || byte == '#') && reader->line_is_blank) {
            skip_comment(reader);
        } else if (byte == 0xef && sfx_lexer_skip_mark(lexer)) {
            sfx_reader_skips(reader, SFX_SKIPPED_TEXT);
        } else {
            return byte;
        }
    }
}

int sfx_skip_filler(sfx_reader *reader) {
    return skip_filler(reader);
}

bool sfx_at_grep_separator(sfx_reader *reader) {
    if (!reader->line_is_blank || !sfx_lexer_sees(&reader->lexer, "--")) {
        return false;
    }
    sfx_slice ahead = sfx_lexer_ahead(&reader->lexer);
    sfx_slice line = sfx_slice_take_line(&ahead);
    while (sfx_is_space(line.bytes[line.size - 1])) {
        line.size--;
    }
    return line.size == 2;
}

SFX_INLINE void pass_letters(sfx_reader *reader, sfx_unwrapped done) {
    sfx_lexer *lexer = &reader->lexer;
    lexer->at += done.taken;
    lexer->line += done.lines;
    reader->line_is_blank = sfx_ends_line(lexer->buffer[lexer->at - 1]);
    reader->after_space = false;
    reader->record_letters += done.letters;
}

/* Takes some letters of the set from the next `left` bytes, over several lines where a vector has
 * room. */
SFX_INLINE size_t take_letters(sfx_reader *reader, const sfx_letter_set *set, size_t left,
                               uint8_t *letters, size_t room) {
    const uint8_t *from = reader->lexer.buffer + reader->lexer.at;
    sfx_unwrapped done =
        room > SFX_UNWRAP_SLACK
            ? reader->unwrap(letters, from, sfx_min(left, room - SFX_UNWRAP_SLACK), set)
            : reader->unwrap_exactly(letters, from, sfx_min(left, room), set);
    pass_letters(reader, done);
    return done.letters;
}

/* The bytes in the buffer before a tract that the caller would take. From a record's first
 * foreign letter on, its letters are all looked at. */
SFX_INLINE size_t bytes_before_tract(sfx_reader *reader) {
    sfx_lexer *lexer = &reader->lexer;
    bool is_wanted = lexer->tract_count > 0 && reader->gives_tracts &&
                     reader->dialect == SFX_FASTA && reader->foreign.line == 0;
    const sfx_tract *next = is_wanted ? sfx_lexer_next_tract(lexer) : NULL;
    return (next != NULL ? (size_t)(next->bytes - lexer->buffer) : lexer->filled) - lexer->at;
}

const sfx_tract *sfx_take_tract(sfx_reader *reader) {
    reader->gives_tracts = true;
    if (skip_filler(reader) == SFX_END || bytes_before_tract(reader) > 0) {
        return NULL;
    }
    const sfx_tract *tract = reader->lexer.tracts;
    pass_letters(reader, (sfx_unwrapped){tract->size, tract->letters, tract->lines});
    return tract;
}

static bool is_gap(int byte) {
    return byte == '-' || byte == '.' || byte == '~';
}

/* Takes a run of one character that is no letter, and returns how many it has copied. */
static size_t take_signs(sfx_reader *reader, uint8_t *letters, size_t room, bool drops) {
    sfx_lexer *lexer = &reader->lexer;
    const uint8_t *from = lexer->buffer + lexer->at;
    size_t most = sfx_min(lexer->filled - lexer->at, room);
    size_t count = 1;
    while (count < most && from[count] == *from) {
        count++;
    }
    memset(letters, *from, count);
    lexer->at += count;
    reader->line_is_blank = reader->after_space = false;
    reader->record_letters += count;
    return drops ? 0 : count;
}

static size_t take_gaps(sfx_reader *reader, int byte, uint8_t *letters, size_t room) {
    const sfx_reading *reading = &reader->lexer.source.reading;
    bool from_grep = sfx_at_grep_separator(reader);
    if (from_grep && (reading->patterns || reader->dialect == SFX_FASTQ)) {
        sfx_lexer_skip_line(&reader->lexer, UINT64_MAX);
        return 0;
    }
    if (reader->gap.line == 0) {
        reader->gap = (sfx_first_seen){reader->lexer.line, (uint8_t)byte};
        reader->gap_is_from_grep = from_grep;
    }
    return take_signs(reader, letters, room, reading->drop_gaps);
}

/* `letters_before` is what a number says of the letters so far. The first may count from anywhere.
 */
static void check_number(sfx_reader *reader, uint64_t number, uint64_t letters_before) {
    uint64_t numbering = letters_before - reader->record_letters;
    if (reader->is_numbered && numbering != reader->numbering && reader->gap.line == 0 &&
        sfx_reader_warns(reader, SFX_WARN_NUMBERING)) {
        sfx_lexer_warn(&reader->lexer, reader->lexer.line,
                       "the number %" PRIu64
                       " does not fit the letters before it; is a line missing?",
                       number);
    }
    reader->is_numbered = true;
    reader->numbering = numbering;
}

/* Takes a position that stands apart, before a line's letters or after them. */
static bool take_number(sfx_reader *reader) {
    sfx_slice ahead = sfx_lexer_ahead(&reader->lexer);
    uint64_t number = 0;
    size_t digits = 0;
    for (; digits < sfx_min(ahead.size, MOST_DIGITS) && sfx_is_digit(ahead.bytes[digits]);
         digits++) {
        number = 10 * number + ahead.bytes[digits] - '0';
    }
    size_t end = digits;
    while (end < ahead.size && sfx_is_space(ahead.bytes[end])) {
        end++;
    }
    int next = end < ahead.size ? ahead.bytes[end] : SFX_END;
    bool leads = reader->line_is_blank && end > digits && (sfx_is_alphabetic(next) || is_gap(next));
    bool trails = !reader->line_is_blank && reader->after_space && sfx_ends_line(next);
    if (leads || trails) {
        check_number(reader, number, number - leads);
        reader->lexer.at += end;
        sfx_reader_skips(reader, SFX_SKIPPED_SPACE);
    }
    return leads || trails;
}

/* In a pattern, these are left for its cleaning to judge. */
static bool is_decoration(const sfx_reader *reader, int byte) {
    bool is_structure = byte == '>' || byte == '@' || (reader->dialect == SFX_FASTQ && byte == '+');
    return reader->lexer.source.reading.patterns && reader->dialect != SFX_FLAT && byte > ' ' &&
           byte != 0x7f && !is_structure;
}

/* A protein has such a letter among its first few, and is spared the look at the line. */
static void note_foreign(sfx_reader *reader, int byte) {
    reader->foreign = (sfx_first_seen){reader->lexer.line, (uint8_t)byte};
    reader->letters_before_foreign = reader->record_letters;
    reader->foreign_starts_words =
        reader->record_letters >= FEWEST_BEFORE_WORDS &&
        sfx_goes_on_in_words(sfx_lexer_ahead(&reader->lexer), reader->record_letters);
}

/* Whether the letters so far go to the caller before a byte that is none of them is judged. */
SFX_INLINE bool pauses_at(const sfx_reader *reader, int byte) {
    return reader->lexer.source.reading.pauses_at_oddities && reader->dialect == SFX_FASTA &&
           byte != SFX_END && !(byte == '>' && reader->line_is_blank);
}

size_t sfx_read_body(sfx_reader *reader, uint8_t *letters, size_t capacity, int *stop) {
    size_t count = 0;
    for (*stop = SFX_MORE_LETTERS; count < capacity && *stop == SFX_MORE_LETTERS;) {
        const sfx_letter_set *set =
            reader->foreign.line == 0 ? &reader->nucleotides : &reader->alphabet;
        int byte = skip_filler(reader);
        if (byte != SFX_END && set->holds[byte]) {
            size_t left = bytes_before_tract(reader);
            if (left == 0 && count > 0) {
                break;
            }
            count += take_letters(reader, set, sfx_max(left, 1), letters + count, capacity - count);
        } else if (count > 0 && pauses_at(reader, byte)) {
            break;
        } else if (byte == SFX_END || byte == '>') {
            *stop = byte;
        } else if (sfx_is_alphabetic(byte)) {
            note_foreign(reader, byte);
        } else if (byte == '[' && reader->line_is_blank &&
                   sfx_lexer_sees(&reader->lexer, BIOMART_END)) {
            reader->lexer.at += strlen(BIOMART_END);
            sfx_reader_skips(reader, SFX_SKIPPED_TEXT);
        } else if (is_gap(byte)) {
            count += take_gaps(reader, byte, letters + count, capacity - count);
        } else if (!sfx_is_digit(byte) || !take_number(reader)) {
            bool is_letter = byte == '*' ? reader->dialect != SFX_PIR : is_decoration(reader, byte);
            count += is_letter ? take_signs(reader, letters + count, capacity - count, false) : 0;
            *stop = is_letter ? SFX_MORE_LETTERS : byte;
        }
    }
    return count;
}
