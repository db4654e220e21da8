#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_DIGITS = 20 };

static bool is_stdout(const char *path) {
    return path == NULL || strcmp(path, "-") == 0;
}

static void warn_of_ending(const char *path) {
    static const char *const endings[] = {".gz", ".bgz", ".zst", ".xz", ".bz2", ".png", ".pdf"};
    const char *ending = path == NULL ? NULL : strrchr(path, '.');
    for (size_t i = 0; ending != NULL && i < CLI_COUNT_OF(endings); i++) {
        if (strcmp(ending, endings[i]) == 0) {
            cli_say("warning: %s will not be a %s file: results are not compressed, and plots are "
                    "SVG",
                    path, ending);
        }
    }
}

bool cli_output_open(cli_output *output, const char *path) {
    warn_of_ending(path);
    output->path = is_stdout(path) ? NULL : path;
    output->failure = 0;
    output->used = 0;
    output->divert = NULL;
    output->descriptor = output->path == NULL
                             ? STDOUT_FILENO
                             : open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    return output->descriptor >= 0 ||
           cli_fail(false, "%s: cannot create: %s", path, strerror(errno));
}

/* Sets errno before it is false. What exists is not opened: a pipe's reader would see an end. */
static bool is_writable(const char *path) {
    struct stat status;
    if (stat(path, &status) == 0) {
        errno = EISDIR;
        return !S_ISDIR(status.st_mode) && access(path, W_OK) == 0;
    }
    int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        return false;
    }
    close(descriptor);
    return unlink(path) == 0;
}

bool cli_output_possible(const char *path) {
    return is_stdout(path) || is_writable(path) ||
           cli_fail(false, "%s: cannot create: %s", path, strerror(errno));
}

static void write_out(cli_output *output, const char *bytes, size_t size) {
    if (output->divert != NULL && cli_output_ok(output)) {
        output->failure = output->divert(output->context, bytes, size);
        return;
    }
    for (size_t done = 0; done < size && cli_output_ok(output);) {
        ssize_t put = write(output->descriptor, bytes + done, size - done);
        if (put >= 0) {
            done += (size_t)put;
        } else if (errno != EINTR) {
            output->failure = errno;
        }
    }
}

void cli_output_flush(cli_output *output) {
    write_out(output, output->buffer, output->used);
    output->used = 0;
}

/* A device or a link is not ours to remove. */
void cli_output_remove(const cli_output *output) {
    struct stat status;
    if (output->path != NULL && lstat(output->path, &status) == 0 && S_ISREG(status.st_mode)) {
        unlink(output->path);
    }
}

cli_status cli_output_close(cli_output *output, cli_status status) {
    cli_output_flush(output);
    /* A network file system may report a failed write only now. */
    if (close(output->descriptor) != 0 && cli_output_ok(output)) {
        output->failure = errno;
    }
    if (status == CLI_DONE && !cli_output_ok(output) && output->failure != EPIPE) {
        status =
            cli_fail(CLI_FAILED, "%s: cannot write: %s",
                     output->path == NULL ? "stdout" : output->path, strerror(output->failure));
    }
    if (status != CLI_DONE) {
        cli_output_remove(output);
    }
    return status;
}

void cli_put_bytes(cli_output *output, const void *bytes, size_t size) {
    if (size > CLI_OUTPUT_BUFFER - output->used) {
        cli_output_flush(output);
    }
    if (size >= CLI_OUTPUT_BUFFER) {
        write_out(output, bytes, size);
    } else {
        memcpy(output->buffer + output->used, bytes, size);
        output->used += size;
    }
}

void cli_put_text(cli_output *output, const char *text) {
    cli_put_bytes(output, text, strlen(text));
}

static void put_char(cli_output *output, char letter) {
    if (output->used == CLI_OUTPUT_BUFFER) {
        cli_output_flush(output);
    }
    output->buffer[output->used++] = letter;
}

void cli_put_name(cli_output *output, const char *name, char end) {
    for (;; name++) {
        size_t plain = strcspn(name, "\t\n\r");
        cli_put_bytes(output, name, plain);
        name += plain;
        if (*name == '\0') {
            break;
        }
        cli_put_text(output, *name == '\t' ? "\\t" : (*name == '\n' ? "\\n" : "\\r"));
    }
    put_char(output, end);
}

void cli_put_number(cli_output *output, uint64_t number, char end) {
    enum { FIELD = MAX_DIGITS + 1 };
    char field[2 * FIELD] = {0};
    size_t at = MAX_DIGITS;
    field[at] = end;
    do {
        field[--at] = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    if (CLI_OUTPUT_BUFFER - output->used < FIELD) {
        cli_output_flush(output);
    }
    /* A copy of constant size needs no call. */
    memcpy(output->buffer + output->used, field + at, FIELD);
    output->used += FIELD - at;
}
