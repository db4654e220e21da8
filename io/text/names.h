/* The names of records or files, made unique: the second `x` becomes `x#2`. They are spooled, so
 * any number of them fits any budget. */
#ifndef SFX_IO_NAMES_H
#define SFX_IO_NAMES_H

#include "io/format/container.h"

/* All zeros is a closed list. */
typedef struct {
    sfx_spool spool; /* each name's length, then the name */
    uint64_t count;
    uint64_t longest;
    bool any_numbered; /* some name holds a '#' */
} sfx_names;

SFX_MUST_USE bool sfx_names_open(sfx_names *names, sfx_job *job);
void sfx_names_close(sfx_names *names);
void sfx_names_add(sfx_names *names, const char *name, uint64_t length);

/* Renames the repeats, with a warning that calls each a `noun`. */
SFX_MUST_USE bool sfx_names_make_unique(sfx_names *names, const char *noun);

/* Only counts the repeats, and gives the first if there is one. */
uint64_t sfx_names_count_repeats(const sfx_names *names, sfx_path *first);

/* Writes the names, each ended by a 0 byte, and a section of their offsets. */
void sfx_names_write(const sfx_names *names, sfx_container_writer *writer, const char *names_tag,
                     const char *offsets_tag);

#endif
