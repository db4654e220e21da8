/* Compressed files and pipes, as the reader sees them. */
#include "tests/io/reading.h"
#include "tests/support/random.h"

#include <unistd.h>

enum { GZIP_HEADER_SIZE = 10, GZIP_TRAILER_SIZE = 8 };

/* The file that a case is putting together. */
static struct {
    uint8_t bytes[8 * BUFFER_SIZE];
    size_t size;
} file;

static void append(const void *bytes, size_t size) {
    memcpy(file.bytes + file.size, bytes, size);
    file.size += size;
}

static void append_member_with(const char *text, gz_header *header) {
    z_stream gzip = {.next_in = (Bytef *)text,
                     .avail_in = (uInt)strlen(text),
                     .next_out = file.bytes + file.size,
                     .avail_out = (uInt)(sizeof file.bytes - file.size)};
    REQUIRE(deflateInit2(&gzip, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY) == Z_OK);
    REQUIRE(deflateSetHeader(&gzip, header) == Z_OK && deflate(&gzip, Z_FINISH) == Z_STREAM_END);
    file.size += gzip.total_out;
    deflateEnd(&gzip);
}

static void append_member(const char *text) {
    append_member_with(text, NULL);
}

static void start_with_member(const char *text) {
    file.size = 0;
    append_member(text);
}

static reading read_first(size_t size) {
    return read_bytes(file.bytes, size, false, 1000);
}

/* A record that takes several buffers, even compressed. */
static char *large_record(void) {
    size_t size = 12 * BUFFER_SIZE;
    char *text = test_alloc(size + 1, 1);
    rng random = {1};
    for (size_t i = 0; i < size; i++) {
        text[i] = (char)(i % 61 == 2 ? '\n' : "ACGT"[rng_below(&random, 4)]);
    }
    text[0] = '>';
    return text;
}

static void reads_gzip_as_the_plain_file(void) {
    char *text = large_record();
    start_with_member(text);
    CHECK(file.size > 2 * BUFFER_SIZE);
    reading plain = read_bytes(text, strlen(text), false, 1000);
    check_records(read_first(file.size), plain.records);
    free(plain.records);
    free(text);
}

static void reads_every_member(void) {
    start_with_member(">a\nAC");
    append_member("");
    append_member("GT\r");
    append("\0\0\0", 3);
    append_member("\n>b\nT\n");
    append("\0", 1);
    reading result = read_first(file.size);
    CHECK_EQUAL(result.warnings, 0);
    check_records(result, "a=ACGT b=T ");
}

/* BGZF is members with an extra field, of which the last is empty. */
static void reads_bgzf(void) {
    Bytef extra[] = {'B', 'C', 2, 0, 0, 0};
    gz_header header = {.extra = extra, .extra_len = sizeof extra};
    file.size = 0;
    append_member_with("@a\nAC\n+", &header);
    append_member_with("\nII\n", &header);
    append_member_with("", &header);
    check_records(read_first(file.size), "a=AC ");
}

static void finds_a_member_wherever_the_buffer_ends(void) {
    start_with_member(">a\nAC");
    size_t bare_size = file.size;
    for (size_t end = BUFFER_SIZE - 12; end <= BUFFER_SIZE + 12; end++) {
        test_context("the first member has %zu bytes", end);
        char *comment = test_alloc(end - bare_size, 1);
        memset(comment, 'x', end - bare_size - 1);
        file.size = 0;
        append_member_with(">a\nAC", &(gz_header){.comment = (Bytef *)comment});
        CHECK_EQUAL(file.size, end);
        append_member("GT\n");
        check_records(read_first(file.size), "a=ACGT ");
        free(comment);
    }
}

static void warns_of_stray_bytes(void) {
    start_with_member(">a\nACGT\n");
    append("stray", 5);
    reading result = read_first(file.size);
    CHECK_EQUAL(result.warnings, 1);
    check_records(result, "a=ACGT ");
}

static void refuses_gzip_cut_anywhere(void) {
    start_with_member(">a\nACGTTGCA\n");
    size_t seam = file.size;
    append_member(">b\nGGGG\n");
    for (size_t size = 2; size < file.size; size++) {
        test_context("%zu bytes", size);
        if (size != seam) {
            check_refused(read_first(size), "/in: the gzip data is damaged (it is cut short)");
        }
    }
}

static void refuses_a_wrong_checksum_or_length(void) {
    start_with_member(">a\nACGTTGCA\n");
    for (size_t at = file.size - GZIP_TRAILER_SIZE; at < file.size; at++) {
        test_context("byte %zu", at);
        file.bytes[at] ^= 1;
        check_refused(read_first(file.size), "/in: the gzip data is damaged");
        file.bytes[at] ^= 1;
    }
}

static void blames_damage_on_gzip_and_not_on_the_text(void) {
    char *text = large_record();
    start_with_member(text);
    rng random = {2};
    for (int trial = 0; trial < 10; trial++) {
        uint64_t at = rng_skewed(&random, GZIP_HEADER_SIZE, file.size / 2);
        test_context("byte %zu", (size_t)at);
        file.bytes[at] ^= 0x55;
        check_refused(read_first(file.size), "/in: the gzip data is damaged");
        file.bytes[at] ^= 0x55;
    }
    free(text);
}

static void counts_lines_of_the_decompressed_text(void) {
    start_with_member(">a\nAC\nG7\n");
    check_refused(read_first(file.size), "/in:3: the digit '7'");
    start_with_member("");
    check_refused(read_first(file.size), "/in: the file is empty");
}

static reading read_as_standard_input(void) {
    int ends[2];
    REQUIRE(pipe(ends) == 0);
    REQUIRE(write(ends[1], file.bytes, file.size) == (ssize_t)file.size && close(ends[1]) == 0);
    REQUIRE(dup2(ends[0], STDIN_FILENO) == STDIN_FILENO);
    return read_path("-", false, 1000);
}

static void reads_a_pipe(void) {
    start_with_member(">a\nACGT\n");
    check_records(read_as_standard_input(), "a=ACGT ");
    file.size = 0;
    append(">b\nGG\n", 6);
    check_records(read_as_standard_input(), "b=GG ");
    append("5", 1);
    check_refused(read_as_standard_input(), "stdin:3: the digit '5'");
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(reads_gzip_as_the_plain_file),
        TEST_CASE(reads_every_member),
        TEST_CASE(reads_bgzf),
        TEST_CASE(finds_a_member_wherever_the_buffer_ends),
        TEST_CASE(warns_of_stray_bytes),
        TEST_CASE(refuses_gzip_cut_anywhere),
        TEST_CASE(refuses_a_wrong_checksum_or_length),
        TEST_CASE(blames_damage_on_gzip_and_not_on_the_text),
        TEST_CASE(counts_lines_of_the_decompressed_text),
        TEST_CASE(reads_a_pipe),
    };
    return RUN_CASES(cases);
}
