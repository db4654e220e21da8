#include "cli/interrupt.h"

#include "cli/command.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>

/* A signal repeated after this long ends the program at once. One repeated sooner does not, since
 * some senders signal both the process and its group. */
enum { PATIENCE_SECONDS = 2 };

static atomic_int caught;
static _Atomic time_t caught_at;

static void die_of(int number) {
    signal(number, SIG_DFL);
    raise(number);
}

static void on_signal(int number) {
    time_t now = time(NULL);
    if (caught == 0) {
        caught_at = now;
        caught = number;
    } else if (now - caught_at >= PATIENCE_SECONDS) {
        die_of(number);
    }
}

static void set_handler(void (*handler)(int)) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < CLI_COUNT_OF(numbers); i++) {
        struct sigaction action;
        /* What the parent ignores, as nohup does, stays ignored. */
        if (sigaction(numbers[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            action.sa_handler = handler;
            sigaction(numbers[i], &action, NULL);
        }
    }
}

void cli_catch_interrupts(void) {
    set_handler(on_signal);
}

void cli_release_interrupts(void) {
    set_handler(SIG_DFL);
}

bool cli_interrupted(void) {
    return caught != 0;
}

void cli_die_if_interrupted(void) {
    if (caught != 0) {
        die_of(caught);
    }
}
