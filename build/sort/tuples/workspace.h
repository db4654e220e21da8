/* What the algorithms that stream share: the threads' working space, and the rules by which sorters
 * and spools divide the rest of the budget. With enough memory, none of them touches the disk. */
#ifndef SFX_BUILD_TUPLES_WORKSPACE_H
#define SFX_BUILD_TUPLES_WORKSPACE_H

#include "build/tuning.h"
#include "io/base/spool.h"

enum { SFX_MAX_WORDS = 4, SFX_MAX_PARTS = 1024 };

/* With this many bytes a suffix, doubling and DC3 keep their sorters in memory. */
enum { SFX_AMPLE_PER_SUFFIX = 128 };

/* Files are read and written in blocks of this size. */
#define SFX_BLOCK_SIZE (256 * SFX_KIB)

/* All zeros is a closed one. */
typedef struct {
    sfx_job *job;
    const sfx_tuning *tuning;
    uint32_t threads;
    uint64_t cached_records; /* that a thread sorts in its cache */
    uint64_t *scratch;
    uint64_t files; /* named so far */
    /* For progress reports. */
    const char *phase;
    uint64_t done;
    uint64_t total;
} sfx_workspace;

/* The least memory in which the algorithms work, the workspace included. */
uint64_t sfx_workspace_least_memory(uint32_t threads);

/* Close the workspace even if this fails. */
SFX_MUST_USE bool sfx_workspace_open(sfx_workspace *space, sfx_job *job, const sfx_tuning *tuning,
                                     uint32_t threads);
void sfx_workspace_close(sfx_workspace *space);

/* Room for SFX_MAX_PARTS counts, and for `cached_records` times SFX_MAX_WORDS + 1 words. */
uint64_t *sfx_workspace_scratch(const sfx_workspace *space, uint64_t thread);

/* The memory for each of `users` sorters that are to be open together. It leaves some for the
 * cursors that are opened after them; open spools first. */
uint64_t sfx_workspace_share(const sfx_workspace *space, uint64_t users);

#define SFX_STREAMED UINT64_MAX

/* Opens a spool for at most `size` bytes. One of size SFX_STREAMED never stays in memory. */
SFX_MUST_USE bool sfx_workspace_spool(const sfx_workspace *space, sfx_spool *spool, uint64_t size);

SFX_MUST_USE bool sfx_workspace_cursor(const sfx_workspace *space, sfx_cursor *cursor,
                                       const sfx_spool *spool, uint64_t offset);

/* The symbols of a window that streams the text. */
uint64_t sfx_workspace_window(const sfx_workspace *space, uint64_t symbol_bits);

static inline bool sfx_workspace_progress(sfx_workspace *space, uint64_t done, uint64_t total) {
    space->done = done;
    space->total = total;
    return sfx_progress(space->job, space->phase, done, total);
}

#endif
