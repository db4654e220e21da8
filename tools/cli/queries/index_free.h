/* What the commands without an index share: their options, the open file and the output. */
#ifndef SFX_CLI_QUERIES_INDEX_FREE_H
#define SFX_CLI_QUERIES_INDEX_FREE_H

#include "cli/console/progress.h"
#include "cli/options/options.h"
#include "cli/queries/query.h"
#include "suffice/scan.h"

/* Such a command's table of options ends with these, from the place `first` on. */
#define CLI_STREAM_OPTIONS(first)                                                                  \
    [first] = {"alphabet", 0, "A", "auto, dna, protein or letters [auto]"},                        \
    {"raw", 0, NULL, "take the file's bytes as they are, as one record"},                          \
    {"tmp", 0, "DIR", "for scratch files [TMPDIR, or /tmp]"}, CLI_DROP_GAPS_OPTION

/* And then with this one, if it cares about segments. */
#define CLI_SKIP_MASKED_OPTION                                                                     \
    { "skip-masked", 0, NULL, "let no lower-case letter match, as N" }

/* It must not move while open, since the stream points at its progress. */
typedef struct {
    cli_query query; /* with no index, and of its facts only the alphabet */
    sfx_stream *stream;
    cli_progress progress;
    uint64_t rows;
} cli_streaming;

/* Opens the file that is the first operand, and then the output. `other` is a second file that the
 * command reads, or NULL. After a failure there is nothing to close. */
cli_status cli_streaming_open(cli_streaming *streaming, const cli_call *call, size_t first_option,
                              const char *other);

/* The output, for a row. No progress is shown from then on. */
cli_output *cli_streaming_row(cli_streaming *streaming);

/* As cli_outcome, but a cancelled query is no failure: only a failed output cancels one. */
cli_status cli_streaming_outcome(cli_streaming *streaming, sfx_status status,
                                 const sfx_error *error);

/* Returns the command's exit status, given its outcome so far. */
cli_status cli_streaming_close(cli_streaming *streaming, cli_status status);

#define CLI_SPAN_COLUMNS "record\tstart\tend"

/* An sfx_span_callback, with a cli_streaming as its context. */
int cli_print_span(void *context, const sfx_span *span);

#endif
