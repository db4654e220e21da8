/* What the commands that take patterns share: their options, and the loop over the patterns. */
#ifndef SFX_CLI_PATTERNS_H
#define SFX_CLI_PATTERNS_H

#include "cli/query.h"

/* Such a command's table of options begins with these. */
enum { CLI_STRAND };
#define CLI_PATTERN_OPTIONS                                                                        \
    [CLI_STRAND] = {"strand", 0, "S", "the strands of DNA to search: both, + or - [both]"}

typedef struct {
    const char *name;
    const char *letters;
    size_t length;
} cli_pattern;

/* Prints the rows of one pattern. It may return SFX_CANCELLED once the output has failed. */
typedef sfx_status (*cli_answer)(cli_query *query, const cli_pattern *pattern,
                                 const sfx_match_options *options, sfx_error *error);

/* Runs a command whose operands are an index and then patterns. */
cli_status cli_answer_patterns(const cli_call *call, const char *columns, cli_answer answer);

#endif
