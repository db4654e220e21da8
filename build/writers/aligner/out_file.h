/* Writes one of an aligner's files from front to back, and takes its digest on the way. Without a
 * path it takes only the digest. Failures stick to the job. */
#ifndef SFX_BUILD_ALIGNER_OUT_FILE_H
#define SFX_BUILD_ALIGNER_OUT_FILE_H

#include "io/base/digest.h"
#include "io/base/flusher.h"
#include "io/format/container.h"

enum { SFX_OUT_BUFFER = 256 << 10, SFX_OUT_MOST_ROOM = 64 << 10 };

/* All zeros is a closed one. */
typedef struct {
    sfx_job *job;
    sfx_file file;
    sfx_flusher flusher;
    sfx_digest digest;
    uint8_t *buffer;
    uint64_t buffered;
} sfx_out_file;

/* Close it even if this fails. */
SFX_MUST_USE bool sfx_out_open(sfx_out_file *out, sfx_job *job, const char *path);
void sfx_out_close(sfx_out_file *out);

/* Syncs and closes the file, and gives the size and digest of what was put. */
SFX_MUST_USE bool sfx_out_finish(sfx_out_file *out, sfx_identity *identity);

/* For the calls below. */
void sfx_out_flush(sfx_out_file *out);

/* Appends up to SFX_OUT_MOST_ROOM bytes, which the caller then fills in. It may write a word past
 * them. */
SFX_INLINE uint8_t *sfx_out_room(sfx_out_file *out, uint64_t size) {
    if (__builtin_expect(out->buffered >= SFX_OUT_BUFFER, 0)) {
        sfx_out_flush(out);
    }
    out->buffered += size;
    return out->buffer + out->buffered - size;
}

/* Appends the low `bytes` bytes of `value`. */
SFX_INLINE void sfx_out_put(sfx_out_file *out, uint64_t value, uint64_t bytes) {
    sfx_store64(sfx_out_room(out, bytes), value);
}

/* Appends the next `size` bytes of a cursor. */
void sfx_out_copy(sfx_out_file *out, sfx_cursor *from, uint64_t size);

/* Appends a whole section. */
void sfx_out_copy_section(sfx_out_file *out, const sfx_container *container, const char *tag);

#endif
