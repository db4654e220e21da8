/* Reads any bytes as an input file. The seeds are FASTA and its relatives. */
#include "io/base/job.h"
#include "tests/fuzz/reading.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_reading("", data, size);
}

static blob random_text(rng *random) {
    static const char *const starts[] = {
        ">a x\n",
        "\xef\xbb\xbf;c\r\n>b\r\n",
        "@r\nACGT\n+\n>III\n",
        "ACGT\n",
        ">DL;x\nA gene\n",
        "##gff-version 3\na\t.\tgene\t1\t2\t.\t+\t.\tx\n##FASTA\n>a\n"};
    static const char *const parts[] = {
        "\n",
        "\r\n",
        "\r",
        " \t",
        "acgun-.*",
        "\n>c\n",
        "\n>\nSequence unavailable\n",
        "\n--\n",
        "\n# c\n",
        "\n 11 acgt",
        "MKEL",
        "\n@q\nAC\n+\n@I\n>d\n",
        "GATTACAGATTACAGATTACAGATTACAGATTACAGATTACAGATTACAGATTACAGATTACAGATTACA"};
    return joined_at_random(random, starts[rng_below(random, SFX_COUNT_OF(starts))], parts,
                            SFX_COUNT_OF(parts));
}

static void replace(blob *file, blob other) {
    free(file->bytes);
    *file = other;
}

static blob widened(const blob *text) {
    blob wide = {0};
    blob_append(&wide, "\xff\xfe", 2);
    for (size_t i = 0; i < text->size; i++) {
        blob_append(&wide, &(uint16_t){text->bytes[i]}, 2);
    }
    return wide;
}

/* Some are UTF-16, some compressed, and some damaged. */
void write_seeds(const char *folder) {
    for (uint64_t number = 0; number < 200; number++) {
        rng random = {number};
        blob file = random_text(&random);
        if (rng_one_in(&random, 4)) {
            replace(&file, widened(&file));
        }
        if (rng_one_in(&random, 2)) {
            compression format = (compression)rng_below(&random, COMPRESSIONS);
            replace(&file, compressed(format, file.bytes, file.size, 200));
        }
        if (rng_one_in(&random, 4)) {
            uint64_t at = rng_below(&random, file.size);
            file.bytes[at] = (uint8_t)rng_next(&random);
        }
        write_seed(folder, number, &file);
        free(file.bytes);
    }
}
