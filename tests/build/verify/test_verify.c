/* The verifier against indexes that are wrong on purpose, and whose checksums are right. */
#include "build/rows/neighbours/neighbours.h"
#include "build/writers/native/inverse.h"
#include "build/writers/native/native.h"
#include "build/writers/native/summary.h"
#include "build/writers/shards/shard_writer.h"
#include "io/format/manifest.h"
#include "tests/support/generate.h"
#include "tests/support/job.h"
#include "tests/support/oracle.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <stdlib.h>

/* A true index, and arrays with which to overwrite it. */
typedef struct {
    rng random;
    test_job work;
    sample input;
    oracle truth;
    sfx_staging staging;
    sfx_settings settings;
    sfx_text text;
    uint64_t *sa;
    uint64_t *lcp;
} forgery;

static void restore_arrays(forgery *self) {
    memcpy(self->sa, self->truth.sa, self->truth.length * sizeof *self->sa);
    memcpy(self->lcp, self->truth.lcp, self->truth.length * sizeof *self->lcp);
}

static void start_forgery(forgery *self, sample input, uint64_t seed) {
    *self = (forgery){.random = {seed}, .input = input, .truth = oracle_of(&input)};
    test_job_start(&self->work);
    sfx_job *job = &self->work.job;
    const char *folder = self->work.folder.text;
    const char *index = self->staging.index.text;
    sample_write(&self->input, folder);
    self->staging.job = job;
    REQUIRE(sfx_path_format(job, &self->staging.index, "%s/index", folder));
    REQUIRE(sfx_path_format(job, &self->staging.state, "%s", folder));
    sfx_build_options options = {
        .size = sizeof options, .shards = 1 + (uint32_t)seed % 3, .alphabet = input.alphabet};
    REQUIRE(sfx_build(index, self->input.paths, self->input.path_count, &options, NULL) == SFX_OK);

    sfx_manifest manifest;
    sfx_container file;
    REQUIRE(sfx_manifest_read(&manifest, job, index));
    self->settings = (sfx_settings){.facts = manifest.facts, .threads = 1};
    REQUIRE(sfx_manifest_open_part(&manifest, job, SFX_PART_TEXT, &file));
    REQUIRE(sfx_text_load(&self->text, &manifest.facts, &file, 1));
    sfx_container_close(&file);
    sfx_manifest_free(&manifest, job);
    self->sa = test_alloc(self->truth.length, sizeof *self->sa);
    self->lcp = test_alloc(self->truth.length, sizeof *self->lcp);
    restore_arrays(self);
}

static void end_forgery(forgery *self) {
    sfx_text_unload(&self->text, &self->work.job);
    test_job_end(&self->work);
    oracle_free(&self->truth);
    sample_free(&self->input);
    free(self->sa);
    free(self->lcp);
}

static void write_shards(forgery *self) {
    const sfx_facts *facts = &self->settings.facts;
    sfx_output output = {&sfx_native_format, &self->settings, &self->staging, .write_batch = 1};
    uint8_t *wanted = memset(test_alloc(facts->shards, 1), true, facts->shards);
    sfx_row_sink sink = sfx_shard_sink(&(sfx_shard_writer){.output = &output, .wanted = wanted});
    REQUIRE(sink.next_run(sink.context, 0, &(sfx_frame_run){0}));
    uint64_t *heads = test_alloc(sfx_frame_rows(facts), sizeof *heads);
    for (uint64_t frame = 0; frame < sfx_frame_count(facts); frame++) {
        uint64_t rank = frame << facts->frame_shift;
        sfx_rows rows = {.first_rank = rank,
                         .count = sfx_rows_in_frame(facts, frame),
                         .positions = self->sa + rank,
                         .lcps = self->lcp + rank,
                         .heads = heads,
                         .position_before = rank == 0 ? 0 : self->sa[rank - 1]};
        sfx_find_heads(&self->text, &rows);
        sink.take(sink.context, &rows);
    }
    free(heads);
    REQUIRE(!sink.next_run(sink.context, 0, &(sfx_frame_run){0}) && sfx_ok(&self->work.job));
    free(wanted);
}

static void seal(forgery *self) {
    uint64_t bytes;
    REQUIRE(sfx_manifest_write(&self->work.job, self->staging.index.text, &self->settings.facts,
                               &bytes));
}

static void forge(forgery *self) {
    write_shards(self);
    REQUIRE(sfx_write_inverse(&self->work.job, &self->settings, &self->staging));
    REQUIRE(sfx_write_summary(&self->work.job, &self->settings.facts, self->staging.index.text));
    seal(self);
}

/* Every way of checking must give this verdict; NULL stands for "right". */
static void check_verdict(const forgery *self, const char *verdict) {
    static const sfx_tuning methods[] = {{.fingerprint_from = UINT64_MAX},
                                         {.fingerprint_from = 1},
                                         {.text_window = 500, .sorter_records = 600}};
    for (size_t i = 0; i < SFX_COUNT_OF(methods); i++) {
        sfx_error error = {0};
        CHECK_EQUAL(sfx_verify_tuned(self->staging.index.text, NULL, &methods[i], &error),
                    verdict == NULL ? SFX_OK : SFX_ERROR_INDEX);
        CHECK_CONTAINS(error.message, verdict == NULL ? "" : verdict);
    }
}

static void swap_neighbours(forgery *self, uint64_t rank) {
    self->sa[rank - 1] = self->truth.sa[rank];
    self->sa[rank] = self->truth.sa[rank - 1];
}

static void repeat_entry(forgery *self, uint64_t rank) {
    self->sa[rank] = self->sa[rank - 1];
}

static void lengthen_lcp(forgery *self, uint64_t rank) {
    self->lcp[rank - rng_below(&self->random, 2)]++;
}

static void shorten_lcp(forgery *self, uint64_t rank) {
    while (self->lcp[rank] == 0) {
        rank = (rank + 1) % self->truth.length;
    }
    self->lcp[rank]--;
}

/* The first row, one at a seam, or any. */
static uint64_t pick_rank(forgery *self) {
    const sfx_facts *facts = &self->settings.facts;
    uint64_t choices[] = {1, sfx_shard_first_rank(facts, facts->shards - 1), sfx_frame_rows(facts),
                          rng_below(&self->random, facts->suffixes),
                          rng_below(&self->random, facts->suffixes)};
    return sfx_max(1, choices[rng_below(&self->random, SFX_COUNT_OF(choices))]);
}

static void rejects_each_kind_of_fault(void) {
    static void (*const faults[])(forgery *, uint64_t) = {swap_neighbours, repeat_entry,
                                                          lengthen_lcp, shorten_lcp};
    static const sample_kind kinds[] = {SAMPLE_RANDOM, SAMPLE_PERIODIC, SAMPLE_IDENTICAL,
                                        SAMPLE_MUTATED, SAMPLE_GAPPED};
    for (uint64_t seed = 0; seed < 4 * SFX_COUNT_OF(kinds); seed++) {
        forgery self;
        sfx_alphabet alphabet = (sfx_alphabet)(SFX_ALPHABET_DNA + seed % 4);
        start_forgery(&self, sample_generate(kinds[seed / 4], alphabet, 4000, seed), seed);
        test_context("seed %" PRIu64, seed);
        forge(&self);
        check_verdict(&self, NULL);
        for (size_t fault = 0; fault < SFX_COUNT_OF(faults); fault++) {
            test_context("seed %" PRIu64 ", fault %zu", seed, fault);
            restore_arrays(&self);
            faults[fault](&self, pick_rank(&self));
            forge(&self);
            check_verdict(&self, "the index is wrong");
        }
        end_forgery(&self);
    }
}

/* Two records differ at `hidden` and at their last letter, both times in the same direction. An LCP
 * that reaches to the last letter passes every check but that of the prefix itself. */
static void check_hidden_mismatch(sfx_alphabet alphabet, uint64_t length, uint64_t hidden) {
    rng random = {length + hidden};
    sample input = {.alphabet = alphabet};
    uint8_t *first = sample_extend(&input, length);
    for (uint64_t i = 0; i < length; i++) {
        first[i] = (uint8_t) "ACGT"[rng_below(&random, 4)];
    }
    first[hidden] = first[length - 1] = 'A';
    sample_add(&input, first, length);
    input.records[1].letters[hidden] = input.records[1].letters[length - 1] = 'C';
    forgery self;
    start_forgery(&self, input, hidden);
    uint64_t start = hidden % 8 * (hidden > 64);
    uint64_t rank = 0;
    while (self.sa[rank] != length + 1 + start) {
        rank++;
    }
    REQUIRE(self.sa[rank - 1] == start && self.lcp[rank] == hidden - start);
    self.lcp[rank] = length - 1 - start;
    forge(&self);
    check_verdict(&self, "the index is wrong");
    end_forgery(&self);
}

static void rejects_a_mismatch_inside_a_long_prefix(void) {
    static const uint64_t places[] = {30, 129, 255, 1002, 2803, 2933, 2990, 2998};
    for (sfx_alphabet alphabet = SFX_ALPHABET_DNA; alphabet <= SFX_ALPHABET_RAW; alphabet++) {
        for (size_t i = 0; i < SFX_COUNT_OF(places); i++) {
            test_context("%s, mismatch at %" PRIu64, sfx_alphabet_name(alphabet), places[i]);
            check_hidden_mismatch(alphabet, 3000, places[i]);
        }
    }
}

/* A terminator is stored as an A, so only the segment table shows that this prefix crosses one. */
static void rejects_a_prefix_through_a_terminator(void) {
    static const char *const records[] = {"GATTCCTTGGCTCGTGTCTTGCGCTGGTCCTCTG", "CC",
                                          "GATTCCTTGGCTCGTGTCTTGCGCTGGTCCTCTGACG"};
    sample input = {.alphabet = SFX_ALPHABET_DNA};
    for (size_t i = 0; i < SFX_COUNT_OF(records); i++) {
        sample_add_string(&input, records[i]);
    }
    forgery self;
    start_forgery(&self, input, 0);
    uint64_t rank = 1;
    while (self.sa[rank - 1] != 0) {
        rank++;
    }
    REQUIRE(self.lcp[rank] == strlen(records[0]));
    self.lcp[rank] += 2;
    forge(&self);
    check_verdict(&self, "the index is wrong");
    end_forgery(&self);
}

static void rejects_tables_made_from_other_arrays(void) {
    for (uint64_t part = SFX_PART_SUMMARY; part <= SFX_PART_INVERSE; part++) {
        forgery self;
        start_forgery(&self, sample_generate(SAMPLE_RANDOM, SFX_ALPHABET_DNA, 4000, 1), 1);
        sfx_facts facts = self.settings.facts;
        for (uint64_t rank = 1; rank < self.truth.length; rank += 2) {
            swap_neighbours(&self, rank);
        }
        forge(&self);
        restore_arrays(&self);
        write_shards(&self);
        self.settings.facts = facts;
        REQUIRE(part == SFX_PART_SUMMARY
                    ? sfx_write_inverse(&self.work.job, &self.settings, &self.staging)
                    : sfx_write_summary(&self.work.job, &facts, self.staging.index.text));
        seal(&self);
        check_verdict(&self, part == SFX_PART_SUMMARY ? SFX_FILE_SUMMARY : SFX_FILE_INVERSE);
        end_forgery(&self);
    }
}

static void receipts_need_every_position_and_every_seam(void) {
    uint64_t positions[] = {3, 1, 0, 2};
    sfx_secrets secrets = {.point = UINT64_C(0x123456789abcdef)};
    for (uint64_t fault = 0; fault < 3; fault++) {
        positions[3] = fault == 1 ? 0 : 2;
        sfx_partial_check all;
        sfx_partial_check_of(&all, &(sfx_rows){.count = 2, .positions = positions}, &secrets);
        sfx_rows rest = {.first_rank = 2,
                         .count = 2,
                         .positions = positions + 2,
                         .position_before = fault == 2 ? 3 : 1};
        sfx_partial_check second;
        sfx_partial_check_of(&second, &rest, &secrets);
        sfx_partial_check_append(&all, &second);
        CHECK_EQUAL(sfx_partial_check_is_whole(&all, &(sfx_facts){.suffixes = 4}), fault == 0);
        /* A permutation is not enough for an index that calls itself verified. */
        CHECK(!sfx_partial_check_is_whole(&all, &(sfx_facts){.suffixes = 4, .verified = true}));
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(rejects_each_kind_of_fault),
        TEST_CASE(rejects_a_mismatch_inside_a_long_prefix),
        TEST_CASE(rejects_a_prefix_through_a_terminator),
        TEST_CASE(rejects_tables_made_from_other_arrays),
        TEST_CASE(receipts_need_every_position_and_every_seam),
    };
    return RUN_CASES(cases);
}
