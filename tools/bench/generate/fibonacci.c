/* The Fibonacci string abaababaabaab..., over two bases that the seed picks. Its first n letters
 * are its first F and then its first n - F, where F is the largest Fibonacci number below n. */
#include "fasta.h"
#include "generators.h"
#include "random.h"
#include "support.h"

static uint64_t fibonacci_below(uint64_t bound) {
    uint64_t number = 1;
    for (uint64_t before = 1; before < bound - number;) {
        number += before;
        before = number - before;
    }
    return number;
}

/* `start` holds the first BLOCK letters. */
static void put_prefix(fasta_record *record, const char *start, uint64_t length) {
    while (length > BLOCK) {
        uint64_t head = fibonacci_below(length);
        put_prefix(record, start, head);
        length -= head;
    }
    fasta_put(record, start, length);
}

void make_fibonacci(uint64_t *state, const uint64_t *numbers) {
    char start[BLOCK];
    start[0] = random_base(state);
    do {
        start[1] = random_base(state);
    } while (start[1] == start[0]);
    for (uint64_t at = 2; at < BLOCK; at++) {
        start[at] = start[at - fibonacci_below(at + 1)];
    }
    fasta_record record = fasta_begin("fibonacci", 0);
    put_prefix(&record, start, numbers[0]);
    fasta_end(&record);
}
