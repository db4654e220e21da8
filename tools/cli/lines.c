#include "cli/lines.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Two of the longest names that an index can have, and their numbers. */
enum { LONGEST_LINE = 3 << 20 };

typedef struct {
    FILE *file;
    char *text;
    size_t length; /* LONGEST_LINE if it is too long */
    uint64_t number;
    bool after_return;
} line_reader;

sfx_status cli_bad_input(sfx_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = SFX_ERROR_INPUT;
    return error->status;
}

/* False at the end of the file, and if it cannot be read. */
static bool read_line(line_reader *reader) {
    int byte = getc_unlocked(reader->file);
    if (byte == '\n' && reader->after_return) {
        byte = getc_unlocked(reader->file);
    }
    size_t length = 0;
    for (; byte != EOF && byte != '\n' && byte != '\r' && length < LONGEST_LINE; length++) {
        reader->text[length] = (char)byte;
        byte = getc_unlocked(reader->file);
    }
    reader->text[length] = '\0';
    reader->length = length;
    reader->after_return = byte == '\r';
    reader->number++;
    return byte != EOF || (length > 0 && !ferror(reader->file));
}

static char *trim(char *text, size_t length) {
    static const char mark[] = "\xEF\xBB\xBF";
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t')) {
        text[--length] = '\0';
    }
    text += strncmp(text, mark, strlen(mark)) == 0 ? strlen(mark) : 0;
    return text + strspn(text, " \t");
}

static sfx_status answer_line(const line_reader *reader, cli_line_answer answer, void *context,
                              sfx_error *error) {
    if (strlen(reader->text) < reader->length) {
        return cli_bad_input(error, "this is not plain text; unpack it, or convert it to UTF-8");
    }
    if (reader->length == LONGEST_LINE) {
        return cli_bad_input(error, "the line is longer than %d MiB", LONGEST_LINE >> 20);
    }
    char *line = trim(reader->text, reader->length);
    return line[0] == '\0' ? SFX_OK : answer(context, line, error);
}

static cli_status answer_each(const cli_query *query, line_reader *reader, const char *name,
                              cli_line_answer answer, void *context) {
    while (cli_output_ok(&query->output) && read_line(reader)) {
        sfx_error error;
        if (answer_line(reader, answer, context, &error) != SFX_OK) {
            return cli_fail(CLI_FAILED, "%s:%" PRIu64 ": %s", name, reader->number, error.message);
        }
    }
    return ferror(reader->file) ? cli_fail(CLI_FAILED, "%s: cannot read: %s", name, strerror(errno))
                                : CLI_DONE;
}

cli_status cli_answer_lines(const cli_query *query, const char *path, cli_line_answer answer,
                            void *context) {
    bool piped = strcmp(path, "-") == 0;
    line_reader reader = {.file = piped ? stdin : fopen(path, "re")};
    if (reader.file == NULL) {
        return cli_fail(CLI_FAILED, "%s: cannot open: %s", path, strerror(errno));
    }
    reader.text = malloc(LONGEST_LINE + 1);
    cli_status status = CLI_FAILED;
    if (reader.text == NULL) {
        cli_say("there is no memory to read %s", path);
    } else {
        status = answer_each(query, &reader, piped ? "stdin" : path, answer, context);
    }
    free(reader.text);
    if (!piped) {
        fclose(reader.file);
    }
    return status;
}
