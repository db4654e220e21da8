/* An index of both strands has the arrays of an input that holds its own reverse complement. */
#include "build/tuning.h"
#include "suffice/query.h"
#include "tests/support/generate.h"
#include "tests/support/image.h"
#include "tests/support/oracle.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <stdlib.h>

/* The records, and then their reverse complements from the last to the first. */
static oracle oracle_of_both(const sample *input) {
    sample both = {.alphabet = SFX_ALPHABET_DNA, .skip_masked = input->skip_masked};
    for (uint64_t i = 0; i < input->count; i++) {
        sample_add(&both, input->records[i].letters, input->records[i].length);
    }
    for (uint64_t i = input->count; i-- > 0;) {
        const sample_record *record = &input->records[i];
        uint8_t *letters = sample_extend(&both, record->length);
        for (uint64_t at = 0; at < record->length; at++) {
            int base = oracle_symbol(input, record->letters[record->length - 1 - at]);
            letters[at] = base < 0 ? 'N' : (uint8_t) "TGCA"[strchr("ACGT", base) - "ACGT"];
        }
    }
    oracle truth = oracle_of(&both);
    sample_free(&both);
    return truth;
}

static sfx_build_options options_for(const sample *input) {
    return (sfx_build_options){.size = sizeof(sfx_build_options),
                               .flags = SFX_BUILD_BOTH_STRANDS | SFX_BUILD_DOCUMENTS |
                                        (input->skip_masked ? SFX_BUILD_SKIP_MASKED : 0),
                               .memory = 2 * SFX_MIN_MEMORY,
                               .threads = 1,
                               .shards = 3,
                               .alphabet = SFX_ALPHABET_DNA};
}

/* A segment of the reverse strand has the record and the interval of the one that it mirrors. */
static void check_segments(const sfx_index *index, const oracle *truth) {
    for (uint64_t i = 0; i < truth->segment_count; i++) {
        const oracle_segment *forward = &truth->segments[sfx_min(i, truth->segment_count - 1 - i)];
        sfx_segment segment = {.size = sizeof segment};
        REQUIRE(sfx_get_segment(index, i, &segment, NULL) == SFX_OK);
        CHECK(segment.record == forward->record && segment.start == forward->start &&
              segment.end == forward->end && segment.position == truth->segments[i].offset);
    }
}

static void check_index(const char *path, const sample *input) {
    oracle truth = oracle_of_both(input);
    sfx_index *index;
    REQUIRE(sfx_index_open(path, NULL, &index, NULL) == SFX_OK);
    sfx_info info = {.size = sizeof info};
    sfx_get_info(index, &info);
    CHECK((info.flags & SFX_INFO_BOTH_STRANDS) != 0 && info.records == input->count);
    CHECK_EQUAL(info.letters, truth.letters / 2);
    REQUIRE(info.suffixes == truth.length && info.segments == truth.segment_count);
    uint64_t *entries = test_alloc(truth.length, sizeof *entries);
    CHECK(sfx_read_text(index, 0, truth.length, (uint8_t *)entries, NULL) == SFX_OK &&
          memcmp(entries, truth.text, truth.length) == 0);
    CHECK_EQUAL(sfx_read_sa(index, 0, truth.length, entries, NULL), SFX_OK);
    CHECK_ARRAY(entries, truth.sa, truth.length);
    CHECK_EQUAL(sfx_read_lcp(index, 0, truth.length, entries, NULL), SFX_OK);
    CHECK_ARRAY(entries, truth.lcp, truth.length);
    check_segments(index, &truth);
    CHECK_EQUAL(
        sfx_verify(path, &(sfx_verify_options){sizeof(sfx_verify_options), .threads = 1}, NULL),
        SFX_OK);
    free(entries);
    sfx_index_close(index);
    oracle_free(&truth);
}

static void build_and_check(sample input, sfx_algorithm algorithm, const sfx_tuning *tuning) {
    test_path folder = temp_folder();
    test_path index = path_in(folder.text, "index");
    sample_write(&input, folder.text);
    sfx_build_options options = options_for(&input);
    options.algorithm = algorithm;
    REQUIRE(sfx_build_tuned(index.text, input.paths, input.path_count, &options, tuning, NULL) ==
            SFX_OK);
    check_index(index.text, &input);
    remove_path(folder.text);
    sample_free(&input);
}

static void every_path_gives_the_arrays_of_both_strands(void) {
    static const sfx_tuning tunings[] = {
        {.partition_records = 1000},
        {.whole_text = true, .sorter_records = 400, .fan_out = 4, .text_window = 256}};
    for (uint64_t seed = 0; seed < seed_factor() * (is_sanitized() ? 1 : 2) * SAMPLE_KINDS;
         seed++) {
        test_context("seed %" PRIu64, seed);
        rng random = {seed};
        sample input = sample_generate((sample_kind)(seed % SAMPLE_KINDS), SFX_ALPHABET_DNA,
                                       rng_between(&random, 1, 1000), seed);
        input.skip_masked = rng_one_in(&random, 3);
        build_and_check(input, seed % 4 < 2 ? SFX_ALGORITHM_AUTO : (sfx_algorithm)(seed % 4 - 1),
                        &tunings[seed % 2]);
    }
}

/* Both the codes and the segments' ends outgrow the buffers that read them backwards. */
static void a_long_text_is_mirrored(void) {
    sample input = sample_generate(SAMPLE_RANDOM, SFX_ALPHABET_DNA, 280000, 1);
    uint8_t *letters = sample_extend(&input, 20000);
    for (uint64_t i = 0; i < 20000; i++) {
        letters[i] = i % 2 == 0 ? 'N' : (uint8_t) "ACGT"[sfx_mix(i) % 4];
    }
    build_and_check(input, SFX_ALGORITHM_AUTO, &(sfx_tuning){0});
}

/* Cancels the build once it has read its input. */
static int note_phase(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)done;
    (void)total;
    bool *has_read = context;
    *has_read = strcmp(phase, "plan") == 0;
    return *has_read;
}

/* Whichever allocation or write fails while the text is made, a rerun gives the right index. */
static void a_failed_mirror_is_made_again(void) {
    test_path folder = temp_folder();
    test_path index = path_in(folder.text, "index");
    sample input = sample_generate(SAMPLE_GAPPED, SFX_ALPHABET_DNA, 60, 1);
    sample_write(&input, folder.text);
    sfx_build_options options = options_for(&input);
    bool has_read = false;
    options.progress = note_phase;
    options.context = &has_read;
    sfx_tuning tuning = {0};
    while (!has_read) {
        test_context("step %" PRIu64, ++tuning.failing_step);
        CHECK(sfx_build_tuned(index.text, input.paths, 1, &options, &tuning, NULL) != SFX_OK);
        CHECK(!path_exists(index.text));
    }
    options.progress = NULL;
    REQUIRE(sfx_build(index.text, input.paths, 1, &options, NULL) == SFX_OK);
    check_index(index.text, &input);
    sample_free(&input);
}

static void verify_finds_any_code_that_is_not_mirrored(void) {
    test_path folder = temp_folder();
    test_path index = path_in(folder.text, "index");
    sample input = {.alphabet = SFX_ALPHABET_DNA};
    sample_add_string(&input, "GATTACAGATTACAGATTACAGATTACACCGNNT");
    sample_add_string(&input, "AC");
    sample_write(&input, folder.text);
    sfx_build_options options = options_for(&input);
    REQUIRE(sfx_build(index.text, input.paths, input.path_count, &options, NULL) == SFX_OK);
    image sound = image_read(index.text);
    for (uint64_t position = 0; position < UINT64_C(2) * (34 + 3); position++) {
        test_context("position %" PRIu64, position);
        image copy = image_copy(&sound);
        copy.files[1 + SFX_PART_TEXT].bytes[position / 4] ^= (uint8_t)(0x40 >> position % 4 * 2);
        image_mend(&copy);
        image_write(&copy, index.text);
        sfx_error error;
        CHECK_EQUAL(sfx_verify(index.text, NULL, &error), SFX_ERROR_INDEX);
        CHECK_CONTAINS(error.message, "does not mirror");
        image_free(&copy);
    }
    image_free(&sound);
    sample_free(&input);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(every_path_gives_the_arrays_of_both_strands),
                                      TEST_CASE(a_long_text_is_mirrored),
                                      TEST_CASE(a_failed_mirror_is_made_again),
                                      TEST_CASE(verify_finds_any_code_that_is_not_mirrored)};
    return RUN_CASES(cases);
}
