/* Prints `suffice --help` and `suffice COMMAND --help`. */
#include "cli/options/help.h"

#include "cli/options/options.h"

void cli_print_overview(FILE *stream, const cli_group *groups, size_t count) {
    fputs("suffice indexes genomes with a suffix array, and searches them.\n\n"
          "Usage: suffice COMMAND [OPTIONS] ARGUMENTS\n",
          stream);
    for (size_t i = 0; i < count; i++) {
        fprintf(stream, "\n%s:\n", groups[i].title);
        for (const cli_command *const *command = groups[i].commands; *command != NULL; command++) {
            fprintf(stream, "  %-12s %s\n", (*command)->name, (*command)->summary);
        }
    }
    fputs("\nExample:\n"
          "  suffice build -o genome.sfx genome.fa.gz\n"
          "  suffice locate genome.sfx GATTACA\n\n"
          "`suffice COMMAND --help` explains a command.\n"
          "`suffice --version` names the release.\n",
          stream);
}

static void print_option(FILE *stream, const cli_option *option) {
    char spelled[64];
    snprintf(spelled, sizeof spelled, "--%s %s", option->name,
             option->value == NULL ? "" : option->value);
    if (option->letter != 0) {
        fprintf(stream, "  -%c, %-17s %s\n", option->letter, spelled, option->help);
    } else {
        fprintf(stream, "      %-17s %s\n", spelled, option->help);
    }
}

void cli_print_help(FILE *stream, const cli_command *command) {
    fprintf(stream, "Usage: suffice %s %s\n\n%s\n\nOptions, with [defaults]:\n", command->name,
            command->usage, command->description);
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i)) != NULL; i++) {
        print_option(stream, option);
    }
    fprintf(stream, "\nExample:\n  suffice %s %s\n", command->name, command->example);
}
