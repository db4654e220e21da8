/* `suffice rotate`: prints each circular record from its least rotation, without an index. */
#include "cli/options/options.h"
#include "cli/output/fasta.h"
#include "cli/queries/index_free.h"

enum { WIDTH, BARE, STREAM };

static const cli_option options[] = {
    [WIDTH] = CLI_WIDTH_OPTION,
    [BARE] = CLI_BARE_OPTION,
    CLI_STREAM_OPTIONS(STREAM),
};

typedef struct {
    cli_streaming file;
    cli_fasta fasta;
} printer;

static int print_part(void *context, const sfx_rotation *part) {
    printer *self = context;
    cli_output *output = cli_streaming_row(&self->file);
    if (part->done == 0) {
        cli_fasta_begin(&self->fasta, output, part->name, "");
    }
    cli_fasta_put(&self->fasta, output, part->letters, part->count);
    if (part->done + part->count == part->length) {
        cli_fasta_end(&self->fasta, output);
    }
    return !cli_output_ok(output);
}

static cli_status run(const cli_call *call) {
    printer self = {.fasta = {.width = CLI_FASTA_WIDTH, .bare = call->values[BARE] != NULL}};
    if (!cli_option_number(call, WIDTH, UINT32_MAX, &self.fasta.width)) {
        return CLI_WRONG_USAGE;
    }
    cli_status opened = cli_streaming_open(&self.file, call, STREAM, NULL);
    if (opened != CLI_DONE) {
        return opened;
    }
    sfx_error error;
    sfx_status status = sfx_least_rotations(self.file.stream, NULL, print_part, &self, &error);
    return cli_streaming_close(&self.file, cli_streaming_outcome(&self.file, status, &error));
}

const cli_command cli_rotate = {
    .name = "rotate",
    .summary = "start each circular record at its least rotation",
    .usage = "[OPTIONS] FILE",
    .description =
        "Prints FASTA with each record at its lexicographically least rotation, so that\n"
        "copies of a circle that were cut at different places become equal. Letters\n"
        "come in upper case, with N kept. A record must fit in --memory, at 2 bytes a\n"
        "letter.",
    .example = "plasmids.fa -o canonical.fa",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = 1,
    .prints = true,
    .index_free = true,
    .run = run,
};
