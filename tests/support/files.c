#include "tests/support/files.h"

#include "tests/support/runner.h"

#include <dirent.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Holds every temporary folder of this process. */
static test_path root;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

void remove_path(const char *path) {
    enum { OPEN_FOLDERS = 8 };
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

static void remove_root(void) {
    remove_path(root.text);
}

static test_path new_folder_in(const char *parent) {
    test_path folder = path_in(parent, "suffice-test-XXXXXX");
    REQUIRE(mkdtemp(folder.text) != NULL);
    return folder;
}

test_path temp_folder(void) {
    if (root.text[0] == '\0') {
        const char *parent = getenv(getenv("TEST_TMPDIR") != NULL ? "TEST_TMPDIR" : "TMPDIR");
        root = new_folder_in(parent == NULL || parent[0] == '\0' ? "/tmp" : parent);
        REQUIRE(atexit(remove_root) == 0);
    }
    return new_folder_in(root.text);
}

test_path path_in(const char *folder, const char *name) {
    test_path path;
    int length = snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
    REQUIRE(length > 0 && (size_t)length < sizeof path.text);
    return path;
}

bool path_exists(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0;
}

/* NULL at the end. */
static const char *next_name(DIR *listing) {
    for (struct dirent *entry = readdir(listing); entry != NULL; entry = readdir(listing)) {
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            return entry->d_name;
        }
    }
    return NULL;
}

uint64_t count_entries(const char *folder) {
    DIR *listing = opendir(folder);
    REQUIRE(listing != NULL);
    uint64_t count = 0;
    while (next_name(listing) != NULL) {
        count++;
    }
    closedir(listing);
    return count;
}

static bool same_bytes(const char *path_a, const char *path_b) {
    uint64_t size_a;
    uint64_t size_b;
    uint8_t *a = read_file(path_a, &size_a);
    uint8_t *b = read_file(path_b, &size_b);
    bool same = size_a == size_b && memcmp(a, b, size_a) == 0;
    free(a);
    free(b);
    return same;
}

bool same_files(const char *folder_a, const char *folder_b) {
    bool same = path_exists(folder_a) && path_exists(folder_b) &&
                count_entries(folder_a) == count_entries(folder_b);
    if (!same) {
        return false;
    }
    DIR *listing = opendir(folder_a);
    REQUIRE(listing != NULL);
    for (const char *name; same && (name = next_name(listing)) != NULL;) {
        test_path other = path_in(folder_b, name);
        same = path_exists(other.text) && same_bytes(path_in(folder_a, name).text, other.text);
    }
    closedir(listing);
    return same;
}

void write_file(const char *path, const void *data, uint64_t size) {
    FILE *file = fopen(path, "wb");
    REQUIRE(file != NULL);
    bool written = size == 0 || fwrite(data, size, 1, file) == 1;
    REQUIRE(fclose(file) == 0 && written);
}

void write_string(const char *path, const char *text) {
    write_file(path, text, strlen(text));
}

uint8_t *read_file(const char *path, uint64_t *size) {
    struct stat status;
    REQUIRE(stat(path, &status) == 0 && S_ISREG(status.st_mode));
    *size = (uint64_t)status.st_size;
    FILE *file = fopen(path, "rb");
    REQUIRE(file != NULL);
    uint8_t *bytes = test_alloc(*size + 1, 1);
    bool whole = fread(bytes, 1, *size, file) == *size;
    REQUIRE(fclose(file) == 0 && whole);
    return bytes;
}

void copy_folder(const char *from, const char *to) {
    DIR *listing = opendir(from);
    REQUIRE(listing != NULL && mkdir(to, 0777) == 0);
    for (const char *name; (name = next_name(listing)) != NULL;) {
        uint64_t size = 0;
        uint8_t *bytes = read_file(path_in(from, name).text, &size);
        write_file(path_in(to, name).text, bytes, size);
        free(bytes);
    }
    closedir(listing);
}
