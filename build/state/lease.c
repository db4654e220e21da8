/* Names, renews and judges the lease files that keep two builds apart. */
#include "build/state/lease.h"

#include "io/base/folder.h"
#include "io/base/machine.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#include <xxhash.h>

#define PREFIX "lease-"

enum { RENEWAL_MILLISECONDS = 2000, EXPIRY_SECONDS = 30, LOOK_EVERY_NANOSECONDS = 100000000 };

/* A name holds these, in hexadecimal. */
enum { FIRST, END, MACHINE, PROCESS, STARTED, SERIAL, FIELDS };

/* Leaves `text` empty if the file cannot be read. */
static void read_small_file(const char *path, char *text, size_t room) {
    sfx_job quiet = {0};
    sfx_file file;
    text[sfx_file_open(&file, &quiet, path) ? sfx_file_read(&file, text, room - 1) : 0] = '\0';
    sfx_file_close(&file);
}

/* When a living process started, which tells it from a later one with its number; else 0. */
static uint64_t start_of(uint64_t process) {
    enum { FIELDS_BEFORE_START = 20 }; /* after the program's name */
    char path[64];
    char status[1024];
    snprintf(path, sizeof path, "/proc/%" PRIu64 "/stat", process);
    read_small_file(path, status, sizeof status);
    const char *at = strrchr(status, ')');
    if (at == NULL || strncmp(at, ") Z", 3) == 0) {
        return 0;
    }
    for (size_t field = 0; at != NULL && field < FIELDS_BEFORE_START; field++) {
        at = strchr(at + 1, ' ');
    }
    return at == NULL ? 0 : strtoull(at, NULL, 10) + 1;
}

/* The same for processes that can see each other in /proc: those of one user and one container,
 * since the machine last started. 0 if that cannot be told. */
static uint64_t this_machine(void) {
    char boot[64];
    char own[32] = "";
    read_small_file("/proc/sys/kernel/random/boot_id", boot, sizeof boot);
    uint64_t container = sfx_status_of("/proc/self/ns/pid").inode;
    bool known = boot[0] != '\0' && container != 0 &&
                 readlink("/proc/self", own, sizeof own - 1) > 0 &&
                 strtoll(own, NULL, 10) == getpid();
    return known ? XXH3_64bits_withSeed(boot, strlen(boot), container << 32 ^ getuid()) : 0;
}

static bool parse_name(const char *name, uint64_t *fields) {
    if (strncmp(name, PREFIX, strlen(PREFIX)) != 0) {
        return false;
    }
    const char *at = name + strlen(PREFIX);
    for (size_t i = 0; i < FIELDS; i++) {
        char *end;
        fields[i] = strtoull(at, &end, 16);
        if (end == at || *end != (i + 1 < FIELDS ? '-' : '\0')) {
            return false;
        }
        at = end + 1;
    }
    return true;
}

bool sfx_is_lease_name(const char *name) {
    return parse_name(name, (uint64_t[FIELDS]){0});
}

bool sfx_lease_is_lost(const sfx_lease *lease) {
    return lease->job != NULL && utimensat(AT_FDCWD, lease->path.text, NULL, 0) != 0 &&
           (errno == ENOENT || errno == ESTALE);
}

bool sfx_lease_renew(const sfx_lease *lease) {
    return !sfx_lease_is_lost(lease) ||
           sfx_fail(
               lease->job, SFX_ERROR_INPUT,
               "%s: is gone: another build has taken over this index, or its folder was removed",
               lease->path.text);
}

static bool renew(void *lease) {
    return sfx_lease_renew(lease);
}

bool sfx_lease_take(sfx_lease *lease, sfx_job *job, const char *folder, uint64_t first,
                    uint64_t end) {
    uint32_t serial = 0;
    uint64_t process = (uint64_t)getpid();
    sfx_file file;
    if (getentropy(&serial, sizeof serial) != 0) {
        return sfx_fail_errno(job, "getentropy", "draw random numbers");
    }
    if (!sfx_path_format(job, &lease->path,
                         "%s/" PREFIX "%" PRIx64 "-%" PRIx64 "-%" PRIx64 "-%" PRIx64 "-%" PRIx64
                         "-%" PRIx32,
                         folder, first, end, this_machine(), process, start_of(process), serial) ||
        !sfx_file_create(&file, job, lease->path.text)) {
        return false;
    }
    lease->job = job;
    lease->renewal = (sfx_timer){renew, lease, .milliseconds = RENEWAL_MILLISECONDS};
    return sfx_file_close(&file) && sfx_timer_start(&lease->renewal, job);
}

void sfx_lease_release(sfx_lease *lease) {
    sfx_timer_stop(&lease->renewal);
    if (lease->job != NULL) {
        sfx_folder_remove(lease->path.text);
        lease->job = NULL;
    }
}

/* In seconds on the file system's clock, or 0 if the lease is gone. Opening it makes NFS ask the
 * server. */
static double renewed_at(const char *path) {
    sfx_job quiet = {0};
    sfx_file file;
    struct stat status = {0};
    if (sfx_file_open(&file, &quiet, path)) {
        fstat(file.descriptor, &status);
        sfx_file_close(&file);
    } else {
        stat(path, &status);
    }
    return (double)status.st_mtim.tv_sec + (double)status.st_mtim.tv_nsec * 1e-9;
}

/* Watches a lease until it is renewed, is released or expires. */
static bool is_being_renewed(const sfx_lease *own, const char *path) {
    double last = renewed_at(path);
    double age = sfx_lease_renew(own) ? renewed_at(own->path.text) - last : 0;
    double left = EXPIRY_SECONDS - (age > 0 ? age : 0);
    double deadline = sfx_machine_seconds() + left;
    if (left > 0) {
        sfx_log(own->job, SFX_LOG_INFO,
                "waiting up to %.0f s to see whether a build on another machine, or in another "
                "container, is still alive",
                left);
    }
    double now = last;
    while (now == last && sfx_machine_seconds() < deadline && sfx_poll(own->job)) {
        nanosleep(&(struct timespec){.tv_nsec = LOOK_EVERY_NANOSECONDS}, NULL);
        now = renewed_at(path);
    }
    return !sfx_ok(own->job) || (now != last && now != 0);
}

static bool is_no_rival(void *context, const char *path) {
    const sfx_lease *own = context;
    uint64_t ours[FIELDS];
    uint64_t theirs[FIELDS];
    if (strcmp(path, own->path.text) == 0 || !parse_name(sfx_path_name(own->path.text), ours) ||
        !parse_name(sfx_path_name(path), theirs) ||
        sfx_max(ours[FIRST], theirs[FIRST]) >= sfx_min(ours[END], theirs[END])) {
        return true;
    }
    bool here = ours[MACHINE] != 0 && ours[MACHINE] == theirs[MACHINE];
    bool alive = here ? start_of(theirs[PROCESS]) == theirs[STARTED] : is_being_renewed(own, path);
    if (!alive) {
        sfx_folder_remove(path);
    }
    return !alive;
}

bool sfx_lease_is_alone(const sfx_lease *lease) {
    sfx_path folder = lease->path;
    *strrchr(folder.text, '/') = '\0';
    return sfx_folder_each(folder.text, is_no_rival, (void *)lease);
}
