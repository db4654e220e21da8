/* Temporary folders and whole files. Any failure ends the case. */
#ifndef SFX_TESTS_FILES_H
#define SFX_TESTS_FILES_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    char text[1024];
} test_path;

/* A new, empty folder under TEST_TMPDIR or TMPDIR. What is left of it is removed when the program
 * ends. */
test_path temp_folder(void);

/* Removes a file, or a folder and all in it. Accepts a missing one. */
void remove_path(const char *path);

test_path path_in(const char *folder, const char *name);
bool path_exists(const char *path);

/* The files and folders directly in `folder`. */
uint64_t count_entries(const char *folder);

/* Whether two folders hold files of the same names and bytes, and nothing else. */
bool same_files(const char *folder_a, const char *folder_b);

/* Of files only. */
void copy_folder(const char *from, const char *to);

void write_file(const char *path, const void *data, uint64_t size);
void write_string(const char *path, const char *text);

/* The bytes, and a 0 after them, to be given to free. */
uint8_t *read_file(const char *path, uint64_t *size);

#endif
