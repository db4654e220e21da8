/* Turns input files into an index's text file, in one pass. */
#ifndef SFX_IO_PACK_H
#define SFX_IO_PACK_H

#include "io/base/job.h"
#include "io/format/layout.h"

typedef struct {
    const char *const *paths;
    size_t count;
    sfx_alphabet alphabet;
    bool skip_masked;
    bool zero_terminates; /* in raw input, each 0 byte is a terminator */
} sfx_inputs;

/* Writes the file into `folder`, not yet synced, and fills in the facts about the text. */
SFX_MUST_USE bool sfx_pack(sfx_job *job, const sfx_inputs *inputs, const char *folder,
                           sfx_facts *facts);

#endif
