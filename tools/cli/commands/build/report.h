/* Shows what a build forecast, and what it took. */
#ifndef SFX_CLI_BUILD_REPORT_H
#define SFX_CLI_BUILD_REPORT_H

#include "cli/console/progress.h"
#include "cli/output/output.h"
#include "suffice/build.h"

/* As rows on standard output, and as a line of the log. */
cli_status cli_print_plan(const sfx_build_report *report, cli_progress *progress);

/* As JSON. A `path` of "-" is standard output. */
cli_status cli_write_report(const sfx_build_report *report, const char *path);

#endif
