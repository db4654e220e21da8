/* What a command of `suffice` is: a table of its options and operands, and a function that runs it.
 * The parser and the help both read the table. */
#ifndef SFX_CLI_COMMAND_H
#define SFX_CLI_COMMAND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CLI_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define CLI_ANY_NUMBER SIZE_MAX

enum { CLI_MAX_OPTIONS = 32 };

/* The exit status. */
typedef enum { CLI_DONE = 0, CLI_FAILED = 1, CLI_WRONG_USAGE = 2, CLI_BAD_INDEX = 3 } cli_status;

typedef struct {
    const char *name;
    char letter;       /* 0 for none */
    const char *value; /* what the help calls it; NULL for a flag */
    const char *help;
    uint32_t since; /* the release that brought it; 0 for the first */
} cli_option;

/* Values of `since`. An abbreviation matches only the options of the earliest release that has any
 * for it, so new options never change its meaning. */
enum { CLI_SINCE_0_2 = 1 };

typedef struct cli_command cli_command;

/* A parsed command line. What was not given is zero. */
typedef struct {
    const cli_command *command;
    const char *const *operands;
    size_t operand_count;
    const char *values[CLI_MAX_OPTIONS]; /* of the command's own options; "" for a flag */
    uint32_t threads;
    uint64_t memory;
    const char *output;
    bool header;
    bool comment_header; /* the header starts with a # */
    bool preload;
    bool quiet;
    bool help;
} cli_call;

struct cli_command {
    const char *name;
    const char *summary;
    const char *usage; /* its operands follow [OPTIONS]; INDEX, FILE and QUERY are read from disk */
    const char *description;
    const char *example;
    const cli_option *options;
    size_t option_count;
    size_t min_operands;
    size_t max_operands;
    bool prints;      /* it prints results, and so takes --output and --header */
    bool index_free;  /* it reads no index, and so does not take --preload */
    bool single_dash; /* an option's name may follow one dash, and then wins over a letter */
    cli_status (*run)(const cli_call *call);
};

#endif
