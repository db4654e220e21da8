/* What the commands that print from an index share: the open index, the output and progress. */
#ifndef SFX_CLI_QUERIES_QUERY_H
#define SFX_CLI_QUERIES_QUERY_H

#include "cli/console/progress.h"
#include "cli/output/output.h"
#include "suffice/query.h"

typedef struct {
    const cli_call *call;
    sfx_index *index;
    sfx_info info;
    cli_output output;
    cli_progress progress;
} cli_query;

/* Opens the index that is the first operand, and then the output. After a failure there is nothing
 * to close. */
cli_status cli_query_open(cli_query *query, const cli_call *call);

/* Returns the command's exit status, given its outcome so far. */
cli_status cli_query_close(cli_query *query, cli_status status);

/* Says how far the query has come, which is shown once it has run for a while. `total` is 0 where
 * it is unknown. Any thread may call it, and often: it costs about one look at the clock. */
void cli_query_progress(cli_query *query, const char *phase, uint64_t done, uint64_t total);

/* The same as an sfx_progress_callback, with a cli_query as its context. It never cancels. */
int cli_query_on_progress(void *context, const char *phase, uint64_t done, uint64_t total);

/* Whether the path, with `ending` added, looks like a finished index. */
bool cli_has_manifest(const char *folder, const char *ending);

/* A record of the index. One that does not exist has empty names and no letters. */
sfx_record cli_record_of(const sfx_index *index, uint64_t number);

/* The value of --threads, or else as many threads as the job was given. */
static inline uint32_t cli_threads(const cli_call *call) {
    return call->threads != 0 ? call->threads : sfx_allowed_threads();
}

/* For an index that lacks what later releases store. */
#define CLI_BUILD_AGAIN "it was built by release 0.1, and building it again would add that"

/* The option --by, and its values by sfx_document_kind. */
#define CLI_BY_OPTION                                                                              \
    { "by", 0, "KIND", "what a document is: record or file [record]" }
extern const char *const cli_document_kinds[2];

/* Prints the tab-separated names of the columns, under --header or --comment-header. */
void cli_query_header(cli_query *query, const char *columns);

#endif
