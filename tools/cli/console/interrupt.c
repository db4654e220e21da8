/* The handlers of SIGINT, SIGTERM and SIGHUP, with an alarm for a job that does not stop. */
#include "cli/console/interrupt.h"

#include "cli/command.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

/* A call that has not stopped after this long is ended. A build resumes all the same. */
enum { PATIENCE_SECONDS = 3 };

static atomic_int caught;
static void (*_Atomic last_step)(void);

static void die_of(int number) {
    signal(number, SIG_DFL);
    raise(number);
}

static void on_alarm(int number) {
    (void)number;
    die_of(caught);
}

static void on_signal(int number) {
    if (caught == 0) {
        caught = number;
        signal(SIGALRM, on_alarm);
        alarm(PATIENCE_SECONDS);
    }
}

static void on_fatal_signal(int number) {
    last_step();
    die_of(number);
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

void cli_clean_up_on_interrupt(void (*clean_up)(void)) {
    last_step = clean_up;
    set_handler(on_fatal_signal);
}

bool cli_interrupted(void) {
    return caught != 0;
}

void cli_die_if_interrupted(void) {
    if (caught != 0) {
        die_of(caught);
    }
}
