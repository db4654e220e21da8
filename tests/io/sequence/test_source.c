/* Compressed files, UTF-16 and pipes, as the reader sees them. */
#include "tests/io/sequence/reading.h"
#include "tests/support/compress.h"
#include "tests/support/random.h"

#include <unistd.h>

/* The best decoder and zlib, on the calling thread and ahead of it. */
static const sfx_reading ways[] = {
    {.buffer_size = 4 * SFX_KIB},
    {.buffer_size = SFX_LEAST_READ_BUFFER, .vector_level = SFX_VECTOR_NONE},
    {.buffer_size = SFX_LEAST_READ_BUFFER + 1, .threads = 2},
    {.buffer_size = 64, .threads = 3, .finds_tracts = true, .vector_level = SFX_VECTOR_NONE},
};

/* What a case is putting together. */
static blob file;

static void append_member(compression format, const char *text) {
    blob_append_member(&file, format, text, strlen(text));
}

static void start_with_member(compression format, const char *text) {
    file.size = 0;
    append_member(format, text);
}

static void start_with(blob whole) {
    free(file.bytes);
    file = whole;
}

/* `way` may be any number. */
static reading read_first(size_t size, size_t way) {
    return read_bytes(file.bytes, size, ways[way % SFX_COUNT_OF(ways)], 1000);
}

static void check_every_way(const char *records, uint64_t warnings) {
    for (size_t way = 0; way < SFX_COUNT_OF(ways); way++) {
        reading result = read_first(file.size, way);
        CHECK_EQUAL(result.warnings, warnings);
        check_records(result, records);
    }
}

static void check_damaged(reading result, compression format, const char *detail) {
    char message[128];
    snprintf(message, sizeof message, ": the %s data is damaged%s", compression_name(format),
             detail);
    CHECK_CONTAINS(result.error.message, "/in:");
    check_refused(result, message);
}

static char *random_record(size_t size) {
    char *text = test_alloc(size + 1, 1);
    rng random = {1};
    for (size_t i = 0; i < size; i++) {
        text[i] = (char)(i % 61 == 2 ? '\n' : "ACGT"[rng_below(&random, 4)]);
    }
    text[0] = '>';
    return text;
}

static uint64_t digest_of_file(void) {
    sfx_digest digest;
    REQUIRE(sfx_digest_open(&digest, &(sfx_job){0}));
    sfx_digest_add(&digest, file.bytes, file.size);
    uint64_t value = sfx_digest_value(&digest);
    sfx_digest_close(&digest);
    return value;
}

/* Large enough to go round the ring twice. */
static void reads_every_format_as_the_plain_file(void) {
    size_t size = 300000;
    char *text = random_record(size);
    reading plain = read_bytes(text, size, AS_TEXT, 1000);
    for (compression format = 0; format <= COMPRESSIONS; format++) {
        file.size = 0;
        blob_append(&file, text, size);
        if (format < COMPRESSIONS) {
            start_with(compressed(format, text, size, format == AS_BGZF ? 5000 : size));
        }
        for (uint32_t threads = 1; threads <= 4; threads++) {
            test_context("format %d, %u threads", (int)format, threads);
            sfx_reading how = {.threads = threads,
                               .buffer_size = threads == 1 ? 0 : 8 * SFX_KIB,
                               .vector_level = threads == 3 ? SFX_VECTOR_NONE : 0};
            reading result = read_bytes(file.bytes, file.size, how, 1000);
            CHECK_EQUAL(result.digest, digest_of_file());
            check_records(result, plain.records);
        }
    }
    free(plain.records);
    free(text);
}

/* With every kernel, and whatever ends the lines. */
static void gives_nearly_all_of_a_genome_in_tracts(void) {
    static const char *const line_ends[] = {"\n", "\r\n", "\r", ""};
    static const char *const kinds[] = {"ACGT", "acgt", "ACGT", "NNNN", "acgt", "nnnn"};
    enum { LETTERS = 90000, WIDTH = 70, SAME_KIND = 1500 };
    for (size_t trial = 0; trial < SFX_COUNT_OF(line_ends) * 2 * 3; trial++) {
        test_context("trial %zu", trial);
        const char *line_end = line_ends[trial % SFX_COUNT_OF(line_ends)];
        char *records = memcpy(test_alloc(LETTERS + 4, 1), "a=", 3);
        rng random = {trial};
        start_with((blob){memcpy(test_alloc(LETTERS, 2), ">a\n", 4), 3});
        for (size_t i = 0; i < LETTERS; i++) {
            records[2 + i] = kinds[i / SAME_KIND % SFX_COUNT_OF(kinds)][rng_below(&random, 4)];
            file.bytes[file.size++] = (uint8_t)records[2 + i];
            for (const char *end = line_end; i % WIDTH == 0 && *end != '\0'; end++) {
                file.bytes[file.size++] = (uint8_t)*end;
            }
        }
        records[2 + LETTERS] = ' ';
        blob_append(&file, "\n7", 2);
        if (trial / SFX_COUNT_OF(line_ends) % 2 == 1) {
            start_with(compressed(AS_BGZF, file.bytes, file.size, 1000));
        }
        sfx_reading how = {.threads = 4,
                           .finds_tracts = true,
                           .buffer_size = 1024 + trial,
                           .vector_level = (sfx_vector_level)(SFX_VECTOR_NONE + trial % 3)};
        reading result = read_bytes(file.bytes, file.size, how, 1000);
        char message[32];
        snprintf(message, sizeof message, "/in:%d: the digit",
                 3 + (*line_end != '\0' ? LETTERS / WIDTH + 1 : 0));
        CHECK(result.in_tracts > LETTERS * 9 / 10);
        CHECK(result.size > LETTERS - 1000 &&
              memcmp(result.records, records, result.size - 1) == 0);
        check_refused(result, message);
        free(records);
    }
}

static void reads_every_member(void) {
    for (compression format = 0; format < COMPRESSIONS; format++) {
        test_context("format %d", (int)format);
        start_with_member(format, ">a\nAC");
        append_member(format, "");
        append_member(format, "GT\r");
        blob_append(&file, (uint8_t[8]){0}, 8);
        append_member(format, "\n>b\nT\n");
        append_member(format, "");
        blob_append(&file, (uint8_t[4]){0}, 4);
        check_every_way("a=ACGT b=T ", 0);
    }
}

static void reads_members_of_different_formats(void) {
    start_with_member(AS_BGZF, ">a\n");
    for (compression format = COMPRESSIONS; format-- > 0;) {
        append_member(format, "AC");
    }
    check_every_way("a=ACACACACAC ", 0);
}

static void skips_skippable_frames(void) {
    static const char skippable[] = "\x5e\x2a\x4d\x18\3\0\0\0>b\n";
    file.size = 0;
    blob_append(&file, skippable, sizeof skippable - 1);
    append_member(AS_ZSTD, ">a\nAC");
    blob_append(&file, skippable, sizeof skippable - 1);
    check_every_way("a=AC ", 0);
    check_damaged(read_first(file.size - 1, 0), AS_ZSTD, " (it is cut short)");
}

static void finds_a_member_wherever_the_buffer_ends(void) {
    for (compression format = 0; format < COMPRESSIONS; format++) {
        start_with(compressed(format, ">a\nACGT\n", 8, 5));
        for (size_t size = SFX_LEAST_READ_BUFFER; size < file.size; size++) {
            test_context("format %d, a buffer of %zu", (int)format, size);
            check_records(read_bytes(file.bytes, file.size, (sfx_reading){.buffer_size = size}, 64),
                          "a=ACGT ");
        }
    }
}

/* zstd and xz refuse such a file themselves. */
static void warns_of_stray_bytes(void) {
    for (compression format = 0; format < COMPRESSIONS; format++) {
        test_context("format %d", (int)format);
        start_with(compressed(format, ">a\nACGT\n", 8, 8));
        blob_append(&file, (uint8_t[100]){'x'}, 100);
        if (format == AS_ZSTD || format == AS_XZ) {
            check_damaged(read_first(file.size, 0), format, ";");
        } else {
            check_every_way("a=ACGT ", 1);
            reading result = read_first(file.size, 2);
            CHECK_EQUAL(result.digest, digest_of_file());
            free(result.records);
        }
    }
}

/* Only BGZF shows a cut between members. */
static void refuses_a_file_cut_anywhere(void) {
    for (compression format = 0; format < COMPRESSIONS; format++) {
        start_with_member(format, ">a\nACGTTGCA\n");
        size_t seam = format == AS_BGZF ? 0 : file.size;
        append_member(format, ">b\nGGGG\n");
        if (format == AS_BGZF) {
            append_member(format, "");
        }
        for (size_t size = 1; size < file.size; size++) {
            test_context("format %d, %zu bytes", (int)format, size);
            if (size < SFX_LONGEST_MAGIC) {
                check_refused(read_first(size, size), "/in:1: ");
            } else if (size != seam) {
                check_damaged(read_first(size, size), format, " (it is cut short)");
            }
        }
    }
    start_with_member(AS_XZ, ">a\nAC\n");
    blob_append(&file, (uint8_t[3]){0}, 3);
    check_damaged(read_first(file.size, 0), AS_XZ, " (it is cut short)");
}

static void refuses_a_wrong_checksum_or_length(void) {
    /* Where those lie, counted back from the member's end. */
    static const size_t from[] = {
        [AS_GZIP] = 8, [AS_BGZF] = 8, [AS_ZSTD] = 4, [AS_XZ] = 28, [AS_BZIP2] = 4};
    for (compression format = 0; format < COMPRESSIONS; format++) {
        start_with_member(format, ">a\nACGTTGCA\n");
        size_t end = file.size;
        append_member(format, "");
        for (size_t trial = 4 * (end - from[format]); trial < 4 * end; trial++) {
            test_context("format %d, byte %zu", (int)format, trial / 4);
            file.bytes[trial / 4] ^= 0x80;
            check_damaged(read_first(file.size, trial), format,
                          format <= AS_ZSTD ? " (it fails its checksum)" : "");
            file.bytes[trial / 4] ^= 0x80;
        }
    }
}

static void refuses_a_block_of_another_size_than_it_states(void) {
    enum { SIZE_AT = 16 };
    start_with(compressed(AS_BGZF, ">a\nACGTTGCA\n", 12, 4));
    for (size_t way = 0; way < 2 * SFX_COUNT_OF(ways); way++) {
        uint8_t size = file.bytes[SIZE_AT];
        file.bytes[SIZE_AT] = (uint8_t)(way % 2 == 0 ? size + 1 : size - 1);
        check_damaged(read_first(file.size, way / 2), AS_BGZF, "");
        file.bytes[SIZE_AT] = size;
    }
}

static void blames_damage_on_the_file_and_not_on_the_text(void) {
    size_t size = 40000;
    char *text = random_record(size);
    rng random = {2};
    for (compression format = 0; format < COMPRESSIONS; format++) {
        start_with(compressed(format, text, size, size));
        for (size_t trial = 0; trial < 8; trial++) {
            uint64_t at = rng_skewed(&random, 100, file.size / 2);
            test_context("format %d, byte %zu", (int)format, (size_t)at);
            file.bytes[at] ^= 0x55;
            check_damaged(read_first(file.size, trial), format, "");
            file.bytes[at] ^= 0x55;
        }
    }
    free(text);
}

static void counts_lines_of_the_decompressed_text(void) {
    start_with_member(AS_GZIP, ">a\nAC\nG7\n");
    check_refused(read_first(file.size, 0), "/in:3: the digit '7'");
    start_with_member(AS_GZIP, ">a\nAC\nGT");
    check_refused(read_first(file.size - 4, 0), "/in:3: the gzip data is damaged");
    start_with(compressed(AS_XZ, file.bytes, file.size, file.size));
    check_refused(read_first(file.size, 0), "/in:1: this was compressed twice");
    start_with_member(AS_GZIP, "");
    check_refused(read_first(file.size, 0), "/in: the file is empty");
}

/* Nothing is left allocated or running, whichever allocation it is. */
static void survives_every_failed_allocation(void) {
    for (compression format = 0; format < COMPRESSIONS; format++) {
        start_with(compressed(format, ">a\nACGTTGCA\n", 12, 4));
        bool failed = true;
        for (uint64_t step = 1; failed; step++) {
            test_context("format %d, step %d", (int)format, (int)step);
            test_job test;
            test_job_start(&test);
            test.job.failing_step = step;
            test_path path = path_in(test.folder.text, "in");
            write_file(path.text, file.bytes, file.size);
            sfx_source source;
            uint8_t bytes[64];
            bool read = sfx_source_open(&source, &test.job, path.text, &ways[3]) &&
                        sfx_source_read(&source, bytes) == 12;
            sfx_source_close(&source);
            failed = !sfx_ok(&test.job);
            CHECK(failed ? test.job.error.status == SFX_ERROR_MEMORY : read && step > 3);
            test_job_end(&test);
        }
    }
}

static void append_utf16(const uint16_t *units, bool big_endian) {
    for (; *units != 0; units++) {
        blob_append(&file, &(uint16_t){big_endian ? __builtin_bswap16(*units) : *units}, 2);
    }
}

static void reads_utf16(void) {
    static const uint16_t text[] = u"\uFEFF>\u00E9\u4E2D\U0001F9EC x\r\nACGTACGTAC\r\nGT\r\n";
    static const char records[] = "\xc3\xa9\xe4\xb8\xad\xf0\x9f\xa7\xac=ACGTACGTACGT ";
    for (int form = 0; form < 4; form++) {
        test_context("form %d", form);
        file.size = 0;
        append_utf16(form < 2 ? text : u">a\nAC", form % 2);
        check_every_way(form < 2 ? records : "a=AC ", 0);
        check_refused(read_first(file.size - 1, 1), ": the UTF-16 data is damaged (it is cut");
        start_with(compressed((compression)form, file.bytes, file.size, 7));
        check_every_way(form < 2 ? records : "a=AC ", 0);
    }
}

static void reads_joined_and_flawed_utf16(void) {
    file.size = 0;
    append_utf16(u"\uFEFF>a\nAC\n", false);
    append_utf16((const uint16_t[]){0xfeff, '>', 0xd800, 'b', 0xdc00, '\n', 'G', '\n', 0}, true);
    check_every_way("a=AC \xef\xbf\xbd"
                    "b\xef\xbf\xbd=G ",
                    0);
    append_utf16((const uint16_t[]){0xd800, 0}, true);
    check_refused(read_first(file.size, 0), "/in:5: the UTF-16 data is damaged");
    check_refused(read_bytes("\xff\xfe\0\0>\0\0\0", 8, AS_TEXT, 64), "looks like UTF-32");
}

static reading read_as_standard_input(void) {
    int ends[2];
    REQUIRE(pipe(ends) == 0);
    REQUIRE(write(ends[1], file.bytes, file.size) == (ssize_t)file.size && close(ends[1]) == 0);
    REQUIRE(dup2(ends[0], STDIN_FILENO) == STDIN_FILENO);
    return read_path("-", ways[2], 1000);
}

static void reads_a_pipe(void) {
    for (compression format = 0; format < COMPRESSIONS; format++) {
        start_with(compressed(format, ">a\nACGT\n", 8, 5));
        check_records(read_as_standard_input(), "a=ACGT ");
    }
    file.size = 0;
    blob_append(&file, ">b\nGG\n", 6);
    check_records(read_as_standard_input(), "b=GG ");
    blob_append(&file, "5", 1);
    check_refused(read_as_standard_input(), "stdin:3: the digit '5'");
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(reads_every_format_as_the_plain_file),
        TEST_CASE(gives_nearly_all_of_a_genome_in_tracts),
        TEST_CASE(reads_every_member),
        TEST_CASE(reads_members_of_different_formats),
        TEST_CASE(skips_skippable_frames),
        TEST_CASE(finds_a_member_wherever_the_buffer_ends),
        TEST_CASE(warns_of_stray_bytes),
        TEST_CASE(refuses_a_file_cut_anywhere),
        TEST_CASE(refuses_a_wrong_checksum_or_length),
        TEST_CASE(refuses_a_block_of_another_size_than_it_states),
        TEST_CASE(blames_damage_on_the_file_and_not_on_the_text),
        TEST_CASE(counts_lines_of_the_decompressed_text),
        TEST_CASE(survives_every_failed_allocation),
        TEST_CASE(reads_utf16),
        TEST_CASE(reads_joined_and_flawed_utf16),
        TEST_CASE(reads_a_pipe),
    };
    return RUN_CASES(cases);
}
