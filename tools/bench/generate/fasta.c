#include "fasta.h"

#include "dna.h"
#include "support.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { LINE_WIDTH = 80 };

static void check_stream(void) {
    if (ferror(stdout)) {
        die("cannot write to stdout");
    }
}

fasta_record fasta_begin(const char *prefix, uint64_t number) {
    printf(">%s%" PRIu64 "\n", prefix, number);
    return (fasta_record){0};
}

void fasta_put(fasta_record *record, const char *letters, uint64_t count) {
    for (uint64_t at = 0, step; at < count; at += step) {
        step = least(count - at, LINE_WIDTH - record->length % LINE_WIDTH);
        fwrite_unlocked(letters + at, 1, step, stdout);
        record->length += step;
        if (record->length % LINE_WIDTH == 0) {
            putchar_unlocked('\n');
        }
    }
    check_stream();
}

void fasta_put_gap(fasta_record *record, uint64_t count) {
    char line[LINE_WIDTH];
    memset(line, 'N', sizeof line);
    for (uint64_t at = 0; at < count; at += LINE_WIDTH) {
        fasta_put(record, line, least(count - at, LINE_WIDTH));
    }
}

void fasta_put_uniform(fasta_record *record, uint64_t count, uint64_t *state) {
    char block[BLOCK];
    for (uint64_t at = 0, step; at < count; at += step) {
        step = least(count - at, BLOCK);
        dna_fill_uniform(block, step, state);
        fasta_put(record, block, step);
    }
}

void fasta_end(const fasta_record *record) {
    if (record->length % LINE_WIDTH != 0) {
        putchar_unlocked('\n');
    }
}

void fasta_flush(void) {
    fflush(stdout);
    check_stream();
}
