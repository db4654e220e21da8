#include "io/sequence/reader.h"

#include "io/base/memory.h"
#include "io/sequence/sniff.h"

#include <inttypes.h>
#include <stdio.h>

#define BYTES_TO_LOOK_AHEAD (8 * SFX_MIB)
#define EACH_BYTE UINT64_C(0x0101010101010101)

enum { END = -1, MARK_SIZE = 3 };

void sfx_name_of_file(const char *path, sfx_path *name) {
    snprintf(name->text, sizeof name->text, "%s",
             strcmp(path, "-") == 0 ? "stdin" : sfx_path_name(path));
    for (char *at = name->text; *at != '\0'; at++) {
        if ((uint8_t)*at < ' ') {
            *at = '_';
        }
    }
}

bool sfx_reader_open(sfx_reader *reader, sfx_job *job, const char *path,
                     const sfx_reading *reading) {
    *reader = (sfx_reader){.job = job, .raw = reading->raw, .line = 1, .line_is_blank = true};
    if (!sfx_source_open(&reader->source, job, path, reading)) {
        return false;
    }
    reading = &reader->source.reading;
    reader->unwrap = sfx_unwrap_kernel_for(reading->vector_level);
    reader->buffer = sfx_alloc(job, SFX_SNIFF_SIZE + reading->buffer_size + SFX_UNWRAP_SLACK);
    reader->name = sfx_alloc(job, sizeof(sfx_path));
    reader->name_capacity = sizeof(sfx_path);
    return sfx_ok(job);
}

void sfx_reader_close(sfx_reader *reader) {
    sfx_source_close(&reader->source);
    sfx_free(reader->job, reader->buffer);
    sfx_free(reader->job, reader->name);
}

/* Damage to compressed data shows first as nonsense in the text, and is the better message. */
bool sfx_reader_refuse(sfx_reader *reader, const char *problem) {
    sfx_source *source = &reader->source;
    for (uint64_t ahead = 0, got = 1;
         source->status.codec != NULL && got > 0 && ahead < BYTES_TO_LOOK_AHEAD; ahead += got) {
        got = sfx_source_read(source, reader->buffer);
    }
    bool damaged = source->status.state > SFX_FLOW_STRAY;
    reader->in_record = false;
    reader->at = reader->filled = 0;
    return sfx_fail(reader->job, SFX_ERROR_INPUT, "%s:%" PRIu64 ": %s", source->path, reader->line,
                    damaged ? source->problem : problem);
}

/* Tries to have `wanted` bytes in the buffer: at most SFX_SNIFF_SIZE. */
static bool have(sfx_reader *reader, size_t wanted) {
    size_t left = reader->filled - reader->at;
    for (size_t got = 1; left < wanted && got > 0 && sfx_ok(reader->job);) {
        memmove(reader->buffer, reader->buffer + reader->at, left);
        got = sfx_source_read(&reader->source, reader->buffer + left);
        reader->at = 0;
        reader->filled = left += got;
    }
    if (left == 0 && reader->source.problem[0] != '\0') {
        sfx_reader_refuse(reader, reader->source.problem);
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

/* The top bit of the first byte of `word` that is under `bound`, and perhaps of later ones. */
SFX_INLINE uint64_t bytes_under(uint64_t word, uint8_t bound) {
    return (word - bound * EACH_BYTE) & ~word & 0x80 * EACH_BYTE;
}

/* How many of the next bytes in the buffer are `least` or more. */
SFX_INLINE size_t span_from(const sfx_reader *reader, uint8_t least) {
    size_t left = reader->filled - reader->at;
    for (size_t count = 0; count < left; count += 8) {
        uint64_t under = bytes_under(sfx_load64(reader->buffer + reader->at + count), least);
        if (under != 0) {
            return sfx_min(left, count + sfx_trailing_zeros(under) / 8);
        }
    }
    return left;
}

/* Moves to the line's end, or until it has gone past `most`, and returns how far that was. */
static uint64_t skip_line(sfx_reader *reader, uint64_t most) {
    uint64_t skipped = 0;
    while (skipped <= most && !ends_line(peek(reader))) {
        size_t span = sfx_max(1, span_from(reader, ' '));
        reader->at += span;
        skipped += span;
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
            skip_line(reader, UINT64_MAX);
        } else if (byte == 0xef && at_byte_order_mark(reader)) {
            reader->at += MARK_SIZE;
        } else {
            return byte;
        }
    }
}

/* Few names outgrow the first buffer, and the second holds any. */
static bool make_room_for_name(sfx_reader *reader, size_t length) {
    if (length < reader->name_capacity) {
        return true;
    }
    char *name = sfx_alloc(reader->job, SFX_MAX_HEADER + 1);
    if (name == NULL) {
        return false;
    }
    memcpy(name, reader->name, reader->name_capacity);
    sfx_free(reader->job, reader->name);
    reader->name = name;
    reader->name_capacity = SFX_MAX_HEADER + 1;
    return true;
}

static bool read_header(sfx_reader *reader) {
    reader->is_fastq = reader->buffer[reader->at++] == '@';
    while (is_space(peek(reader))) {
        reader->at++;
    }
    size_t length = 0;
    int byte = peek(reader);
    for (; byte > ' ' && length < SFX_MAX_HEADER; byte = peek(reader)) {
        size_t span = sfx_min(span_from(reader, ' ' + 1), SFX_MAX_HEADER - length);
        if (!make_room_for_name(reader, length + span)) {
            return false;
        }
        memcpy(reader->name + length, reader->buffer + reader->at, span);
        reader->at += span;
        length += span;
    }
    reader->name[length] = '\0';
    if (byte < ' ' && !is_space(byte) && !ends_line(byte)) {
        return sfx_reader_refuse(reader, "a control byte in a record's name");
    }
    if (length == 0) {
        return sfx_reader_refuse(reader, "a header with no name");
    }
    return length + skip_line(reader, SFX_MAX_HEADER) <= SFX_MAX_HEADER ||
           sfx_reader_refuse(reader, "a header longer than the limit of 1 MiB");
}

static bool start_raw_record(sfx_reader *reader) {
    sfx_path name;
    sfx_name_of_file(reader->source.path, &name);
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

static void skip_byte_order_mark(sfx_reader *reader) {
    if (!reader->raw && at_byte_order_mark(reader)) {
        reader->at += MARK_SIZE;
    }
}

/* The bytes that tell what kind of file this is. */
static size_t have_sniff(sfx_reader *reader) {
    have(reader, SFX_SNIFF_SIZE);
    return sfx_min(SFX_SNIFF_SIZE, reader->filled - reader->at);
}

bool sfx_reader_allow_lines(sfx_reader *reader, bool verbatim) {
    skip_byte_order_mark(reader);
    reader->verbatim = verbatim && !reader->raw;
    int byte = skip_to_record(reader);
    reader->by_lines = !reader->raw && byte != '>' && byte != '@';
    reader->verbatim = reader->verbatim && reader->by_lines;
    size_t size = have_sniff(reader);
    const char *kind = sfx_sniff_known(reader->buffer + reader->at, size);
    return (!reader->by_lines || verbatim || kind == NULL || sfx_reader_refuse(reader, kind)) &&
           sfx_ok(reader->job);
}

void sfx_reader_force_lines(sfx_reader *reader) {
    skip_byte_order_mark(reader);
    reader->by_lines = reader->verbatim = reader->may_be_empty = true;
}

bool sfx_reader_next(sfx_reader *reader) {
    int byte = skip_to_record(reader);
    if (byte == END || !sfx_ok(reader->job)) {
        return reader->records == 0 && !reader->may_be_empty &&
               sfx_fail(reader->job, SFX_ERROR_INPUT, "%s: the file is empty", reader->source.path);
    }
    if (!reader->raw && !reader->by_lines && byte != '>' && byte != '@') {
        size_t size = have_sniff(reader);
        return sfx_reader_refuse(
            reader, reader->records > 0 ? "a line between FASTQ records, where a header should be"
                                        : sfx_sniff(reader->buffer + reader->at, size));
    }
    reader->records++;
    reader->record_line = reader->line;
    reader->record_letters = 0;
    reader->in_record =
        reader->by_lines || (reader->raw ? start_raw_record(reader) : read_header(reader));
    return reader->in_record;
}

/* Qualities may wrap, and may start with any byte, so they are told by their number. */
static void skip_qualities(sfx_reader *reader) {
    skip_line(reader, UINT64_MAX);
    uint64_t qualities = 0;
    while (qualities < reader->record_letters && peek(reader) != END) {
        take_line_end(reader);
        for (int byte = peek(reader); !ends_line(byte); byte = peek(reader)) {
            size_t span = sfx_max(1, span_from(reader, ' ' + 1));
            qualities += is_space(byte) ? 0 : span;
            reader->at += span;
        }
    }
    if (qualities != reader->record_letters) {
        sfx_reader_refuse(reader,
                          "the FASTQ record is cut short, or its letters and qualities differ in "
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
    sfx_reader_refuse(reader, problem);
}

/* Deals with a byte that is neither letter nor filler. */
static void end_record(sfx_reader *reader, int byte) {
    reader->in_record = false;
    bool at_next = byte == END || (reader->line_is_blank && (byte == '>' || byte == '@'));
    if (reader->is_fastq && byte == '+' && reader->line_is_blank) {
        skip_qualities(reader);
    } else if (reader->is_fastq && at_next) {
        sfx_reader_refuse(reader, "the FASTQ record is cut short: it has no '+' line");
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
            sfx_reader_refuse(reader, "a header in a file that began without one");
        } else if (!is_space(byte)) {
            refuse_byte(reader, byte);
        }
        reader->at += reader->in_record ? taken : 0;
    }
    return sfx_ok(reader->job) ? count : 0;
}

/* At a letter: takes some, over several lines where a kernel has room. */
SFX_INLINE size_t take_letters(sfx_reader *reader, uint8_t *letters, size_t room) {
    const uint8_t *from = reader->buffer + reader->at;
    size_t left = reader->filled - reader->at;
    sfx_unwrapped done = {0};
    if (reader->unwrap != NULL && room > SFX_UNWRAP_SLACK) {
        done = reader->unwrap(letters, from, sfx_min(left, room - SFX_UNWRAP_SLACK));
    } else {
        done.taken = done.letters = copy_letters(letters, from, sfx_min(left, room));
    }
    reader->at += done.taken;
    reader->line += done.lines;
    reader->line_is_blank = ends_line(from[done.taken - 1]);
    return done.letters;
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
        size_t copied = take_letters(reader, letters + count, capacity - count);
        reader->record_letters += copied;
        count += copied;
    }
    return sfx_ok(reader->job) ? count : 0;
}
