/* The build command, for a front end that runs it in several processes. */
#ifndef SFX_CLI_BUILDING_H
#define SFX_CLI_BUILDING_H

#include "cli/command.h"
#include "suffice/build.h"

extern const cli_command cli_build;

/* Says what is wrong with a call, without building. */
cli_status cli_build_check(const cli_call *call);

/* Runs a call that has passed. `team` may be NULL. Only its member 0 logs and reports; the others
 * say just their own errors. */
cli_status cli_build_with(const cli_call *call, const sfx_team *team);

#endif
