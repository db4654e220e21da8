/* `suffice scan`: prints the hits of patterns as `locate` does, but from a sequence file. */
#include "cli/options/options.h"
#include "cli/patterns/all.h"
#include "cli/patterns/hits.h"
#include "cli/queries/index_free.h"

enum { ALGORITHM = CLI_OWN_OPTIONS, CIRCULAR, STREAM };

static const cli_option options[] = {
    CLI_MATCH_OPTIONS,
    [ALGORITHM] = {"algorithm", 0, "A", "one of those above [auto]"},
    [CIRCULAR] = CLI_CIRCULAR_OPTION,
    CLI_STREAM_OPTIONS(STREAM),
    CLI_SKIP_MASKED_OPTION,
};

typedef struct {
    cli_streaming file;
    cli_all_patterns all;
} printer;

static int print_hit(void *context, const sfx_hit *hit, const char *record) {
    printer *self = context;
    cli_output *output = cli_streaming_row(&self->file);
    cli_put_hit(output, hit, record, self->all.names[hit->pattern], '\n');
    return !cli_output_ok(output);
}

static bool read_algorithm(const cli_call *call, size_t *algorithm) {
    const char *names[SFX_SCAN_AHO_CORASICK + 1];
    for (size_t i = 0; i < CLI_COUNT_OF(names); i++) {
        names[i] = sfx_scan_algorithm_name((sfx_scan_algorithm)i);
    }
    return cli_option_choice(call, ALGORITHM, names, CLI_COUNT_OF(names), algorithm);
}

static cli_status print_hits(printer *self, const sfx_match_options *matching, size_t algorithm) {
    sfx_scan_options scan = {.size = sizeof scan,
                             .strand = matching->strand,
                             .flags = matching->flags,
                             .mismatches = matching->mismatches,
                             .algorithm = algorithm,
                             .memory_held = self->all.memory};
    cli_query_header(&self->file.query, CLI_HIT_COLUMNS);
    sfx_error error;
    sfx_status status = sfx_scan_patterns(self->file.stream, self->all.patterns, self->all.count,
                                          &scan, print_hit, self, &error);
    return cli_streaming_outcome(&self->file, status, &error);
}

static cli_status run(const cli_call *call) {
    size_t algorithm = SFX_SCAN_AUTO;
    sfx_match_options matching = {.size = sizeof matching};
    matching.flags |= call->values[CIRCULAR] != NULL ? SFX_MATCH_CIRCULAR : 0;
    printer self = {0};
    cli_status status = read_algorithm(call, &algorithm) ? cli_read_matching(call, false, &matching)
                                                         : CLI_WRONG_USAGE;
    if (status == CLI_DONE) {
        status = cli_streaming_open(&self.file, call, STREAM, call->values[CLI_FILE]);
    }
    if (status != CLI_DONE) {
        return status;
    }
    /* The library needs at least as much again for its copy. */
    status = cli_read_all_patterns(&self.all, &self.file.query, matching.memory / 2);
    if (status == CLI_DONE) {
        status = print_hits(&self, &matching, algorithm);
    }
    cli_all_patterns_free(&self.all);
    return cli_streaming_close(&self.file, status);
}

const cli_command cli_scan = {
    .name = "scan",
    .summary = "list the hits of patterns in a file, as BED",
    .usage = "[OPTIONS] FILE [PATTERN...]",
    .description = "Prints the rows that `locate` would, from one pass over FILE, which may be\n"
                   "compressed, or - for standard input. The algorithms are auto, shift-or,\n"
                   "horspool, kmp, karp-rabin and aho-corasick. Only auto and shift-or take\n"
                   "--mismatches and --degenerate. The patterns must fit in --memory; records\n"
                   "and hits need not.",
    .example = "plasmids.fa.gz GAATTC GGATCC -o sites.bed",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .prints = true,
    .index_free = true,
    .run = run,
};
