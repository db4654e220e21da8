/* Puts a finished output file in place, usually by renaming. A file with other hard links, another
 * owner or an access list would lose those, and a mount point cannot be renamed over, so the bytes
 * are copied into such a file. Where the folder takes no new file, the old one is written directly,
 * and a failure empties it. */
#include "cli/output/replacement.h"

#include "cli/command.h"
#include "cli/console/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40,
    MOST_ATTEMPTS = 100,
    NAME_KEPT = 200, /* bytes of the file's name in the temporary one, which must fit NAME_MAX */
    COPY_PIECE = 1 << 24,
    WRITING = O_WRONLY | O_CLOEXEC,
};

struct cli_replacement {
    char target[PATH_MAX]; /* with links followed */
    char temporary[PATH_MAX];
    bool must_copy;
    /* What a discard has to undo. With neither, the structure is free. */
    atomic_bool has_temporary;
    atomic_bool target_is_cut;
};

/* One for the rows and one for a plot. They are static so that a signal handler finds them. */
static cli_replacement replacements[2];

void cli_replacement_discard(cli_replacement *self) {
    if (self == NULL) {
        return;
    }
    int saved = errno;
    if (self->has_temporary) {
        unlink(self->temporary);
    }
    int emptied = self->target_is_cut ? open(self->target, WRITING | O_TRUNC) : -1;
    if (emptied >= 0) {
        close(emptied);
    }
    self->has_temporary = false;
    self->target_is_cut = false;
    errno = saved;
}

void cli_discard_replacements(void) {
    for (size_t i = 0; i < CLI_COUNT_OF(replacements); i++) {
        cli_replacement_discard(&replacements[i]);
    }
}

/* The length of a path's folder, with its slash. */
static size_t folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL ? 0 : (size_t)(slash + 1 - path);
}

/* A link in /proc, where /dev/stdout leads, stands for an open descriptor and not for a name. */
static bool is_in_proc(const struct stat *link) {
    struct stat proc;
    return lstat("/proc/self", &proc) == 0 && proc.st_dev == link->st_dev;
}

/* Follows links to a plain file, or to a name that is free. False if they lead elsewhere. */
static bool find_target(char target[PATH_MAX], const char *path) {
    char next[PATH_MAX];
    size_t kept = 0;
    for (int links = 0; links < MOST_LINKS && kept + strlen(path) < PATH_MAX; links++) {
        memcpy(target + kept, path, strlen(path) + 1);
        struct stat status;
        if (lstat(target, &status) != 0) {
            return errno == ENOENT;
        }
        ssize_t length = readlink(target, next, sizeof next - 1);
        if (length <= 0 || is_in_proc(&status)) {
            return S_ISREG(status.st_mode);
        }
        next[length] = '\0';
        path = next;
        kept = next[0] == '/' ? 0 : folder_length(target);
    }
    return false;
}

/* Makes NAME.NUMBER.part. A killed run, or one on another machine, may hold the first number. */
static int create_temporary(cli_replacement *self, mode_t mode) {
    int kept = (int)folder_length(self->target) + NAME_KEPT;
    for (long attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        if (snprintf(self->temporary, PATH_MAX, "%.*s.%ld.part", kept, self->target,
                     getpid() + attempt) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            return -1;
        }
        /* Set first, so that no interrupt comes between making the file and noting it. */
        self->has_temporary = true;
        int descriptor = open(self->temporary, WRITING | O_CREAT | O_EXCL, mode);
        self->has_temporary = descriptor >= 0;
        if (descriptor >= 0 || errno != EEXIST) {
            return descriptor;
        }
    }
    return -1;
}

static int open_target(cli_replacement *self) {
    int descriptor = open(self->target, WRITING | O_TRUNC);
    self->target_is_cut = descriptor >= 0;
    return descriptor;
}

/* Gives the temporary file the old one's owner and permissions. False if they would still differ.
 */
static bool can_stand_in(const cli_replacement *self, int descriptor, const struct stat *old) {
    return old->st_nlink == 1 && getxattr(self->target, "system.posix_acl_access", NULL, 0) <= 0 &&
           fchown(descriptor, old->st_uid, old->st_gid) == 0 &&
           fchmod(descriptor, old->st_mode & 0777) == 0;
}

static int open_over(cli_replacement *self, const struct stat *old) {
    if (access(self->target, W_OK) != 0) {
        return -1;
    }
    int descriptor = create_temporary(self, 0600);
    if (descriptor < 0) {
        return errno == EACCES || errno == EPERM || errno == EROFS ? open_target(self) : -1;
    }
    self->must_copy = !can_stand_in(self, descriptor, old);
    return descriptor;
}

/* The OpenMP runtime ends the program with exit() when it cannot go on. */
static void discard_at_any_end(void) {
    static bool registered;
    registered = registered || atexit(cli_discard_replacements) == 0;
    cli_clean_up_on_interrupt(cli_discard_replacements);
}

int cli_replacement_open(const char *path, cli_replacement **replacement) {
    cli_replacement *self =
        &replacements[replacements[0].has_temporary || replacements[0].target_is_cut];
    *replacement = NULL;
    if (!find_target(self->target, path)) {
        return open(path, WRITING | O_CREAT | O_TRUNC, 0666);
    }
    *replacement = self;
    self->must_copy = false;
    discard_at_any_end();
    struct stat old;
    return stat(self->target, &old) == 0 ? open_over(self, &old) : create_temporary(self, 0666);
}

static bool copy_into_target(cli_replacement *self) {
    int from = open(self->temporary, O_RDONLY | O_CLOEXEC);
    if (from < 0) {
        return false;
    }
    int to = open_target(self);
    ssize_t sent = to < 0 ? -1 : 1;
    while (sent > 0) {
        sent = sendfile(to, from, NULL, COPY_PIECE);
    }
    bool copied = to >= 0 && close(to) == 0 && sent == 0;
    close(from);
    return copied;
}

bool cli_replacement_commit(cli_replacement *self) {
    if (self == NULL) {
        return true;
    }
    if (self->has_temporary && !self->must_copy && rename(self->temporary, self->target) == 0) {
        self->has_temporary = false;
    }
    bool whole = !self->has_temporary || copy_into_target(self);
    if (whole) {
        self->target_is_cut = false;
    }
    cli_replacement_discard(self);
    return whole;
}
