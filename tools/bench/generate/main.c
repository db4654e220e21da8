/* Writes seeded synthetic genomes to stdout as FASTA, the same on every machine. */
#include "fasta.h"
#include "generators.h"
#include "support.h"

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NUMBERS = 2, EXIT_USAGE = 2 };

typedef struct {
    const char *name;
    int number_count; /* after the seed */
    const char *usage;
    const char *summary;
    void (*make)(uint64_t *state, const uint64_t *numbers);
} generator;

static const generator generators[] = {
    {"random", 1, "LENGTH", "uniform bases", make_uniform},
    {"human", 1, "LENGTH", "a human-like genome of LENGTH bases, not counting N", make_human},
    {"human-marked", 1, "LENGTH", "one that ends in a 48-base marker, whose BED row goes to stderr",
     make_marked_human},
    {"periodic", 2, "LENGTH UNIT", "UNIT random bases, repeated; 1 gives A, and 2 gives AC",
     make_periodic},
    {"fibonacci", 1, "LENGTH", "the Fibonacci string over two bases", make_fibonacci},
    {"reads", 2, "COUNT LENGTH", "COUNT records of uniform bases", make_reads},
    {"haplotypes", 2, "COPIES SPACING < FASTA", "copies, with a substitution every SPACING bases",
     make_haplotypes},
    {"pieces", 2, "COUNT LENGTH < FASTA", "pieces of the sequence that hold only A, C, G and T",
     make_pieces},
    {NULL, 0, NULL, NULL, NULL},
};

static bool parse_numbers(char **words, int count, uint64_t *numbers) {
    for (int i = 0; i < count; i++) {
        char *end;
        errno = 0;
        numbers[i] = strtoull(words[i], &end, 10);
        if (words[i][0] < '1' || words[i][0] > '9' || *end != '\0' || errno != 0) {
            return false;
        }
    }
    return true;
}

static int print_usage(void) {
    fputs("usage, with whole numbers from 1 up:\n", stderr);
    for (const generator *kind = generators; kind->name != NULL; kind++) {
        fprintf(stderr, "  suffice-generate %s SEED %s\n      %s\n", kind->name, kind->usage,
                kind->summary);
    }
    return EXIT_USAGE;
}

int main(int argc, char **argv) {
    static char buffer[BLOCK];
    setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
    uint64_t numbers[1 + MAX_NUMBERS] = {0};
    for (const generator *kind = generators; kind->name != NULL; kind++) {
        if (argc == 3 + kind->number_count && strcmp(argv[1], kind->name) == 0 &&
            parse_numbers(argv + 2, 1 + kind->number_count, numbers)) {
            kind->make(&numbers[0], numbers + 1);
            fasta_flush();
            return EXIT_SUCCESS;
        }
    }
    return print_usage();
}
