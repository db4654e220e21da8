/* Process-wide settings, which the programs make and the libraries must leave alone. */
#ifndef SFX_CLI_CONSOLE_PROCESS_SETUP_H
#define SFX_CLI_CONSOLE_PROCESS_SETUP_H

/* Call this first in main. */
void cli_set_up_process(void);

#endif
