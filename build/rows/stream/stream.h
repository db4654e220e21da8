/* Takes stored positions and LCP values, a frame at a time, past the text and on to a callback.
 * Each row gets its head there, and is compared with its neighbour. That happens on all threads
 * where the text fits in memory, and by sorting where not. */
#ifndef SFX_BUILD_STREAM_H
#define SFX_BUILD_STREAM_H

#include "build/rows/neighbours/neighbours.h"
#include "build/sort/workspace.h"

/* Failures go to the job. Callbacks but `prepare` may run on several threads. */
typedef struct {
    sfx_workspace *space;
    const sfx_container *text;
    const sfx_facts *facts;
    sfx_secrets secrets;
    uint64_t spare_size; /* of the memory that `read` and `accept` share for a frame */
    void *context;
    /* Gets ready to read from `frame` on, and returns up to which frame. May be NULL. */
    uint64_t (*prepare)(void *context, uint64_t frame);
    /* Fills in positions and LCP values. It may leave `position_before` as it is for the frame that
     * `prepare` was given. A frame may be read twice. */
    bool (*read)(void *context, sfx_rows *rows, void *spare);
    /* Takes the rows with their heads. It is called even once the job has failed. */
    void (*accept)(void *context, const sfx_rows *rows, void *spare);
    /* Fails the job over a wrong row. */
    void (*complain)(void *context, uint64_t rank);
} sfx_row_stream;

bool sfx_stream_rows(const sfx_row_stream *stream);

/* The most scratch that takes. */
uint64_t sfx_stream_scratch(const sfx_facts *facts);

/* For by_sorting.c. */
bool sfx_stream_by_sorting(const sfx_row_stream *stream);
uint64_t sfx_row_buffer_size(const sfx_row_stream *stream);
uint64_t sfx_prepare_rows(const sfx_row_stream *stream, uint64_t frame);

static inline void sfx_complain(const sfx_row_stream *stream, uint64_t rank) {
    stream->complain(stream->context, rank);
}

/* Lays a frame's rows out in a buffer. Its spare memory follows them. */
sfx_rows sfx_stream_frame(const sfx_row_stream *stream, void *buffer, uint64_t frame,
                          uint64_t position_before);

static inline void *sfx_spare_of(const sfx_row_stream *stream, const sfx_rows *rows) {
    return (uint8_t *)rows->positions + sfx_rows_size(stream->facts);
}

#endif
