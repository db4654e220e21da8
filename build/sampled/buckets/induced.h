/* About half of the suffixes need no sorting, given the memory to keep them for a while. The rows
 * that follow a symbol c, each stepped back by one, are the *block* of rows that begin with c, in
 * order. So finished rows induce the first part of each later block, LCP and all. A bucket that is
 * wholly induced by the time of its partition is copied. The check has code of its own for the same
 * fact, and treats these rows as any others.
 *
 * The records wait in pages. When there is none to spare, some are dropped, and sorted after all.
 */
#ifndef SFX_BUILD_BUCKETS_INDUCED_H
#define SFX_BUILD_BUCKETS_INDUCED_H

#include "build/sampled/buckets/keys.h"
#include "io/format/frame.h"

enum { SFX_INDUCED_BYTES = 6 /* a record */, SFX_INDUCED_CODES = 256 };

typedef struct sfx_induced sfx_induced;

/* What it takes to keep up to `records` of a text's suffixes. */
uint64_t sfx_induced_memory(uint64_t suffixes, uint64_t records);

/* `starts` has the rank of each bucket, of which a block has at least one. NULL on failure. */
sfx_induced *sfx_induced_open(sfx_job *job, const sfx_text *text, const sfx_keys *keys,
                              const uint64_t *starts, uint64_t records);

/* Accepts NULL. */
void sfx_induced_close(sfx_induced *self);

/* A frame's rows by their preceding code, and where those go. */
typedef struct sfx_slot_request {
    uint64_t first_rank;
    uint64_t end_rank;
    struct sfx_slot_request *next;
    uint64_t counts[SFX_INDUCED_CODES + 1];
    uint64_t slots[SFX_INDUCED_CODES];
} sfx_slot_request;

/* Both take every frame from rank 0 on, with its `preceding`, on any thread, even once the job has
 * failed. The threads start on the frames in order. The second waits until all earlier frames have
 * been through the first, so other work belongs between the two. */
void sfx_begin_inducing(sfx_induced *self, const sfx_rows *rows, sfx_slot_request *request);
void sfx_finish_inducing(sfx_induced *self, const sfx_rows *rows, const sfx_slot_request *request);

/* The others are called while no frame is being taken. */

bool sfx_bucket_is_induced(const sfx_induced *self, uint64_t bucket);

/* Writes the finished records of such a bucket. */
void sfx_copy_induced(const sfx_induced *self, uint64_t bucket, uint64_t *records);

/* The rows before `rank` are no longer wanted. */
void sfx_drop_induced(sfx_induced *self, uint64_t rank);

#endif
