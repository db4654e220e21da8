/* `suffice near`: prints the suffixes just before and after each pattern, in sorted order. */
#include "cli/patterns/patterns.h"

static const cli_option options[] = {CLI_FILE_OPTIONS};

static void print_neighbour(cli_output *output, const sfx_index *index,
                            const sfx_neighbour *neighbour, char end) {
    if (neighbour->exists == 0) {
        cli_put_text(output, ".\t.\t");
        cli_put_name(output, ".", end);
        return;
    }
    cli_put_name(output, sfx_document_name(index, SFX_BY_RECORD, neighbour->record), '\t');
    cli_put_number(output, neighbour->start, '\t');
    cli_put_number(output, neighbour->shared, end);
}

static sfx_status print_batch(const cli_search *search, const cli_batch *batch, cli_output *output,
                              sfx_error *error) {
    const sfx_index *index = search->query->index;
    for (size_t i = 0; i < batch->count; i++) {
        sfx_neighbour before = {.size = sizeof before};
        sfx_neighbour after = {.size = sizeof after};
        const sfx_string *pattern = &batch->patterns[i];
        sfx_status status =
            sfx_near(index, pattern->letters, pattern->length, &before, &after, error);
        if (status != SFX_OK) {
            return status;
        }
        cli_put_name(output, batch->names[i], '\t');
        print_neighbour(output, index, &before, '\t');
        print_neighbour(output, index, &after, '\n');
    }
    return SFX_OK;
}

static cli_status run(const cli_call *call) {
    cli_pattern_task task = {.columns = "name\tbefore_record\tbefore_start\tbefore_shared\t"
                                        "after_record\tafter_start\tafter_shared",
                             .answer = print_batch};
    return cli_answer_patterns(call, &task);
}

const cli_command cli_near = {
    .name = "near",
    .summary = "show the suffixes between which patterns would sort",
    .usage = "[OPTIONS] INDEX [PATTERN...]",
    .description = "Prints each pattern's name, then the record, start and shared length of the\n"
                   "suffix before it and of the one after it, on the forward strand. The greater\n"
                   "length is the longest prefix of the pattern that occurs.",
    .example = "genome.sfx GATTACAGATTACAGATTACA",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .prints = true,
    .run = run,
};
