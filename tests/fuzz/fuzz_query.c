/* Opens an index, and asks it every kind of query. */
#include "tests/fuzz/bundle.h"
#include "tests/fuzz/target.h"
#include "tests/support/questions.h"
#include "tests/support/runner.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    unbundled input = unbundle(data, size);
    sfx_index *index;
    sfx_status status = sfx_index_open(input.index, NULL, &index, NULL);
    REQUIRE(status == SFX_OK || status == SFX_ERROR_INDEX);
    if (status == SFX_OK) {
        ask_everything(index, input.choices);
    }
    sfx_index_close(index);
    return 0;
}

void write_seeds(const char *folder) {
    write_bundles(folder);
}
