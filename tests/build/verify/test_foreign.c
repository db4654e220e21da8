/* The check of other tools' arrays, in memory and by sorting. */
#include "build/tuning.h"
#include "tests/support/generate.h"
#include "tests/support/oracle.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <stdlib.h>

/* The first `length` bytes of a text, and their arrays. */
typedef struct {
    test_path folder;
    oracle truth;
    uint64_t length;
    uint32_t width;
    bool terminated;
} subject;

static void drop_last_terminator(subject *self) {
    oracle *truth = &self->truth;
    uint64_t rank = truth->segment_count - 1;
    self->length--;
    memmove(truth->sa + rank, truth->sa + rank + 1, (self->length - rank) * sizeof *truth->sa);
    memmove(truth->lcp + rank, truth->lcp + rank + 1, (self->length - rank) * sizeof *truth->lcp);
}

static test_path write_array(const subject *self, const char *name, const uint64_t *values) {
    test_path path = path_in(self->folder.text, name);
    uint8_t *bytes = test_alloc(self->length, self->width);
    for (uint64_t i = 0; i < self->length; i++) {
        memcpy(bytes + i * self->width, &values[i], self->width);
    }
    write_file(path.text, bytes, self->length * self->width);
    free(bytes);
    return path;
}

static void check_verdicts(const subject *self, sfx_status of_sa, sfx_status of_both) {
    static const sfx_tuning methods[] = {{0}, {.text_window = 700, .sorter_records = 900}};
    test_path text = path_in(self->folder.text, "text");
    test_path sa = write_array(self, "sa", self->truth.sa);
    test_path lcp = write_array(self, "lcp", self->truth.lcp);
    write_file(text.text, self->truth.text, self->length);
    sfx_array_files files = {
        .size = sizeof files, .text = text.text, .sa = sa.text, .terminated = self->terminated};
    sfx_verify_options options = {.size = sizeof options, .scratch = self->folder.text};
    for (size_t i = 0; i < SFX_COUNT_OF(methods); i++) {
        files.lcp = NULL;
        CHECK_EQUAL(sfx_verify_arrays_tuned(&files, &options, &methods[i], NULL), of_sa);
        files.lcp = lcp.text;
        CHECK_EQUAL(sfx_verify_arrays_tuned(&files, &options, &methods[i], NULL), of_both);
    }
    CHECK_EQUAL(count_entries(self->folder.text), 3);
}

static void check_faults(subject *self, rng *random) {
    uint64_t *sa = self->truth.sa;
    uint64_t *lcp = self->truth.lcp;
    uint64_t rank = rng_between(random, 1, self->length - 1);
    const uint64_t right[] = {sa[rank - 1], sa[rank], lcp[rank]};
    const uint64_t forgeries[][3] = {
        {right[1], right[0], right[2]},     {right[0], right[0], right[2]},
        {right[0], self->length, right[2]}, {right[0], UINT64_MAX, right[2]},
        {right[0], right[1], right[2] + 1}, {right[0], right[1], right[2] - 1},
    };
    for (size_t i = 0; i < SFX_COUNT_OF(forgeries); i++) {
        sa[rank - 1] = forgeries[i][0];
        sa[rank] = forgeries[i][1];
        lcp[rank] = forgeries[i][2];
        check_verdicts(self, lcp[rank] == right[2] ? SFX_ERROR_INDEX : SFX_OK, SFX_ERROR_INDEX);
    }
}

static void accepts_right_arrays_and_no_others(void) {
    static const uint32_t widths[] = {4, 5, 8};
    for (uint64_t seed = 0; seed < UINT64_C(3) * SAMPLE_KINDS; seed++) {
        test_context("seed %" PRIu64, seed);
        rng random = {seed};
        bool plain = seed % 3 == 0;
        sample input = sample_generate((sample_kind)(seed / 3),
                                       plain ? SFX_ALPHABET_RAW : SFX_ALPHABET_DNA, 2000, seed);
        sample first_record = input;
        first_record.count = 1;
        subject self = {temp_folder(), oracle_of(plain ? &first_record : &input), 0,
                        widths[rng_below(&random, 3)], !plain};
        self.length = self.truth.length;
        if (seed % 3 != 1) {
            drop_last_terminator(&self);
        }
        check_verdicts(&self, SFX_OK, SFX_OK);
        if (self.length > 1) {
            check_faults(&self, &random);
        }
        remove_path(self.folder.text);
        oracle_free(&self.truth);
        sample_free(&input);
    }
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(accepts_right_arrays_and_no_others)};
    return RUN_CASES(cases);
}
