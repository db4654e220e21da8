/* Keeps a command from writing over what it reads. */
#ifndef SFX_CLI_OPTIONS_OVERWRITE_H
#define SFX_CLI_OPTIONS_OVERWRITE_H

#include "cli/command.h"

/* False, after saying why, if a file to be written is an input or another output, or is in the
 * index. Links are seen through. */
bool cli_spares_inputs(const cli_call *call);

#endif
