/* Reads a packed text that does not fit in memory: its codes through a window that is refilled in
 * large blocks, and its segment ends in order. Failures stick to the job, and give zeros. */
#ifndef SFX_IO_WINDOW_H
#define SFX_IO_WINDOW_H

#include "io/text/text.h"

/* All zeros is a closed window. */
typedef struct {
    const sfx_file *file;
    uint64_t offset; /* of the codes in the file */
    sfx_text text;   /* its shape, and `bytes` from position `begin` on */
    uint64_t capacity;
    /* A whole word can be read at each of these positions. */
    uint64_t begin;
    uint64_t end;
    /* Of a window that only moves forward. */
    sfx_cursor cursor;
    uint64_t bytes_taken;
} sfx_window;

/* The window holds at least `symbols` symbols. Close it even if this fails. */
SFX_MUST_USE bool sfx_window_open(sfx_window *window, const sfx_container *file,
                                  const sfx_facts *facts, uint64_t symbols);

/* The same, for positions that never decrease. Such a window reads every byte of the codes once,
 * and compares their checksum: close it before relying on what it gave. */
SFX_MUST_USE bool sfx_window_open_forward(sfx_window *window, const sfx_container *file,
                                          const sfx_facts *facts, uint64_t symbols);
void sfx_window_close(sfx_window *window);

/* Refills the window from `position` on. */
void sfx_window_move(sfx_window *window, uint64_t position);

SFX_INLINE bool sfx_window_holds(const sfx_window *window, uint64_t position) {
    return position - window->begin < window->end - window->begin;
}

/* As sfx_text_word. It moves the window if it must. */
SFX_INLINE uint64_t sfx_window_word(sfx_window *window, uint64_t position) {
    if (!sfx_window_holds(window, position)) {
        sfx_window_move(window, position);
    }
    return sfx_text_word(&window->text, position - window->begin);
}

/* All zeros is a closed one. */
typedef struct {
    sfx_cursor cursor;
    uint64_t end;
} sfx_ends;

SFX_MUST_USE bool sfx_ends_open(sfx_ends *ends, const sfx_container *file);
/* The same, for positions from `position` on. These ends are not compared with their checksum. */
SFX_MUST_USE bool sfx_ends_open_at(sfx_ends *ends, const sfx_container *file,
                                   const sfx_facts *facts, uint64_t position);
void sfx_ends_close(sfx_ends *ends);

/* As sfx_text_room, for positions that never decrease. */
SFX_INLINE uint64_t sfx_ends_room(sfx_ends *ends, uint64_t position) {
    while (ends->end < position) {
        ends->end = sfx_cursor_left(&ends->cursor) > 0 ? sfx_cursor_get(&ends->cursor) : position;
    }
    return ends->end - position;
}

/* A forward window and the ends together. All zeros is a closed stream. */
typedef struct {
    sfx_window window;
    sfx_ends ends;
} sfx_text_stream;

/* Close the stream even if this fails. */
SFX_MUST_USE bool sfx_text_stream_open(sfx_text_stream *stream, const sfx_container *file,
                                       const sfx_facts *facts, uint64_t symbols);
void sfx_text_stream_close(sfx_text_stream *stream);

SFX_INLINE uint64_t sfx_text_stream_head(sfx_text_stream *stream, uint64_t position) {
    return sfx_make_head(&stream->window.text, sfx_window_word(&stream->window, position),
                         sfx_ends_room(&stream->ends, position));
}

/* 0 for a terminator, else the code plus 1. */
SFX_INLINE uint64_t sfx_text_stream_symbol(sfx_text_stream *stream, uint64_t position) {
    uint64_t code = sfx_window_word(&stream->window, position) >> (64 - stream->window.text.bits);
    return sfx_ends_room(&stream->ends, position) == 0 ? 0 : code + 1;
}

#endif
