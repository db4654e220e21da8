/* `suffice lce`: prints the longest common extension of pairs of places in an index. */
#include "cli/input/lines.h"
#include "cli/queries/query.h"
#include "suffice/regions.h"

#include <inttypes.h>
#include <string.h>

enum { PAIR_FILE };

static const cli_option options[] = {
    [PAIR_FILE] = {"file", 'f', "FILE", "more pairs, one on each line"},
};

typedef struct {
    cli_query *query;
    uint64_t pairs;
} pair_reader;

static sfx_status parse_place(const cli_query *query, const char *typed, sfx_region *place,
                              sfx_error *error) {
    *place = (sfx_region){.size = sizeof *place};
    sfx_status status = sfx_parse_region(query->index, typed, place, error);
    if (status == SFX_OK && place->start == place->end) {
        return cli_bad_input(error, "%.200s: the record has only %" PRIu64 " letters", typed,
                             place->end);
    }
    return status;
}

static sfx_status put_pair(cli_query *query, const char *first, const char *second,
                           sfx_error *error) {
    sfx_region a;
    sfx_region b;
    uint64_t length;
    sfx_status status = parse_place(query, first, &a, error);
    if (status == SFX_OK) {
        status = parse_place(query, second, &b, error);
    }
    if (status == SFX_OK) {
        status = sfx_lce(query->index, &a, &b, &length, error);
    }
    if (status == SFX_OK) {
        cli_put_number(&query->output, length, '\n');
    }
    return status;
}

/* The name of a raw file may hold spaces, so they separate only where there is no tab. */
static sfx_status put_line(void *context, char *line, sfx_error *error) {
    char separator = strchr(line, '\t') != NULL ? '\t' : ' ';
    char *end = strchr(line, separator);
    const char *second = end == NULL ? NULL : end + strspn(end, " \t");
    if (second == NULL || strchr(second, separator) != NULL) {
        return cli_bad_input(error, "a line needs two places, as in 'chr1:100 chr2:250'");
    }
    while (end[-1] == ' ') {
        end--;
    }
    *end = '\0';
    pair_reader *reader = context;
    cli_query_progress(reader->query, "pairs compared", reader->pairs++, 0);
    return put_pair(reader->query, line, second, error);
}

static cli_status run(const cli_call *call) {
    const char *path = call->values[PAIR_FILE];
    if (call->operand_count == 2 || (call->operand_count == 1 && path == NULL)) {
        return cli_wrong_usage(call->command, "give two places, or a file of pairs with -f");
    }
    cli_query query;
    cli_status status = cli_query_open(&query, call);
    if (status != CLI_DONE) {
        return status;
    }
    cli_query_header(&query, "length");
    if (call->operand_count > 1) {
        sfx_error error;
        status =
            cli_outcome(put_pair(&query, call->operands[1], call->operands[2], &error), &error);
    }
    if (status == CLI_DONE && path != NULL) {
        status = cli_answer_lines(&query.output, path, put_line, &(pair_reader){.query = &query});
    }
    return cli_query_close(&query, status);
}

const cli_command cli_lce = {
    .name = "lce",
    .summary = "measure how far two places agree",
    .usage = "[OPTIONS] INDEX NAME:POS NAME:POS",
    .description =
        "Prints the longest common extension: the number of letters that agree from the\n"
        "two places on. Positions count from 1. An N or a record's end stops it.",
    .example = "genome.sfx chr1:10,001 chr5:11,750",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = 3,
    .prints = true,
    .run = run,
};
