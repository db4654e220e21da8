/* `suffice records`: prints the name, length and file of each record in an index. */
#include "cli/queries/query.h"

static cli_status run(const cli_call *call) {
    cli_query query;
    cli_status status = cli_query_open(&query, call);
    if (status != CLI_DONE) {
        return status;
    }
    if (sfx_file_path(query.index, 0) == NULL) {
        cli_say("warning: %s stores no paths, so its files go by their names; " CLI_BUILD_AGAIN,
                call->operands[0]);
    }
    cli_query_header(&query, "name\tlength\tfile");
    for (uint64_t i = 0; i < query.info.records && cli_output_ok(&query.output); i++) {
        sfx_record record = cli_record_of(query.index, i);
        const char *path = sfx_file_path(query.index, record.file);
        cli_put_name(&query.output, record.name, '\t');
        cli_put_number(&query.output, record.length, '\t');
        cli_put_name(&query.output, path != NULL ? path : record.file_name, '\n');
    }
    return cli_query_close(&query, status);
}

const cli_command cli_records = {
    .name = "records",
    .summary = "list the records, with their lengths and files",
    .usage = "[OPTIONS] INDEX",
    .description = "Prints a row for each record: its name, its number of letters, and its file,\n"
                   "by the path that `build` was given. The first two columns make the genome\n"
                   "file that bedtools asks for.",
    .example = "strains.sfx --header",
    .min_operands = 1,
    .max_operands = 1,
    .prints = true,
    .run = run,
};
