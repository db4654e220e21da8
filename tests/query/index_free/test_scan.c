/* Each matcher against a comparison at every place, in pieces so small that hits cross seams. */
#include "tests/query/index_free/streams.h"

#include <stdio.h>

enum { MOST_PATTERNS = 12, LONGEST = 300 };

typedef struct {
    const sample *input;
    sfx_scan_options options;
    uint64_t count;
    sfx_string patterns[MOST_PATTERNS];
    char letters[MOST_PATTERNS][LONGEST];
    sfx_hit *expected;
    uint64_t expected_count;
    uint64_t totals[MOST_PATTERNS];
    uint64_t seen;
} trial;

/* The bases that a letter stands for, with A as bit 0 and T as bit 3. */
static uint32_t bases_of(const trial *self, char letter) {
    static const char by_bits[] = "-ACMGRSVTWYHKDBN";
    int upper = sfx_upper_case((uint8_t)letter);
    upper = upper == 'I' ? 'N' : upper;
    const char *found = memchr(by_bits, upper == 'U' ? 'T' : upper, sizeof by_bits - 1);
    uint32_t bases = found == NULL ? 0 : (uint32_t)(found - by_bits);
    return (self->options.flags & SFX_MATCH_DEGENERATE) != 0 || sfx_count_ones(bases) == 1 ? bases
                                                                                           : 0;
}

/* What the text must have at each offset: a set of bases, or else a symbol. */
static void spell(const trial *self, sfx_string pattern, bool reverse, int *wanted) {
    sample unmasked = {.alphabet = self->input->alphabet};
    for (uint64_t i = 0; i < pattern.length; i++) {
        uint32_t bases = bases_of(self, pattern.letters[reverse ? pattern.length - 1 - i : i]);
        if (reverse) {
            bases = (bases & 1) << 3 | (bases & 2) << 1 | (bases & 4) >> 1 | (bases & 8) >> 3;
        }
        wanted[i] = unmasked.alphabet == SFX_ALPHABET_DNA
                        ? (int)bases
                        : oracle_symbol(&unmasked, (uint8_t)pattern.letters[i]);
    }
}

/* UINT64_MAX if there are too many, or a letter is unmatchable. */
static uint64_t mismatches_at(const trial *self, const int *text, const int *wanted,
                              uint64_t length) {
    bool dna = self->input->alphabet == SFX_ALPHABET_DNA;
    uint64_t mismatches = 0;
    for (uint64_t i = 0; i < length; i++) {
        mismatches += dna ? (wanted[i] & text[i]) == 0 : wanted[i] != text[i];
        if (text[i] < 0 || mismatches > self->options.mismatches) {
            return UINT64_MAX;
        }
    }
    return mismatches;
}

/* The record twice over, for hits across its origin. */
static int *symbols_of(const trial *self, const sample_record *record) {
    int *text = test_alloc(2 * record->length + 1, sizeof *text);
    for (uint64_t i = 0; i < 2 * record->length; i++) {
        text[i] = oracle_symbol(self->input, record->letters[i % record->length]);
        if (text[i] >= 0 && self->input->alphabet == SFX_ALPHABET_DNA) {
            text[i] = (int)bases_of(self, (char)text[i]);
        }
    }
    return text;
}

static bool is_circular(const trial *self) {
    return (self->options.flags & SFX_MATCH_CIRCULAR) != 0;
}

static bool ends_record(const trial *self, uint64_t number, uint64_t end) {
    const sample_record *record = &self->input->records[number];
    return end == record->length || (self->input->alphabet == SFX_ALPHABET_PROTEIN &&
                                     end + 1 == record->length && record->letters[end] == '*');
}

static void expect_pattern(trial *self, uint64_t number) {
    sfx_string pattern = self->patterns[number];
    int wanted[2][LONGEST] = {{0}};
    spell(self, pattern, false, wanted[0]);
    spell(self, pattern, true, wanted[1]);
    sfx_strand strand = self->options.strand;
    bool searched[2] = {strand != SFX_STRAND_REVERSE,
                        strand == SFX_STRAND_REVERSE ||
                            (strand == SFX_STRAND_BOTH &&
                             self->input->alphabet == SFX_ALPHABET_DNA &&
                             memcmp(wanted[0], wanted[1], sizeof wanted[0]) != 0)};
    for (uint64_t record = 0; record < self->input->count && pattern.length > 0; record++) {
        uint64_t length = self->input->records[record].length;
        int *text = symbols_of(self, &self->input->records[record]);
        uint64_t last_end = is_circular(self) ? 2 * length : length;
        for (uint64_t key = 0; key / 2 < length && key / 2 + pattern.length <= last_end; key++) {
            uint64_t end = key / 2 + pattern.length;
            uint64_t found = mismatches_at(self, text + key / 2, wanted[key % 2], pattern.length);
            if (searched[key % 2] && found != UINT64_MAX &&
                ((self->options.flags & SFX_MATCH_AT_END) == 0 || ends_record(self, record, end))) {
                self->expected[self->expected_count++] =
                    (sfx_hit){.record = record,
                              .start = key / 2,
                              .end = end,
                              .strand = key % 2 == 0 ? SFX_STRAND_FORWARD : SFX_STRAND_REVERSE,
                              .mismatches = (uint32_t)found,
                              .pattern = number};
                self->totals[number]++;
            }
        }
        free(text);
    }
}

/* Stretches of records, some at their ends, some changed, and some twice. On circles, some cross
 * the origin, and some are too long even to go round twice. */
static void draw_patterns(trial *self, rng *random, uint64_t longest) {
    self->count = rng_skewed(random, 1, MOST_PATTERNS);
    for (uint64_t i = 0; i < self->count; i++) {
        const sample_record *record = &self->input->records[rng_below(random, self->input->count)];
        uint64_t length = rng_one_in(random, 3) ? longest : rng_skewed(random, 1, longest);
        bool crosses = is_circular(self) && !rng_one_in(random, 3);
        length = sfx_min(length, record->length * (crosses ? 3 : 1));
        uint64_t end = crosses                 ? 3 * record->length + rng_between(random, 0, length)
                       : rng_one_in(random, 3) ? record->length
                                               : rng_between(random, length, record->length);
        char *letters = self->letters[i];
        for (uint64_t at = 0; at < length; at++) {
            letters[at] = (char)record->letters[(end - length + at) % record->length];
        }
        while (length > 0 && rng_one_in(random, 3)) {
            letters[rng_below(random, length)] = "ACGTuNRyWI"[rng_below(random, 10)];
        }
        self->patterns[i] =
            i > 0 && rng_one_in(random, 8) ? self->patterns[i - 1] : (sfx_string){letters, length};
    }
}

static int compare_hit(void *context, const sfx_hit *hit, const char *name) {
    trial *self = context;
    if (!CHECK(self->seen < self->expected_count)) {
        return 1;
    }
    const sfx_hit *wanted = &self->expected[self->seen++];
    bool same = hit->pattern == wanted->pattern && hit->record == wanted->record &&
                hit->start == wanted->start && hit->end == wanted->end &&
                hit->strand == wanted->strand && hit->mismatches == wanted->mismatches &&
                hit->total == self->totals[hit->pattern] &&
                strcmp(name, self->input->records[hit->record].name) == 0;
    return same ? 0 : !CHECK(same);
}

static void scan_with(trial *self, sfx_scan_algorithm algorithm, uint32_t threads,
                      sfx_scan_tuning tuning) {
    sfx_stream *stream = stream_of(self->input, threads);
    stream->tuning = tuning;
    self->options.algorithm = algorithm;
    self->seen = 0;
    sfx_status status = sfx_scan_patterns(stream, self->patterns, self->count, &self->options,
                                          compare_hit, self, NULL);
    if (!CHECK_EQUAL(status, SFX_OK) || !CHECK_EQUAL(self->seen, self->expected_count)) {
        fprintf(stderr, "with %s\n", sfx_scan_algorithm_name(algorithm));
    }
    sfx_stream_close(stream);
}

static void expect_all(trial *self) {
    uint64_t letters = 0;
    for (uint64_t i = 0; i < self->input->count; i++) {
        letters += self->input->records[i].length;
    }
    self->expected = test_alloc(2 * letters * self->count + 1, sizeof *self->expected);
    for (uint64_t i = 0; i < self->count; i++) {
        expect_pattern(self, i);
    }
}

static trial trial_of(const sample *input, rng *random) {
    bool dna = input->alphabet == SFX_ALPHABET_DNA;
    return (trial){.input = input,
                   .options = {.size = sizeof(sfx_scan_options),
                               .strand = (sfx_strand)rng_below(random, dna ? 4 : 2) % 3,
                               .flags = rng_one_in(random, 6) ? SFX_MATCH_AT_END : 0}};
}

static void scan_tuned(trial *self, sfx_scan_algorithm algorithm, rng *random) {
    sfx_scan_tuning tuning = {.piece_letters = rng_skewed(random, 1, 1000),
                              .run_hits = rng_between(random, 20, 200),
                              .merge_width = rng_between(random, 2, 9)};
    scan_with(self, algorithm, rng_one_in(random, 4) ? 3 : 1, tuning);
}

static void check_exact(const sample *input, rng *random) {
    trial self = trial_of(input, random);
    draw_patterns(&self, random, rng_one_in(random, 3) ? LONGEST : 24);
    expect_all(&self);
    for (sfx_scan_algorithm algorithm = 0; sfx_scan_algorithm_name(algorithm) != NULL;
         algorithm++) {
        scan_tuned(&self, algorithm, random);
    }
    free(self.expected);
}

static void check_inexact(const sample *input, rng *random) {
    static const uint64_t allowed[] = {1, 2, 3, 5, 70, UINT32_MAX};
    bool dna = input->alphabet == SFX_ALPHABET_DNA;
    for (uint64_t round = 0; round < (dna ? 5 : 1); round++) {
        trial self = trial_of(input, random);
        self.options.flags |= round % 2 == 1 ? SFX_MATCH_DEGENERATE : 0;
        self.options.mismatches = round == 1 ? 0 : allowed[rng_below(random, 6)];
        draw_patterns(&self, random, rng_one_in(random, 2) ? 100 : 24);
        expect_all(&self);
        scan_tuned(&self, round < 2 ? SFX_SCAN_SHIFT_OR : SFX_SCAN_AUTO, random);
        free(self.expected);
    }
}

static void check_circles(const sample *input, rng *random) {
    trial self = trial_of(input, random);
    self.options.flags |= SFX_MATCH_CIRCULAR;
    self.options.mismatches = rng_one_in(random, 3) ? rng_between(random, 1, 3) : 0;
    bool degenerate = input->alphabet == SFX_ALPHABET_DNA && rng_one_in(random, 4);
    self.options.flags |= degenerate ? SFX_MATCH_DEGENERATE : 0;
    bool exact = self.options.mismatches == 0 && !degenerate;
    draw_patterns(&self, random, rng_one_in(random, 3) ? LONGEST : 24);
    expect_all(&self);
    for (sfx_scan_algorithm algorithm = 0;
         algorithm <= (exact ? SFX_SCAN_AHO_CORASICK : SFX_SCAN_SHIFT_OR); algorithm++) {
        scan_tuned(&self, algorithm, random);
    }
    free(self.expected);
}

static void every_matcher_finds_the_hits_on_circles(void) {
    for (uint64_t round = 0; round < seed_factor(); round++) {
        check_samples(check_circles, 60 + round);
        check_samples(check_circles, 400 + round);
    }
}

static void every_matcher_finds_the_exact_hits(void) {
    check_samples(check_exact, 700);
}

static void shift_or_finds_the_inexact_hits(void) {
    check_samples(check_inexact, 400);
}

/* Here the letters outlast those that tell the alphabet, Aho-Corasick has lanes, and Horspool hands
 * over to Knuth-Morris-Pratt. */
static void pieces_of_the_full_size(void) {
    test_path folder = temp_folder();
    const sample_kind kinds[] = {SAMPLE_GAPPED, SAMPLE_PERIODIC, SAMPLE_ALL_EQUAL};
    for (uint64_t i = 0; i < SFX_COUNT_OF(kinds); i++) {
        test_context("%s", sample_kind_name(kinds[i]));
        sample input = one_file(kinds[i], SFX_ALPHABET_DNA, i == 0 ? 300000 : 9000, 1, folder.text);
        trial self = {.input = &input, .options.size = sizeof self.options, .count = 2};
        const sample_record *record = input.records;
        while (record->length < LONGEST) {
            record++;
        }
        self.patterns[0] = (sfx_string){(const char *)record->letters, LONGEST};
        self.patterns[1] = (sfx_string){"ACGA", 4};
        expect_all(&self);
        CHECK(self.expected_count > 20);
        for (sfx_scan_algorithm algorithm = 0; algorithm <= SFX_SCAN_AHO_CORASICK; algorithm++) {
            scan_with(&self, algorithm, 2, (sfx_scan_tuning){0});
        }
        free(self.expected);
        sample_free(&input);
    }
}

/* So little memory is left that the names and places are read back from scratch. */
static void records_are_found_in_scratch(void) {
    enum { RECORDS = 50000 };
    test_path folder = temp_folder();
    sfx_job job = {.scratch_folder = folder.text, .memory_limit = 2 * SFX_MIB};
    sfx_record_list record_list;
    REQUIRE(sfx_record_list_open(&record_list, &job));
    char name[24];
    for (uint64_t i = 0; i < RECORDS; i++) {
        snprintf(name, sizeof name, "record%" PRIu64, i);
        sfx_record_list_begin_record(&record_list, name);
        record_list.position += 10;
    }
    REQUIRE(sfx_record_list_seal(&record_list));
    CHECK(record_list.entries.spilled > 0 && record_list.spellings.spilled > 0);
    rng random = {1};
    for (uint64_t i = 0, position = 0; i < 2000; i++) {
        position = (position + rng_skewed(&random, 0, 5000)) % (UINT64_C(10) * RECORDS);
        snprintf(name, sizeof name, "record%" PRIu64, position / 10);
        REQUIRE(sfx_record_list_seek_position(&record_list, position));
        CHECK_STRING(record_list.name, name);
        CHECK_EQUAL(record_list.start, position / 10 * 10);
    }
    sfx_record_list_close(&record_list);
}

static int count_down(void *left, const sfx_hit *hit, const char *name) {
    (void)hit;
    (void)name;
    return --*(uint64_t *)left == 0;
}

static sfx_status scan_for(sfx_stream *stream, const sfx_scan_options *options, uint64_t *left) {
    const sfx_string patterns[] = {{"AC", 2}, {"GGT", 3}};
    return sfx_scan_patterns(stream, patterns, 2, options, count_down, left, NULL);
}

static sfx_status scan_in_runs(sfx_stream *stream) {
    stream->tuning = (sfx_scan_tuning){.piece_letters = 100, .run_hits = 20, .merge_width = 2};
    sfx_scan_options options = {.size = sizeof options, .flags = SFX_MATCH_CIRCULAR};
    return scan_for(stream, &options, &(uint64_t){UINT64_MAX});
}

static int cancel(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)context;
    return phase != NULL && done <= total;
}

static void failures_refusals_and_cancelling(void) {
    sample input = one_file(SAMPLE_RANDOM, SFX_ALPHABET_DNA, 400, 1, temp_folder().text);
    check_failures(&input, scan_in_runs);
    const sfx_scan_options refused[] = {
        {.size = sizeof *refused, .algorithm = SFX_SCAN_KMP, .mismatches = 1},
        {.size = sizeof *refused, .algorithm = SFX_SCAN_HORSPOOL, .flags = SFX_MATCH_DEGENERATE},
        {.size = sizeof *refused, .algorithm = SFX_SCAN_AHO_CORASICK + 1}};
    uint64_t left = 3;
    for (size_t i = 0; i < SFX_COUNT_OF(refused); i++) {
        sfx_stream *stream = stream_of(&input, 1);
        CHECK_EQUAL(scan_for(stream, &refused[i], &left), SFX_ERROR_ARGUMENT);
        sfx_stream_close(stream);
    }
    for (uint32_t flag = SFX_MATCH_BEST; flag != 0; flag <<= 1) {
        sfx_stream *stream = stream_of(&input, 1);
        sfx_scan_options options = {.size = sizeof options, .flags = flag};
        CHECK_EQUAL(scan_for(stream, &options, &(uint64_t){UINT64_MAX}),
                    flag == SFX_MATCH_CIRCULAR ? SFX_OK : SFX_ERROR_ARGUMENT);
        sfx_stream_close(stream);
    }
    sfx_stream *stream = stream_of(&input, 1);
    CHECK_EQUAL(scan_for(stream, NULL, &left), SFX_CANCELLED);
    CHECK_EQUAL(left, 0);
    sfx_stream_close(stream);
    stream = stream_of(&input, 1);
    CHECK_EQUAL(scan_for(stream, NULL, &left), SFX_OK);
    CHECK_EQUAL(scan_for(stream, NULL, &left), SFX_ERROR_ARGUMENT);
    sfx_stream_close(stream);
    sfx_stream_options options = {.size = sizeof options, .progress = cancel};
    CHECK_EQUAL(sfx_stream_open(input.paths[0], &options, &stream, NULL), SFX_CANCELLED);
    CHECK(stream == NULL);
    sample_free(&input);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(every_matcher_finds_the_exact_hits),
                                      TEST_CASE(shift_or_finds_the_inexact_hits),
                                      TEST_CASE(every_matcher_finds_the_hits_on_circles),
                                      TEST_CASE(pieces_of_the_full_size),
                                      TEST_CASE(records_are_found_in_scratch),
                                      TEST_CASE(failures_refusals_and_cancelling)};
    return RUN_CASES(cases);
}
