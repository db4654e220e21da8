/* Writes seeded synthetic genomes to stdout as FASTA, the same on every machine. */
#include <errno.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_WIDTH = 80, MAX_NUMBERS = 4, EXIT_USAGE = 2 };

static const char bases[] = "ACGT";

typedef struct {
    char *letters;
    uint64_t length;
} sequence;

static _Noreturn void die(const char *problem) {
    fprintf(stderr, "suffice-generate: %s\n", problem);
    exit(EXIT_FAILURE);
}

static char *resize(char *letters, uint64_t size) {
    char *resized = realloc(letters, size);
    if (resized == NULL) {
        die("out of memory");
    }
    return resized;
}

/* From 0 to `bound` - 1, by a counter with scrambled bits. */
static uint64_t random_below(uint64_t *state, uint64_t bound) {
    uint64_t value = *state += UINT64_C(0x9E3779B97F4A7C15);
    value = (value ^ (value >> 31)) * UINT64_C(0x9E3779B97F4A7C15);
    value = (value ^ (value >> 29)) * UINT64_C(0xD6E8FEB86659FD93);
    return (value ^ (value >> 32)) % bound;
}

/* The letters of all FASTA records on stdin, joined. */
static sequence read_sequence(void) {
    sequence read = {0};
    uint64_t capacity = 0;
    bool in_header = false;
    for (int byte = getchar(); byte != EOF; byte = getchar()) {
        in_header = byte == '>' || (in_header && byte != '\n');
        if (in_header || byte <= ' ') {
            continue;
        }
        if (read.length == capacity) {
            capacity = 2 * capacity + LINE_WIDTH;
            read.letters = resize(read.letters, capacity);
        }
        read.letters[read.length++] = (char)byte;
    }
    if (ferror(stdin) || read.length == 0) {
        die("cannot read a FASTA sequence from stdin");
    }
    return read;
}

static void write_record(const char *prefix, uint64_t number, const sequence *record) {
    printf(">%s%" PRIu64 "\n", prefix, number);
    for (uint64_t at = 0; at < record->length; at += LINE_WIDTH) {
        uint64_t left = record->length - at;
        fwrite(record->letters + at, 1, left < LINE_WIDTH ? left : LINE_WIDTH, stdout);
        putchar('\n');
    }
}

static void substitute(char *letter, uint64_t *state) {
    char old = *letter;
    while (*letter == old) {
        *letter = bases[random_below(state, 4)];
    }
}

static void make_haplotypes(uint64_t *state, const uint64_t *numbers) {
    uint64_t copies = numbers[0];
    uint64_t spacing = numbers[1];
    sequence original = read_sequence();
    sequence copy = {resize(NULL, original.length), original.length};
    for (uint64_t number = 0; number < copies; number++) {
        memcpy(copy.letters, original.letters, copy.length);
        for (uint64_t left = copy.length / spacing; left > 0; left--) {
            substitute(&copy.letters[random_below(state, copy.length)], state);
        }
        write_record("hap", number, &copy);
    }
    free(original.letters);
    free(copy.letters);
}

static void make_random(uint64_t *state, const uint64_t *numbers) {
    sequence record = {resize(NULL, numbers[0]), numbers[0]};
    for (uint64_t at = 0; at < record.length; at++) {
        record.letters[at] = bases[random_below(state, 4)];
    }
    write_record("random", 0, &record);
    free(record.letters);
}

typedef struct {
    const char *name;
    int number_count; /* after the seed */
    const char *usage;
    void (*make)(uint64_t *state, const uint64_t *numbers);
} generator;

static const generator generators[] = {
    {"haplotypes", 2, "COPIES SPACING < FASTA   copies, with a substitution every SPACING bases",
     make_haplotypes},
    {"random", 1, "LENGTH   uniform bases", make_random},
    {NULL, 0, NULL, NULL},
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
    fputs("usage, with numbers from 1 up:\n", stderr);
    for (const generator *kind = generators; kind->name != NULL; kind++) {
        fprintf(stderr, "  suffice-generate %s SEED %s\n", kind->name, kind->usage);
    }
    return EXIT_USAGE;
}

int main(int argc, char **argv) {
    uint64_t numbers[1 + MAX_NUMBERS] = {0};
    for (const generator *kind = generators; kind->name != NULL; kind++) {
        if (argc == 3 + kind->number_count && strcmp(argv[1], kind->name) == 0 &&
            parse_numbers(argv + 2, 1 + kind->number_count, numbers)) {
            kind->make(&numbers[0], numbers + 1);
            if (fflush(stdout) != 0 || ferror(stdout)) {
                die("cannot write to stdout");
            }
            return EXIT_SUCCESS;
        }
    }
    return print_usage();
}
