/* Decides when progress is worth showing, and formats it as a bar or a log line. */
#include "cli/console/progress.h"

#include "cli/console/bar.h"
#include "cli/console/interrupt.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* The least seconds between two drawings of the bar, and before a line of the log. */
#define BAR_INTERVAL 0.1
#define NEW_PHASE_INTERVAL 1.0
#define SAME_PHASE_INTERVAL 15.0

/* A query that takes fewer seconds shows nothing. */
#define QUICK_QUERY 2.0

enum { BAR_WIDTH = 30, LINE_ROOM = 128 };

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

cli_progress cli_progress_start(bool quiet) {
    const char *kind = getenv("TERM");
    bool terminal = isatty(STDERR_FILENO) && (kind == NULL || strcmp(kind, "dumb") != 0);
    return (cli_progress){.quiet = quiet, .terminal = terminal, .shown_at = seconds()};
}

cli_progress cli_progress_start_late(bool quiet) {
    cli_progress progress = cli_progress_start(quiet);
    progress.silent_until = progress.shown_at + QUICK_QUERY;
    return progress;
}

void cli_progress_clear(cli_progress *progress) {
    if (progress->bar_shown) {
        cli_bar_erase();
        progress->bar_shown = false;
    }
}

void cli_progress_log(void *context, sfx_log_level level, const char *message) {
    cli_progress *progress = context;
    if (progress->quiet && level == SFX_LOG_INFO) {
        return;
    }
    char stamp[32] = "";
    time_t now = time(NULL);
    struct tm local;
    if (!progress->terminal && localtime_r(&now, &local) != NULL) {
        strftime(stamp, sizeof stamp, "[%Y-%m-%d %H:%M:%S] ", &local);
    }
    cli_bar_make_way();
    fprintf(stderr, "%s%s%s\n", stamp, level == SFX_LOG_WARNING ? "warning: " : "", message);
    cli_bar_resume(true);
    progress->bar_shown = false;
}

static int share(uint64_t done, uint64_t total, int whole) {
    return done >= total ? whole : (int)((double)done / (double)total * whole);
}

static void describe(char *line, bool with_bar, const char *phase, uint64_t done, uint64_t total) {
    if (total == 0 && done == 0) {
        snprintf(line, LINE_ROOM, "%s", phase);
    } else if (total == 0) {
        snprintf(line, LINE_ROOM, "%s: %" PRIu64, phase, done);
    } else if (with_bar) {
        char bar[BAR_WIDTH + 1] = "";
        memset(bar, '#', (size_t)share(done, total, BAR_WIDTH));
        snprintf(line, LINE_ROOM, "[%-*s] %3d%% %s", BAR_WIDTH, bar, share(done, total, 100),
                 phase);
    } else {
        snprintf(line, LINE_ROOM, "%s: %d%%", phase, share(done, total, 100));
    }
}

static bool is_due(const cli_progress *progress, bool as_bar, const char *phase, uint64_t total) {
    double now = seconds();
    double waited = now - progress->shown_at;
    if (now < progress->silent_until) {
        return false;
    }
    if (as_bar) {
        return !progress->bar_shown || (total != 0 && progress->total == 0) ||
               waited >= BAR_INTERVAL;
    }
    bool same = strncmp(phase, progress->phase, sizeof progress->phase - 1) == 0;
    return waited >= (same ? SAME_PHASE_INTERVAL : NEW_PHASE_INTERVAL);
}

int cli_progress_update(void *context, const char *phase, uint64_t done, uint64_t total) {
    cli_progress *progress = context;
    bool as_bar = progress->terminal && !cli_bar_is_retired();
    if (!progress->quiet && is_due(progress, as_bar, phase, total)) {
        char line[LINE_ROOM];
        describe(line, as_bar, phase, done, total);
        if (as_bar) {
            cli_bar_draw(line);
            progress->bar_shown = true;
        } else {
            cli_progress_log(progress, SFX_LOG_INFO, line);
        }
        progress->shown_at = seconds();
        progress->total = total;
        snprintf(progress->phase, sizeof progress->phase, "%s", phase);
    }
    return cli_interrupted();
}
