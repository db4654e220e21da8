/* The bytes of an input file, with the number of the current line and a little lookahead. Every
 * parser of an input format reads through this. */
#ifndef SFX_IO_LEXER_H
#define SFX_IO_LEXER_H

#include "io/base/list.h"
#include "io/sequence/source.h"

enum { SFX_END = -1, SFX_LOOKAHEAD = SFX_PIECE_HEADROOM };

#define SFX_BYTE_ORDER_MARK "\xef\xbb\xbf"

/* All zeros is a closed one. An open one must not move. */
typedef struct {
    sfx_job *job;
    sfx_source source;
    bool prompt; /* lookahead stops at a line's end, so as not to wait for a pipe */
    uint8_t *own_buffer;
    uint8_t *buffer; /* that one, or one that the source has lent */
    size_t at;
    size_t filled;
    const sfx_tract *tracts; /* in the buffer; the first few may have been passed */
    size_t tract_count;
    uint64_t line;        /* from 1; 0 in a file that is not text */
    uint64_t lone_return; /* the first line that a CR alone ends, if that is warned of; or 0 */
} sfx_lexer;

/* Some bytes, which need not end in a 0. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
} sfx_slice;

/* Close the lexer even if this fails. */
SFX_MUST_USE bool sfx_lexer_open(sfx_lexer *lexer, sfx_job *job, const char *path,
                                 const sfx_reading *reading);
void sfx_lexer_close(sfx_lexer *lexer);

/* Fails the job with "PATH:LINE: ", and the problem. It is false, and nothing more is read. */
bool sfx_lexer_refuse(sfx_lexer *lexer, const char *format, ...) SFX_PRINTF(2);

/* The same over a byte that has no place in a sequence. */
bool sfx_lexer_refuse_byte(sfx_lexer *lexer, int byte);

/* Warns about a line in the same way. */
void sfx_lexer_warn(const sfx_lexer *lexer, uint64_t line, const char *format, ...) SFX_PRINTF(3);

/* Tries to have `wanted` bytes in the buffer: at most SFX_LOOKAHEAD. */
bool sfx_lexer_have(sfx_lexer *lexer, size_t wanted);

/* The next SFX_LOOKAHEAD bytes, or all that are left. They last until the lexer is next used. */
sfx_slice sfx_lexer_ahead(sfx_lexer *lexer);

/* Whether these characters come next. */
bool sfx_lexer_sees(sfx_lexer *lexer, const char *text);

/* Takes `size` bytes of a binary file. False if it ends first. */
bool sfx_lexer_read(sfx_lexer *lexer, void *out, size_t size);

/* Appends the rest of the line to a list of bytes, with a 0 after it that is not counted, and stops
 * at the line's end. A line that takes the list past `most` is refused. */
SFX_MUST_USE bool sfx_lexer_take_line(sfx_lexer *lexer, sfx_list *bytes, uint64_t most);

/* Whether the next line can be read without waiting for a pipe. */
bool sfx_lexer_is_ready(const sfx_lexer *lexer);

SFX_INLINE int sfx_lexer_peek(sfx_lexer *lexer) {
    return lexer->at < lexer->filled || sfx_lexer_have(lexer, 1) ? lexer->buffer[lexer->at]
                                                                 : SFX_END;
}

/* The first tract that starts at the next byte or after it in the buffer, or NULL. */
SFX_INLINE const sfx_tract *sfx_lexer_next_tract(sfx_lexer *lexer) {
    while (lexer->tract_count > 0 && lexer->tracts->bytes < lexer->buffer + lexer->at) {
        lexer->tracts++;
        lexer->tract_count--;
    }
    return lexer->tract_count > 0 ? lexer->tracts : NULL;
}

SFX_INLINE bool sfx_ends_line(int byte) {
    return byte == '\n' || byte == '\r' || byte == SFX_END;
}

SFX_INLINE bool sfx_is_space(int byte) {
    return byte == ' ' || byte == '\t';
}

SFX_INLINE bool sfx_is_digit(int byte) {
    return byte >= '0' && byte <= '9';
}

SFX_INLINE bool sfx_is_alphabetic(int byte) {
    return (uint32_t)((byte | 0x20) - 'a') < 26;
}

/* At a line's end: takes LF, CR or CRLF, if the file goes on. */
SFX_INLINE void sfx_lexer_next_line(sfx_lexer *lexer) {
    if (sfx_lexer_peek(lexer) != SFX_END) {
        if (lexer->buffer[lexer->at++] == '\r' && sfx_lexer_peek(lexer) == '\n') {
            lexer->at++;
        }
        lexer->line++;
    }
}

SFX_INLINE void sfx_lexer_skip_spaces(sfx_lexer *lexer) {
    while (sfx_is_space(sfx_lexer_peek(lexer))) {
        lexer->at++;
    }
}

SFX_INLINE bool sfx_lexer_skip_mark(sfx_lexer *lexer) {
    bool marked = sfx_lexer_peek(lexer) == 0xef && sfx_lexer_sees(lexer, SFX_BYTE_ORDER_MARK);
    lexer->at += marked ? strlen(SFX_BYTE_ORDER_MARK) : 0;
    return marked;
}

/* How many of the next bytes in the buffer are `least` or more. It looks at a word at a time. */
SFX_INLINE size_t sfx_lexer_span(const sfx_lexer *lexer, uint8_t least) {
    const uint64_t each_byte = UINT64_C(0x0101010101010101);
    size_t left = lexer->filled - lexer->at;
    for (size_t count = 0; count < left; count += 8) {
        uint64_t word = sfx_load64(lexer->buffer + lexer->at + count);
        uint64_t under = (word - least * each_byte) & ~word & 0x80 * each_byte;
        if (under != 0) {
            return sfx_min(left, count + sfx_trailing_zeros(under) / 8);
        }
    }
    return left;
}

/* Moves to the line's end, or until it has gone past `most`, and returns how far that was. */
SFX_INLINE uint64_t sfx_lexer_skip_line(sfx_lexer *lexer, uint64_t most) {
    uint64_t skipped = 0;
    while (skipped <= most && !sfx_ends_line(sfx_lexer_peek(lexer))) {
        size_t span = sfx_max(1, sfx_lexer_span(lexer, ' '));
        lexer->at += span;
        skipped += span;
    }
    return skipped;
}

/* Takes the first line off some bytes, with its end. */
sfx_slice sfx_slice_take_line(sfx_slice *text);

/* Whether they start with these characters, and whether they hold them, in either case. */
bool sfx_slice_starts(sfx_slice text, const char *start);
bool sfx_slice_holds(sfx_slice text, const char *part);

#endif
