/* The terminal's last line, which a progress bar shares with messages and rows. There is one
 * terminal, so the state is the process's. Any thread may call these. */
#ifndef SFX_CLI_CONSOLE_BAR_H
#define SFX_CLI_CONSOLE_BAR_H

#include <stdbool.h>

/* Shows `line` in place of the last one, unless the cursor is within a row. */
void cli_bar_draw(const char *line);

/* Takes the bar off the screen, if it is there. A signal handler may call it. */
void cli_bar_erase(void);

/* These two go around a write to the terminal. No bar is on the screen between them, nor afterwards
 * until a write has ended its line. */
void cli_bar_make_way(void);
void cli_bar_resume(bool line_ended);

/* Ends the bar for good. Once rows have gone into a pipe, its reader may print at any time, and a
 * redrawn bar would wipe that out. */
void cli_bar_retire(void);
bool cli_bar_is_retired(void);

#endif
