/* Refills the buffer that parsers read from, and words messages with a file and a line. */
#include "io/sequence/lexer.h"

#include "io/base/memory.h"
#include "io/sequence/alphabet.h"
#include "io/sequence/unwrap.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#define BYTES_TO_LOOK_FOR_DAMAGE (8 * SFX_MIB)

bool sfx_lexer_open(sfx_lexer *lexer, sfx_job *job, const char *path, const sfx_reading *reading) {
    *lexer = (sfx_lexer){.job = job, .line = 1};
    if (!sfx_source_open(&lexer->source, job, path, reading)) {
        return false;
    }
    lexer->prompt = lexer->source.unpacker.stored.prompt;
    lexer->buffer = lexer->own_buffer =
        sfx_alloc(job, SFX_LOOKAHEAD + lexer->source.reading.buffer_size + SFX_UNWRAP_SLACK);
    return sfx_ok(job);
}

void sfx_lexer_close(sfx_lexer *lexer) {
    sfx_source_close(&lexer->source);
    sfx_free(lexer->job, lexer->own_buffer);
    *lexer = (sfx_lexer){0};
}

/* Damage to compressed data shows first as nonsense in the text, and is the better message. */
bool sfx_lexer_refuse(sfx_lexer *lexer, const char *format, ...) {
    sfx_source *source = &lexer->source;
    char problem[sizeof lexer->job->error.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    uint64_t got = 1;
    for (uint64_t ahead = lexer->filled - lexer->at;
         source->status.codec != NULL && got > 0 && ahead < BYTES_TO_LOOK_FOR_DAMAGE;
         ahead += got) {
        got = sfx_source_read(source, lexer->own_buffer);
    }
    lexer->buffer = lexer->own_buffer;
    lexer->at = lexer->filled = lexer->tract_count = 0;
    char line[24] = "";
    if (lexer->line != 0) {
        snprintf(line, sizeof line, ":%" PRIu64, lexer->line);
    }
    return sfx_fail(lexer->job, SFX_ERROR_INPUT, "%s%s: %s", source->path, line,
                    got == 0 && source->status.state > SFX_FLOW_STRAY ? source->problem : problem);
}

bool sfx_lexer_refuse_byte(sfx_lexer *lexer, int byte) {
    if (byte == '>' || byte == '@') {
        return sfx_lexer_refuse(
            lexer,
            "a header glued to a sequence line; end each file with a newline before joining");
    }
    if (byte > ' ' && byte < 0x7f) {
        return sfx_lexer_refuse(lexer, "%s'%c' in a sequence",
                                sfx_is_digit(byte) ? "the digit " : "", byte);
    }
    return sfx_lexer_refuse(lexer, "the %s byte 0x%02x in a sequence",
                            byte > 0x7f ? "non-ASCII" : "control", (unsigned)byte);
}

void sfx_lexer_warn(const sfx_lexer *lexer, uint64_t line, const char *format, ...) {
    char problem[sizeof lexer->job->error.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    sfx_log(lexer->job, SFX_LOG_WARNING, "%s:%" PRIu64 ": %s", lexer->source.path, line, problem);
}

static bool has_line(const sfx_lexer *lexer, size_t from) {
    return memchr(lexer->buffer + from, '\n', lexer->filled - from) != NULL;
}

/* Looks at the bytes that have just come. `before` is the byte that came last before them. */
static void find_lone_return(sfx_lexer *lexer, size_t from, uint8_t before) {
    const uint8_t *bytes = lexer->buffer;
    if (before != '\r' && memchr(bytes + from, '\r', lexer->filled - from) == NULL) {
        return;
    }
    for (size_t at = from; at < lexer->filled; before = bytes[at++]) {
        if (before == '\r' && bytes[at] != '\n') {
            lexer->lone_return = lexer->line;
            while (at-- > 0) {
                lexer->lone_return += bytes[at] == '\n';
            }
            return;
        }
    }
}

/* Puts more bytes after those that are left, and returns how many. */
static size_t refill(sfx_lexer *lexer) {
    size_t left = lexer->filled - lexer->at;
    lexer->buffer = memmove(lexer->own_buffer, lexer->buffer + lexer->at, left);
    sfx_input_piece piece = {0};
    if (!sfx_source_lends(&lexer->source)) {
        piece.size = sfx_source_read(&lexer->source, lexer->buffer + left);
    } else if ((piece = sfx_source_borrow(&lexer->source)).size > 0) {
        lexer->buffer = memcpy(piece.bytes - left, lexer->own_buffer, left);
    }
    lexer->at = 0;
    lexer->filled = left + piece.size;
    lexer->tracts = piece.tracts;
    lexer->tract_count = piece.tract_count;
    return piece.size;
}

bool sfx_lexer_have(sfx_lexer *lexer, size_t wanted) {
    size_t left = lexer->filled - lexer->at;
    for (size_t got = 1; left < wanted && got > 0 && sfx_ok(lexer->job) &&
                         !(lexer->prompt && has_line(lexer, lexer->at));) {
        uint8_t last = lexer->filled > 0 ? lexer->buffer[lexer->filled - 1] : 0;
        got = refill(lexer);
        left += got;
        if ((lexer->source.reading.warns_of >> SFX_SKIPPED_RETURN & 1) != 0 &&
            lexer->lone_return == 0) {
            find_lone_return(lexer, left - got, last);
        }
    }
    if (left == 0 && lexer->source.problem[0] != '\0') {
        sfx_lexer_refuse(lexer, "%s", lexer->source.problem);
    }
    return left >= wanted;
}

sfx_slice sfx_lexer_ahead(sfx_lexer *lexer) {
    sfx_lexer_have(lexer, SFX_LOOKAHEAD);
    return (sfx_slice){lexer->buffer + lexer->at,
                       sfx_min(SFX_LOOKAHEAD, lexer->filled - lexer->at)};
}

bool sfx_lexer_sees(sfx_lexer *lexer, const char *text) {
    size_t size = strlen(text);
    return sfx_lexer_have(lexer, size) && memcmp(lexer->buffer + lexer->at, text, size) == 0;
}

bool sfx_lexer_read(sfx_lexer *lexer, void *out, size_t size) {
    size_t done = 0;
    while (done < size && sfx_lexer_peek(lexer) != SFX_END) {
        size_t part = sfx_min(size - done, lexer->filled - lexer->at);
        memcpy((uint8_t *)out + done, lexer->buffer + lexer->at, part);
        lexer->at += part;
        done += part;
    }
    return done == size;
}

bool sfx_lexer_take_line(sfx_lexer *lexer, sfx_list *bytes, uint64_t most) {
    for (bool ended = false; !ended;) {
        ended = sfx_ends_line(sfx_lexer_peek(lexer));
        size_t span = ended ? 0 : sfx_max(1, sfx_lexer_span(lexer, ' '));
        if (bytes->count + span > most) {
            return sfx_lexer_refuse(lexer, "the line is longer than the limit of %s",
                                    sfx_format_size(most).text);
        }
        uint8_t *room = sfx_list_room(bytes, lexer->job, span + 1, 1);
        if (room == NULL) {
            return false;
        }
        memcpy(room, lexer->buffer + lexer->at, span);
        room[span] = '\0';
        bytes->count += span;
        lexer->at += span;
        ended = ended || (lexer->at < lexer->filled && sfx_ends_line(lexer->buffer[lexer->at]));
    }
    return sfx_ok(lexer->job);
}

bool sfx_lexer_is_ready(const sfx_lexer *lexer) {
    const sfx_stored *stored = &lexer->source.unpacker.stored;
    if (!lexer->prompt) {
        return true;
    }
    size_t from = lexer->at;
    while (from < lexer->filled && lexer->buffer[from] <= ' ') {
        from++;
    }
    return has_line(lexer, from) || memchr(stored->next, '\n', stored->left) != NULL ||
           sfx_file_is_ready(&stored->file);
}

sfx_slice sfx_slice_take_line(sfx_slice *text) {
    sfx_slice line = {text->bytes, 0};
    while (line.size < text->size && !sfx_ends_line(line.bytes[line.size])) {
        line.size++;
    }
    size_t taken = sfx_min(line.size + 1, text->size);
    taken += taken < text->size && line.bytes[line.size] == '\r' && line.bytes[taken] == '\n';
    *text = (sfx_slice){text->bytes + taken, text->size - taken};
    return line;
}

bool sfx_slice_starts(sfx_slice text, const char *start) {
    size_t i = 0;
    while (start[i] != '\0' && i < text.size &&
           sfx_upper_case(text.bytes[i]) == sfx_upper_case((uint8_t)start[i])) {
        i++;
    }
    return start[i] == '\0';
}

bool sfx_slice_holds(sfx_slice text, const char *part) {
    while (text.size > 0 && !sfx_slice_starts(text, part)) {
        text = (sfx_slice){text.bytes + 1, text.size - 1};
    }
    return text.size > 0;
}
