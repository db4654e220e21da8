/* Reads any bytes as the rest of a 2bit file, after its signature in either byte order. */
#include "tests/fuzz/reading.h"

#include <stdlib.h>

enum { HEADER_SIZE = 16 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bool swapped = size > 0 && data[0] % 2 == 1;
    return fuzz_reading(swapped ? "\x1a\x41\x27\x43" : "\x43\x27\x41\x1a", data, size);
}

static void put_number(blob *file, uint64_t value, bool swapped) {
    uint32_t number = swapped ? __builtin_bswap32((uint32_t)value) : (uint32_t)value;
    blob_append(file, &number, sizeof number);
}

static void put_record(blob *file, rng *random, bool swapped) {
    uint64_t length = rng_below(random, 300);
    put_number(file, length, swapped);
    for (int list = 0; list < 2; list++) {
        uint64_t blocks = rng_below(random, 4);
        put_number(file, blocks, swapped);
        for (uint64_t i = 0; i < 2 * blocks; i++) {
            uint64_t step = length / blocks;
            put_number(file, i < blocks ? i * step : rng_between(random, 0, step), swapped);
        }
    }
    put_number(file, 0, swapped);
    for (uint64_t at = 0; at < length; at += 4) {
        blob_append(file, &(uint8_t){(uint8_t)rng_next(random)}, 1);
    }
}

/* In version 1, an offset has two halves. */
static blob random_file(rng *random, bool swapped) {
    uint64_t version = rng_below(random, 2);
    uint64_t records = rng_between(random, 1, 4);
    blob file = {0};
    blob body = {0};
    put_number(&file, version, swapped);
    put_number(&file, records, swapped);
    put_number(&file, 0, swapped);
    for (uint64_t i = 0; i < records; i++) {
        uint64_t offset = HEADER_SIZE + records * (6 + 4 * version) + body.size;
        blob_append(&file, (uint8_t[]){1, (uint8_t)('a' + i)}, 2);
        for (uint64_t half = 0; half <= version; half++) {
            put_number(&file, half == (swapped ? version : 0) ? offset : 0, swapped);
        }
        put_record(&body, random, swapped);
    }
    blob_append(&file, body.bytes, body.size);
    free(body.bytes);
    return file;
}

void write_seeds(const char *folder) {
    for (uint64_t number = 0; number < 60; number++) {
        rng random = {number};
        blob file = random_file(&random, number % 2 == 1);
        write_seed(folder, number, &file);
        free(file.bytes);
    }
}
