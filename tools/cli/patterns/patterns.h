/* What the commands that take patterns share: their options, and the way they run. */
#ifndef SFX_CLI_PATTERNS_H
#define SFX_CLI_PATTERNS_H

#include "cli/patterns/bulk.h"
#include "suffice/regions.h"

/* Such a command's table of options begins with the first three of these, or with more. */
enum {
    CLI_FILE,
    CLI_PATTERN_FORMAT,
    CLI_COLUMNS,
    CLI_STRAND,
    CLI_MISMATCHES,
    CLI_DEGENERATE,
    CLI_AT_END,
    CLI_OWN_OPTIONS
};

/* A command that searches an index for sites goes on with these. */
enum { CLI_EDITS = CLI_OWN_OPTIONS, CLI_PAM, CLI_PAM_BEFORE, CLI_CIRCULAR, CLI_AFTER_SITE_OPTIONS };

#define CLI_FILE_OPTIONS                                                                           \
    [CLI_FILE] = {"file", 'f', "FILE", "read patterns: one a line, FASTA, FASTQ or a table"},      \
    [CLI_PATTERN_FORMAT] = {"pattern-format", 0, "F", "lines, fasta or table [by the content]",    \
                            CLI_SINCE_0_2},                                                        \
    [CLI_COLUMNS] = {"columns", 0, "LIST", "of a table: NAME,SEQUENCE[,SEQUENCE] [guessed]",       \
                     CLI_SINCE_0_2}
#define CLI_MATCH_OPTIONS                                                                          \
    CLI_FILE_OPTIONS,                                                                              \
        [CLI_STRAND] = {"strand", 0, "S", "the strands of DNA to search: both, + or - [both]"},    \
        [CLI_MISMATCHES] = {"mismatches", 0, "K", "allow up to K substituted letters [0]"},        \
        [CLI_DEGENERATE] = {"degenerate", 0, NULL,                                                 \
                            "let IUPAC codes such as N match what they mean"},                     \
        [CLI_AT_END] = {"at-end", 0, NULL, "only hits that end where their record does"}
#define CLI_CIRCULAR_OPTION                                                                        \
    { "circular", 0, NULL, "take each record as a circle", CLI_SINCE_0_2 }
#define CLI_SITE_OPTIONS                                                                           \
    CLI_MATCH_OPTIONS,                                                                             \
        [CLI_EDITS] = {"edits", 0, "K", "allow up to K substitutions, insertions and deletions",   \
                       CLI_SINCE_0_2},                                                             \
        [CLI_PAM] = {"pam", 0, "SEQ", "these IUPAC codes must follow the pattern exactly",         \
                     CLI_SINCE_0_2},                                                               \
        [CLI_PAM_BEFORE] = {"pam-before", 0, "SEQ", "these must precede it", CLI_SINCE_0_2},       \
        [CLI_CIRCULAR] = CLI_CIRCULAR_OPTION
#define CLI_REGION_OPTION                                                                          \
    { "region", 0, "R", "take NAME:FROM-TO of the index as the pattern" }

/* Prints the rows of a region that is the pattern. */
typedef sfx_status (*cli_region_answer)(const cli_search *search, const char *name,
                                        const sfx_region *region, cli_output *output,
                                        sfx_error *error);

typedef struct {
    const char *columns;
    cli_status (*check)(const cli_query *query); /* of the open index; may be NULL */
    cli_answer answer;
    void *settings;
    uint64_t max_hits;
    bool finds_sites;   /* the command lists CLI_SITE_OPTIONS */
    const char *region; /* as typed, or NULL */
    cli_region_answer answer_region;
} cli_pattern_task;

/* Reads the shared options, and checks that there are patterns. */
cli_status cli_read_matching(const cli_call *call, bool has_region, sfx_match_options *options);

/* Opens the call's patterns. After a failure there is nothing to close. */
cli_status cli_open_patterns(sfx_patterns **source, const cli_query *query);

/* Runs a command whose operands are an index and then patterns. */
cli_status cli_answer_patterns(const cli_call *call, const cli_pattern_task *task);

#endif
