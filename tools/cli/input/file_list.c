/* Reads the list of `build --files-from`, and checks that each path in it exists. */
#include "cli/input/file_list.h"

#include "cli/input/lines.h"
#include "cli/options/overwrite.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool add_path(cli_inputs *inputs, const char *path) {
    if (inputs->count == inputs->capacity) {
        size_t capacity = 2 * inputs->capacity + 16;
        char **paths = (char **)realloc((void *)inputs->paths, capacity * sizeof *paths);
        if (paths == NULL) {
            return false;
        }
        inputs->paths = paths;
        inputs->capacity = capacity;
    }
    inputs->paths[inputs->count] = strdup(path);
    return inputs->paths[inputs->count++] != NULL;
}

/* A line is first tried as a path, so that a file's name may start with # or be in quotes. */
static sfx_status add_line(void *inputs, char *line, sfx_error *error) {
    size_t length = strlen(line);
    bool exists = access(line, F_OK) == 0;
    if (!exists && line[0] == '#') {
        return SFX_OK;
    }
    if (!exists && line[0] == '>') {
        return cli_bad_input(error, "this is a header of FASTA, and --files-from takes a list of "
                                    "paths; name sequence files without that option");
    }
    if (!exists && length > 2 && line[0] == '"' && line[length - 1] == '"') {
        line[length - 1] = '\0';
        line++;
    }
    if (access(line, F_OK) != 0) {
        return cli_bad_input(error, "there is no file %.300s", line);
    }
    return add_path(inputs, line) ? SFX_OK : cli_bad_input(error, "no memory for so many paths");
}

cli_status cli_add_listed_inputs(cli_inputs *inputs, cli_call *call, const char *list) {
    for (size_t i = 0; i < call->operand_count; i++) {
        if (strcmp(list, "-") == 0 && strcmp(call->operands[i], "-") == 0) {
            return cli_wrong_usage(call->command, "standard input can be the list or an input, "
                                                  "but not both");
        }
        if (!add_path(inputs, call->operands[i])) {
            return cli_out_of_memory("the paths");
        }
    }
    cli_status status = cli_answer_lines(NULL, list, add_line, inputs);
    if (status != CLI_DONE) {
        return status;
    }
    if (inputs->count == 0) {
        return cli_fail(CLI_FAILED, "%s: the list names no file", list);
    }
    call->operands = (const char *const *)inputs->paths;
    call->operand_count = inputs->count;
    return cli_spares_inputs(call) ? CLI_DONE : CLI_WRONG_USAGE;
}

void cli_inputs_free(cli_inputs *inputs) {
    for (size_t i = 0; i < inputs->count; i++) {
        free(inputs->paths[i]);
    }
    free((void *)inputs->paths);
}
