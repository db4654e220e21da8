/* Writes the sparse inverse suffix array, from the shards' state files. */
#ifndef SFX_BUILD_NATIVE_INVERSE_H
#define SFX_BUILD_NATIVE_INVERSE_H

#include "build/writers/format.h"

/* Notes in a shard's state file the rows of a frame whose positions have an entry, which are
 * flagged. */
void sfx_note_covered_rows(const sfx_output *output, const sfx_encoded_frame *frame,
                           sfx_container_writer *state);

SFX_MUST_USE bool sfx_write_inverse(sfx_job *job, const sfx_settings *settings,
                                    const sfx_staging *staging);

#endif
