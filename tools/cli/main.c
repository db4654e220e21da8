/* The entry point of `suffice`: lists the commands, and runs the one that is named. */
#include "cli/console/message.h"
#include "cli/console/process_setup.h"
#include "cli/options/help.h"
#include "cli/options/options.h"
#include "cli/options/spelling.h"

#include <errno.h>
#include <string.h>

/* Each is defined by a file in commands/. */
extern const cli_command cli_build, cli_verify, cli_count, cli_locate, cli_docs, cli_near,
    cli_amplicon, cli_mem, cli_lce, cli_common, cli_repeats, cli_kmers, cli_mappability, cli_info,
    cli_records, cli_extract, cli_export, cli_tree, cli_scan, cli_automaton, cli_palindrome,
    cli_rotate;

static const cli_command *const indexing[] = {&cli_build, &cli_verify, NULL};
static const cli_command *const searching[] = {&cli_count, &cli_locate,   &cli_docs,
                                               &cli_near,  &cli_amplicon, NULL};
static const cli_command *const comparing[] = {&cli_mem, &cli_lce, &cli_common, NULL};
static const cli_command *const surveying[] = {&cli_repeats, &cli_kmers, &cli_mappability, NULL};
static const cli_command *const inspecting[] = {&cli_info,   &cli_records, &cli_extract,
                                                &cli_export, &cli_tree,    NULL};
static const cli_command *const scanning[] = {&cli_scan, &cli_automaton, &cli_palindrome,
                                              &cli_rotate, NULL};

static const cli_group groups[] = {
    {"Indexing", indexing},
    {"Searching", searching},
    {"Comparing", comparing},
    {"Surveying", surveying},
    {"Looking inside an index", inspecting},
    {"Without an index", scanning},
};

/* What other tools call a command. */
static const struct {
    const char *word;
    const cli_command *command;
} synonyms[] = {
    {"index", &cli_build},  {"search", &cli_locate}, {"find", &cli_locate},
    {"grep", &cli_locate},  {"faidx", &cli_extract}, {"stats", &cli_info},
    {"check", &cli_verify}, {"list", &cli_records},
};

/* `nearest` is the command with the closest spelling, or NULL. */
static void say_unknown(const char *name, const char *nearest) {
    for (size_t i = 0; i < CLI_COUNT_OF(synonyms); i++) {
        if (strcmp(synonyms[i].word, name) == 0) {
            nearest = synonyms[i].command->name;
        }
    }
    if (nearest != NULL) {
        cli_say_usage(NULL, "unknown command '%s'; did you mean '%s'?", name, nearest);
    } else if (name[0] == '-') {
        cli_say_usage(NULL, "name a command, which %s is not", name);
    } else {
        cli_say_usage(NULL, "unknown command '%s'", name);
    }
}

/* NULL if no command has that name. `spelling`, unless NULL, is offered the names that differ. */
static const cli_command *look_up(const char *name, cli_spelling *spelling) {
    for (size_t i = 0; i < CLI_COUNT_OF(groups); i++) {
        for (const cli_command *const *command = groups[i].commands; *command != NULL; command++) {
            if (strcmp((*command)->name, name) == 0) {
                return *command;
            }
            if (spelling != NULL) {
                cli_spelling_offer(spelling, (*command)->name);
            }
        }
    }
    return NULL;
}

/* Prints a usage error before it returns NULL. */
static const cli_command *find_command(const char *name) {
    cli_spelling spelling = cli_spelling_of(name);
    const cli_command *command = look_up(name, &spelling);
    if (command == NULL) {
        say_unknown(name, spelling.nearest);
    }
    return command;
}

/* Options may come before the command, which then moves to the front. A file that an option names
 * is no command, whatever its name. */
static void put_command_first(int argc, char **argv) {
    for (int i = 1; argv[0][0] == '-' && i < argc; i++) {
        const char *before = argv[i - 1];
        if (look_up(argv[i], NULL) != NULL && strcmp(before, "-o") != 0 &&
            strcmp(before, "-f") != 0 && strcmp(before, "--output") != 0) {
            char *command = argv[i];
            memmove(argv + 1, argv, (size_t)i * sizeof *argv);
            argv[0] = command;
        }
    }
}

/* Ends a run that printed through stdio. */
static cli_status flush_page(void) {
    bool written = (fflush(stdout) == 0 && !ferror(stdout)) || errno == EPIPE;
    return written ? CLI_DONE : cli_fail(CLI_FAILED, "stdout: cannot write: %s", strerror(errno));
}

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

/* The overview, if `name` is NULL. */
static cli_status show_help(const char *name) {
    if (name == NULL || asks_for_help(name)) {
        cli_print_overview(stdout, groups, CLI_COUNT_OF(groups));
        return flush_page();
    }
    const cli_command *command = find_command(name);
    if (command == NULL) {
        return CLI_WRONG_USAGE;
    }
    cli_print_help(stdout, command);
    return flush_page();
}

/* `argv[0]` is the first argument. */
static cli_status dispatch(int argc, char **argv) {
    const char *name = argv[0];
    if (asks_for_help(name)) {
        return show_help(argv[1]);
    }
    if (strcmp(name, "--version") == 0 || strcmp(name, "-V") == 0 || strcmp(name, "version") == 0) {
        printf("suffice %s\n", sfx_version());
        return flush_page();
    }
    put_command_first(argc, argv);
    const cli_command *command = find_command(argv[0]);
    cli_call call;
    if (command == NULL || !cli_parse(&call, command, argc, argv)) {
        return CLI_WRONG_USAGE;
    }
    return call.help ? show_help(command->name) : command->run(&call);
}

int main(int argc, char **argv) {
    cli_set_up_process();
    if (argc < 2) {
        cli_print_overview(stderr, groups, CLI_COUNT_OF(groups));
        return CLI_WRONG_USAGE;
    }
    return (int)dispatch(argc - 1, argv + 1);
}
