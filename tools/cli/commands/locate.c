/* `suffice locate`: prints every hit of each pattern in an index, as BED. */
#include "cli/options/options.h"
#include "cli/patterns/hits.h"
#include "cli/patterns/patterns.h"
#include "cli/queries/letters.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>

#define CIGAR_COLUMN "\tcigar"

enum { REGION = CLI_AFTER_SITE_OPTIONS, MAX_HITS, BEST, SEQUENCE, CIGAR };

static const cli_option options[] = {
    CLI_SITE_OPTIONS,
    [REGION] = CLI_REGION_OPTION,
    [MAX_HITS] = {"max-hits", 0, "N", "only the first N hits of a pattern, in suffix order"},
    [BEST] = {"best", 0, NULL, "only a pattern's hits with the fewest differences",
              .since = CLI_SINCE_0_2},
    [SEQUENCE] = CLI_SEQUENCE_OPTION,
    [CIGAR] = {"cigar", 0, NULL, "add a column with the alignment, as =, X, I and D",
               CLI_SINCE_0_2},
};

/* What --max-hits left out, over all threads. */
typedef struct {
    _Atomic uint64_t patterns;
    _Atomic uint64_t hits;
} omissions;

typedef struct {
    const cli_search *search;
    const char *const *names;
    cli_output *output;
    uint64_t pattern; /* these three are of the last hit */
    uint64_t record_number;
    sfx_record record;
} printer;

static void note_omissions(const cli_search *search, uint64_t total) {
    uint64_t most = search->options.max_hits;
    if (most != 0 && total > most) {
        omissions *omitted = search->settings;
        atomic_fetch_add(&omitted->patterns, 1);
        atomic_fetch_add(&omitted->hits, total - most);
    }
}

static int print_hit(void *context, const sfx_hit *hit) {
    printer *self = context;
    if (hit->pattern != self->pattern) {
        self->pattern = hit->pattern;
        note_omissions(self->search, hit->total);
    }
    if (hit->record != self->record_number &&
        sfx_get_record(self->search->query->index, hit->record, &self->record, NULL) == SFX_OK) {
        self->record_number = hit->record;
    }
    const cli_query *query = self->search->query;
    bool letters = query->call->values[SEQUENCE] != NULL;
    cli_put_hit(self->output, hit, self->record.name, self->names[hit->pattern],
                letters || hit->cigar != NULL ? '\t' : '\n');
    if (hit->cigar != NULL) {
        cli_put_text(self->output, hit->cigar);
        cli_put_text(self->output, letters ? "\t" : "\n");
    }
    if (letters) {
        sfx_region region = {sizeof region, hit->record, hit->start, hit->end};
        cli_put_sequence(self->output, query, &region, hit->strand == SFX_STRAND_REVERSE);
    }
    return !cli_output_ok(self->output);
}

static printer printer_for(const cli_search *search, const char *const *names, cli_output *output) {
    return (printer){search,     names,      output,
                     UINT64_MAX, UINT64_MAX, {.size = sizeof(sfx_record), .name = ""}};
}

static sfx_match_options matching_of(const cli_search *search) {
    sfx_match_options matching = search->options;
    matching.flags |= search->query->call->values[BEST] != NULL ? SFX_MATCH_BEST : 0;
    matching.flags |= search->query->call->values[CIGAR] != NULL ? SFX_MATCH_CIGAR : 0;
    return matching;
}

static sfx_status locate_batch(const cli_search *search, const cli_batch *batch, cli_output *output,
                               sfx_error *error) {
    printer self = printer_for(search, batch->names, output);
    sfx_match_options matching = matching_of(search);
    return sfx_locate_many(search->query->index, batch->patterns, batch->count, &matching,
                           print_hit, &self, error);
}

static sfx_status locate_region(const cli_search *search, const char *name,
                                const sfx_region *region, cli_output *output, sfx_error *error) {
    printer self = printer_for(search, &name, output);
    sfx_match_options matching = matching_of(search);
    return sfx_locate_region(search->query->index, region, &matching, print_hit, &self, error);
}

static cli_status run(const cli_call *call) {
    uint32_t max_hits = 0;
    if (!cli_option_number(call, MAX_HITS, UINT32_MAX, &max_hits)) {
        return CLI_WRONG_USAGE;
    }
    omissions omitted = {0};
    char columns[sizeof CLI_HIT_COLUMNS CIGAR_COLUMN CLI_SEQUENCE_COLUMN];
    snprintf(columns, sizeof columns, "%s%s%s", CLI_HIT_COLUMNS,
             call->values[CIGAR] != NULL ? CIGAR_COLUMN : "",
             call->values[SEQUENCE] != NULL ? CLI_SEQUENCE_COLUMN : "");
    cli_pattern_task task = {.columns = columns,
                             .answer = locate_batch,
                             .settings = &omitted,
                             .max_hits = max_hits,
                             .finds_sites = true,
                             .region = call->values[REGION],
                             .answer_region = locate_region};
    cli_status status = cli_answer_patterns(call, &task);
    uint64_t patterns = atomic_load(&omitted.patterns);
    if (status == CLI_DONE && patterns > 0) {
        cli_say("note: --max-hits left out %" PRIu64 " of the hits of %" PRIu64 " pattern%s",
                atomic_load(&omitted.hits), patterns, patterns == 1 ? "" : "s");
    }
    return status;
}

const cli_command cli_locate = {
    .name = "locate",
    .summary = "list the hits of patterns, as BED",
    .usage = "[OPTIONS] INDEX [PATTERN...]",
    .description = "Prints a BED6 row for every hit: record, start, end, pattern, mismatches or\n"
                   "edits, and strand. Intervals are 0-based and half-open, on the forward strand.",
    .example = "genome.sfx -f primers.fa --mismatches 2 -o sites.bed",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .prints = true,
    .run = run,
};
