/* Parses a command line with getopt_long, and defines the options that commands share. */
#include "cli/options/options.h"

#include "cli/console/message.h"
#include "cli/options/overwrite.h"
#include "cli/options/spelling.h"

#include <ctype.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Only a command that prints takes the first four. */
enum { PRELOAD, OUTPUT, HEADER, COMMENT_HEADER, THREADS, MEMORY, QUIET, HELP, SHARED_OPTIONS };

enum {
    ALL_OPTIONS = CLI_MAX_OPTIONS + SHARED_OPTIONS,
    MAX_THREADS = 4096,
    LEAST_BARE_SIZE = 1 << 20,
    OPERAND_CODE = 1,      /* what getopt_long returns for an operand */
    FIRST_LONG_CODE = 256, /* and for option 0, when spelled out */
};

static const cli_option shared[] = {
    [PRELOAD] = {"preload", 0, NULL, "read the index in sequence first, as NFS likes it"},
    [OUTPUT] = {"output", 'o', "FILE", "write the results here [standard output]"},
    [HEADER] = {"header", 0, NULL, "start a table with the names of its columns"},
    [COMMENT_HEADER] = {"comment-header", 0, NULL, "the same after a #, as bedtools needs it",
                        .since = CLI_SINCE_0_2},
    [THREADS] = {"threads", 't', "N", "use at most N threads [what the job was given]"},
    [MEMORY] = {"memory", 'm', "SIZE", "the budget, as 512M or 1.5G [most of the job's]"},
    [QUIET] = {"quiet", 'q', NULL, "say nothing but warnings and errors"},
    [HELP] = {"help", 'h', NULL, "show this help"},
};

const cli_option *cli_option_at(const cli_command *command, size_t number) {
    if (number < command->option_count) {
        return &command->options[number];
    }
    size_t first = command->index_free ? OUTPUT : PRELOAD;
    size_t at = number - command->option_count + (command->prints ? first : THREADS);
    return at < SHARED_OPTIONS ? &shared[at] : NULL;
}

static bool parse_number(const cli_call *call, const char *name, const char *text, uint32_t least,
                         uint32_t most, uint32_t *result) {
    char *end;
    uint64_t number = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)text[0]) || *end != '\0' || number < least || number > most) {
        cli_say_usage(call->command,
                      "--%s takes a number from %" PRIu32 " to %" PRIu32 ", not '%s'", name, least,
                      most, text);
        return false;
    }
    *result = (uint32_t)number;
    return true;
}

/* The bytes in a unit such as "M", "MB" or "MiB"; 0 for anything else. */
static uint64_t unit_bytes(const char *unit) {
    static const char prefixes[] = "KMGT";
    if (unit[0] == '\0') {
        return 1;
    }
    const char *prefix = strchr(prefixes, toupper((unsigned char)unit[0]));
    const char *rest = unit + 1;
    bool known = prefix != NULL &&
                 (rest[0] == '\0' || strcasecmp(rest, "B") == 0 || strcasecmp(rest, "iB") == 0);
    return known ? UINT64_C(1) << (10 * (prefix - prefixes + 1)) : 0;
}

static bool parse_size(const cli_call *call, const char *name, const char *text, uint64_t *result) {
    char *end;
    double bytes = strtod(text, &end);
    bytes *= (double)unit_bytes(end);
    if (end != text + strspn(text, "0123456789.") || !(bytes >= 1 && bytes < 0x1p62)) {
        cli_say_usage(call->command, "--%s takes a size such as 512M or 1.5G, not '%s'", name,
                      text);
        return false;
    }
    /* In other tools a bare number means megabytes, or -m means mismatches. */
    if (*end == '\0' && bytes < LEAST_BARE_SIZE) {
        cli_say_usage(call->command, "--%s %s needs a unit, as in %sM or %sG", name, text, text,
                      text);
        return false;
    }
    *result = (uint64_t)bytes;
    return true;
}

static bool set_shared(cli_call *call, const cli_option *option, const char *value) {
    switch (option - shared) {
    case THREADS:
        return parse_number(call, option->name, value, 1, MAX_THREADS, &call->threads);
    case MEMORY:
        return parse_size(call, option->name, value, &call->memory);
    case OUTPUT:
        call->output = value;
        return true;
    case HEADER:
        call->header = true;
        return true;
    case COMMENT_HEADER:
        call->header = call->comment_header = true;
        return true;
    case PRELOAD:
        call->preload = true;
        return true;
    case QUIET:
        call->quiet = true;
        return true;
    default:
        call->help = true;
        return true;
    }
}

/* A command's options, as getopt_long wants them. */
typedef struct {
    char letters[2 * ALL_OPTIONS + 3];
    struct option names[ALL_OPTIONS + 1];
} getopt_tables;

/* Whether a word such as --min or --min=5 is the option's name, or its start. */
static bool begins_name(const char *word, const cli_option *option) {
    const char *typed = word + strspn(word, "-");
    return word[0] == '-' && strncmp(option->name, typed, strcspn(typed, "=")) == 0;
}

static uint32_t earliest_release_for(const cli_command *command, const char *word) {
    uint32_t earliest = UINT32_MAX;
    const cli_option *option;
    for (size_t i = 0; word != NULL && (option = cli_option_at(command, i)) != NULL; i++) {
        earliest = begins_name(word, option) && option->since < earliest ? option->since : earliest;
    }
    return earliest;
}

/* Fills the tables for the next word, which may be NULL. They hide the options of later releases
 * that would make an old abbreviation ambiguous. */
static void fill_tables(getopt_tables *tables, const cli_command *command, const char *word) {
    uint32_t release = earliest_release_for(command, word);
    /* Operands come back in order, and a missing value is told from an unknown option. */
    *tables = (getopt_tables){.letters = "-:"};
    char *letter = tables->letters + strlen(tables->letters);
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i)) != NULL; i++) {
        int argument = option->value == NULL ? no_argument : required_argument;
        const char *name = option->since > release ? "=" : option->name;
        tables->names[i] = (struct option){name, argument, NULL, FIRST_LONG_CODE + (int)i};
        if (option->letter != 0) {
            *letter++ = option->letter;
        }
        if (option->letter != 0 && option->value != NULL) {
            *letter++ = ':';
        }
    }
}

/* The option that getopt_long means by `code`, or NULL. */
static const cli_option *find_option(const cli_command *command, int code, size_t *number) {
    const cli_option *option;
    for (*number = 0; (option = cli_option_at(command, *number)) != NULL; ++*number) {
        if (code == FIRST_LONG_CODE + (int)*number || (code != 0 && code == option->letter)) {
            break;
        }
    }
    return option;
}

static void say_unknown(const cli_command *command, const char *word) {
    const char *typed = word + strspn(word, "-");
    cli_spelling spelling = cli_spelling_of(typed);
    char begun[512] = ""; /* the names that begin so */
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i)) != NULL; i++) {
        cli_spelling_offer(&spelling, option->name);
        if (begins_name(word, option)) {
            size_t used = strlen(begun);
            snprintf(begun + used, sizeof begun - used, "%s--%s", used == 0 ? "" : " or ",
                     option->name);
        }
    }
    if (begun[0] != '\0') {
        cli_say_usage(command, "%s could be %s", word, begun);
    } else if (spelling.nearest == NULL) {
        cli_say_usage(command, "unknown option %s", word);
    } else {
        cli_say_usage(command, "unknown option %s; did you mean --%s?", word, spelling.nearest);
    }
}

/* `code` is getopt's optopt, and `word` the last argument that it finished. */
static void say_rejected(const cli_command *command, int code, const char *word) {
    size_t number;
    const cli_option *option = find_option(command, code, &number);
    if (option != NULL) {
        cli_say_usage(command, "--%s %s value", option->name,
                      option->value == NULL ? "takes no" : "needs a");
    } else if (code != 0) {
        cli_say_usage(command, "unknown option -%c", code);
    } else {
        say_unknown(command, word);
    }
}

/* Whether the option may be given only once: a second value would silently replace the first. */
static bool is_single(const cli_option *option) {
    return option->value != NULL &&
           (strcmp(option->value, "FILE") == 0 || strcmp(option->value, "SEQ") == 0 ||
            strcmp(option->name, "region") == 0);
}

static bool take_option(cli_call *call, int code, const char *word) {
    size_t number;
    const cli_option *option = find_option(call->command, code, &number);
    if (option == NULL) {
        say_rejected(call->command, optopt, word);
        return false;
    }
    const char *value = option->value == NULL ? "" : optarg;
    if (option->value != NULL && value[0] == '\0') {
        say_rejected(call->command, code, word);
        return false;
    }
    if (number >= call->command->option_count) {
        return set_shared(call, option, value);
    }
    if (call->values[number] != NULL && is_single(option)) {
        cli_say_usage(call->command, "--%s can be given only once", option->name);
        return false;
    }
    call->values[number] = value;
    return true;
}

static bool check_operands(const cli_call *call) {
    const cli_command *command = call->command;
    if (call->operand_count < command->min_operands) {
        cli_say_usage(command, "too few arguments for: suffice %s %s", command->name,
                      command->usage);
        return false;
    }
    if (call->operand_count > command->max_operands) {
        cli_say_usage(command, "unexpected argument '%s'", call->operands[command->max_operands]);
        return false;
    }
    return true;
}

/* getopt would read -output as -o utput. `word` may be NULL. */
static bool check_dashes(const cli_command *command, const char *word) {
    if (command->single_dash || word == NULL || word[0] != '-') {
        return true;
    }
    size_t length = strcspn(word + 1, "=");
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i)) != NULL; i++) {
        if (strlen(option->name) == length && strncmp(option->name, word + 1, length) == 0) {
            cli_say_usage(command, "%s needs two dashes: -%s", word, word);
            return false;
        }
    }
    return true;
}

static int next_code(const cli_command *command, getopt_tables *tables, int argc, char **argv) {
    fill_tables(tables, command, argv[optind]);
    return command->single_dash ? getopt_long_only(argc, argv, tables->letters, tables->names, NULL)
                                : getopt_long(argc, argv, tables->letters, tables->names, NULL);
}

bool cli_parse(cli_call *call, const cli_command *command, int argc, char **argv) {
    char **operands = argv + 1;
    *call = (cli_call){.command = command, .operands = (const char *const *)operands};
    getopt_tables tables;
    while (true) {
        if (!check_dashes(command, argv[optind])) {
            return false;
        }
        int code = next_code(command, &tables, argc, argv);
        if (code == -1) {
            break;
        }
        if (code == OPERAND_CODE) {
            operands[call->operand_count++] = optarg;
        } else if (!take_option(call, code, argv[optind - 1])) {
            return false;
        }
    }
    for (int at = optind; at < argc; at++) {
        operands[call->operand_count++] = argv[at];
    }
    return call->help || (check_operands(call) && cli_spares_inputs(call));
}

bool cli_option_number(const cli_call *call, size_t option, uint32_t most, uint32_t *result) {
    return cli_option_range(call, option, 1, most, result);
}

bool cli_option_range(const cli_call *call, size_t option, uint32_t least, uint32_t most,
                      uint32_t *result) {
    const char *text = call->values[option];
    return text == NULL ||
           parse_number(call, call->command->options[option].name, text, least, most, result);
}

bool cli_option_choice(const cli_call *call, size_t option, const char *const *choices,
                       size_t count, size_t *result) {
    char what[64];
    snprintf(what, sizeof what, "--%s", call->command->options[option].name);
    const char *word = call->values[option];
    return word == NULL || cli_choose(call, what, word, choices, count, result);
}

bool cli_choose(const cli_call *call, const char *what, const char *word,
                const char *const *choices, size_t count, size_t *result) {
    char list[256] = "";
    for (size_t i = 0; i < count; i++) {
        if (strcasecmp(word, choices[i]) == 0) {
            *result = i;
            return true;
        }
        size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s", i == 0 ? "" : ", ", choices[i]);
    }
    cli_say_usage(call->command, "%s must be one of %s, not '%s'", what, list, word);
    return false;
}
