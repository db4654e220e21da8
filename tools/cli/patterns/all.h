/* Loads all the patterns of a command line at once, since `scan` reads its file only once. */
#ifndef SFX_CLI_ALL_PATTERNS_H
#define SFX_CLI_ALL_PATTERNS_H

#include "cli/patterns/patterns.h"

/* Start from all zeros. */
typedef struct {
    size_t count;
    size_t capacity;
    sfx_string *patterns;
    const char **names;
    struct cli_pattern_block *blocks; /* that those point into */
    uint64_t memory;                  /* that all of this takes */
} cli_all_patterns;

/* Fails if they take more than `memory`. Free them even then. */
cli_status cli_read_all_patterns(cli_all_patterns *all, const cli_query *query, uint64_t memory);
void cli_all_patterns_free(cli_all_patterns *all);

#endif
