/* The forms of sequence file that the reader takes, and those that it refuses. */
#include "tests/io/sequence/reading.h"
#include "tests/support/random.h"

#define MARK "\xef\xbb\xbf"

typedef struct {
    const char *file;
    const char *outcome;
} example;

static const example accepted[] = {
    {">a\nACGT\nTTGA\n>b\nC\n", "a=ACGTTTGA b=C "},
    {">a\r\nACGT\r\nTTGA", "a=ACGTTTGA "},
    {">a\rACGT\rTTGA\r>b\rC\r", "a=ACGTTTGA b=C "},
    {">a\nAC\r\nGT\rTT\n\r>b\r\nC", "a=ACGTTT b=C "},
    {MARK ">a\nAC\n" MARK ">b\nGT\n", "a=AC b=GT "},
    {"\n\n>a\nAC \n\nGTA\nC\n\n", "a=ACGTAC "},
    {" >a\n\tAC GT\t\n  >b\n A\n", "a=ACGT b=A "},
    {";one\n>a\n;two > 2\nAC\n ;three\nGT\n;four", "a=ACGT "},
    {">r\nuugauuCCnN-.*azAZ\n", "r=uugauuCCnN-.*azAZ "},
    {"> a x>y\nAC\n", "a=AC "},
    {">a\tb\nAC\n>c>d\nG\n", "a=AC c>d=G "},
    {">caf\xc3\xa9 \xff\xfe\nAC\n", "caf\xc3\xa9=AC "},
    {">e\n>n\nNNNN\n>b\nGATTACA\n>z", "e= n=NNNN b=GATTACA z= "},
    {"@a x\nACGT\n+\nIIII\n@b\nGG\n+b\nII", "a=ACGT b=GG "},
    {"@a\nACGT\n+\n>III\n@b\nGG\n+\n@I\n", "a=ACGT b=GG "},
    {"@a\nACG\nTA\n+\n+;\n@I\n>\n\n@b\nG\n+\n;\n", "a=ACGTA b=G "},
    {"@a\r\nAC\r\n+\r\nII \r\n@b\r\nG\r\n+\r\nI\r\n", "a=AC b=G "},
    {"@e\n\n+\n\n@b\nG\n+\nI\n", "e= b=G "},
    {">a\nAC\n@b\nG\n+\nI\n>c\nT\n", "a=AC b=G c=T "},
};

/* The outcome is the line, and the start of the cause. */
static const example refused[] = {
    {">a\nACGT>b\nAC\n", "2: a header glued"},
    {">a\nACGT" MARK ">b\nAC\n", "2: a header glued"},
    {">a\r\nAC\r\n\r\nAC1GT\r\n", "4: the digit '1'"},
    {">a\rAC\rAC\1GT\r", "3: the control byte 0x01"},
    {">a\nACGTACGT\xc1"
     "CGTACGT\n",
     "2: the non-ASCII byte 0xc1"},
    {">a\nAC;GT\n", "2: ';' in a sequence"},
    {">a\nAC\n+\nII\n", "3: '+' in a sequence"},
    {">a\2b\nAC\n", "1: a control byte"},
    {"@a\nACGT", "2: the FASTQ record is cut short"},
    {"@a\nACGT\n@b\nAC\n+\nII\n", "3: the FASTQ record is cut short"},
    {"@a\nACGT\n+\nIII", "4: the FASTQ record is cut short"},
    {"@a\nACGT\n+\nIIIII\n", "4: the FASTQ record is cut short, or its letters and qualities"},
    {"@a\nAC\n+\nII\nGT\n", "5: a line between FASTQ records"},
    {"ACGTACGT\nACGT\n", "1: sequence without a header"},
    {"BAM\1abc", "1: this looks like BAM"},
    {"\n<!DOCTYPE html>\n", "2: this looks like an HTML page"},
    {"\x1f\x9d\x90", "1: this looks like a .Z file"},
    {"{\\rtf1\\ansi", "1: this looks like rich text"},
    {"1,2,3\n", "1: this is neither FASTA nor FASTQ"},
};

static reading read_string(const char *file, size_t capacity) {
    return read_bytes(file, strlen(file), AS_TEXT, capacity);
}

/* The example after a comment line, such that the first buffer ends `cut` bytes into it. */
static reading read_across_buffers(const char *file, size_t cut) {
    size_t padding = BUFFER_SIZE - cut;
    char *padded = test_alloc(padding + strlen(file) + 1, 1);
    memset(padded, ';', padding - 1);
    padded[padding - 1] = '\n';
    memcpy(padded + padding, file, strlen(file) + 1);
    reading result = read_string(padded, cut % 2 == 0 ? 64 : 256);
    free(padded);
    return result;
}

static void check_refused_at(reading result, const char *outcome, long lines_before) {
    char *cause;
    long line = strtol(outcome, &cause, 10) + lines_before;
    char message[128];
    snprintf(message, sizeof message, "/in:%ld%s", line, cause);
    check_refused(result, message);
}

static void reads_every_form(void) {
    for (size_t i = 0; i < SFX_COUNT_OF(accepted); i++) {
        for (size_t capacity = 1; capacity <= 256; capacity *= 4) {
            test_context("example %zu, %zu letters at a time", i, capacity);
            check_records(read_string(accepted[i].file, capacity), accepted[i].outcome);
        }
    }
}

static void refuses_with_line_and_cause(void) {
    for (size_t i = 0; i < SFX_COUNT_OF(refused); i++) {
        test_context("example %zu", i);
        check_refused_at(read_string(refused[i].file, 256), refused[i].outcome, 0);
    }
}

static void reads_the_same_wherever_the_buffer_ends(void) {
    for (size_t i = 0; i < SFX_COUNT_OF(accepted); i++) {
        for (size_t cut = 0; cut <= strlen(accepted[i].file); cut++) {
            test_context("example %zu, cut at %zu", i, cut);
            check_records(read_across_buffers(accepted[i].file, cut), accepted[i].outcome);
        }
    }
}

static void refuses_the_same_wherever_the_buffer_ends(void) {
    for (size_t i = 0; i < SFX_COUNT_OF(refused); i++) {
        for (size_t cut = 0; cut <= strlen(refused[i].file); cut++) {
            test_context("example %zu, cut at %zu", i, cut);
            check_refused_at(read_across_buffers(refused[i].file, cut), refused[i].outcome, 1);
        }
    }
}

static sfx_reading at_level(int level) {
    return (sfx_reading){.vector_level = (sfx_vector_level)level};
}

/* Letters are copied a word or a vector at a time, so each byte is tried in the middle of one. */
static void tells_every_byte_in_a_sequence(void) {
    for (int trial = 0; trial < 256 * SFX_VECTOR_AVX512; trial++) {
        int byte = trial % 256;
        test_context("byte %d, level %d", byte, 1 + trial / 256);
        char file[] = ">a\nACGTACGTACG?ACGTACGTACGT\n";
        *strchr(file, '?') = (char)byte;
        bool letter = (byte >= 'A' && byte <= 'Z') || (byte >= 'a' && byte <= 'z') ||
                      (byte != 0 && strchr("-.~*", byte) != NULL);
        bool filler = byte != 0 && strchr(" \t\r\n", byte) != NULL;
        reading result = read_bytes(file, sizeof file - 1, at_level(1 + trial / 256), 256);
        CHECK_EQUAL(result.error.status, letter || filler ? SFX_OK : SFX_ERROR_INPUT);
        CHECK(!(letter || filler) || result.size == strlen("a= ") + 23 + letter);
        free(result.records);
    }
}

/* Lines of any width, with any ends. The digit that is put after them shows how they were counted.
 */
static void unwraps_lines_at_every_vector_level(void) {
    enum { LINES = 60, WIDEST = 200 };
    static const char *const ends[] = {"\n", "\r\n", "\r", " \n"};
    for (uint64_t seed = 0; seed < 150; seed++) {
        test_context("seed %d", (int)seed);
        rng random = {seed};
        char file[LINES * (WIDEST + 2) + 8] = ">a\n";
        char records[sizeof file] = "a=";
        char *at = file + 3;
        char *letter = records + 2;
        for (int line = 0; line < LINES; line++) {
            for (uint64_t left = rng_skewed(&random, 1, WIDEST); left > 0; left--) {
                *at++ = *letter++ = "ACGTnz-*."[rng_below(&random, 9)];
            }
            at = stpcpy(at, ends[rng_below(&random, SFX_COUNT_OF(ends))]);
        }
        *letter = ' ';
        sfx_reading how = at_level(1 + (int)(seed % SFX_VECTOR_AVX512));
        how.buffer_size = rng_skewed(&random, SFX_LEAST_READ_BUFFER, sizeof file);
        size_t capacity = SFX_UNWRAP_SLACK + rng_skewed(&random, 0, sizeof file);
        check_records(read_bytes(file, strlen(file), how, capacity), records);
        *at = '7';
        check_refused_at(read_bytes(file, strlen(file), how, capacity), "2: the digit", LINES);
    }
}

static void names_a_tar_archive(void) {
    char header[512] = "genome.fa";
    memcpy(header + 257, "ustar  ", 8);
    check_refused(read_bytes(header, sizeof header, AS_TEXT, 64), "looks like a tar archive");
}

static void reads_a_line_longer_than_the_buffer(void) {
    size_t length = 3 * BUFFER_SIZE + 5;
    char *file = test_alloc(length + 4, 1);
    char *records = test_alloc(length + 4, 1);
    rng random = {1};
    for (size_t i = 0; i < length; i++) {
        records[2 + i] = file[3 + i] = "ACGTn-"[rng_below(&random, 6)];
    }
    file[0] = '>';
    file[1] = records[0] = 'a';
    file[2] = '\n';
    records[1] = '=';
    records[2 + length] = ' ';
    check_records(read_string(file, 1000), records);
    check_records(read_string(file, 4 * BUFFER_SIZE), records);
    free(file);
    free(records);
}

static reading read_header_of(size_t length, size_t name_length) {
    char *file = test_alloc(length + 4, 1);
    memset(file, 'x', length + 3);
    file[0] = '>';
    file[1 + name_length] = ' ';
    file[1 + length] = '\n';
    reading result = read_string(file, 64);
    free(file);
    return result;
}

static void limits_a_header_to_one_mebibyte(void) {
    check_records(read_header_of(SFX_MAX_HEADER, 2), "xx=x ");
    reading result = read_header_of(SFX_MAX_HEADER, SFX_MAX_HEADER);
    CHECK_EQUAL(result.size, SFX_MAX_HEADER + strlen("=x "));
    free(result.records);
    check_refused(read_header_of(SFX_MAX_HEADER + 1, 2), "limit of 1 MiB");
    check_refused(read_header_of(SFX_MAX_HEADER + 1, SFX_MAX_HEADER + 1), "limit of 1 MiB");
}

/* A record named a, of 400 bases, that is cut short after 200. One list has these two blocks. */
static reading read_cut_two_bit(bool masked, const uint32_t blocks[4], size_t capacity) {
    static const char start[] = "\x43\x27\x41\x1a\0\0\0\0\1\0\0\0\0\0\0\0\1a\x16\0\0\0";
    uint32_t record[8] = {400};
    record[1 + masked] = 2;
    memcpy(&record[2 + masked], blocks, 4 * sizeof *blocks);
    uint8_t file[sizeof start - 1 + sizeof record + 200 / 4] = {0};
    memcpy(file, start, sizeof start - 1);
    memcpy(file + sizeof start - 1, record, sizeof record);
    return read_bytes(file, sizeof file, AS_TEXT, capacity);
}

static void names_the_first_damage_in_two_bit_at_any_capacity(void) {
    static const struct {
        uint32_t blocks[4]; /* two starts, and two sizes */
        const char *problem;
    } files[] = {{{0, 10, 10, 390}, "it is cut short"},
                 {{0, 9, 10, 5}, "a block is out of place"},
                 {{0, 10, 10, 391}, "a block is out of place"},
                 {{300, 20, 10, 5}, "a block is out of place"}};
    for (size_t i = 0; i < SFX_COUNT_OF(files); i++) {
        for (size_t capacity = 1; capacity <= 512; capacity *= 8) {
            check_refused(read_cut_two_bit(false, files[i].blocks, capacity), files[i].problem);
            check_refused(read_cut_two_bit(true, files[i].blocks, capacity), files[i].problem);
        }
    }
}

static void refuses_what_holds_nothing(void) {
    check_refused(read_string("", 64), "/in: the file is empty");
    check_refused(read_string(MARK "\n \n", 64), "/in: the file is empty");
    check_refused(read_bytes("", 0, AS_RAW, 64), "/in: the file is empty");
    test_path folder = temp_folder();
    check_refused(read_path(folder.text, AS_TEXT, 64), "is a folder");
    reading missing = read_path(path_in(folder.text, "absent").text, AS_TEXT, 64);
    CHECK_EQUAL(missing.error.status, SFX_ERROR_SYSTEM);
    CHECK_CONTAINS(missing.error.message, "/absent: cannot open");
    free(missing.records);
}

static void reads_a_raw_file_as_it_is(void) {
    size_t size = 2 * BUFFER_SIZE + 3;
    uint8_t *bytes = test_alloc(size, 1);
    rng_fill(&(rng){2}, bytes, size);
    bytes[0] = 0x1f; /* as gzip starts */
    bytes[1] = 0x8b;
    reading result = read_bytes(bytes, size, AS_RAW, 1000);
    REQUIRE(result.size == size + strlen("in= "));
    CHECK(memcmp(result.records, "in=", 3) == 0 && memcmp(result.records + 3, bytes, size) == 0);
    free(result.records);
    free(bytes);
}

static void names_a_file_by_its_last_component(void) {
    sfx_path name;
    sfx_name_of_file("some/folder/a b\tc\n.fa", &name);
    CHECK_STRING(name.text, "a b_c_.fa");
    sfx_name_of_file("-", &name);
    CHECK_STRING(name.text, "stdin");
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(reads_every_form),
        TEST_CASE(refuses_with_line_and_cause),
        TEST_CASE(reads_the_same_wherever_the_buffer_ends),
        TEST_CASE(refuses_the_same_wherever_the_buffer_ends),
        TEST_CASE(tells_every_byte_in_a_sequence),
        TEST_CASE(unwraps_lines_at_every_vector_level),
        TEST_CASE(names_a_tar_archive),
        TEST_CASE(reads_a_line_longer_than_the_buffer),
        TEST_CASE(limits_a_header_to_one_mebibyte),
        TEST_CASE(names_the_first_damage_in_two_bit_at_any_capacity),
        TEST_CASE(refuses_what_holds_nothing),
        TEST_CASE(reads_a_raw_file_as_it_is),
        TEST_CASE(names_a_file_by_its_last_component),
    };
    return RUN_CASES(cases);
}
