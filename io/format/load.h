/* Reads a section into the budget's memory, where huge pages can back it. */
#ifndef SFX_IO_LOAD_H
#define SFX_IO_LOAD_H

#include "io/format/container.h"

/* The section must have this size, and pass its checksum. Failures stick to the job; give the
 * result to sfx_free. */
void *sfx_load_section(const sfx_container *file, const char *tag, uint64_t size, uint32_t threads);

/* Whether what sfx_load_section gave has the section's checksum, then or later. */
bool sfx_loaded_is_intact(const sfx_container *file, const char *tag, const void *loaded);

#endif
