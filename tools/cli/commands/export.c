/* `suffice export`: writes an index's text, SA, LCP, BWT or segments for other tools to read. */
#include "cli/options/options.h"
#include "cli/queries/query.h"

#include <inttypes.h>
#include <string.h>

enum { WIDTH };

static const cli_option options[] = {
    [WIDTH] = {"width", 0, "W", "bytes for an entry of sa or lcp: 4, 5, 8, or text [8]"},
};

enum { TEXT, SA, LCP, BWT, SEGMENTS };
static const char *const parts[] = {
    [TEXT] = "text", [SA] = "sa", [LCP] = "lcp", [BWT] = "bwt", [SEGMENTS] = "segments"};

enum { DECIMAL = 0, BATCH = 4096 };
static const char *const width_names[] = {"8", "5", "4", "text"};
static const size_t widths[] = {8, 5, 4, DECIMAL};

#define PHASE "exporting"

/* Returns where the batch ends. */
static uint64_t start_batch(cli_query *query, uint64_t begin) {
    cli_query_progress(query, PHASE, begin, query->info.suffixes);
    return query->info.suffixes - begin < BATCH ? query->info.suffixes : begin + BATCH;
}

static cli_status export_symbols(cli_query *query, size_t part) {
    sfx_error error;
    sfx_status status = SFX_OK;
    for (uint64_t begin = 0, end;
         status == SFX_OK && begin < query->info.suffixes && cli_output_ok(&query->output);
         begin = end) {
        uint8_t symbols[BATCH];
        end = start_batch(query, begin);
        status = (part == TEXT ? sfx_read_text : sfx_read_bwt)(query->index, begin, end, symbols,
                                                               &error);
        cli_put_bytes(&query->output, symbols, status == SFX_OK ? end - begin : 0);
    }
    return cli_outcome(status, &error);
}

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

static cli_status export_numbers(cli_query *query, size_t part, size_t width) {
    uint64_t largest = part == SA ? query->info.suffixes - 1 : query->info.max_lcp;
    if (width != DECIMAL && width < sizeof largest && largest >> (8 * width) != 0) {
        return cli_wrong_usage(query->call->command, "--width %zu cannot hold the entry %" PRIu64,
                               width, largest);
    }
    if (width == DECIMAL) {
        cli_query_header(query, parts[part]);
    }
    sfx_error error;
    sfx_status status = SFX_OK;
    for (uint64_t begin = 0, end;
         status == SFX_OK && begin < query->info.suffixes && cli_output_ok(&query->output);
         begin = end) {
        uint64_t numbers[BATCH];
        end = start_batch(query, begin);
        status =
            (part == SA ? sfx_read_sa : sfx_read_lcp)(query->index, begin, end, numbers, &error);
        put_numbers(&query->output, numbers, status == SFX_OK ? end - begin : 0, width);
    }
    return cli_outcome(status, &error);
}

static cli_status export_segments(cli_query *query) {
    cli_query_header(query, "record\tstart\tend\toffset");
    sfx_error error;
    sfx_status status = SFX_OK;
    for (uint64_t number = 0;
         status == SFX_OK && number < query->info.segments && cli_output_ok(&query->output);
         number++) {
        cli_query_progress(query, PHASE, number, query->info.segments);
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
    if (part == SEGMENTS) {
        status = export_segments(&query);
    } else if (part == SA || part == LCP) {
        status = export_numbers(&query, part, widths[width]);
    } else {
        status = export_symbols(&query, part);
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
