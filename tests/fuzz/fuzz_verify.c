/* Verifies an index, in memory or by sorting. One that passes must open. */
#include "build/tuning.h"
#include "io/base/bits.h"
#include "suffice/query.h"
#include "tests/fuzz/bundle.h"
#include "tests/fuzz/target.h"
#include "tests/support/runner.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    unbundled input = unbundle(data, size);
    sfx_verify_options options = {.size = sizeof options, .threads = 1, .memory = 32 * SFX_MIB};
    sfx_tuning tuning = {.text_window = input.choices % 4 == 1 ? 512 : 0,
                         .fingerprint_from = input.choices % 4 == 2};
    sfx_status status = sfx_verify_tuned(input.index, &options, &tuning, NULL);
    REQUIRE(status == SFX_OK || status == SFX_ERROR_INDEX);
    if (status == SFX_OK) {
        sfx_index *index;
        REQUIRE(sfx_index_open(input.index, NULL, &index, NULL) == SFX_OK);
        sfx_index_close(index);
    }
    return 0;
}

void write_seeds(const char *folder) {
    write_bundles(folder);
}
