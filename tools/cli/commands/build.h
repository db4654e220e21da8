/* The build command, for a front end that runs it in several processes. */
#ifndef SFX_CLI_COMMANDS_BUILD_H
#define SFX_CLI_COMMANDS_BUILD_H

#include "cli/input/file_list.h"
#include "suffice/build.h"

extern const cli_command cli_build;

/* Says what is wrong with a call, without building. The paths of --files-from become operands, and
 * are kept in `inputs`, for the caller to free. */
cli_status cli_build_check(cli_call *call, cli_inputs *inputs);

/* Runs a call that has passed. `team` may be NULL. Only its member 0 logs and reports; the others
 * say just their own errors. */
cli_status cli_build_with(const cli_call *call, const sfx_team *team);

#endif
