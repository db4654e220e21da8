/* Trims each line of a text file for a callback, and adds the line's number to its errors. */
#include "cli/input/lines.h"

#include "suffice/sequences.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Two of the longest names that an index can have, and their numbers. */
enum { LONGEST_LINE = 3 << 20 };

sfx_status cli_bad_input(sfx_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = SFX_ERROR_INPUT;
    return error->status;
}

static char *trim(char *text, size_t length) {
    static const char mark[] = "\xEF\xBB\xBF";
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t')) {
        text[--length] = '\0';
    }
    text += strncmp(text, mark, strlen(mark)) == 0 ? strlen(mark) : 0;
    return text + strspn(text, " \t");
}

/* The callback gets a copy of the line, in `room`. */
static sfx_status answer_line(const sfx_sequence *next, char *room, cli_line_answer answer,
                              void *context, sfx_error *error) {
    if (strlen(next->letters) < next->length) {
        return cli_bad_input(error, "this is not text: it holds a 0 byte");
    }
    char *line = trim(memcpy(room, next->letters, next->length + 1), next->length);
    return line[0] == '\0' ? SFX_OK : answer(context, line, error);
}

static cli_status answer_each(const cli_output *output, sfx_sequences *file, const char *name,
                              cli_line_answer answer, void *context) {
    char *room = malloc(LONGEST_LINE + 1);
    cli_status status = room != NULL ? CLI_DONE : cli_out_of_memory(name);
    while (status == CLI_DONE && (output == NULL || cli_output_ok(output))) {
        sfx_sequence next = {.size = sizeof next};
        sfx_error error;
        status = cli_outcome(sfx_sequences_next(file, &next, &error), &error);
        if (status != CLI_DONE || next.name == NULL) {
            break;
        }
        if (answer_line(&next, room, answer, context, &error) != SFX_OK) {
            status = cli_fail(CLI_FAILED, "%s:%" PRIu64 ": %s", name, next.line, error.message);
        }
    }
    free(room);
    return status;
}

cli_status cli_answer_lines(const cli_output *output, const char *path, cli_line_answer answer,
                            void *context) {
    sfx_sequences_options options = {.size = sizeof options,
                                     .flags = SFX_SEQUENCES_TEXT,
                                     .log = cli_warn,
                                     .longest = LONGEST_LINE};
    sfx_sequences *file;
    sfx_error error;
    cli_status status = cli_outcome(sfx_sequences_open(path, &options, &file, &error), &error);
    if (status == CLI_DONE) {
        status =
            answer_each(output, file, strcmp(path, "-") == 0 ? "stdin" : path, answer, context);
    }
    sfx_sequences_close(file);
    return status;
}
