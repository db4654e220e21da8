#include "cli/fasta.h"
#include "cli/lines.h"
#include "cli/options.h"
#include "suffice/regions.h"

#include <string.h>

enum { REGION_FILE, WIDTH, BARE };

static const cli_option options[] = {
    [REGION_FILE] = {"file", 'f', "FILE", "more regions, one on each line"},
    [WIDTH] = CLI_WIDTH_OPTION,
    [BARE] = CLI_BARE_OPTION,
};

enum { PIECE = 1 << 16 };

typedef struct {
    cli_query query;
    cli_fasta fasta;
} printer;

static sfx_status put_letters(printer *self, const sfx_region *region, sfx_error *error) {
    cli_output *output = &self->query.output;
    for (sfx_region piece = *region; piece.start < region->end && cli_output_ok(output);
         piece.start = piece.end) {
        char letters[PIECE];
        piece.end = region->end - piece.start < PIECE ? region->end : piece.start + PIECE;
        sfx_status status = sfx_extract(self->query.index, &piece, letters, error);
        if (status != SFX_OK) {
            return status;
        }
        cli_fasta_put(&self->fasta, output, letters, piece.end - piece.start);
    }
    cli_fasta_end(&self->fasta, output);
    return SFX_OK;
}

static sfx_status put_region(printer *self, const char *typed, sfx_error *error) {
    sfx_region region = {.size = sizeof region};
    sfx_status status = sfx_parse_region(self->query.index, typed, &region, error);
    if (status != SFX_OK) {
        return status;
    }
    if (region.start == region.end && region.end > 0) {
        cli_say("warning: %s starts past the end of its record", typed);
    }
    cli_fasta_begin(&self->fasta, &self->query.output, typed);
    return put_letters(self, &region, error);
}

static sfx_status put_line(void *context, char *line, sfx_error *error) {
    sfx_status status = put_region(context, line, error);
    if (status == SFX_ERROR_INPUT && strchr(line, '\t') != NULL) {
        return cli_bad_input(error, "a region is NAME:FROM-TO, not columns; convert BED with "
                                    "awk '{ print $1 \":\" $2 + 1 \"-\" $3 }'");
    }
    return status;
}

/* They are checked first, so that a mistake in one leaves no partial answer. */
static cli_status put_operands(printer *self, const cli_call *call) {
    sfx_error error;
    sfx_status status = SFX_OK;
    for (size_t i = 1; status == SFX_OK && i < call->operand_count; i++) {
        sfx_region region = {.size = sizeof region};
        status = sfx_parse_region(self->query.index, call->operands[i], &region, &error);
    }
    for (size_t i = 1; status == SFX_OK && i < call->operand_count; i++) {
        status = put_region(self, call->operands[i], &error);
    }
    return cli_outcome(status, &error);
}

static cli_status run(const cli_call *call) {
    const char *path = call->values[REGION_FILE];
    printer self = {.fasta = {.width = CLI_FASTA_WIDTH, .bare = call->values[BARE] != NULL}};
    if (!cli_option_number(call, WIDTH, UINT32_MAX, &self.fasta.width)) {
        return CLI_WRONG_USAGE;
    }
    if (call->operand_count == 1 && path == NULL) {
        return cli_wrong_usage(call->command, "give a region, or a file of them with -f");
    }
    cli_status status = cli_query_open(&self.query, call);
    if (status != CLI_DONE) {
        return status;
    }
    status = put_operands(&self, call);
    if (status == CLI_DONE && path != NULL) {
        status = cli_answer_lines(&self.query, path, put_line, &self);
    }
    return cli_query_close(&self.query, status);
}

const cli_command cli_extract = {
    .name = "extract",
    .summary = "print regions of the records, as FASTA",
    .usage = "[OPTIONS] INDEX REGION...",
    .description = "Prints each region as `samtools faidx` does, in upper case, with N and other\n"
                   "unindexed letters restored. A region is NAME, NAME:FROM or NAME:FROM-TO,\n"
                   "counted from 1 with both ends included.",
    .example = "genome.sfx chr1:10,001-10,200 chrM",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .prints = true,
    .run = run,
};
