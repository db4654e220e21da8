/* What the programs set for their whole process, and the libraries must not. */
#ifndef SFX_CLI_CONSOLE_PROCESS_SETUP_H
#define SFX_CLI_CONSOLE_PROCESS_SETUP_H

/* Call this first in main. */
void cli_set_up_process(void);

#endif
