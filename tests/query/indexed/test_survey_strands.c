/* Surveys of an index of both strands, of one strand and of both, against their definitions. The
 * brute force sorts the input's windows of each length, and knows nothing of the index's text. */
#include "build/tuning.h"
#include "tests/query/indexed/transcript.h"
#include "tests/support/files.h"

#include <inttypes.h>
#include <stdio.h>

/* The records stand in one string, each after a '>'. */
typedef struct {
    char *letters;
    char *reverse; /* the string's reverse complement */
    uint64_t size;
    uint64_t *record_at;
    uint64_t *start_at; /* in the record */
    uint64_t records;
    uint64_t files; /* record r is in file r * files / records */
    test_path folder;
    sfx_index *index;
} genome;

static bool is_base(char letter) {
    return letter != '\0' && letter != 'N' && letter != '>';
}

static char complement(char letter) {
    static const char bases[] = "ACGT";
    return (char)(is_base(letter) ? bases[3 - (strchr(bases, letter) - bases)] : letter);
}

/* ---- Making a genome ---- */

typedef enum { RANDOM, COPY, INVERSION, PALINDROME, HAIRPIN, TANDEM, GAP, RECORD, PIECES } piece;

/* Adds `length` letters, where at least as many stand already. */
static void add_piece(char *letters, uint64_t at, uint64_t length, piece kind, rng *random) {
    static const char *const units[] = {"A", "AT", "GC", "ACGT", "AAT"};
    const char *unit = units[rng_below(random, SFX_COUNT_OF(units))];
    uint64_t from = rng_between(random, 0, at - length);
    from = kind == PALINDROME ? at - length : from;
    from = kind == HAIRPIN ? at - length - sfx_min(at - length, rng_between(random, 1, 3)) : from;
    for (uint64_t i = 0; i < length; i++) {
        letters[at + i] = (char)(kind == RANDOM   ? "ACGT"[rng_below(random, 4)]
                                 : kind == COPY   ? letters[from + i]
                                 : kind == TANDEM ? unit[i % strlen(unit)]
                                 : kind == GAP    ? 'N'
                                 : kind == RECORD ? '>'
                                                  : complement(letters[from + length - 1 - i]));
    }
}

static char *random_records(uint64_t size, rng *random) {
    char *letters = test_alloc(size + 1, 1);
    letters[0] = '>';
    letters[1] = 'G';
    uint64_t longest = rng_between(random, 4, 40);
    for (uint64_t at = 2, length; at < size; at += length) {
        piece kind = rng_one_in(random, 4) ? RANDOM : (piece)rng_below(random, PIECES);
        length = kind == RECORD ? 1 : rng_between(random, 1, kind == GAP ? 3 : longest);
        length = sfx_min(length, sfx_min(at, size - at));
        add_piece(letters, at, length, kind, random);
    }
    return letters;
}

static uint64_t file_of(const genome *self, uint64_t record) {
    return record * self->files / self->records;
}

static void write_records(const genome *self, uint64_t number, const char *path) {
    FILE *file = fopen(path, "w");
    REQUIRE(file != NULL);
    for (uint64_t at = 0; at < self->size; at++) {
        if (self->letters[at] == '>' && file_of(self, self->record_at[at]) == number) {
            fprintf(file, ">r%" PRIu64 "\n%.*s\n", self->record_at[at],
                    (int)strcspn(self->letters + at + 1, ">"), self->letters + at + 1);
        }
    }
    REQUIRE(fclose(file) == 0);
}

static void build_index(genome *self, uint32_t shards, uint64_t frame_rows) {
    test_path inputs[] = {path_in(self->folder.text, "one"), path_in(self->folder.text, "two")};
    const char *paths[] = {inputs[0].text, inputs[1].text};
    write_records(self, 0, paths[0]);
    write_records(self, 1, paths[1]);
    sfx_build_options options = {.size = sizeof options,
                                 .flags = SFX_BUILD_BOTH_STRANDS,
                                 .threads = 1,
                                 .shards = shards,
                                 .alphabet = SFX_ALPHABET_DNA};
    test_path path = path_in(self->folder.text, "index");
    sfx_error error = {0};
    bool opened = sfx_build_tuned(path.text, paths, self->files, &options,
                                  &(sfx_tuning){.frame_rows = frame_rows}, &error) == SFX_OK &&
                  sfx_index_open(path.text, NULL, &self->index, &error) == SFX_OK;
    CHECK_STRING(error.message, "");
    REQUIRE(opened);
}

/* Takes the letters over. There are two files if the second would end with a base. */
static genome genome_of(char *letters, uint32_t shards, uint64_t frame_rows) {
    uint64_t size = strlen(letters);
    genome self = {.letters = letters,
                   .reverse = test_alloc(size + 1, 1),
                   .size = size,
                   .record_at = test_alloc(size, sizeof(uint64_t)),
                   .start_at = test_alloc(size, sizeof(uint64_t)),
                   .folder = temp_folder()};
    for (uint64_t at = 0, start = 0; at < size; at++) {
        self.reverse[size - 1 - at] = complement(letters[at]);
        self.records += letters[at] == '>';
        self.record_at[at] = self.records - 1;
        self.start_at[at] = start;
        start = letters[at] == '>' ? 0 : start + 1;
    }
    self.files = self.records > 1 && is_base(letters[size - 1]) ? 2 : 1;
    build_index(&self, shards, frame_rows);
    return self;
}

static void genome_free(genome *self) {
    sfx_index_close(self->index);
    remove_path(self->folder.text);
    free(self->letters);
    free(self->reverse);
    free(self->record_at);
    free(self->start_at);
}

/* ---- Brute force ---- */

/* A stretch of bases, read along one strand. */
typedef struct {
    const char *letters;
    uint64_t length;
    uint64_t at; /* its left end in the genome's string */
    bool reverse;
} window;

/* A string's occurrences, by place. */
typedef struct {
    const window *windows;
    uint64_t count;
} string;

/* The strings of a genome, on one strand or on both. */
typedef struct {
    const genome *input;
    bool both;
    window *windows;
    uint64_t window_count;
    string *strings;
    uint64_t count;
} catalogue;

static const char *opposite_letters(const genome *input, const window *seen) {
    return seen->reverse ? input->letters + seen->at
                         : input->reverse + input->size - seen->at - seen->length;
}

static int compare_letters(const window *a, const window *b) {
    int order = memcmp(a->letters, b->letters, sfx_min(a->length, b->length));
    return order != 0 ? order : (a->length > b->length) - (a->length < b->length);
}

static int compare_windows(const void *first, const void *second) {
    const window *a = first;
    const window *b = second;
    int order = compare_letters(a, b);
    return order != 0 ? order : (a->at > b->at) - (a->at < b->at);
}

/* Negative if the window is less than its reverse complement, and 0 for a palindrome. */
static int compare_strands(const genome *input, const window *seen) {
    return memcmp(seen->letters, opposite_letters(input, seen), seen->length);
}

/* As in sfx_locate, a palindrome is on the forward strand only. */
static void add_windows(catalogue *self, uint64_t at, uint64_t length) {
    window forward = {self->input->letters + at, length, at, false};
    self->windows[self->window_count++] = forward;
    if (self->both && compare_strands(self->input, &forward) != 0) {
        self->windows[self->window_count++] =
            (window){opposite_letters(self->input, &forward), length, at, true};
    }
}

/* The strings of `least` to `most` letters, in lexicographic order. */
static catalogue catalogue_of(const genome *input, bool both, uint64_t least, uint64_t most) {
    uint64_t room = 2 * input->size * (most - least + 1);
    catalogue self = {.input = input,
                      .both = both,
                      .windows = test_alloc(room, sizeof(window)),
                      .strings = test_alloc(room, sizeof(string))};
    for (uint64_t at = 0; at < input->size; at++) {
        for (uint64_t length = 1; length <= most && is_base(input->letters[at + length - 1]);
             length++) {
            if (length >= least) {
                add_windows(&self, at, length);
            }
        }
    }
    qsort(self.windows, self.window_count, sizeof(window), compare_windows);
    for (uint64_t i = 0; i < self.window_count; i++) {
        if (i == 0 || compare_letters(&self.windows[i - 1], &self.windows[i]) != 0) {
            self.strings[self.count++].windows = &self.windows[i];
        }
        self.strings[self.count - 1].count++;
    }
    return self;
}

static void catalogue_free(catalogue *self) {
    free(self->windows);
    free(self->strings);
}

/* What is counted: every occurrence, or the first in each record or file. */
typedef enum { EVERY, PER_RECORD, PER_FILE } counting;

/* Counts a string's occurrences, and notes them unless `out` is NULL. The first is on +. */
static uint64_t expect_string(const genome *input, string found, uint64_t number, counting how,
                              transcript *out) {
    uint64_t counted = 0;
    for (uint64_t i = 0, last = UINT64_MAX; i < found.count; i++) {
        const window *seen = &found.windows[i];
        uint64_t record = input->record_at[seen->at];
        uint64_t document = how == EVERY ? i : how == PER_FILE ? file_of(input, record) : record;
        uint64_t start = input->start_at[seen->at];
        sfx_strand strand =
            seen->reverse == found.windows->reverse ? SFX_STRAND_FORWARD : SFX_STRAND_REVERSE;
        if (document != last && out != NULL) {
            note_occurrence(out, &(sfx_occurrence){0, record, start, start + seen->length, number,
                                                   found.count, strand});
        }
        counted += document != last;
        last = document;
    }
    return counted;
}

static transcript expect_longest(const catalogue *all, uint64_t wanted, counting how) {
    string best = {0};
    for (uint64_t i = 0; i < all->count; i++) {
        string next = all->strings[i];
        if ((best.count == 0 || next.windows->length > best.windows->length) &&
            expect_string(all->input, next, 0, how, NULL) >= wanted) {
            best = next;
        }
    }
    transcript expected = new_transcript(0);
    expect_string(all->input, best, 0, how, &expected);
    return expected;
}

/* The left end that a window has once it grows by `base` at its string's end, or else at its start.
 * 0 if the genome has another letter there. */
static uint64_t grow(const genome *input, window seen, bool at_end, char base) {
    bool rightwards = at_end != seen.reverse;
    char letter = input->letters[rightwards ? seen.at + seen.length : seen.at - 1];
    return letter != (seen.reverse ? complement(base) : base) ? 0 : seen.at - !rightwards;
}

/* Whether each occurrence grows into one of its own. A palindrome's may grow along either strand.
 */
static bool keeps_occurrences(const catalogue *all, string found, bool at_end, char base) {
    for (uint64_t i = 0, last = 0; i < found.count; i++) {
        window seen = found.windows[i];
        uint64_t grown = grow(all->input, seen, at_end, base);
        if (grown == 0 && all->both && compare_strands(all->input, &seen) == 0) {
            seen.reverse = true;
            grown = grow(all->input, seen, at_end, base);
        }
        if (grown == 0 || grown == last) {
            return false;
        }
        last = grown;
    }
    return true;
}

static bool is_maximal(const catalogue *all, string found) {
    for (const char *base = "ACGT"; *base != '\0'; base++) {
        if (keeps_occurrences(all, found, true, *base) ||
            keeps_occurrences(all, found, false, *base)) {
            return false;
        }
    }
    return true;
}

static transcript expect_maximal(const catalogue *all, uint64_t min_length) {
    transcript expected = new_transcript(0);
    for (uint64_t i = 0, number = 0; i < all->count; i++) {
        string next = all->strings[i];
        if (next.count >= 2 && next.windows->length >= min_length && !next.windows->reverse &&
            is_maximal(all, next)) {
            expect_string(all->input, next, number++, EVERY, &expected);
        }
    }
    return expected;
}

static void expect_kmers(const genome *input, bool both, transcript *spectrum, transcript *list) {
    catalogue all = catalogue_of(input, both, list->k, list->k);
    uint64_t *kmers = test_alloc(input->size + 1, sizeof *kmers);
    for (uint64_t i = 0; i < all.count; i++) {
        string next = all.strings[i];
        if (!both || compare_strands(input, next.windows) <= 0) {
            kmers[next.count]++;
            note_kmer(list, &(sfx_kmer){0, next.windows->letters, next.count});
        }
    }
    note_spectrum(spectrum, kmers, input->size);
    free(kmers);
    catalogue_free(&all);
}

/* ---- The cases ---- */

static sfx_survey_options options_for(bool both, rng *random) {
    sfx_survey_options options = any_options(random);
    options.flags = both ? SFX_SURVEY_BOTH_STRANDS : 0;
    return options;
}

static void check_longest(const catalogue *all, uint64_t min_count, rng *random) {
    sfx_survey_options options = options_for(all->both, random);
    transcript expected = expect_longest(all, min_count, EVERY);
    transcript actual = new_transcript(0);
    compare(
        sfx_longest_repeat(all->input->index, min_count, &options, note_occurrence, &actual, NULL),
        &actual, &expected);
}

static void check_common(const catalogue *all, sfx_document_kind kind, uint64_t wanted,
                         rng *random) {
    sfx_survey_options options = options_for(all->both, random);
    transcript expected = expect_longest(all, wanted, kind == SFX_BY_FILE ? PER_FILE : PER_RECORD);
    transcript actual = new_transcript(0);
    compare(sfx_longest_common(all->input->index, kind, wanted, &options, note_occurrence, &actual,
                               NULL),
            &actual, &expected);
}

static void check_maximal(const catalogue *all, uint64_t min_length, rng *random) {
    sfx_survey_options options = options_for(all->both, random);
    transcript expected = expect_maximal(all, min_length);
    transcript actual = new_transcript(0);
    compare(sfx_maximal_repeats(all->input->index, min_length, &options, note_occurrence, &actual,
                                NULL),
            &actual, &expected);
}

static void check_kmers(const genome *input, bool both, uint64_t k, rng *random) {
    sfx_survey_options options = options_for(both, random);
    transcript spectrum = new_transcript(k);
    transcript list = new_transcript(k);
    expect_kmers(input, both, &spectrum, &list);
    compare_kmers(input->index, &options, &spectrum, &list);
}

static void check_strands(const genome *input, bool both, rng *random) {
    catalogue all = catalogue_of(input, both, 1, input->size);
    for (uint64_t amount = 1; amount <= 4; amount++) {
        uint64_t any = rng_skewed(random, 5, 40);
        check_longest(&all, amount == 1 ? any : amount, random);
        check_common(&all, SFX_BY_RECORD, amount == 4 ? input->records : amount, random);
        check_maximal(&all, amount == 4 ? any : amount, random);
        check_kmers(input, both, amount, random);
        check_kmers(input, both, any, random);
    }
    check_common(&all, SFX_BY_FILE, 1, random);
    check_common(&all, SFX_BY_FILE, 2, random);
    catalogue_free(&all);
}

static void check_genome(char *letters, uint32_t shards, uint64_t frame_rows, rng *random) {
    test_context("%.200s", letters);
    genome input = genome_of(letters, shards, frame_rows);
    check_strands(&input, true, random);
    check_strands(&input, false, random);
    genome_free(&input);
}

static void seeded_genomes_match_brute_force(void) {
    for (uint64_t seed = 0; seed < (is_sanitized() ? 8 : 20) * seed_factor(); seed++) {
        rng random = {seed};
        uint64_t size = rng_between(&random, 20, 400);
        check_genome(random_records(size, &random), size < 100 ? 1 : (uint32_t)(seed % 5 + 1),
                     UINT64_C(1) << seed % 4, &random);
    }
}

static void palindromes_match_brute_force(void) {
    static const char *const genomes[] = {
        ">AT",
        ">GGATCCGAATTCGGATCC",          /* a record that is one palindrome */
        ">ACGAATTCGT>ACGAATTCGT",       /* twice */
        ">AAGCTTNCCCGGTNACCGGG",        /* a true repeat as long as a lesser palindrome */
        ">CCCCGAATTCA>CCCCGAATTCT",     /* a palindrome at the end of a repeat */
        ">CGAATTCA>TGAATTCG>AGAATTCG",  /* one letter extends it, along either strand */
        ">CGAATTCG>AGAATTCA",           /* one place extends both ways, and the other does not */
        ">ATATATATATANTATATATAT>TATATA" /* palindromes that overlap */
    };
    for (size_t i = 0; i < SFX_COUNT_OF(genomes); i++) {
        check_genome(strdup(genomes[i]), 1, 2, &(rng){i});
    }
}

/* AT and TA are palindromes, and AA is not. All three have counts beyond the spectrum's table. */
static void high_counts_match_brute_force(void) {
    enum { SIZE = 56000, ALTERNATING = 36000 };
    char *letters = test_alloc(SIZE + 1, 1);
    for (uint64_t at = 0; at < SIZE; at++) {
        letters[at] = (char)(at == 0 ? '>' : at < ALTERNATING ? "AT"[at % 2] : 'T');
    }
    genome input = genome_of(letters, 2, 512);
    check_kmers(&input, true, 2, &(rng){1});
    check_kmers(&input, false, 2, &(rng){2});
    genome_free(&input);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(seeded_genomes_match_brute_force),
                                      TEST_CASE(palindromes_match_brute_force),
                                      TEST_CASE(high_counts_match_brute_force)};
    return RUN_CASES(cases);
}
