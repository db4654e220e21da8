#include "support.h"

#include <stdio.h>
#include <stdlib.h>

_Noreturn void die(const char *problem) {
    fprintf(stderr, "suffice-generate: %s\n", problem);
    exit(EXIT_FAILURE);
}

void *resize(void *memory, uint64_t size) {
    void *resized = realloc(memory, size);
    if (resized == NULL) {
        die("out of memory");
    }
    return resized;
}
