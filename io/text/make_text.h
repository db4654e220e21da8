/* Turns input files into an index's text file, in one pass. */
#ifndef SFX_IO_TEXT_MAKE_TEXT_H
#define SFX_IO_TEXT_MAKE_TEXT_H

#include "io/format/container.h"
#include "io/format/layout.h"
#include "io/text/inputs.h"

/* Writes the file into `folder`, not yet synced, and fills in the facts about the text, and the
 * file's identity. */
SFX_MUST_USE bool sfx_make_text(sfx_job *job, const sfx_inputs *inputs, const char *folder,
                                sfx_facts *facts, sfx_identity *identity);

#endif
