/* Shows a long job on standard error: a bar on a terminal, and timestamped lines in a log. */
#ifndef SFX_CLI_CONSOLE_PROGRESS_H
#define SFX_CLI_CONSOLE_PROGRESS_H

#include "cli/command.h"
#include "suffice/base.h"

typedef struct {
    bool quiet;
    bool terminal;
    bool bar_shown;
    double shown_at;
    double silent_until;
    uint64_t total; /* of what was shown last */
    char phase[64]; /* as last shown */
} cli_progress;

cli_progress cli_progress_start(bool quiet);

/* The same for a job that is often quick, and then shows no progress at all. */
cli_progress cli_progress_start_late(bool quiet);

/* Takes the bar off the screen at the end of a job. Messages and rows do that themselves. */
void cli_progress_clear(cli_progress *progress);

/* The libraries' two callbacks, with a cli_progress as their context. The second cancels the job
 * after an interrupt. */
void cli_progress_log(void *context, sfx_log_level level, const char *message);
int cli_progress_update(void *context, const char *phase, uint64_t done, uint64_t total);

#endif
