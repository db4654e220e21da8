#include "tests/support/sample.h"

#include "tests/support/runner.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_WIDTH = 70 };

uint8_t *sample_extend(sample *input, uint64_t length) {
    /* The table doubles whenever the count reaches a power of two. */
    if ((input->count & (input->count - 1)) == 0) {
        sample_record *grown = realloc(input->records, (2 * input->count + 1) * sizeof *grown);
        REQUIRE(grown != NULL);
        input->records = grown;
    }
    sample_record *record = &input->records[input->count];
    *record = (sample_record){.letters = test_alloc(length + 1, 1), .length = length};
    snprintf(record->name, sizeof record->name, "r%" PRIu64, input->count++);
    return record->letters;
}

void sample_add(sample *input, const void *letters, uint64_t length) {
    memcpy(sample_extend(input, length), letters, length);
}

void sample_add_string(sample *input, const char *letters) {
    sample_add(input, letters, strlen(letters));
}

static void write_fasta(const sample *input, const char *path) {
    FILE *file = fopen(path, "w");
    REQUIRE(file != NULL);
    for (uint64_t i = 0; i < input->count; i++) {
        const sample_record *record = &input->records[i];
        fprintf(file, ">%s\n", record->name);
        for (uint64_t at = 0; at < record->length; at += LINE_WIDTH) {
            fprintf(file, "%.*s\n", LINE_WIDTH, (const char *)record->letters + at);
        }
    }
    bool written = ferror(file) == 0;
    REQUIRE(fclose(file) == 0 && written);
}

static void forget_paths(sample *input) {
    for (size_t i = 0; i < input->path_count; i++) {
        free((void *)input->paths[i]);
    }
    free(input->paths);
}

void sample_write(sample *input, const char *folder) {
    bool raw = input->alphabet == SFX_ALPHABET_RAW;
    forget_paths(input);
    input->path_count = raw ? input->count : 1;
    input->paths = test_alloc(input->path_count, sizeof *input->paths);
    for (size_t i = 0; i < input->path_count; i++) {
        test_path path = path_in(folder, raw ? input->records[i].name : "sample.fa");
        if (raw) {
            write_file(path.text, input->records[i].letters, input->records[i].length);
        } else {
            write_fasta(input, path.text);
        }
        input->paths[i] = strdup(path.text);
        REQUIRE(input->paths[i] != NULL);
    }
}

void sample_free(sample *input) {
    for (uint64_t i = 0; i < input->count; i++) {
        free(input->records[i].letters);
    }
    free(input->records);
    forget_paths(input);
    *input = (sample){0};
}
