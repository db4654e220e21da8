/* Buffers rows and writes them to a file, pipe or terminal, clear of the progress bar. */
#include "cli/output/output.h"

#include "cli/console/bar.h"
#include "cli/output/escape.h"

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
    output->replacement = NULL;
    output->descriptor =
        output->path == NULL ? STDOUT_FILENO : cli_replacement_open(path, &output->replacement);
    if (output->descriptor < 0) {
        return cli_fail(false, "%s: cannot create: %s", path, strerror(errno));
    }
    struct stat status;
    output->is_terminal = isatty(output->descriptor);
    output->is_pipe = fstat(output->descriptor, &status) == 0 &&
                      (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode));
    return true;
}

/* Sets errno on failure. What exists is not opened, as a pipe's reader would see an end of file. */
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

cli_status cli_check_plot_path(const cli_call *call, const char *plot) {
    if (plot != NULL && strcmp(plot, call->output == NULL ? "-" : call->output) == 0) {
        return cli_wrong_usage(call->command, "the plot and the rows cannot both go to '%s'", plot);
    }
    return cli_output_possible(plot) ? CLI_DONE : CLI_FAILED;
}

static void write_all(cli_output *output, const char *bytes, size_t size) {
    for (size_t done = 0; done < size && cli_output_ok(output);) {
        ssize_t put = write(output->descriptor, bytes + done, size - done);
        if (put >= 0) {
            done += (size_t)put;
        } else if (errno != EINTR) {
            output->failure = errno;
        }
    }
}

static void write_out(cli_output *output, const char *bytes, size_t size) {
    if (output->divert != NULL && cli_output_ok(output)) {
        output->failure = output->divert(output->context, bytes, size);
    } else if (size > 0 && output->is_terminal) {
        cli_bar_make_way();
        write_all(output, bytes, size);
        cli_bar_resume(bytes[size - 1] == '\n');
    } else if (size > 0) {
        if (output->is_pipe) {
            cli_bar_retire();
        }
        write_all(output, bytes, size);
    }
}

void cli_output_flush(cli_output *output) {
    write_out(output, output->buffer, output->used);
    output->used = 0;
}

bool cli_output_failed(const cli_output *output) {
    return !cli_output_ok(output) && output->failure != EPIPE;
}

cli_status cli_output_close(cli_output *output, cli_status status) {
    cli_output_flush(output);
    /* A network file system may report a failed write only now. */
    if (close(output->descriptor) != 0 && cli_output_ok(output)) {
        output->failure = errno;
    }
    if (status != CLI_DONE || !cli_output_ok(output)) {
        cli_replacement_discard(output->replacement);
    } else if (!cli_replacement_commit(output->replacement)) {
        output->failure = errno;
    }
    if (status == CLI_DONE && cli_output_failed(output)) {
        status =
            cli_fail(CLI_FAILED, "%s: cannot write: %s",
                     output->path == NULL ? "stdout" : output->path, strerror(output->failure));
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

void cli_put_escaped(cli_output *output, const char *name) {
    for (;; name++) {
        size_t plain = 0;
        while ((unsigned char)name[plain] >= ' ') {
            plain++;
        }
        cli_put_bytes(output, name, plain);
        name += plain;
        if (*name == '\0') {
            break;
        }
        cli_put_text(output, cli_escape(*name).text);
    }
}

void cli_put_name(cli_output *output, const char *name, char end) {
    cli_put_escaped(output, name);
    put_char(output, end);
}

void cli_put_number(cli_output *output, uint64_t number, char end) {
    if (CLI_OUTPUT_BUFFER - output->used <= MAX_DIGITS) {
        cli_output_flush(output);
    }
    size_t digits = 1;
    for (uint64_t power = 10; digits < MAX_DIGITS && number >= power; power *= 10) {
        digits++;
    }
    char *field = output->buffer + output->used;
    field[digits] = end;
    for (size_t at = digits; at > 0; number /= 10) {
        field[--at] = (char)('0' + number % 10);
    }
    output->used += digits + 1;
}
