/* `suffice extract`: prints regions of an index as FASTA, as `samtools faidx` does. */
#include "cli/input/bed.h"
#include "cli/input/lines.h"
#include "cli/options/options.h"
#include "cli/output/fasta.h"
#include "cli/queries/letters.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { LATER_FILE, WIDTH, BARE, REVERSE, EARLIER_FILE, LENGTH, KEEP_CASE, CIRCULAR };

static const cli_option options[] = {
    [LATER_FILE] = {"file", 'f', "FILE", "more regions, one on each line, or BED"},
    [WIDTH] = CLI_WIDTH_OPTION,
    [BARE] = CLI_BARE_OPTION,
    [REVERSE] = {"reverse-complement", 'i', NULL, "print the other strand of DNA",
                 .since = CLI_SINCE_0_2},
    [EARLIER_FILE] = {"region-file", 'r', "FILE", "as -f, but read before the arguments",
                      .since = CLI_SINCE_0_2},
    [LENGTH] = {"length", 'n', "N", "as --width", .since = CLI_SINCE_0_2},
    [KEEP_CASE] = {"keep-case", 0, NULL, "print soft-masked letters in lower case", CLI_SINCE_0_2},
    [CIRCULAR] = {"circular", 0, NULL, "go on from a record's start, past its end", CLI_SINCE_0_2},
};

/* Letters between reports of progress. Reading the clock for each short region would be slow. */
enum { PROGRESS_STEP = 1 << 12 };

typedef struct {
    cli_query query;
    cli_fasta fasta;
    bool reverse;
    bool keep_case;
    bool circular;
    uint64_t letters; /* printed so far */
    uint64_t total;   /* of those; 0 if files of regions make it unknown */
} printer;

/* One sequence to print. Its header is `name` and then `range`. */
typedef struct {
    sfx_typed_region typed;
    bool reverse;
    const char *name;
    char range[48];
} request;

/* The part of the request that lies within a record of that length. */
static sfx_region region_of(const request *wanted, uint64_t length) {
    const sfx_typed_region *typed = &wanted->typed;
    return (sfx_region){.size = sizeof(sfx_region),
                        .record = typed->record,
                        .start = typed->from <= length ? typed->from - 1 : length,
                        .end = typed->to <= length ? typed->to : length};
}

static void warn_if_cut(const request *wanted, uint64_t length) {
    const sfx_typed_region *typed = &wanted->typed;
    bool whole_record = typed->from == 1 && typed->to == UINT64_MAX;
    if (typed->to <= length || whole_record) {
        return;
    }
    if (typed->from > length) {
        cli_say("warning: %s%s starts past the end of its record", wanted->name, wanted->range);
    } else if (typed->to != UINT64_MAX) {
        cli_say("warning: %s%s is cut at the end of its record, which has %" PRIu64 " letters",
                wanted->name, wanted->range, length);
    }
}

static bool put_letters(void *context, const char *letters, size_t count) {
    printer *self = context;
    cli_fasta_put(&self->fasta, &self->query.output, letters, count);
    self->letters += count;
    if (self->letters % PROGRESS_STEP < count) {
        cli_query_progress(&self->query, "letters extracted", self->letters, self->total);
    }
    return cli_output_ok(&self->query.output);
}

static sfx_status put_request(printer *self, const request *wanted, sfx_error *error) {
    uint64_t length = cli_record_of(self->query.index, wanted->typed.record).length;
    sfx_region region = region_of(wanted, length);
    if (self->circular && wanted->typed.from <= length && wanted->typed.to != UINT64_MAX) {
        region.end = wanted->typed.to;
    } else {
        warn_if_cut(wanted, length);
    }
    char suffix[sizeof wanted->range + sizeof "/rc"];
    stpcpy(stpcpy(suffix, wanted->range), wanted->reverse ? "/rc" : "");
    cli_fasta_begin(&self->fasta, &self->query.output, wanted->name, suffix);
    cli_reading how = {.reverse = wanted->reverse,
                       .keep_case = self->keep_case,
                       .circle = self->circular ? length : 0};
    sfx_status status = cli_read_letters(self->query.index, &region, how, put_letters, self, error);
    cli_fasta_end(&self->fasta, &self->query.output);
    return status;
}

/* BLAST gives a hit on the minus strand with its end first. */
static sfx_status refuse_backwards(const printer *self, const request *wanted, sfx_error *error) {
    const sfx_typed_region *typed = &wanted->typed;
    if (self->query.info.alphabet != SFX_ALPHABET_DNA || typed->to == 0) {
        return cli_bad_input(error, "%.200s: it ends before it starts", wanted->name);
    }
    return cli_bad_input(
        error,
        "%.200s: it ends before it starts; for the reverse strand, use -i %.200s:%" PRIu64
        "-%" PRIu64,
        wanted->name, sfx_document_name(self->query.index, SFX_BY_RECORD, typed->record), typed->to,
        typed->from);
}

static sfx_status read_region(const printer *self, const char *text, request *wanted,
                              sfx_error *error) {
    *wanted = (request){.typed.size = sizeof wanted->typed, .reverse = self->reverse, .name = text};
    sfx_status status = sfx_parse_typed_region(self->query.index, text, &wanted->typed, error);
    return status == SFX_OK && wanted->typed.to < wanted->typed.from
               ? refuse_backwards(self, wanted, error)
               : status;
}

static sfx_status read_row(const printer *self, char *line, request *wanted, sfx_error *error) {
    bool minus = false;
    *wanted = (request){.typed.size = sizeof wanted->typed, .name = line};
    sfx_status status = cli_read_bed_row(self->query.index, line, &wanted->typed, &minus, error);
    if (status == SFX_OK && minus && self->query.info.alphabet != SFX_ALPHABET_DNA) {
        return cli_bad_input(error,
                             "only DNA has a reverse strand, and this index's alphabet is %s",
                             sfx_alphabet_name(self->query.info.alphabet));
    }
    wanted->reverse = minus != self->reverse;
    snprintf(wanted->range, sizeof wanted->range, ":%" PRIu64 "-%" PRIu64, wanted->typed.from,
             wanted->typed.to);
    return status;
}

/* A record's name may hold spaces or start with #, so a line is first tried as a region. */
static sfx_status put_line(void *context, char *line, sfx_error *error) {
    printer *self = context;
    request wanted;
    sfx_status status = read_region(self, line, &wanted, error);
    if (status != SFX_OK && cli_is_bed_heading(line)) {
        return SFX_OK;
    }
    if (status != SFX_OK && cli_has_bed_columns(line)) {
        status = read_row(self, line, &wanted, error);
    }
    return status == SFX_OK ? put_request(self, &wanted, error) : status;
}

static cli_status put_file(printer *self, size_t option) {
    const char *path = self->query.call->values[option];
    return path == NULL ? CLI_DONE : cli_answer_lines(&self->query.output, path, put_line, self);
}

static cli_status put_operands(printer *self, const cli_call *call) {
    sfx_error error;
    sfx_status status = SFX_OK;
    for (size_t i = 1; status == SFX_OK && i < call->operand_count; i++) {
        request wanted;
        status = read_region(self, call->operands[i], &wanted, &error);
        status = status == SFX_OK ? put_request(self, &wanted, &error) : status;
    }
    return cli_outcome(status, &error);
}

static bool has_file(const cli_call *call) {
    return call->values[EARLIER_FILE] != NULL || call->values[LATER_FILE] != NULL;
}

/* The operands are checked first, so that a mistake in one leaves no partial output. */
static cli_status check_operands(printer *self, const cli_call *call) {
    for (size_t i = 1; i < call->operand_count; i++) {
        request wanted;
        sfx_error error;
        sfx_status status = read_region(self, call->operands[i], &wanted, &error);
        if (status != SFX_OK) {
            return cli_outcome(status, &error);
        }
        uint64_t length = cli_record_of(self->query.index, wanted.typed.record).length;
        sfx_region region = region_of(&wanted, length);
        self->total += has_file(call) ? 0 : region.end - region.start;
    }
    return CLI_DONE;
}

static cli_status put_all(printer *self, const cli_call *call) {
    if (self->reverse && self->query.info.alphabet != SFX_ALPHABET_DNA) {
        return cli_wrong_usage(call->command, "-i is for DNA, and this index's alphabet is %s",
                               sfx_alphabet_name(self->query.info.alphabet));
    }
    if (self->keep_case && !sfx_has_case(self->query.index)) {
        return cli_fail(CLI_FAILED, "%s has no case stored; " CLI_BUILD_AGAIN, call->operands[0]);
    }
    cli_status status = check_operands(self, call);
    status = status == CLI_DONE ? put_file(self, EARLIER_FILE) : status;
    status = status == CLI_DONE ? put_operands(self, call) : status;
    return status == CLI_DONE ? put_file(self, LATER_FILE) : status;
}

static bool read_width(const cli_call *call, uint32_t *width) {
    if (call->values[WIDTH] != NULL && call->values[LENGTH] != NULL) {
        cli_say_usage(call->command, "give --width or -n, not both");
        return false;
    }
    if (!cli_option_number(call, WIDTH, UINT32_MAX, width) ||
        !cli_option_range(call, LENGTH, 0, UINT32_MAX, width)) {
        return false;
    }
    /* As samtools does. */
    if (*width == 0) {
        *width = CLI_FASTA_WIDTH;
        cli_say("warning: -n 0 is no length, so a line has %d letters", CLI_FASTA_WIDTH);
    }
    return true;
}

static cli_status run(const cli_call *call) {
    printer self = {.fasta = {.width = CLI_FASTA_WIDTH, .bare = call->values[BARE] != NULL},
                    .reverse = call->values[REVERSE] != NULL,
                    .keep_case = call->values[KEEP_CASE] != NULL,
                    .circular = call->values[CIRCULAR] != NULL};
    if (!read_width(call, &self.fasta.width)) {
        return CLI_WRONG_USAGE;
    }
    if (call->operand_count == 1 && !has_file(call)) {
        return cli_wrong_usage(call->command, "give a region, or a file of them with -f");
    }
    cli_status status = cli_query_open(&self.query, call);
    return status == CLI_DONE ? cli_query_close(&self.query, put_all(&self, call)) : status;
}

const cli_command cli_extract = {
    .name = "extract",
    .summary = "print regions of the records, as FASTA",
    .usage = "[OPTIONS] INDEX REGION...",
    .description =
        "Prints each region as `samtools faidx` does, in upper case, with N and other\n"
        "unindexed letters restored. A region is NAME, NAME:FROM or NAME:FROM-TO,\n"
        "counted from 1 with both ends included. A file may also hold BED rows, such as\n"
        "those of `locate`, where - in column 6 gives the reverse complement.",
    .example = "genome.sfx chr1:10,001-10,200 chrM",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .prints = true,
    .run = run,
};
