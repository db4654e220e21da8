/* Draws and erases the progress bar under a lock, so that it never mixes with other output. */
#include "cli/console/bar.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define CLEAR_LINE "\r\033[K"

enum { DEFAULT_COLUMNS = 80 };

static pthread_mutex_t terminal = PTHREAD_MUTEX_INITIALIZER;
static bool within_row;
static atomic_bool shown;
static atomic_bool retired;

/* A line that wrapped could not be redrawn, so it is cut. */
void cli_bar_draw(const char *line) {
    struct winsize window;
    bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    pthread_mutex_lock(&terminal);
    if (!within_row && !retired) {
        shown = true;
        fprintf(stderr, CLEAR_LINE "%.*s", (known ? window.ws_col : DEFAULT_COLUMNS) - 1, line);
    }
    pthread_mutex_unlock(&terminal);
}

void cli_bar_erase(void) {
    if (shown) {
        shown = write(STDERR_FILENO, CLEAR_LINE, sizeof CLEAR_LINE - 1) < 0;
    }
}

void cli_bar_make_way(void) {
    pthread_mutex_lock(&terminal);
    cli_bar_erase();
}

void cli_bar_resume(bool line_ended) {
    within_row = !line_ended;
    pthread_mutex_unlock(&terminal);
}

void cli_bar_retire(void) {
    pthread_mutex_lock(&terminal);
    cli_bar_erase();
    retired = true;
    pthread_mutex_unlock(&terminal);
}

bool cli_bar_is_retired(void) {
    return retired;
}
