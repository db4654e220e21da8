/* Messages on standard error, and the exit status that goes with each. */
#ifndef SFX_CLI_CONSOLE_MESSAGE_H
#define SFX_CLI_CONSOLE_MESSAGE_H

#include "cli/command.h"
#include "suffice/base.h"

#define CLI_PRINTF(format_at) __attribute__((format(printf, (format_at), (format_at) + 1)))

void cli_say(const char *format, ...) CLI_PRINTF(1);

/* A log callback for a call that only ever warns. */
void cli_warn(void *context, sfx_log_level level, const char *message);

/* Prints a message, and evaluates to `status`. */
#define cli_fail(status, ...) (cli_say(__VA_ARGS__), (status))

/* Says that there is no memory for `purpose`, and names `ulimit -v` if that is set. */
void cli_say_out_of_memory(const char *purpose);
#define cli_out_of_memory(purpose) (cli_say_out_of_memory(purpose), CLI_FAILED)

/* Says what is wrong and where the help is. `command` may be NULL. */
void cli_say_usage(const cli_command *command, const char *format, ...) CLI_PRINTF(2);
#define cli_wrong_usage(...) (cli_say_usage(__VA_ARGS__), CLI_WRONG_USAGE)

/* Turns a library's status into an exit status, and prints the message of a failure. */
cli_status cli_outcome(sfx_status status, const sfx_error *error);

#endif
