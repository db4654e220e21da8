/* Turns the signals that end a program into a request to stop, so that a build can clean up. */
#ifndef SFX_CLI_CONSOLE_INTERRUPT_H
#define SFX_CLI_CONSOLE_INTERRUPT_H

#include <stdbool.h>

void cli_catch_interrupts(void);
void cli_release_interrupts(void);
bool cli_interrupted(void);

/* In place of a request to stop: the signal runs `clean_up` in its handler, and then kills. */
void cli_clean_up_on_interrupt(void (*clean_up)(void));

/* Dies of the signal that was caught, if there is one, which tells a calling shell to stop too. */
void cli_die_if_interrupted(void);

#endif
