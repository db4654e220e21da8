/* Checks SA and LCP, a frame at a time, wherever they come from: on all threads against the
 * text in memory if that fits, and by sorting if not. The caller sees from receipts whether the
 * positions are a permutation, or with `finds_preceding` makes the whole check from them. */
#ifndef SFX_BUILD_STREAM_H
#define SFX_BUILD_STREAM_H

#include "build/rows/neighbours/neighbours.h"
#include "build/sort/tuples/workspace.h"

/* Failures go to the job. Callbacks but `prepare` may run on several threads. */
typedef struct {
    sfx_workspace *space;
    const sfx_container *text;
    const sfx_facts *facts;
    sfx_secrets secrets;
    uint64_t first_frame; /* unless 0, `read` must always fill in `position_before` */
    uint64_t end_frame;   /* 0 for the last */
    bool heads_only;      /* check nothing here */
    bool finds_preceding; /* for a check by induction */
    uint64_t spare_size;  /* of the memory that `read` and `accept` share for a frame */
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
} sfx_row_check;

bool sfx_check_all_rows(const sfx_row_check *check);

/* The most scratch that takes. */
uint64_t sfx_check_scratch(const sfx_facts *facts);

/* For by_sorting.c. */
bool sfx_check_by_sorting(const sfx_row_check *check);
uint64_t sfx_row_buffer_size(const sfx_row_check *check);
uint64_t sfx_prepare_rows(const sfx_row_check *check, uint64_t frame);

static inline void sfx_complain(const sfx_row_check *check, uint64_t rank) {
    check->complain(check->context, rank);
}

static inline uint64_t sfx_end_frame(const sfx_row_check *check) {
    return check->end_frame != 0 ? check->end_frame : sfx_frame_count(check->facts);
}

/* Lays a frame's rows out in a buffer. Its spare memory follows them. */
sfx_rows sfx_rows_in(const sfx_row_check *check, void *buffer, uint64_t frame,
                     uint64_t position_before);

static inline void *sfx_spare_of(const sfx_row_check *check, const sfx_rows *rows) {
    return rows->heads + sfx_frame_rows(check->facts);
}

#endif
