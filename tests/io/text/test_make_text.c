/* The text file that packing writes: codes, tables and gaps, against the oracle. */
#include "io/sequence/alphabet.h"
#include "io/sequence/bases.h"
#include "io/text/native_maker.h"
#include "io/text/text.h"
#include "tests/support/generate.h"
#include "tests/support/job.h"
#include "tests/support/oracle.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    test_job test;
    sfx_facts facts;
    sfx_container file;
    sfx_text text;
} packed;

/* Close it even if this fails. */
static bool pack_as(packed *self, sample *input, sfx_alphabet alphabet) {
    *self = (packed){0};
    test_job_start(&self->test);
    const char *folder = self->test.folder.text;
    sample_write(input, folder);
    sfx_inputs inputs = {.paths = input->paths,
                         .threads = 4,
                         .buffer_size = 4 * SFX_KIB,
                         .count = input->path_count,
                         .alphabet = alphabet,
                         .skip_masked = input->skip_masked};
    sfx_made_text made = {0};
    bool is_made = sfx_make_texts(&self->test.job, &inputs,
                                  &(sfx_wanted_text){&sfx_native_maker, folder, &made}, 1);
    self->facts = made.facts;
    return is_made && sfx_container_open(&self->file, &self->test.job, folder, SFX_FILE_TEXT) &&
           sfx_container_check(&self->file) &&
           sfx_text_load(&self->text, &self->facts, &self->file, 2);
}

static void close_packed(packed *self) {
    sfx_text_unload(&self->text, &self->test.job);
    sfx_container_close(&self->file);
    test_job_end(&self->test);
}

static uint64_t section_size(const packed *self, const char *tag) {
    const sfx_section *section = sfx_container_section(&self->file, tag, SFX_ANY_SIZE);
    REQUIRE(section != NULL);
    return section->size;
}

static void *read_section(const packed *self, const char *tag, uint64_t size) {
    REQUIRE(section_size(self, tag) == size);
    void *bytes = test_alloc(size, 1);
    REQUIRE(sfx_container_read(&self->file, tag, bytes, size));
    return bytes;
}

static void check_codes(const packed *self, const oracle *truth) {
    sfx_coding coding;
    sfx_coding_init(&coding, (sfx_alphabet)self->facts.alphabet, false);
    uint64_t segment = 0;
    for (uint64_t at = 0; at < truth->length; at++) {
        uint64_t code = sfx_text_code(&self->text, at);
        REQUIRE(truth->is_terminator[at] ? code == 0 : coding.letter[code] == truth->text[at]);
        REQUIRE(sfx_text_segment(&self->text, at) == segment);
        REQUIRE((sfx_text_room(&self->text, at) == 0) == truth->is_terminator[at]);
        segment += truth->is_terminator[at];
    }
}

static void check_neighbours(const sfx_text *text, const oracle *truth) {
    enum { LIMIT = 300 };
    for (uint64_t rank = 1; rank < truth->length; rank++) {
        uint64_t a = truth->sa[rank - 1];
        uint64_t b = truth->sa[rank];
        uint64_t lcp = truth->lcp[rank];
        REQUIRE(sfx_text_lcp(text, a, b, LIMIT) == sfx_min(lcp, LIMIT));
        REQUIRE(sfx_text_less(text, a, b, lcp) && !sfx_text_less(text, b, a, lcp));
        uint64_t head_a = sfx_text_head(text, a);
        uint64_t head_b = sfx_text_head(text, b);
        REQUIRE(head_a <= head_b);
        REQUIRE(sfx_head_lcp(text, head_a, head_b) == sfx_min(lcp, text->head_symbols));
    }
}

static void check_tables(const packed *self, const sample *input, const oracle *truth) {
    sfx_segment_entry *segments =
        read_section(self, SFX_TAG_SEGMENTS, truth->segment_count * sizeof *segments);
    for (uint64_t i = 0; i < truth->segment_count; i++) {
        CHECK_EQUAL(segments[i].record, truth->segments[i].record);
        CHECK_EQUAL(segments[i].start, truth->segments[i].start);
    }
    uint64_t *starts = read_section(self, SFX_TAG_RECORDS, (input->count + 1) * sizeof *starts);
    for (uint64_t i = 0; i < input->count; i++) {
        CHECK_EQUAL(starts[i + 1] - starts[i], input->records[i].length);
    }
    free(segments);
    free(starts);
}

/* The unmatchable letters in input order, as the file gives them. */
static uint8_t *restore_gaps(const packed *self, uint64_t count) {
    uint64_t runs_size = section_size(self, SFX_TAG_GAP_RUNS);
    uint64_t spelled_size = section_size(self, SFX_TAG_GAP_LETTERS);
    sfx_gap_run *runs = read_section(self, SFX_TAG_GAP_RUNS, runs_size);
    uint8_t *spelled = read_section(self, SFX_TAG_GAP_LETTERS, spelled_size);
    uint8_t *letters = test_alloc(count, 1);
    for (uint64_t run = runs_size / sizeof *runs, end = count; run-- > 0; end = runs[run].first) {
        uint64_t first = runs[run].first;
        uint64_t content = runs[run].content;
        REQUIRE(first < end);
        if ((content & SFX_GAP_REPEATED) != 0) {
            memset(letters + first, (uint8_t)content, end - first);
        } else {
            REQUIRE(content + end - first <= spelled_size);
            memcpy(letters + first, spelled + content, end - first);
        }
    }
    free(runs);
    free(spelled);
    return letters;
}

static void check_gaps(const packed *self, const sample *input, const oracle *truth) {
    uint8_t *gaps = restore_gaps(self, truth->letters - (truth->length - truth->segment_count));
    uint64_t seen = 0;
    for (uint64_t i = 0; i < input->count; i++) {
        const sample_record *record = &input->records[i];
        for (uint64_t at = 0; at < record->length; at++) {
            if (oracle_symbol(input, record->letters[at]) < 0) {
                CHECK_EQUAL(gaps[seen++], sfx_upper_case(record->letters[at]));
            }
        }
    }
    free(gaps);
}

/* Frees the sample. */
static void check_sample(sample *input) {
    oracle truth = oracle_of(input);
    packed self;
    REQUIRE(pack_as(&self, input, input->alphabet));
    CHECK_EQUAL(self.facts.files, input->path_count);
    CHECK_EQUAL(self.facts.records, input->count);
    CHECK_EQUAL(self.facts.letters, truth.letters);
    REQUIRE(self.facts.suffixes == truth.length && self.facts.segments == truth.segment_count);
    check_codes(&self, &truth);
    check_neighbours(&self.text, &truth);
    check_tables(&self, input, &truth);
    check_gaps(&self, input, &truth);
    close_packed(&self);
    oracle_free(&truth);
    sample_free(input);
}

static void packs_every_kind_in_every_alphabet(void) {
    for (uint64_t seed = 0; seed < 128; seed++) {
        test_context("seed %" PRIu64, seed);
        sfx_alphabet alphabet = (sfx_alphabet)(SFX_ALPHABET_DNA + seed / SAMPLE_KINDS % 4);
        uint64_t size = rng_between(&(rng){seed}, 1, 8000);
        sample input = sample_generate((sample_kind)(seed % SAMPLE_KINDS), alphabet, size, seed);
        input.skip_masked = seed >= 64 && alphabet != SFX_ALPHABET_RAW;
        check_sample(&input);
    }
}

static void packs_texts_larger_than_its_buffers(void) {
    for (sfx_alphabet alphabet = SFX_ALPHABET_DNA; alphabet <= SFX_ALPHABET_RAW; alphabet++) {
        test_context("%s", sfx_alphabet_name(alphabet));
        sample input = sample_generate(SAMPLE_GAPPED, alphabet, 700000, alphabet);
        check_sample(&input);
    }
}

static void packs_more_records_than_its_buffers_hold(void) {
    sample input = {.alphabet = SFX_ALPHABET_DNA};
    for (int i = 0; i < 40000; i++) {
        sample_add_string(&input, &"ACNGRYTA"[i % 9]);
    }
    check_sample(&input);
}

/* Bases are packed 64 at a time, unless one of them is something else. */
static void sees_any_letter_among_bases(void) {
    static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-.*";
    enum { LENGTH = 200 };
    for (int skip_masked = 0; skip_masked <= 1; skip_masked++) {
        sample input = {.alphabet = SFX_ALPHABET_DNA, .skip_masked = skip_masked};
        for (size_t i = 0; letters[i] != '\0'; i++) {
            uint8_t *record = sample_extend(&input, LENGTH);
            memset(record, "ACGTU"[i % 5], LENGTH);
            record[64 + i] = (uint8_t)letters[i];
        }
        check_sample(&input);
    }
}

/* Whatever byte ends the bases, and wherever. */
static void every_kernel_packs_the_same_bases(void) {
    enum { LENGTH = 300 };
    rng random = {1};
    for (int trial = 0; trial < 2 * 256 * (int)sfx_machine_vector_level(); trial++) {
        test_context("trial %d", trial);
        bool upper_only = trial / 256 % 2 == 1;
        sfx_coding coding;
        sfx_coding_init(&coding, SFX_ALPHABET_DNA, upper_only);
        size_t count = rng_between(&random, 1, LENGTH);
        uint8_t *letters = test_alloc(count, 1);
        for (size_t i = 0; i < count; i++) {
            letters[i] = (uint8_t) "ACGTUacgtu"[rng_below(&random, upper_only ? 5 : 10)];
        }
        size_t other = rng_below(&random, count);
        letters[other] = (uint8_t)trial;
        size_t bases = coding.code[letters[other]] == SFX_UNMATCHABLE ? other : count;
        uint8_t *out = test_alloc(count / 4 + SFX_BASES_SLACK, 1);
        size_t done =
            sfx_pack_bases((sfx_vector_level)(1 + trial / 512), letters, count, upper_only, out);
        REQUIRE(done % 4 == 0 && done <= bases && done + 64 > bases);
        for (size_t i = 0; i < done; i++) {
            REQUIRE((out[i / 4] >> (6 - i % 4 * 2) & 3) == coding.code[letters[i]]);
        }
        free(letters);
        free(out);
    }
}

static void stores_a_long_gap_in_one_entry(void) {
    sample input = {.alphabet = SFX_ALPHABET_DNA};
    uint8_t *letters = memset(sample_extend(&input, 4 * SFX_MIB), 'N', 4 * SFX_MIB);
    memset(letters + 3 * SFX_MIB, 'G', 10);
    packed self;
    REQUIRE(pack_as(&self, &input, SFX_ALPHABET_AUTO));
    CHECK_EQUAL(self.facts.suffixes, 11);
    CHECK(atomic_load(&self.test.job.scratch.peak) < SFX_MIB);
    CHECK_EQUAL(section_size(&self, SFX_TAG_GAP_RUNS), sizeof(sfx_gap_run));
    CHECK_EQUAL(section_size(&self, SFX_TAG_GAP_LETTERS), 0);
    close_packed(&self);
    check_sample(&input);
}

/* What is detected in a record of `bases` copies of A, after the first of `others` copies of
 * `other`. */
static uint64_t detected(uint64_t bases, uint64_t others, char other) {
    sample input = {.alphabet = SFX_ALPHABET_LETTERS};
    uint8_t *letters = memset(sample_extend(&input, bases + others), 'a', bases + 1);
    memset(letters + bases + 1, other, others - 1);
    letters[0] = (uint8_t)other;
    packed self;
    CHECK(pack_as(&self, &input, SFX_ALPHABET_AUTO));
    close_packed(&self);
    sample_free(&input);
    return self.facts.alphabet;
}

static void detects_the_alphabet(void) {
    CHECK_EQUAL(detected(90, 10, 'L'), SFX_ALPHABET_DNA);
    CHECK_EQUAL(detected(89, 11, 'L'), SFX_ALPHABET_PROTEIN);
    CHECK_EQUAL(detected(1, 99, 'R'), SFX_ALPHABET_DNA);
    CHECK_EQUAL(detected(1, 200000, 'N'), SFX_ALPHABET_DNA);
    CHECK_EQUAL(detected(90000, 200000, 'L'), SFX_ALPHABET_DNA);
    CHECK_EQUAL(detected(89999, 200000, 'L'), SFX_ALPHABET_PROTEIN);
}

static void check_refused(const char *letters, sfx_alphabet alphabet, bool skip_masked,
                          const char *message) {
    sample input = {.alphabet = SFX_ALPHABET_LETTERS, .skip_masked = skip_masked};
    sample_add_string(&input, letters);
    packed self;
    CHECK(!pack_as(&self, &input, alphabet));
    CHECK_EQUAL(self.test.job.error.status, SFX_ERROR_INPUT);
    CHECK_CONTAINS(self.test.job.error.message, message);
    close_packed(&self);
    sample_free(&input);
}

static void refuses_what_it_cannot_index(void) {
    check_refused("MKVLLA", SFX_ALPHABET_DNA, false, "sample.fa:1: this looks like protein");
    check_refused("NNNN", SFX_ALPHABET_AUTO, false, "sample.fa: nothing to index");
    check_refused("", SFX_ALPHABET_LETTERS, false, "no matchable letter");
    check_refused("acgt", SFX_ALPHABET_AUTO, true, "no matchable letter in upper case");
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(packs_every_kind_in_every_alphabet),
        TEST_CASE(packs_texts_larger_than_its_buffers),
        TEST_CASE(packs_more_records_than_its_buffers_hold),
        TEST_CASE(sees_any_letter_among_bases),
        TEST_CASE(every_kernel_packs_the_same_bases),
        TEST_CASE(stores_a_long_gap_in_one_entry),
        TEST_CASE(detects_the_alphabet),
        TEST_CASE(refuses_what_it_cannot_index),
    };
    return RUN_CASES(cases);
}
