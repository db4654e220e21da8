#include "io/sequence/reader.h"

#include "io/base/memory.h"
#include "io/sequence/sniff.h"

#include <inttypes.h>
#include <stdio.h>

#define BUFFER_SIZE (128 * SFX_KIB)
#define EACH_BYTE UINT64_C(0x0101010101010101)

enum { END = -1, MARK_SIZE = 3, SNIFF_SIZE = 64 };

void sfx_name_of_file(const char *path, sfx_path *name) {
    snprintf(name->text, sizeof name->text, "%s",
             strcmp(path, "-") == 0 ? "stdin" : sfx_path_name(path));
    for (char *at = name->text; *at != '\0'; at++) {
        if ((uint8_t)*at < ' ') {
            *at = '_';
        }
    }
}

bool sfx_reader_open(sfx_reader *reader, sfx_job *job, const char *path, bool raw) {
    *reader = (sfx_reader){.job = job, .raw = raw, .line = 1, .line_is_blank = true};
    reader->buffer = sfx_alloc(job, BUFFER_SIZE);
    reader->name = sfx_alloc(job, SFX_MAX_HEADER + 1);
    return sfx_ok(job) && sfx_source_open(&reader->source, job, path, raw);
}

void sfx_reader_close(sfx_reader *reader) {
    sfx_source_close(&reader->source);
    sfx_free(reader->job, reader->buffer);
    sfx_free(reader->job, reader->name);
}

/* Damage to compressed data shows first as nonsense in the text, and is the better message. */
static bool refuse(sfx_reader *reader, const char *problem) {
    enum { BUFFERS_TO_LOOK_AHEAD = 64 };
    for (int i = 0; reader->source.compressed && i < BUFFERS_TO_LOOK_AHEAD; i++) {
        sfx_source_read(&reader->source, reader->buffer, BUFFER_SIZE);
    }
    reader->in_record = false;
    return sfx_fail(reader->job, SFX_ERROR_INPUT, "%s:%" PRIu64 ": %s",
                    reader->source.file.path.text, reader->line, problem);
}

/* Tries to have `wanted` bytes in the buffer. */
static bool have(sfx_reader *reader, size_t wanted) {
    size_t left = reader->filled - reader->at;
    if (left < wanted && sfx_ok(reader->job)) {
        memmove(reader->buffer, reader->buffer + reader->at, left);
        left += sfx_source_read(&reader->source, reader->buffer + left, BUFFER_SIZE - left);
        reader->at = 0;
        reader->filled = left;
    }
    return left >= wanted;
}

SFX_INLINE int peek(sfx_reader *reader) {
    return reader->at < reader->filled || have(reader, 1) ? reader->buffer[reader->at] : END;
}

static bool ends_line(int byte) {
    return byte == '\n' || byte == '\r' || byte == END;
}

static bool is_space(int byte) {
    return byte == ' ' || byte == '\t';
}

static bool is_letter(int byte) {
    return (uint32_t)((byte | 0x20) - 'a') < 26 || byte == '-' || byte == '.' || byte == '*';
}

/* Takes LF, CR or CRLF. */
SFX_INLINE void take_line_end(sfx_reader *reader) {
    if (reader->buffer[reader->at++] == '\r' && peek(reader) == '\n') {
        reader->at++;
    }
    reader->line++;
    reader->line_is_blank = true;
}

/* Moves to the line's end, and returns how far that was. */
static uint64_t skip_line(sfx_reader *reader) {
    uint64_t skipped = 0;
    for (; !ends_line(peek(reader)); skipped++) {
        reader->at++;
    }
    return skipped;
}

static bool at_byte_order_mark(sfx_reader *reader) {
    return have(reader, MARK_SIZE) &&
           memcmp(reader->buffer + reader->at, "\xef\xbb\xbf", MARK_SIZE) == 0;
}

/* Passes over spaces, line ends, comment lines and byte-order marks, and returns the next byte. */
SFX_INLINE int skip_filler(sfx_reader *reader) {
    for (;;) {
        int byte = peek(reader);
        if (byte == '\n' || byte == '\r') {
            take_line_end(reader);
        } else if (is_space(byte)) {
            reader->at++;
        } else if (byte == ';' && reader->line_is_blank) {
            skip_line(reader);
        } else if (byte == 0xef && at_byte_order_mark(reader)) {
            reader->at += MARK_SIZE;
        } else {
            return byte;
        }
    }
}

static bool read_header(sfx_reader *reader) {
    reader->is_fastq = reader->buffer[reader->at++] == '@';
    while (is_space(peek(reader))) {
        reader->at++;
    }
    size_t length = 0;
    int byte = peek(reader);
    for (; byte > ' ' && length < SFX_MAX_HEADER; byte = peek(reader)) {
        reader->name[length++] = (char)byte;
        reader->at++;
    }
    reader->name[length] = '\0';
    if (byte < ' ' && !is_space(byte) && !ends_line(byte)) {
        return refuse(reader, "a control byte in a record's name");
    }
    if (length == 0) {
        return refuse(reader, "a header with no name");
    }
    return length + skip_line(reader) <= SFX_MAX_HEADER ||
           refuse(reader, "a header longer than the limit of 1 MiB");
}

static bool start_raw_record(sfx_reader *reader) {
    sfx_path name;
    sfx_name_of_file(reader->source.file.path.text, &name);
    memcpy(reader->name, name.text, strlen(name.text) + 1);
    return true;
}

/* Where a record may start: passes over what cannot be part of it, and returns the next byte. */
static int skip_to_record(sfx_reader *reader) {
    while (reader->verbatim && peek(reader) != END && ends_line(peek(reader))) {
        take_line_end(reader);
    }
    return reader->raw || reader->verbatim ? peek(reader) : skip_filler(reader);
}

bool sfx_reader_allow_lines(sfx_reader *reader, bool verbatim) {
    reader->at += at_byte_order_mark(reader) && !reader->raw ? MARK_SIZE : 0;
    reader->verbatim = verbatim && !reader->raw;
    int byte = skip_to_record(reader);
    reader->by_lines = !reader->raw && byte != '>' && byte != '@';
    reader->verbatim = reader->verbatim && reader->by_lines;
    have(reader, SNIFF_SIZE);
    const char *kind = sfx_sniff_known(reader->buffer + reader->at, reader->filled - reader->at);
    return !reader->by_lines || verbatim || kind == NULL || refuse(reader, kind);
}

bool sfx_reader_next(sfx_reader *reader) {
    int byte = skip_to_record(reader);
    if (byte == END || !sfx_ok(reader->job)) {
        return reader->records == 0 &&
               sfx_fail(reader->job, SFX_ERROR_INPUT, "%s: the file is empty",
                        reader->source.file.path.text);
    }
    if (!reader->raw && !reader->by_lines && byte != '>' && byte != '@') {
        have(reader, SNIFF_SIZE);
        return refuse(reader, reader->records > 0
                                  ? "a line between FASTQ records, where a header should be"
                                  : sfx_sniff(reader->buffer + reader->at,
                                              sfx_min(SNIFF_SIZE, reader->filled - reader->at)));
    }
    reader->records++;
    reader->record_letters = 0;
    reader->in_record =
        reader->by_lines || (reader->raw ? start_raw_record(reader) : read_header(reader));
    return reader->in_record;
}

/* Qualities may wrap, and may start with any byte, so they are told by their number. */
static void skip_qualities(sfx_reader *reader) {
    skip_line(reader);
    uint64_t qualities = 0;
    while (qualities < reader->record_letters && peek(reader) != END) {
        take_line_end(reader);
        for (int byte = peek(reader); !ends_line(byte); byte = peek(reader)) {
            qualities += !is_space(byte);
            reader->at++;
        }
    }
    if (qualities != reader->record_letters) {
        refuse(reader, "the FASTQ record is cut short, or its letters and qualities differ in "
                       "number");
    }
}

static void refuse_byte(sfx_reader *reader, int byte) {
    char problem[128];
    if (byte == '>' || byte == '@') {
        snprintf(problem, sizeof problem,
                 "a header glued to a sequence line; end each file with a newline before joining");
    } else if (byte > ' ' && byte < 0x7f) {
        snprintf(problem, sizeof problem, "%s'%c' in a sequence",
                 byte >= '0' && byte <= '9' ? "the digit " : "", byte);
    } else {
        snprintf(problem, sizeof problem, "the %s byte 0x%02x in a sequence",
                 byte > 0x7f ? "non-ASCII" : "control", (unsigned)byte);
    }
    refuse(reader, problem);
}

/* Deals with a byte that is neither letter nor filler. */
static void end_record(sfx_reader *reader, int byte) {
    reader->in_record = false;
    bool at_next = byte == END || (reader->line_is_blank && (byte == '>' || byte == '@'));
    if (reader->is_fastq && byte == '+' && reader->line_is_blank) {
        skip_qualities(reader);
    } else if (reader->is_fastq && at_next) {
        refuse(reader, "the FASTQ record is cut short: it has no '+' line");
    } else if (!at_next) {
        refuse_byte(reader, byte);
    }
}

/* The top bit of each byte of `word` that is not in A-Z or a-z. */
SFX_INLINE uint64_t non_alphabetic(uint64_t word) {
    uint64_t lower = (word | 0x20 * EACH_BYTE) & 0x7f * EACH_BYTE;
    uint64_t from_a = lower + (0x80 - 'a') * EACH_BYTE;
    uint64_t past_z = lower + (0x7f - 'z') * EACH_BYTE;
    return (~from_a | past_z | word) & 0x80 * EACH_BYTE;
}

/* Copies the letters that `from` starts with, of which there is at least one. */
SFX_INLINE size_t copy_letters(uint8_t *to, const uint8_t *from, size_t most) {
    size_t count = 0;
    for (; count + 8 <= most; count += 8) {
        uint64_t word = sfx_load64(from + count);
        sfx_store64(to + count, word);
        uint64_t others = non_alphabetic(word);
        if (others != 0) {
            count += sfx_trailing_zeros(others) / 8;
            break;
        }
    }
    for (; count < most && is_letter(from[count]); count++) {
        to[count] = from[count];
    }
    return count;
}

static size_t raw_letters(sfx_reader *reader, uint8_t *letters, size_t capacity) {
    size_t count = have(reader, 1) ? sfx_min(capacity, reader->filled - reader->at) : 0;
    memcpy(letters, reader->buffer + reader->at, count);
    reader->at += count;
    return count;
}

static size_t line_letters(sfx_reader *reader, uint8_t *letters, size_t capacity) {
    size_t count = 0;
    for (int byte; reader->in_record && count < capacity && !ends_line(byte = peek(reader));) {
        size_t taken = 1;
        if (is_letter(byte)) {
            taken = copy_letters(letters + count, reader->buffer + reader->at,
                                 sfx_min(capacity - count, reader->filled - reader->at));
            count += taken;
        } else if (reader->verbatim) {
            letters[count++] = (uint8_t)byte;
        } else if (byte == '>' || byte == '@') {
            refuse(reader, "a header in a file that began without one");
        } else if (!is_space(byte)) {
            refuse_byte(reader, byte);
        }
        reader->at += taken;
    }
    return sfx_ok(reader->job) ? count : 0;
}

size_t sfx_reader_letters(sfx_reader *reader, uint8_t *letters, size_t capacity) {
    if (reader->by_lines) {
        return line_letters(reader, letters, capacity);
    }
    size_t count = reader->raw ? raw_letters(reader, letters, capacity) : 0;
    while (!reader->raw && reader->in_record && count < capacity) {
        int byte = skip_filler(reader);
        if (!is_letter(byte)) {
            end_record(reader, byte);
            break;
        }
        size_t copied = copy_letters(letters + count, reader->buffer + reader->at,
                                     sfx_min(capacity - count, reader->filled - reader->at));
        reader->at += copied;
        reader->record_letters += copied;
        reader->line_is_blank = false;
        count += copied;
    }
    return sfx_ok(reader->job) ? count : 0;
}
