/* Prints errors and warnings after "suffice:", clear of the progress bar. */
#include "cli/console/message.h"

#include "cli/console/bar.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/resource.h>

enum { MESSAGE_ROOM = 8192 };

void cli_say(const char *format, ...) {
    char message[MESSAGE_ROOM];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    cli_bar_make_way();
    fprintf(stderr, "suffice: %s\n", message);
    cli_bar_resume(true);
}

void cli_warn(void *context, sfx_log_level level, const char *message) {
    (void)context;
    (void)level;
    cli_say("warning: %s", message);
}

void cli_say_usage(const cli_command *command, const char *format, ...) {
    char message[MESSAGE_ROOM];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (command == NULL) {
        cli_say("%s (see `suffice --help`)", message);
    } else {
        cli_say("%s (see `suffice %s --help`)", message, command->name);
    }
}

void cli_say_out_of_memory(const char *purpose) {
    struct rlimit addresses;
    if (getrlimit(RLIMIT_AS, &addresses) != 0 || addresses.rlim_cur == RLIM_INFINITY) {
        cli_say("out of memory for %s", purpose);
        return;
    }
    uint64_t kibibytes = addresses.rlim_cur / 1024;
    cli_say("out of memory for %s: ulimit -v allows %" PRIu64
            "M of addresses, and this needs more: "
            "raise it, as by `ulimit -v %" PRIu64 "`",
            purpose, kibibytes / 1024, 2 * kibibytes);
}

cli_status cli_outcome(sfx_status status, const sfx_error *error) {
    if (status == SFX_OK) {
        return CLI_DONE;
    }
    cli_say("%s", error->message);
    if (status == SFX_ERROR_ARGUMENT) {
        return CLI_WRONG_USAGE;
    }
    return status == SFX_ERROR_INDEX ? CLI_BAD_INDEX : CLI_FAILED;
}
