/* Reads the limits of this process's control groups from the files that Linux has for them.
 * /proc/self/cgroup names our group in each hierarchy, and /proc/self/mountinfo tells where, and
 * from which group down, a hierarchy can be seen. A container sees only its own part. */
#include "io/base/cgroup.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

/* Version 1 has no word for no limit, only a huge number. */
#define NO_LIMIT_FROM (UINT64_C(1) << 62)

typedef struct {
    sfx_job *job;
    const char *root;
    sfx_cgroup limits;
    char folder[PATH_MAX]; /* of the group being read */
    char line[1024];       /* the last one read there */
} reader;

typedef struct {
    const char *top; /* the group that the mount point shows */
    const char *point;
    const char *controllers; /* NULL for version 2 */
} mount;

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_MAX];
    int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length < PATH_MAX ? fopen(path, "re") : NULL;
}

/* What follows `key` on the first line that starts with it, or NULL. */
static const char *read_value(reader *self, const char *name, const char *key) {
    FILE *file = open_in(self->folder, name);
    if (file == NULL) {
        return NULL;
    }
    bool found = false;
    while (!found && fgets(self->line, sizeof self->line, file) != NULL) {
        found = strncmp(self->line, key, strlen(key)) == 0;
    }
    fclose(file);
    self->line[strcspn(self->line, "\n")] = '\0';
    return found ? self->line + strlen(key) : NULL;
}

static uint64_t ignore(reader *self, const char *name) {
    sfx_log(self->job, SFX_LOG_WARNING, "%s/%s: ignored, since '%.40s' is not a limit",
            self->folder, name, self->line);
    return UINT64_MAX;
}

/* Word number `word` of a value, from 0; UINT64_MAX if it sets no limit. */
static uint64_t read_limit(reader *self, const char *name, const char *key, uint32_t word) {
    const char *text = read_value(self, name, key);
    if (text == NULL || strncmp(text, "max", 3) == 0 || strcmp(text, "-1") == 0) {
        return UINT64_MAX;
    }
    for (; word > 0; word--) {
        text += strcspn(text, " ");
        text += strspn(text, " ");
    }
    char *end;
    uint64_t limit = strtoull(text, &end, 10);
    bool sound = isdigit((unsigned char)text[0]) && (*end == '\0' || *end == ' ') && limit > 0;
    return sound ? limit : ignore(self, name);
}

static void limit_memory(reader *self, const char *name, const char *key) {
    uint64_t limit = read_limit(self, name, key, 0);
    self->limits.memory = sfx_min(self->limits.memory, limit);
    self->limits.is_slurms |= limit < NO_LIMIT_FROM && strstr(self->folder, "/job_") != NULL;
}

static void limit_time(reader *self, const char *quota_name, const char *period_name,
                       uint32_t period_word) {
    uint64_t quota = read_limit(self, quota_name, "", 0);
    uint64_t period = quota == UINT64_MAX ? quota : read_limit(self, period_name, "", period_word);
    if (period != UINT64_MAX) {
        self->limits.quota = sfx_min(self->limits.quota, (quota - 1) / period + 1);
    }
}

/* Counts a list such as "0-3,8". It only refines the affinity mask, so a bad one needs no word. */
static void limit_processors(reader *self, const char *name) {
    uint64_t count = 0;
    const char *text = read_value(self, name, "");
    while (text != NULL && isdigit((unsigned char)text[0])) {
        char *end;
        uint64_t first = strtoull(text, &end, 10);
        uint64_t last = *end == '-' ? strtoull(end + 1, &end, 10) : first;
        count += last - sfx_min(first, last) + 1;
        text = *end == ',' ? end + 1 : end;
    }
    if (count > 0 && text[0] == '\0') {
        self->limits.cpuset = sfx_min(self->limits.cpuset, count);
    }
}

/* Whether a list with commas holds the first `length` characters of `word`. */
static bool list_has(const char *list, const char *word, size_t length) {
    while (list[0] != '\0') {
        size_t item = strcspn(list, ",");
        if (item == length && strncmp(list, word, length) == 0) {
            return true;
        }
        list += item + (list[item] == ',');
    }
    return false;
}

static bool controls(const mount *at, const char *controller) {
    return list_has(at->controllers, controller, strlen(controller));
}

static void read_group(reader *self, const mount *at) {
    if (at->controllers == NULL) {
        limit_memory(self, "memory.max", "");
        limit_memory(self, "memory.high", "");
        limit_time(self, "cpu.max", "cpu.max", 1);
        limit_processors(self, "cpuset.cpus.effective");
        return;
    }
    if (controls(at, "memory")) {
        limit_memory(self, "memory.limit_in_bytes", "");
        /* This one also tells of ancestors that the mount hides. */
        limit_memory(self, "memory.stat", "hierarchical_memory_limit ");
    }
    if (controls(at, "cpu")) {
        limit_time(self, "cpu.cfs_quota_us", "cpu.cfs_period_us", 0);
    }
    if (controls(at, "cpuset")) {
        limit_processors(self, "cpuset.effective_cpus");
    }
}

/* The part of `group` below `top`: "" or "/a/b". NULL if it lies elsewhere. */
static const char *path_below(const char *top, const char *group) {
    size_t length = strcmp(top, "/") == 0 ? 0 : strlen(top);
    if (strncmp(group, top, length) != 0) {
        return NULL;
    }
    const char *rest = group + length;
    if (rest[0] == '\0' || strcmp(rest, "/") == 0) {
        return "";
    }
    bool climbs = strcmp(rest, "/..") == 0 || strncmp(rest, "/../", 4) == 0;
    return rest[0] == '/' && !climbs ? rest : NULL;
}

static void read_ancestry(reader *self, const mount *at, const char *group) {
    const char *below = path_below(at->top, group);
    if (below == NULL ||
        snprintf(self->folder, PATH_MAX, "%s%s%s", self->root, at->point, below) >= PATH_MAX) {
        return;
    }
    char *inside = self->folder + strlen(self->root) + strlen(at->point);
    for (char *cut = inside + strlen(inside); cut != NULL; cut = strrchr(inside, '/')) {
        *cut = '\0';
        read_group(self, at);
    }
}

/* A line of /proc/self/cgroup is NUMBER:CONTROLLERS:GROUP, with no controllers in version 2. */
static void read_hierarchy(reader *self, const mount *at) {
    FILE *groups = open_in(self->root, "proc/self/cgroup");
    if (groups == NULL) {
        return;
    }
    char *line = NULL;
    for (size_t room = 0; getline(&line, &room, groups) > 0;) {
        char *rest = line;
        strsep(&rest, ":");
        const char *names = strsep(&rest, ":");
        if (rest != NULL &&
            (at->controllers == NULL ? names[0] == '\0'
                                     : list_has(at->controllers, names, strcspn(names, ",")))) {
            read_ancestry(self, at, strsep(&rest, "\n"));
        }
    }
    free(line);
    fclose(groups);
}

/* Undoes, in place, the octal escapes of a path in mountinfo. */
static const char *unescape(char *path) {
    char *to = path;
    for (const char *from = path; *from != '\0'; from++) {
        if (from[0] == '\\' && strspn(from + 1, "01234567") >= 3) {
            *to++ = (char)((from[1] - '0') * 64 + (from[2] - '0') * 8 + (from[3] - '0'));
            from += 3;
        } else {
            *to++ = *from;
        }
    }
    *to = '\0';
    return path;
}

/* Takes a word off `*text`, after skipping some. NULL if there are too few. */
static char *take_word(char **text, uint32_t skipped) {
    for (; skipped > 0; skipped--) {
        strsep(text, " \n");
    }
    return strsep(text, " \n");
}

/* A line is ID PARENT DEVICE TOP POINT ... - TYPE SOURCE OPTIONS. False for other file systems. */
static bool parse_mount(char *line, mount *at) {
    char *tail = strstr(line, " - cgroup");
    if (tail == NULL) {
        return false;
    }
    *tail++ = '\0';
    char *top = take_word(&line, 3);
    char *point = take_word(&line, 0);
    const char *type = take_word(&tail, 1);
    const char *options = take_word(&tail, 1);
    if (top == NULL || point == NULL || type == NULL || options == NULL) {
        return false;
    }
    *at = (mount){unescape(top), unescape(point), strcmp(type, "cgroup2") == 0 ? NULL : options};
    return at->controllers == NULL || controls(at, "memory") || controls(at, "cpu") ||
           controls(at, "cpuset");
}

sfx_cgroup sfx_cgroup_read(sfx_job *job, const char *root) {
    reader self = {.job = job, .root = root, .limits = {UINT64_MAX, UINT64_MAX, UINT64_MAX, false}};
    FILE *mounts = open_in(root, "proc/self/mountinfo");
    if (mounts == NULL) {
        return self.limits;
    }
    char *line = NULL;
    for (size_t room = 0; getline(&line, &room, mounts) > 0;) {
        mount at;
        if (parse_mount(line, &at)) {
            read_hierarchy(&self, &at);
        }
    }
    free(line);
    fclose(mounts);
    return self.limits;
}
