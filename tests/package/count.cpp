// A user of the query library alone, in C++:  count INDEX PATTERN
#include <suffice/query.h>

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    sfx_index *index = nullptr;
    uint64_t count = 0;
    bool counted = argc == 3 && sfx_index_open(argv[1], nullptr, &index, nullptr) == SFX_OK &&
                   sfx_count(index, argv[2], strlen(argv[2]), nullptr, &count, nullptr) == SFX_OK;
    sfx_index_close(index);
    printf("%" PRIu64 "\n", count);
    return counted ? 0 : 1;
}
