/* Runs a fuzz target without libFuzzer, and so under any compiler.
 *
 *   replay_NAME                  tries the target's seeds
 *   replay_NAME FILE...          tries these inputs
 *   replay_NAME --seeds FOLDER   writes the seeds there */
#include "tests/fuzz/target.h"
#include "tests/support/files.h"
#include "tests/support/runner.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void replay(char *const *paths, size_t count) {
    for (size_t i = 0; i < count; i++) {
        fprintf(stderr, "%s\n", paths[i]);
        uint64_t size;
        uint8_t *data = read_file(paths[i], &size);
        REQUIRE(LLVMFuzzerTestOneInput(data, size) == 0);
        free(data);
    }
}

static void replay_seeds(void) {
    test_path folder = temp_folder();
    write_seeds(folder.text);
    glob_t seeds;
    REQUIRE(glob(path_in(folder.text, "*").text, 0, NULL, &seeds) == 0);
    replay(seeds.gl_pathv, seeds.gl_pathc);
    globfree(&seeds);
}

int main(int argc, char **argv) {
    if (argc == 1) {
        replay_seeds();
    } else if (argc == 3 && strcmp(argv[1], "--seeds") == 0) {
        write_seeds(argv[2]);
    } else {
        replay(argv + 1, (size_t)argc - 1);
    }
    return EXIT_SUCCESS;
}
