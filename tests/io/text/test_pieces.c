/* Input that is read in pieces, on several threads, gives the texts and the messages that it gives
 * on one. */
#include "build/writers/bowtie2/bowtie2.h"
#include "build/writers/bwa/bwa.h"
#include "io/text/native_maker.h"
#include "tests/support/compress.h"
#include "tests/support/job.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

/* No tract is taken before the alphabet is guessed, from so many letters. */
enum { GUESSED_FROM = 100000 };

static const sfx_text_maker *const makers[] = {&sfx_native_maker, &sfx_bwa_maker,
                                               &sfx_bowtie2_forward_maker};

typedef struct {
    const sfx_text_maker *maker;
    uint32_t threads;
    size_t buffer_size;
    uint64_t failing_step;
    uint64_t memory_limit;
    void (*on_step)(void);
} way;

typedef struct {
    sfx_error error;
    uint64_t messages; /* a hash of all, in order */
    sfx_made_text made;
    sfx_input_digests digests;
} outcome;

static test_path input;

static void write_input(const blob *file) {
    if (input.text[0] == '\0') {
        input = path_in(temp_folder().text, "in");
    }
    write_file(input.text, file->bytes, file->size);
}

static void hash_message(void *context, sfx_log_level level, const char *message) {
    outcome *result = context;
    result->messages = XXH3_64bits_withSeed(message, strlen(message), result->messages + level);
}

static outcome make_from(const char *path, way how) {
    outcome result = {0};
    test_job test;
    test_job_start(&test);
    test.job.log = hash_message;
    test.job.context = &result;
    test.job.failing_step = how.failing_step;
    test.job.memory_limit = how.memory_limit;
    test.job.on_step = how.on_step;
    sfx_inputs inputs = {.paths = &path,
                         .count = 1,
                         .digests = &result.digests,
                         .threads = how.threads,
                         .buffer_size = how.buffer_size};
    sfx_wanted_text text = {how.maker, test.folder.text, &result.made};
    sfx_container file = {0};
    bool is_made = sfx_make_texts(&test.job, &inputs, &text, 1);
    CHECK_EQUAL(is_made, sfx_ok(&test.job));
    test.job.failing_step = 0;
    CHECK(!is_made || (sfx_container_open_known(&file, &test.job, text.folder, SFX_FILE_TEXT,
                                                result.made.identity) &&
                       sfx_container_check(&file)));
    sfx_container_close(&file);
    result.error = test.job.error;
    test_job_end(&test);
    return result;
}

static outcome make(way how) {
    return make_from(input.text, how);
}

static void check_same(outcome actual, const outcome *expected) {
    CHECK_STRING(actual.error.message, expected->error.message);
    CHECK_EQUAL(actual.messages, expected->messages);
    if (expected->error.status == SFX_OK) {
        CHECK_EQUAL(actual.made.identity.checksum, expected->made.identity.checksum);
        CHECK_EQUAL(actual.digests.all, expected->digests.all);
        CHECK(memcmp(&actual.made.facts, &expected->made.facts, sizeof(sfx_facts)) == 0);
    }
}

/* A file of FASTA in the making. */
typedef struct {
    blob text; /* with room for all */
    rng random;
    const char *line_end;
    uint64_t width;
    uint64_t column;
} draft;

static void put(draft *self, const char *text) {
    for (; *text != '\0'; text++) {
        self->text.bytes[self->text.size++] = (uint8_t)*text;
    }
}

static void put_letters(draft *self, const char *choice, uint64_t count) {
    for (uint64_t choices = strlen(choice); count > 0; count--, self->column++) {
        if (self->column >= self->width) {
            put(self, self->line_end);
            self->column = 0;
        }
        self->text.bytes[self->text.size++] = (uint8_t)choice[rng_below(&self->random, choices)];
    }
}

#define ONE_OF(self, choices) (choices)[rng_below(&(self)->random, SFX_COUNT_OF(choices))]

static void put_header(draft *self) {
    static const char *const ends[] = {"\n", "\n", "\n", "\r\n", "\r\n", "\r", "\n\n"};
    static const char *const headers[] = {">a", ">b cDNA", ">ACGTACGTACGTACGTACGTACGTACGT", ">"};
    put(self, self->line_end);
    self->line_end = ONE_OF(self, ends);
    self->width = rng_one_in(&self->random, 4) ? UINT64_MAX : rng_between(&self->random, 1, 90);
    self->column = 0;
    put(self, ONE_OF(self, headers));
    put(self, self->line_end);
}

/* What is warned of, or is refused by some maker or by all. */
static void put_oddity(draft *self) {
    static const char *const oddities[] = {
        " ",    "\n;ACGTACGTACGTACGTACGTACGT\n",
        "U",    "\n61 ACGT\n",
        "--",   "\n@q\nACGTACGTACGTACGTACGTAC\n+\nGGGGGGGGGGGGGGGGGGGGGG\n>c\n",
        "\r",   "\n>d\nSequence unavailable\n",
        "\t\n", "\nsome words here\n",
        ".",    "\n>e\nNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNMKVLLEEFPQILEF\n>f\n",
        "*",    "\n>DL;g\na description\nACGTACGTACGTACGTACGTACGT*\n>h\n",
        "e",    "\n>i\nACGTACGTACGTACGTACGTACGTefilpqefilpqefilpqefilpq\n>j\n",
        "7",    ">k\n"};
    put(self, ONE_OF(self, oddities));
}

static blob genome(uint64_t seed, uint64_t size, uint64_t longest, uint64_t oddities) {
    static const char *const kinds[] = {"ACGT", "ACGT", "acgt", "acgt", "ACGTacgt", "N", "n"};
    draft self = {.random = {seed}, .line_end = "\n", .width = 60};
    self.text.bytes = test_alloc(size + 4 * (longest + GUESSED_FROM), 1);
    put(&self, ">first\n");
    put_letters(&self, "ACGT", GUESSED_FROM + rng_between(&self.random, 0, 100));
    for (uint64_t start = self.text.size, done = 0; self.text.size < start + size;) {
        put_letters(&self, ONE_OF(&self, kinds), rng_skewed(&self.random, 1, longest));
        put_letters(&self, "RYn", rng_one_in(&self.random, 6));
        if (rng_one_in(&self.random, 6)) {
            put_header(&self);
        }
        if (done < oddities && self.text.size - start > size * done / oddities) {
            put_oddity(&self);
            done++;
        }
    }
    return self.text;
}

static void compress_input(blob *file, rng *random, uint64_t most_in_block) {
    blob whole = compressed(AS_BGZF, file->bytes, file->size,
                            rng_between(random, most_in_block / 2, most_in_block));
    blob_append(&whole, "stray", rng_one_in(random, 4) ? 5 : 0);
    free(file->bytes);
    *file = whole;
}

static void tiny_pieces_change_nothing(void) {
    uint64_t seeds = (is_sanitized() ? 36 : 120) * seed_factor();
    uint64_t refused = 0;
    for (uint64_t seed = 0; seed < seeds; seed++) {
        test_context("seed %" PRIu64, seed);
        rng random = {~seed};
        blob file = genome(seed, 30000, 6000, rng_below(&random, 8));
        way how = {.maker = makers[seed % SFX_COUNT_OF(makers)],
                   .threads = (uint32_t)rng_between(&random, 2, 9),
                   .buffer_size = rng_skewed(&random, SFX_LEAST_READ_BUFFER, 2000)};
        if (seed % 4 == 0) {
            how.buffer_size += 500;
            compress_input(&file, &random, 2 * how.buffer_size);
        }
        write_input(&file);
        outcome alone = make((way){.maker = how.maker});
        check_same(make(how), &alone);
        refused += alone.error.status != SFX_OK;
        free(file.bytes);
    }
    CHECK(refused > 0 && refused < seeds * 3 / 4);
}

/* The workers then read for themselves, and others write the text. */
static void pieces_of_full_size_change_nothing(void) {
    static const uint64_t sizes[] = {5 * SFX_MIB, 2 * SFX_MIB + 1, 2 * SFX_MIB};
    blob file = genome(1, sizes[0], 100000, 0);
    for (size_t i = 0; i < SFX_COUNT_OF(sizes); i++) {
        test_context("%" PRIu64 " bytes", sizes[i]);
        file.size = sizes[i];
        write_input(&file);
        outcome alone = make((way){.maker = makers[i]});
        CHECK_STRING(alone.error.message, "");
        check_same(make((way){.maker = makers[i], .threads = 4}), &alone);
        check_same(make((way){.maker = makers[i], .threads = 32, .memory_limit = 16 * SFX_MIB}),
                   &alone);
    }
    free(file.bytes);
}

static outcome make_from_offset(off_t offset, uint32_t threads) {
    int descriptor = open(input.text, O_RDONLY);
    REQUIRE(descriptor >= 0 && lseek(descriptor, offset, SEEK_SET) == offset);
    REQUIRE(dup2(descriptor, STDIN_FILENO) == STDIN_FILENO && close(descriptor) == 0);
    return make_from("-", (way){.maker = &sfx_native_maker, .threads = threads});
}

static void standard_input_is_read_from_where_it_stands(void) {
    blob file = genome(2, 2 * SFX_MIB, 100000, 0);
    memcpy(file.bytes, "7\n>", 3);
    write_input(&file);
    outcome alone = make_from_offset(2, 1);
    CHECK_STRING(alone.error.message, "");
    check_same(make_from_offset(2, 4), &alone);
    free(file.bytes);
}

/* Nothing is left allocated or running, whichever allocation or write it is. */
static void survives_every_failed_step(void) {
    for (int is_bgzf = 0; is_bgzf <= 1; is_bgzf++) {
        blob file = genome(3, is_bgzf ? 20000 : 2 * SFX_MIB, 10000, 0);
        if (is_bgzf) {
            compress_input(&file, &(rng){3}, 8000);
        }
        write_input(&file);
        way how = {.maker = &sfx_native_maker, .threads = 9, .buffer_size = is_bgzf ? 4096 : 0};
        outcome alone = make((way){.maker = how.maker});
        outcome result;
        do {
            how.failing_step += is_sanitized() ? 3 : 1;
            test_context("BGZF %d, step %" PRIu64, is_bgzf, how.failing_step);
            result = make(how);
        } while (result.error.status == SFX_ERROR_MEMORY ||
                 result.error.status == SFX_ERROR_SYSTEM);
        CHECK(how.failing_step > 20);
        check_same(result, &alone);
        free(file.bytes);
    }
}

/* The first steps after opening come before any worker has started. */
static void shorten_input_once_it_is_open(void) {
    static atomic_int steps;
    if (++steps == 3) {
        CHECK(truncate(input.text, SFX_MIB + 1) == 0);
    }
}

static void fails_if_a_piece_cannot_be_read(void) {
    blob file = genome(4, 3 * SFX_MIB, 100000, 0);
    write_input(&file);
    outcome result = make(
        (way){.maker = &sfx_native_maker, .threads = 4, .on_step = shorten_input_once_it_is_open});
    CHECK_CONTAINS(result.error.message, "/in: became shorter while it was read");
    free(file.bytes);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(tiny_pieces_change_nothing),
        TEST_CASE(pieces_of_full_size_change_nothing),
        TEST_CASE(standard_input_is_read_from_where_it_stands),
        TEST_CASE(survives_every_failed_step),
        TEST_CASE(fails_if_a_piece_cannot_be_read),
    };
    return RUN_CASES(cases);
}
