/* The document minima against their definition, in one pass and in many. */
#include "build/writers/native/document_minima.h"
#include "suffice/build.h"
#include "tests/support/generate.h"
#include "tests/support/job.h"
#include "tests/support/oracle.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <stdlib.h>

static uint64_t *expected_minima(const sample *input, const oracle *truth, uint64_t blocks) {
    uint64_t *record_of = test_alloc(truth->length, sizeof *record_of);
    uint64_t *links = test_alloc(input->count, sizeof *links);
    uint64_t *minima = memset(test_alloc(blocks, sizeof *minima), 0xff, blocks * sizeof *minima);
    for (uint64_t position = 0, segment = 0; position < truth->length; position++) {
        record_of[position] = truth->segments[segment].record;
        segment += truth->is_terminator[position];
    }
    for (uint64_t rank = 0; rank < truth->length; rank++) {
        uint64_t *link = &links[record_of[truth->sa[rank]]];
        minima[rank / SFX_DOCUMENT_FAN] = sfx_min(minima[rank / SFX_DOCUMENT_FAN], *link);
        *link = rank + 1;
    }
    free(record_of);
    free(links);
    return minima;
}

static void check_links(sample input, uint64_t documents_at_once) {
    test_job work;
    test_job_start(&work);
    sample_write(&input, work.folder.text);
    test_path index = path_in(work.folder.text, "index");
    sfx_build_options options = {.size = sizeof options, .flags = SFX_BUILD_DOCUMENTS, .shards = 3};
    REQUIRE(sfx_build(index.text, input.paths, input.path_count, &options, NULL) == SFX_OK);
    CHECK_EQUAL(sfx_verify(index.text, NULL, NULL), SFX_OK);

    oracle truth = oracle_of(&input);
    uint64_t blocks = sfx_ceil_div(truth.length, SFX_DOCUMENT_FAN);
    uint64_t *expected = expected_minima(&input, &truth, blocks);
    uint64_t *stored = test_alloc(blocks, sizeof *stored);
    sfx_manifest manifest;
    sfx_container file;
    REQUIRE(sfx_manifest_read(&manifest, &work.job, index.text));
    REQUIRE(sfx_container_open(&file, &work.job, index.text, SFX_FILE_DOCUMENTS));
    REQUIRE(sfx_container_read(&file, SFX_TAG_RECORD_LINKS, stored, blocks * sizeof *stored));
    CHECK_ARRAY(stored, expected, blocks);
    CHECK(sfx_check_documents(&work.job, &manifest, documents_at_once));
    sfx_container_close(&file);
    sfx_manifest_free(&manifest, &work.job);
    test_job_end(&work);
    free(expected);
    free(stored);
    oracle_free(&truth);
    sample_free(&input);
}

static void minima_do_not_depend_on_the_passes(void) {
    static const sample_kind kinds[] = {SAMPLE_IDENTICAL, SAMPLE_MUTATED, SAMPLE_GAPPED};
    for (uint64_t seed = 0; seed < 12; seed++) {
        test_context("seed %" PRIu64, seed);
        sample input = sample_generate(kinds[seed % 3], SFX_ALPHABET_DNA, 9000, seed);
        sample_add_string(&input, "");
        sample_add_string(&input, "GATTACA");
        check_links(input, 1 + input.count / (2 + seed));
    }
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(minima_do_not_depend_on_the_passes)};
    return RUN_CASES(cases);
}
