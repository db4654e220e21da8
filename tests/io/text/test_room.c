/* The distance from a position to the next terminator, against counting it off. */
#include "io/base/memory.h"
#include "io/text/text.h"
#include "tests/support/job.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <stdlib.h>

enum { MOST_SEGMENTS = 60 };

static bool rooms_are_right(const sfx_text *text) {
    static const uint64_t wanted[] = {1, 29, SFX_NEAR, SFX_NEAR + 1, SFX_END_IS_FAR, UINT64_MAX};
    const uint64_t *end = text->ends;
    for (uint64_t position = 0; position < text->length; position++) {
        end += *end < position;
        for (size_t i = 0; i < sizeof wanted / sizeof *wanted; i++) {
            if (!CHECK_EQUAL(sfx_text_room_for(text, position, wanted[i]),
                             sfx_min(*end - position, wanted[i]))) {
                return false;
            }
        }
    }
    return true;
}

/* The longest segment decides the size of the table's blocks, so every size is met. */
static void finds_the_room_among_segments_of_any_length(void) {
    test_job test;
    test_job_start(&test);
    bool is_right = true;
    for (uint64_t seed = 0; seed < 200 && is_right; seed++) {
        test_context("seed %" PRIu64, seed);
        rng random = {seed};
        uint64_t ends[MOST_SEGMENTS] = {0};
        uint64_t longest = UINT64_C(1) << seed % 18;
        sfx_facts facts = {.alphabet = SFX_ALPHABET_DNA,
                           .segments = rng_skewed(&random, 1, MOST_SEGMENTS)};
        for (uint64_t segment = 0; segment < facts.segments; segment++) {
            ends[segment] = facts.suffixes + rng_skewed(&random, 1, longest);
            facts.suffixes = ends[segment] + 1;
        }
        facts.guide_shift = sfx_choose_guide_shift(facts.suffixes, facts.segments);
        sfx_text text = sfx_text_shape(&facts);
        text.ends = ends;
        uint64_t *guide = test_alloc(sfx_guide_entries(&text), sizeof *guide);
        sfx_fill_guide(&text, guide);
        text.guide = guide;
        is_right = rooms_are_right(&text);
        REQUIRE(sfx_text_mark_near_ends(&text, &test.job));
        is_right = is_right && rooms_are_right(&text);
        sfx_free(&test.job, text.near);
        free(guide);
    }
    test_job_end(&test);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(finds_the_room_among_segments_of_any_length)};
    return RUN_CASES(cases);
}
