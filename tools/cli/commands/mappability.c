/* `suffice mappability`: prints how unique the string at each position is, as bedGraph. */
#include "suffice/mappability.h"
#include "cli/options/options.h"
#include "cli/queries/survey.h"

#include <inttypes.h>
#include <stdio.h>

enum { LENGTH, COUNTS, SHORTEST, TMP };

static const cli_option options[] = {
    [LENGTH] = {"length", 'k', "K", "the letters in a k-mer"},
    [COUNTS] = {"counts", 0, NULL, "print each k-mer's count, and not 1 over it"},
    [SHORTEST] = {"shortest", 0, NULL, "instead of -k: the least length that is unique"},
    [TMP] = {"tmp", 0, "DIR", "for scratch files [TMPDIR, or /tmp]"},
};

enum { REMEMBERED = 1024, USUAL_DIGITS = 6 };

/* What was printed for a number, which is 0 at first. */
typedef struct {
    uint64_t number;
    size_t size;
    char text[32];
} printed;

typedef struct {
    cli_output *output;
    bool prints_reciprocals;
    /* Digits would take longer than all the rest of a track, so they are remembered. */
    printed reciprocals[REMEMBERED];
    printed thousands; /* of the last coordinate */
} printer;

/* A large count gets more digits, so that no two look alike. */
static void put_reciprocal(printer *self, uint64_t count) {
    printed *known = &self->reciprocals[count % REMEMBERED];
    if (known->number != count) {
        int digits = USUAL_DIGITS;
        for (uint64_t rest = count / 100000; rest > 0; rest /= 10) {
            digits++;
        }
        known->number = count;
        known->size =
            (size_t)snprintf(known->text, sizeof known->text, "%.*g\n", digits, 1 / (double)count);
    }
    cli_put_bytes(self->output, known->text, known->size);
}

static void put_coordinate(printer *self, uint64_t coordinate) {
    printed *known = &self->thousands;
    if (coordinate < 1000) {
        cli_put_number(self->output, coordinate, '\t');
        return;
    }
    if (known->number != coordinate / 1000) {
        known->number = coordinate / 1000;
        known->size =
            (size_t)snprintf(known->text, sizeof known->text, "%" PRIu64 "\t", coordinate);
    }
    char *digits = known->text + known->size - 4;
    uint32_t rest = (uint32_t)(coordinate % 1000);
    digits[0] = (char)('0' + rest / 100);
    digits[1] = (char)('0' + rest / 10 % 10);
    digits[2] = (char)('0' + rest % 10);
    cli_put_bytes(self->output, known->text, known->size);
}

static int print_interval(void *context, const sfx_track_interval *interval) {
    printer *self = context;
    cli_put_name(self->output, interval->name, '\t');
    put_coordinate(self, interval->start);
    put_coordinate(self, interval->end);
    if (self->prints_reciprocals) {
        put_reciprocal(self, interval->value);
    } else {
        cli_put_number(self->output, interval->value, '\n');
    }
    return !cli_output_ok(self->output);
}

/* `k` is 0 for the shortest lengths. */
static cli_status print_track(cli_query *query, uint64_t k) {
    const cli_call *call = query->call;
    printer rows = {&query->output, .prints_reciprocals = k != 0 && call->values[COUNTS] == NULL};
    sfx_track_options track = {.size = sizeof track,
                               .memory = call->memory,
                               .threads = call->threads,
                               .scratch = call->values[TMP],
                               .progress = cli_query_on_progress,
                               .context = query};
    cli_query_header(query, "record\tstart\tend\tvalue");
    sfx_error error;
    sfx_status status =
        k != 0 ? sfx_kmer_count_track(query->index, k, &track, print_interval, &rows, &error)
               : sfx_shortest_unique_track(query->index, &track, print_interval, &rows, &error);
    return cli_survey_outcome(status, &error);
}

static cli_status run(const cli_call *call) {
    uint32_t k = 0;
    if (!cli_option_number(call, LENGTH, UINT32_MAX, &k)) {
        return CLI_WRONG_USAGE;
    }
    bool shortest = call->values[SHORTEST] != NULL;
    if (shortest && (k != 0 || call->values[COUNTS] != NULL)) {
        return cli_wrong_usage(call->command, "--shortest goes with neither -k nor --counts");
    }
    if (!shortest && k == 0) {
        return cli_wrong_usage(call->command, "give the k-mers' length with -k, or --shortest");
    }
    cli_query query;
    cli_status status = cli_query_open(&query, call);
    return status == CLI_DONE ? cli_query_close(&query, print_track(&query, k)) : status;
}

const cli_command cli_mappability = {
    .name = "mappability",
    .summary = "show how unique each position is, as bedGraph",
    .usage = "[OPTIONS] INDEX -k K|--shortest",
    .description = "Prints record, start, end and value. A position's value is 1 over the count\n"
                   "of the k-mer that starts there. Equal neighbours are merged, and positions\n"
                   "without a whole k-mer are left out. DNA is counted on both strands, and\n"
                   "needs an index that was built with --both-strands.",
    .example = "genome.sfx -k 36 -o genome.k36.bedgraph",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = 1,
    .prints = true,
    .run = run,
};
