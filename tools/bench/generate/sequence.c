#include "sequence.h"

#include "support.h"

#include <stdbool.h>
#include <stdio.h>

sequence read_sequence(void) {
    sequence read = {0};
    uint64_t capacity = 0;
    bool in_header = false;
    for (int byte = getchar(); byte != EOF; byte = getchar()) {
        in_header = byte == '>' || (in_header && byte != '\n');
        if (in_header || byte <= ' ') {
            continue;
        }
        if (read.length == capacity) {
            capacity = 2 * capacity + BLOCK;
            read.letters = resize(read.letters, capacity);
        }
        read.letters[read.length++] = (char)byte;
    }
    if (ferror(stdin) || read.length == 0) {
        die("cannot read a FASTA sequence from stdin");
    }
    return read;
}
