/* `suffice export`: writes an index's text, SA, LCP, BWT or segments for other tools to read. */
#include "cli/options/options.h"
#include "cli/queries/query.h"

#include <inttypes.h>
#include <string.h>

enum { WIDTH, BOTH_STRANDS };

static const cli_option options[] = {
    [WIDTH] = {"width", 0, "W", "bytes for an entry of sa or lcp: 4, 5, 8, or text [8]"},
    [BOTH_STRANDS] = {"both-strands", 0, NULL, "all of an index of both strands [its forward one]",
                      CLI_SINCE_0_2},
};

enum { TEXT, SA, LCP, BWT, SEGMENTS };
static const char *const parts[] = {
    [TEXT] = "text", [SA] = "sa", [LCP] = "lcp", [BWT] = "bwt", [SEGMENTS] = "segments"};

enum { DECIMAL = 0, BATCH = 4096 };
static const char *const width_names[] = {"8", "5", "4", "text"};
static const size_t widths[] = {8, 5, 4, DECIMAL};

#define PHASE "exporting"

typedef struct {
    cli_query *query;
    size_t part;
    size_t width;
    /* The reverse strand is left out. The other's suffixes keep their order, so what remains is a
     * plain index's. */
    bool halves;
    uint64_t least_lcp; /* since the last row that was kept */
} exporter;

static void put_numbers(cli_output *output, const uint64_t *numbers, size_t count, size_t width) {
    if (width == DECIMAL) {
        for (size_t i = 0; i < count; i++) {
            cli_put_number(output, numbers[i], '\n');
        }
        return;
    }
    /* The machine is little-endian, so each entry overwrites only zeros of the one before. */
    uint8_t bytes[BATCH * sizeof *numbers];
    for (size_t i = 0; i < count; i++) {
        memcpy(bytes + i * width, &numbers[i], sizeof *numbers);
    }
    cli_put_bytes(output, bytes, count * width);
}

/* Keeps the entries of the forward strand's suffixes, and returns how many. */
static size_t keep_forward(exporter *self, const uint64_t *positions, uint64_t *entries,
                           size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        bool is_forward = positions[i] < self->query->info.suffixes / 2;
        uint64_t least = entries[i] < self->least_lcp ? entries[i] : self->least_lcp;
        entries[kept] = self->part == LCP ? least : entries[i];
        self->least_lcp = is_forward ? UINT64_MAX : least;
        kept += is_forward;
    }
    return kept;
}

static sfx_status read_entries(const exporter *self, uint64_t begin, uint64_t end,
                               uint64_t *entries, sfx_error *error) {
    const sfx_index *index = self->query->index;
    if (self->part != BWT) {
        return (self->part == SA ? sfx_read_sa : sfx_read_lcp)(index, begin, end, entries, error);
    }
    uint8_t symbols[BATCH];
    sfx_status status = sfx_read_bwt(index, begin, end, symbols, error);
    for (size_t i = 0; status == SFX_OK && i < end - begin; i++) {
        entries[i] = symbols[i];
    }
    return status;
}

static sfx_status put_rows(exporter *self, uint64_t begin, uint64_t end, sfx_error *error) {
    uint64_t entries[BATCH];
    uint64_t positions[BATCH];
    sfx_status status = read_entries(self, begin, end, entries, error);
    if (status == SFX_OK && self->halves) {
        status = sfx_read_sa(self->query->index, begin, end, positions, error);
    }
    if (status == SFX_OK) {
        size_t count =
            self->halves ? keep_forward(self, positions, entries, end - begin) : end - begin;
        put_numbers(&self->query->output, entries, count, self->part == BWT ? 1 : self->width);
    }
    return status;
}

static sfx_status put_text(exporter *self, uint64_t begin, uint64_t end, sfx_error *error) {
    uint8_t symbols[BATCH];
    sfx_status status = sfx_read_text(self->query->index, begin, end, symbols, error);
    cli_put_bytes(&self->query->output, symbols, status == SFX_OK ? end - begin : 0);
    return status;
}

static cli_status export_array(exporter *self) {
    cli_query *query = self->query;
    uint64_t total = query->info.suffixes >> (self->part == TEXT && self->halves);
    sfx_error error;
    sfx_status status = SFX_OK;
    for (uint64_t begin = 0; status == SFX_OK && begin < total && cli_output_ok(&query->output);
         begin += BATCH) {
        cli_query_progress(query, PHASE, begin, total);
        uint64_t end = total - begin < BATCH ? total : begin + BATCH;
        status = (self->part == TEXT ? put_text : put_rows)(self, begin, end, &error);
    }
    return cli_outcome(status, &error);
}

static cli_status export_numbers(exporter *self) {
    cli_query *query = self->query;
    size_t width = self->width;
    uint64_t largest =
        self->part == SA ? (query->info.suffixes >> self->halves) - 1 : query->info.max_lcp;
    if (width != DECIMAL && width < sizeof largest && largest >> (8 * width) != 0) {
        return cli_wrong_usage(query->call->command, "--width %zu cannot hold the entry %" PRIu64,
                               width, largest);
    }
    if (width == DECIMAL) {
        cli_query_header(query, parts[self->part]);
    }
    return export_array(self);
}

static cli_status export_segments(cli_query *query, uint64_t segments) {
    cli_query_header(query, "record\tstart\tend\toffset");
    sfx_error error;
    sfx_status status = SFX_OK;
    for (uint64_t number = 0;
         status == SFX_OK && number < segments && cli_output_ok(&query->output); number++) {
        cli_query_progress(query, PHASE, number, segments);
        sfx_segment segment = {.size = sizeof segment};
        status = sfx_get_segment(query->index, number, &segment, &error);
        if (status == SFX_OK) {
            cli_put_name(&query->output, cli_record_of(query->index, segment.record).name, '\t');
            cli_put_number(&query->output, segment.start, '\t');
            cli_put_number(&query->output, segment.end, '\t');
            cli_put_number(&query->output, segment.position, '\n');
        }
    }
    return cli_outcome(status, &error);
}

static cli_status run(const cli_call *call) {
    size_t part;
    size_t width = 0;
    if (!cli_choose(call, "what to export", call->operands[1], parts, CLI_COUNT_OF(parts), &part) ||
        !cli_option_choice(call, WIDTH, width_names, CLI_COUNT_OF(width_names), &width)) {
        return CLI_WRONG_USAGE;
    }
    cli_query query;
    cli_status status = cli_query_open(&query, call);
    if (status != CLI_DONE) {
        return status;
    }
    bool has_both = (query.info.flags & SFX_INFO_BOTH_STRANDS) != 0;
    bool wants_both = call->values[BOTH_STRANDS] != NULL;
    exporter self = {&query, part, widths[width], has_both && !wants_both, UINT64_MAX};
    if (wants_both && !has_both) {
        status = cli_fail(CLI_WRONG_USAGE, "export --both-strands needs an index of both strands; "
                                           "make one with `suffice build --both-strands`");
    } else if (part == SEGMENTS) {
        status = export_segments(&query, query.info.segments >> self.halves);
    } else if (part == SA || part == LCP) {
        status = export_numbers(&self);
    } else {
        status = export_array(&self);
    }
    return cli_query_close(&query, status);
}

const cli_command cli_export = {
    .name = "export",
    .summary = "write out the text or an array",
    .usage = "[OPTIONS] INDEX text|sa|lcp|bwt|segments",
    .description = "Writes one part of an index in a plain form.\n"
                   "  text, bwt  a byte for each symbol, and 0 for a terminator\n"
                   "  sa, lcp    little-endian integers, or with --width text a decimal a line\n"
                   "  segments   rows of record, start, end, and offset in the text",
    .example = "genome.sfx sa --width 5 -o genome.sa5",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 2,
    .max_operands = 2,
    .prints = true,
    .run = run,
};
