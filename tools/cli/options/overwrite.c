/* Compares each output with the inputs by device and inode, before anything is written. */
#include "cli/options/overwrite.h"

#include "cli/console/message.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A file that the command is to write. */
typedef struct {
    const cli_call *call;
    const char *option;
    const char *path;
    bool exists;
    struct stat status;
} target;

/* Every other option that takes a FILE reads it. */
static bool is_written(const cli_option *option) {
    return strcmp(option->name, "plot") == 0 || strcmp(option->name, "report") == 0;
}

static bool starts_with(const char *text, const char *word) {
    return strncmp(text, word, strlen(word)) == 0;
}

/* The usage from the word for an operand on. The last word stands for all later operands. */
static const char *operand_word(const cli_command *command, size_t number) {
    const char *word = strstr(command->usage, "[OPTIONS] ");
    word = word == NULL ? command->usage : strchr(word, ' ') + 1;
    for (const char *space; number > 0 && (space = strchr(word, ' ')) != NULL; number--) {
        word = space + 1;
    }
    return word + (*word == '[');
}

static bool same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool spares_file(const target *self, const char *path) {
    bool is_stdin = strcmp(path, "-") == 0;
    struct stat status;
    bool exists = (is_stdin ? fstat(STDIN_FILENO, &status) : stat(path, &status)) == 0;
    if (self->exists && exists && same_file(&status, &self->status)) {
        cli_say_usage(self->call->command, "--%s %s would overwrite %s", self->option, self->path,
                      is_stdin ? "standard input" : path);
        return false;
    }
    return true;
}

static bool is_named_in(const target *self, DIR *folder) {
    const char *slash = strrchr(self->path, '/');
    char parent[PATH_MAX];
    snprintf(parent, sizeof parent, "%.*s.", slash == NULL ? 0 : (int)(slash + 1 - self->path),
             self->path);
    struct stat ours;
    struct stat theirs;
    return stat(parent, &ours) == 0 && fstat(dirfd(folder), &theirs) == 0 &&
           same_file(&ours, &theirs);
}

static bool is_linked_from(const target *self, DIR *folder) {
    for (const struct dirent *entry; self->exists && (entry = readdir(folder)) != NULL;) {
        struct stat status;
        if (fstatat(dirfd(folder), entry->d_name, &status, 0) == 0 &&
            same_file(&status, &self->status)) {
            return true;
        }
    }
    return false;
}

static bool spares_index(const target *self, const char *path) {
    DIR *folder = opendir(path);
    if (folder == NULL) {
        return true;
    }
    bool inside = is_named_in(self, folder) || is_linked_from(self, folder);
    closedir(folder);
    if (inside) {
        cli_say_usage(self->call->command, "--%s %s would write into the index %s", self->option,
                      self->path, path);
    }
    return !inside;
}

/* `word` is what the help calls the argument. */
static bool spares_argument(const target *self, const char *word, const char *argument) {
    if (word == NULL || argument == NULL) {
        return true;
    }
    if (starts_with(word, "INDEX")) {
        return spares_index(self, argument);
    }
    return !(starts_with(word, "FILE") || starts_with(word, "QUERY")) ||
           spares_file(self, argument);
}

static bool may_write(const cli_call *call, const char *option, const char *path) {
    if (path == NULL || strcmp(path, "-") == 0) {
        return true;
    }
    target self = {.call = call, .option = option, .path = path};
    self.exists = stat(path, &self.status) == 0;
    if (self.exists && !S_ISREG(self.status.st_mode)) {
        return true;
    }
    const cli_command *command = call->command;
    bool spared = true;
    for (size_t i = 0; spared && i < call->operand_count; i++) {
        spared = spares_argument(&self, operand_word(command, i), call->operands[i]);
    }
    for (size_t i = 0; spared && i < command->option_count; i++) {
        spared = strcmp(command->options[i].name, option) == 0 ||
                 spares_argument(&self, command->options[i].value, call->values[i]);
    }
    return spared;
}

bool cli_spares_inputs(const cli_call *call) {
    bool spared = may_write(call, "output", call->output);
    for (size_t i = 0; spared && i < call->command->option_count; i++) {
        const cli_option *option = &call->command->options[i];
        spared = !is_written(option) || may_write(call, option->name, call->values[i]);
    }
    return spared;
}
