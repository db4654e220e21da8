/* Appends a long section to a container behind its caller's back. The caller fills one buffer after
 * another, and background threads take each one's checksum in turn and write it. */
#ifndef SFX_IO_APPENDER_H
#define SFX_IO_APPENDER_H

#include "io/format/container.h"

/* A buffer has room for both. */
enum { SFX_APPENDED_AT_ONCE = 256 << 10, SFX_APPENDER_OVERFLOW = 20 << 10 };

typedef struct sfx_appender sfx_appender;

/* The writer is the appender's until that is closed. `threads` is the job's number; with 1, none
 * is started. NULL on failure. */
sfx_appender *sfx_appender_open(sfx_container_writer *writer, uint32_t threads);

/* Waits until all full buffers are written, and appends the first `size` bytes of the current one.
 * Accepts NULL. */
void sfx_appender_close(sfx_appender *appender, uint64_t size);

/* The one to be filled. */
uint8_t *sfx_appender_buffer(const sfx_appender *appender);

/* Hands the current buffer over, and starts the next with the bytes of its overflow. */
void sfx_appender_send(sfx_appender *appender, uint64_t overflow);

#endif
