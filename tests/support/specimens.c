#include "tests/support/specimens.h"

#include "build/tuning.h"
#include "tests/support/generate.h"
#include "tests/support/runner.h"

typedef struct {
    sample_kind kind;
    sfx_alphabet alphabet;
    uint64_t size;
    uint32_t shards;
    uint32_t flags;
    uint64_t frame_rows;
    uint64_t entry_bytes;
    uint64_t cover_shift;
} recipe;

static const recipe recipes[SPECIMENS] = {
    {SAMPLE_GAPPED, SFX_ALPHABET_DNA, 60, 2, SFX_BUILD_DOCUMENTS, 16, 4, 2},
    {SAMPLE_GAPPED, SFX_ALPHABET_DNA, 1500, 3, SFX_BUILD_DOCUMENTS | SFX_BUILD_SKIP_MASKED, 8, 4,
     3},
    {SAMPLE_IDENTICAL, SFX_ALPHABET_PROTEIN, 1200, 1, SFX_BUILD_DOCUMENTS, 128, 5, 2},
    {SAMPLE_MUTATED, SFX_ALPHABET_RAW, 1000, 2, SFX_BUILD_DOCUMENTS, 64, 4, 7},
    {SAMPLE_PERIODIC, SFX_ALPHABET_DNA, 900, 4, 0, 32, 5, 3},
    {SAMPLE_FIBONACCI, SFX_ALPHABET_LETTERS, 200, 5, 0, 1, 4, 1},
    {SAMPLE_MUTATED, SFX_ALPHABET_DNA, 9000, 1, SFX_BUILD_DOCUMENTS, 4096, 4, 4},
    {SAMPLE_GAPPED, SFX_ALPHABET_DNA, 700, 3, SFX_BUILD_DOCUMENTS | SFX_BUILD_BOTH_STRANDS, 64, 4,
     3},
};

image specimen_of(uint64_t number) {
    const recipe *wanted = &recipes[number];
    test_path folder = temp_folder();
    test_path index = path_in(folder.text, "index");
    sample input = sample_generate(wanted->kind, wanted->alphabet, wanted->size, number + 1);
    sample_write(&input, folder.text);
    sfx_build_options options = {.size = sizeof options,
                                 .flags = wanted->flags,
                                 .threads = 1,
                                 .shards = wanted->shards,
                                 .alphabet = wanted->alphabet};
    sfx_tuning tuning = {.entry_bytes = wanted->entry_bytes,
                         .frame_rows = wanted->frame_rows,
                         .cover_shift = wanted->cover_shift};
    REQUIRE(sfx_build_tuned(index.text, input.paths, input.path_count, &options, &tuning, NULL) ==
            SFX_OK);
    image result = image_read(index.text);
    sample_free(&input);
    remove_path(folder.text);
    return result;
}
