/* Reads any bytes as a file of patterns, and as a typed one. Saved again with the line ends of
 * Windows, a file that was read must give the same patterns. */
#include "io/base/digest.h"
#include "io/sequence/decoder.h"
#include "suffice/patterns.h"
#include "tests/fuzz/reading.h"
#include "tests/support/files.h"
#include "tests/support/runner.h"

#include <stdlib.h>

typedef struct {
    sfx_status status;
    uint64_t patterns; /* a digest of their names, lines and letters */
} outcome;

static void read_message(void *context, sfx_log_level level, const char *message) {
    (void)context;
    (void)level;
    REQUIRE(strlen(message) > 0);
}

static outcome read_all(const char *typed, const char *path, const sfx_patterns_options *options) {
    sfx_job job = {0};
    sfx_digest digest;
    REQUIRE(sfx_digest_open(&digest, &job));
    sfx_patterns *source;
    sfx_status status = sfx_patterns_open(&typed, typed != NULL, path, options, &source, NULL);
    sfx_sequence next = {.size = sizeof next};
    while (status == SFX_OK && (status = sfx_patterns_next(source, &next, NULL)) == SFX_OK &&
           next.name != NULL) {
        REQUIRE(next.letters[next.length] == '\0');
        sfx_digest_add(&digest, &next.line, sizeof next.line);
        sfx_digest_add(&digest, next.name, strlen(next.name) + 1);
        sfx_digest_add(&digest, next.letters, next.length + 1);
    }
    sfx_patterns_close(source);
    REQUIRE(status == SFX_OK || status == SFX_ERROR_INPUT);
    outcome result = {status, sfx_digest_value(&digest)};
    sfx_digest_close(&digest);
    return result;
}

static outcome read_file_of(const uint8_t *bytes, size_t size,
                            const sfx_patterns_options *options) {
    static test_path path;
    if (path.text[0] == '\0') {
        path = path_in(temp_folder().text, "in");
    }
    write_file(path.text, bytes, size);
    return read_all(NULL, path.text, options);
}

/* Empty if the bytes are not text with the line ends of Unix. */
static blob as_on_windows(const uint8_t *bytes, size_t size) {
    blob file = {0};
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] == '\r' || bytes[i] == 0 || bytes[i] == 0x1a || bytes[i] >= 0xfe) {
            file.size = 0;
            break;
        }
        blob_append(&file, "\r", bytes[i] == '\n');
        blob_append(&file, bytes + i, 1);
    }
    return file;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const columns[8] = {"1,2", "0,2,3", "name,seq"};
    if (size < CHOICE_SIZE || sfx_codec_of(data + CHOICE_SIZE, size - CHOICE_SIZE) != NULL) {
        return 0;
    }
    rng random = {sfx_load64(data)};
    sfx_patterns_options options = {.size = sizeof options, .log = read_message};
    options.flags = rng_below(&random, 2);
    options.alphabet = (sfx_alphabet)rng_below(&random, SFX_ALPHABET_RAW + 1);
    options.format = (sfx_pattern_format)(rng_one_in(&random, 3) ? rng_below(&random, 4) : 0);
    options.columns = options.format == SFX_PATTERNS_TABLE ? columns[rng_below(&random, 8)] : NULL;
    bool in_pairs = options.alphabet <= SFX_ALPHABET_DNA && rng_one_in(&random, 2);
    options.flags |= in_pairs ? SFX_PATTERNS_PAIRS : 0;
    data += CHOICE_SIZE;
    size -= CHOICE_SIZE;

    outcome plain = read_file_of(data, size, &options);
    blob other = as_on_windows(data, size);
    if (other.size > 0 && other.size < SFX_KIB && plain.status == SFX_OK) {
        outcome again = read_file_of(other.bytes, other.size, &options);
        REQUIRE(again.status == SFX_OK && again.patterns == plain.patterns);
    }
    free(other.bytes);

    char *typed = memcpy(test_alloc(size + 1, 1), data, size);
    options.flags &= ~(uint64_t)SFX_PATTERNS_PAIRS;
    read_all(typed, NULL, &options);
    free(typed);
    return 0;
}

void write_seeds(const char *folder) {
    static const char *const starts[] = {"name,seq\n", "Primers\n\nName\tForward\tReverse\n",
                                         ">p\n",       "\xef\xbb\xbfsep=;\n",
                                         "ACGT\n",     "# mine\n"};
    static const char *const parts[] = {"\n",
                                        "\n",
                                        ",",
                                        "\t",
                                        ";",
                                        " ",
                                        "M13 F",
                                        "\nfwd,GATTACAGGCATC\n",
                                        "GATTACAGGCATC",
                                        "\"a \"\"b\"\",\nc\"",
                                        "5'-GAT TAC AGG-3'",
                                        "3\xe2\x80\xb2-g*a^ttic",
                                        "MKVLL*",
                                        "/5Phos/",
                                        "55.1",
                                        "\n--\n"};
    for (uint64_t number = 0; number < 300; number++) {
        rng random = {number};
        blob file = joined_at_random(&random, starts[rng_below(&random, SFX_COUNT_OF(starts))],
                                     parts, SFX_COUNT_OF(parts));
        write_seed(folder, number, &file);
        free(file.bytes);
    }
}
