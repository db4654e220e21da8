/* Reads any bytes as the rest of a GenBank file, whose later entries may be EMBL's. */
#include "io/base/job.h"
#include "tests/fuzz/reading.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_reading("LOCUS  ", data, size);
}

void write_seeds(const char *folder) {
    static const char *const parts[] = {
        "        1 gattacagat tacagattac agattacaga ttacagatta\n",
        "     gattacagat tacannnnry 20\n",
        "//\nLOCUS  b 12 bp\r\nVERSION  X1.2  GI:3\r\nFEATURES\r\n  gene  1..2\r\nORIGIN\r\n",
        "//\nID   c; SV 3; linear; 20 BP.\nXX\nSQ   Sequence 20 BP;\n",
        "//\n\nID   d   Reviewed;\nSV   Y2.1\nSQ   SEQUENCE\n     MKEL\n",
        "//\nLOCUS        12 bp\nCONTIG      join(a:1..12)\n"};
    for (uint64_t number = 0; number < 60; number++) {
        rng random = {number};
        blob file = joined_at_random(&random, "a 40 bp\nORIGIN\n", parts, SFX_COUNT_OF(parts));
        blob_append(&file, "//\n", rng_one_in(&random, 5) ? 0 : 3);
        write_seed(folder, number, &file);
        free(file.bytes);
    }
}
