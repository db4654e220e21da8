/* The marks have the properties that sorting relies on, and runs cost no more of them than other
 * text does. */
#include "build/sampled/sample/marks.h"
#include "io/text/native_maker.h"
#include "tests/support/generate.h"
#include "tests/support/job.h"
#include "tests/support/oracle.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>

typedef struct {
    test_job work;
    sfx_made_text made;
    sfx_container file;
    sfx_text text;
    sfx_marks marks;
} marked;

static void mark(marked *self, sample *input, uint64_t window) {
    *self = (marked){0};
    sfx_job *job = &self->work.job;
    test_job_start(&self->work);
    const char *folder = self->work.folder.text;
    sample_write(input, folder);
    sfx_inputs inputs = {
        .paths = input->paths, .count = input->path_count, .alphabet = input->alphabet};
    REQUIRE(sfx_make_texts(job, &inputs, &(sfx_wanted_text){&sfx_native_maker, folder, &self->made},
                           1));
    REQUIRE(sfx_container_open(&self->file, job, folder, SFX_FILE_TEXT));
    REQUIRE(sfx_text_load(&self->text, &self->made.facts, &self->file, 1));
    REQUIRE(sfx_marks_count(&self->marks, job, &self->text, window, 2));
    REQUIRE(sfx_marks_fill(&self->marks, job, &self->text, 2));
}

static void release(marked *self) {
    sfx_marks_free(&self->marks, &self->work.job);
    sfx_text_unload(&self->text, &self->work.job);
    sfx_container_close(&self->file);
    test_job_end(&self->work);
}

/* Of two neighbours in SA that share the depth. */
static void check_pair(const marked *self, uint64_t a, uint64_t b, uint64_t lcp) {
    const sfx_marks *marks = &self->marks;
    uint64_t distances[] = {sfx_distance_to_mark(marks, a), sfx_distance_to_mark(marks, b)};
    if (distances[0] != distances[1]) {
        REQUIRE(sfx_is_before_run(marks, a) && sfx_is_before_run(marks, b));
        CHECK_EQUAL(lcp,
                    sfx_min(distances[0], distances[1]) + sfx_run_tail(&self->text, marks->window));
        CHECK(sfx_run_key(&self->text, sfx_next_run(marks, a), a) <
              sfx_run_key(&self->text, sfx_next_run(marks, b), b));
    }
    CHECK(lcp >= sfx_min(distances[0], distances[1]));
    CHECK_EQUAL(sfx_next_mark(marks, a + distances[0]).distance, 0);
}

static void like_suffixes_have_like_marks(void) {
    uint64_t runs = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        rng random = {seed};
        sample_kind kind = seed % 2 == 0 ? SAMPLE_RUNS : (sample_kind)(seed / 2 % SAMPLE_KINDS);
        sample input = sample_generate(
            kind, (sfx_alphabet)rng_between(&random, SFX_ALPHABET_DNA, SFX_ALPHABET_RAW),
            rng_between(&random, 1, 14000), seed);
        uint64_t window = rng_skewed(&random, 2, SFX_MAX_WINDOW);
        test_context("seed %" PRIu64 ", window %" PRIu64, seed, window);
        marked self;
        mark(&self, &input, window);
        oracle truth = oracle_of(&input);
        for (uint64_t rank = 1; rank < truth.length; rank++) {
            if (truth.lcp[rank] >= sfx_marking_depth(&self.text, window)) {
                check_pair(&self, truth.sa[rank - 1], truth.sa[rank], truth.lcp[rank]);
            }
        }
        uint64_t weight = 0;
        CHECK(sfx_marks_count_stored(&self.file, &self.made.facts, window, &weight));
        CHECK_EQUAL(weight, sfx_marks_weight(&self.marks));
        runs += self.marks.run_count;
        oracle_free(&truth);
        release(&self);
        sample_free(&input);
    }
    CHECK(runs > 500);
}

static void no_period_is_marked_more_than_random_bases(void) {
    enum { LENGTH = 20000, WINDOW = 64 };
    rng random = {1};
    for (uint64_t period = 1; period <= WINDOW; period++) {
        sample input = {.alphabet = SFX_ALPHABET_DNA};
        uint8_t *letters = sample_extend(&input, LENGTH);
        for (uint64_t i = 0; i < LENGTH; i++) {
            letters[i] = i < period ? (uint8_t) "ACGT"[rng_below(&random, 4)] : letters[i - period];
        }
        marked self;
        mark(&self, &input, WINDOW);
        test_context("period %" PRIu64, period);
        CHECK(sfx_marks_weight(&self.marks) <=
              (period <= WINDOW / 2 ? 0 : 2 * LENGTH / (WINDOW + 1)) + 2 * WINDOW);
        release(&self);
        sample_free(&input);
    }
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(like_suffixes_have_like_marks),
                                      TEST_CASE(no_period_is_marked_more_than_random_bases)};
    return RUN_CASES(cases);
}
