/* The aligners' writers on both sides of 2^32. No test can sort so many suffixes, so these write a
 * few rows whose positions lie there, with counts that start just below it. What is expected is
 * worked out one row at a time. */
#include "build/writers/aligner/genome.h"
#include "build/writers/bowtie2/bowtie2.h"
#include "build/writers/bwa/bwa.h"
#include "build/writers/shards/shard_writer.h"
#include "tests/support/job.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <stdlib.h>

#define WIDE (UINT64_C(1) << 32)

enum { ROWS = 1001, PRIMARY = 517, NEAR = 100 };

typedef struct {
    test_job work;
    sfx_settings settings;
    sfx_staging staging;
    sfx_output output;
    sfx_file_source source;
    sfx_out_file out;
    test_path path;
    uint64_t positions[ROWS];
    uint16_t symbols[ROWS];
    uint8_t *bytes; /* of the finished file */
} bench;

static void write_shards(bench *self) {
    const sfx_facts *facts = &self->settings.facts;
    sfx_row_sink sink = sfx_shard_sink(
        &(sfx_shard_writer){.output = &self->output, .wanted = (uint8_t[]){true, true}});
    REQUIRE(sink.next_run(sink.context, 0, &(sfx_frame_run){0}));
    for (uint64_t frame = 0; frame < sfx_frame_count(facts); frame++) {
        uint64_t rank = frame << facts->frame_shift;
        sink.take(sink.context, &(sfx_rows){.first_rank = rank,
                                            .count = sfx_rows_in_frame(facts, frame),
                                            .positions = self->positions + rank,
                                            .preceding = self->symbols + rank,
                                            .codes = SFX_BASES});
    }
    REQUIRE(!sink.next_run(sink.context, 0, &(sfx_frame_run){0}) && sfx_ok(&self->work.job));
}

static bench *open_bench(const sfx_index_format *format, uint64_t letters) {
    bench *self = test_alloc(1, sizeof *self);
    sfx_job *job = &self->work.job;
    rng random = {1};
    test_job_start(&self->work);
    self->settings = (sfx_settings){.facts = {.alphabet = SFX_ALPHABET_DNA,
                                              .letters = letters,
                                              .suffixes = ROWS,
                                              .shards = 2,
                                              .frame_shift = 6,
                                              .entry_bytes = 5,
                                              .verified = true},
                                    .threads = 1};
    self->staging.job = job;
    self->output = (sfx_output){format,           &self->settings,
                                &self->staging,   .formats = format->serves,
                                .write_batch = 1, .product = PRIMARY + 1};
    self->source = (sfx_file_source){.output = &self->output, .facts = &self->settings.facts};
    for (uint64_t rank = 0; rank < ROWS; rank++) {
        self->positions[rank] = (1 + rng_below(&random, 255)) * WIDE - 2 + rng_below(&random, 4);
        self->symbols[rank] = rank == PRIMARY ? SFX_BASES : (uint16_t)rng_below(&random, SFX_BASES);
        self->source.counts[self->symbols[rank] % SFX_BASES] += rank != PRIMARY;
    }
    self->path = path_in(self->work.folder.text, "file");
    REQUIRE(sfx_path_format(job, &self->staging.index, "%s", temp_folder().text));
    REQUIRE(sfx_path_format(job, &self->staging.state, "%s", temp_folder().text));
    write_shards(self);
    REQUIRE(sfx_bwt_reader_open(&self->source.bwt, &self->output) &&
            sfx_out_open(&self->out, job, self->path.text));
    return self;
}

static uint64_t finish_file(bench *self) {
    uint64_t size = 0;
    REQUIRE(sfx_out_finish(&self->out, &(sfx_identity){0}));
    self->bytes = read_file(self->path.text, &size);
    return size;
}

static uint64_t number_at(const bench *self, uint64_t offset, uint64_t bytes) {
    uint64_t number = 0;
    memcpy(&number, self->bytes + offset, bytes);
    return number;
}

static void close_bench(bench *self) {
    sfx_out_close(&self->out);
    sfx_bwt_reader_close(&self->source.bwt);
    test_job_end(&self->work);
    free(self->bytes);
    free(self);
}

static void bwa_stores_whole_positions(void) {
    bench *self = open_bench(&sfx_bwa_format, 0);
    for (size_t base = 0; base < SFX_BASES; base++) {
        self->source.counts[base] = WIDE / 2 - 1;
    }
    sfx_write_bwa_samples(&self->source, &self->out);
    CHECK_EQUAL(finish_file(self), 56 + ROWS / 32 * 8);
    for (uint64_t base = 1; base <= SFX_BASES; base++) {
        CHECK_EQUAL(number_at(self, 8 * base, 8), base * (WIDE / 2 - 1));
    }
    for (uint64_t rank = 32; rank < ROWS; rank += 32) {
        CHECK_EQUAL(number_at(self, 48 + rank / 4, 8), self->positions[rank]);
    }
    close_bench(self);
}

static void bwa_mem2_splits_positions(void) {
    enum { SAMPLES = ROWS / 8 + 1, HIGH = 48 + (ROWS / 64 + 1) * 64, LOW = HIGH + SAMPLES };
    bench *self = open_bench(&sfx_bwa_format, 0);
    sfx_write_mem2_index(&self->source, &self->out);
    CHECK_EQUAL(finish_file(self), LOW + 4 * SAMPLES + 8);
    for (uint64_t i = 0; i < SAMPLES; i++) {
        CHECK_EQUAL(number_at(self, HIGH + i, 1) * WIDE + number_at(self, LOW + 4 * i, 4),
                    self->positions[8 * i]);
    }
    close_bench(self);
}

typedef struct {
    const sfx_index_format *format;
    void (*write)(sfx_file_source *source, sfx_out_file *out, uint64_t counts[SFX_BASES]);
    uint64_t block_rows;
    uint64_t block_size;
    uint64_t counts_at;
    bool skips_primary;
    bool backwards;
} layout;

static void counts_pass_2_to_the_32(void) {
    const layout layouts[] = {
        {&sfx_bwa_format, sfx_write_bwa_blocks, 128, 64, 0, true, false},
        {&sfx_bwa_format, sfx_write_mem2_blocks, 64, 64, 0, false, false},
        {&sfx_bowtie2_forward_format, sfx_write_bowtie2_blocks, 384, 128, 96, false, true}};
    for (const layout *blocks = layouts; blocks < layouts + SFX_COUNT_OF(layouts); blocks++) {
        bench *self = open_bench(blocks->format, WIDE);
        uint64_t counts[SFX_BASES] = {WIDE - NEAR, WIDE - NEAR, WIDE - NEAR, WIDE - NEAR};
        uint64_t expected[SFX_BASES];
        memcpy(expected, counts, sizeof counts);
        blocks->write(&self->source, &self->out, counts);
        finish_file(self);
        for (uint64_t i = 0, row = 0; i < ROWS; i++) {
            uint64_t rank = blocks->backwards ? ROWS - 1 - i : i;
            for (uint64_t base = 0; row % blocks->block_rows == 0 && base < SFX_BASES; base++) {
                uint64_t offset = row / blocks->block_rows * blocks->block_size + blocks->counts_at;
                CHECK_EQUAL(number_at(self, offset + 8 * base, 8), expected[base]);
            }
            expected[(blocks->backwards ? 3U - self->symbols[rank] : self->symbols[rank]) %
                     SFX_BASES] += rank != PRIMARY;
            row += rank != PRIMARY || !blocks->skips_primary;
        }
        CHECK_ARRAY(counts, expected, SFX_BASES);
        CHECK(counts[0] > WIDE);
        close_bench(self);
    }
}

static void bowtie2_takes_its_large_form_where_it_must(void) {
    for (uint64_t letters = WIDE - 200; letters <= WIDE - 199; letters++) {
        uint64_t word = letters == WIDE - 200 ? 4 : 8;
        bench *self = open_bench(&sfx_bowtie2_forward_format, letters);
        const sfx_aligner_file *samples = &sfx_bowtie2_forward_format.files[1];
        CHECK_STRING(samples->extension, ".2.bt2");
        samples->write(&self->source, &self->out);
        CHECK_EQUAL(finish_file(self), 4 + (ROWS / 16 + 1) * word);
        for (uint64_t row = 0; row < ROWS; row += 16) {
            uint64_t position = self->positions[ROWS - 1 - row];
            CHECK_EQUAL(number_at(self, 4 + row / 16 * word, word),
                        word == 4 ? position % WIDE : position);
        }
        close_bench(self);
    }
}

static void bwa_refuses_a_record_of_2_to_the_31_letters(void) {
    test_job work;
    test_job_start(&work);
    sfx_record_stream input = {.name = "long", .header = "long", .line = 7};
    sfx_making making = {&work.job, &(sfx_inputs){.paths = (const char *[]){"input"}, .count = 1},
                         &input,    work.folder.text,
                         false,     test_alloc(1, sfx_bwa_maker.own_size)};
    REQUIRE(sfx_bwa_maker.open(&making));
    sfx_bwa_maker.begin_record(&making);
    /* The maker's state opens with the genome, whose count stands in for letters that were read. */
    ((sfx_genome *)making.own)->letters = INT32_MAX - 4;
    sfx_bwa_maker.add(&making, (const uint8_t *)"ACGT", 4);
    CHECK(sfx_ok(&work.job));
    sfx_bwa_maker.add(&making, (const uint8_t *)"N", 1);
    CHECK_CONTAINS(work.job.error.message, "input:7: the record long has 2^31 letters or more");
    sfx_bwa_maker.close(&making);
    free(making.own);
    test_job_end(&work);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(bwa_stores_whole_positions),
        TEST_CASE(bwa_mem2_splits_positions),
        TEST_CASE(counts_pass_2_to_the_32),
        TEST_CASE(bowtie2_takes_its_large_form_where_it_must),
        TEST_CASE(bwa_refuses_a_record_of_2_to_the_31_letters),
    };
    return RUN_CASES(cases);
}
