/* Parses a command's arguments. Each function here says what is wrong before it returns false. */
#ifndef SFX_CLI_OPTIONS_H
#define SFX_CLI_OPTIONS_H

#include "cli/command.h"

#define CLI_DROP_GAPS_OPTION                                                                       \
    { "drop-gaps", 0, NULL, "leave out an alignment's - . and ~", CLI_SINCE_0_2 }

/* The command's own options and then the shared ones that it takes; NULL after the last. */
const cli_option *cli_option_at(const cli_command *command, size_t number);

/* `argv[0]` is the command's name. The operands are gathered at the front of `argv`. */
bool cli_parse(cli_call *call, const cli_command *command, int argc, char **argv);

/* These read the command's option number `option`, and leave `*result` alone if it is not given.
 * A number starts at 1, and a range at `least`, which may be 0. */
bool cli_option_number(const cli_call *call, size_t option, uint32_t most, uint32_t *result);
bool cli_option_range(const cli_call *call, size_t option, uint32_t least, uint32_t most,
                      uint32_t *result);
bool cli_option_choice(const cli_call *call, size_t option, const char *const *choices,
                       size_t count, size_t *result);

/* Finds `word` among the choices. `what` is its name in the message. */
bool cli_choose(const cli_call *call, const char *what, const char *word,
                const char *const *choices, size_t count, size_t *result);

#endif
