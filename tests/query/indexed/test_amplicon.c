/* PCR products against a comparison of both primers at every start and every size. */
#include "io/sequence/alphabet.h"
#include "suffice/amplicon.h"
#include "tests/query/indexed/fixture.h"

enum { PAIRS = 3, LONGEST = 40, NO_SITE = -1 };

typedef struct {
    const sample *input;
    sfx_amplicon_options options;
    sfx_string primers[2 * PAIRS];
    char letters[2 * PAIRS][LONGEST];
    sfx_product *expected;
    uint64_t count;
    uint64_t seen;
} trial;

/* What the trials have covered, over a whole case. */
static struct {
    uint64_t reverse, mismatched, overlapping, over_a_gap, across_the_origin, past_a_lap;
} covered;

/* A letter's place here has a bit for each of its bases, with A as bit 0 and T as bit 3. */
static const char by_bits[] = "-ACMGRSVTWYHKDBN";

static uint32_t bases_of(int letter) {
    int upper = sfx_upper_case((uint8_t)letter);
    upper = upper == 'I' ? 'N' : (upper == 'U' ? 'T' : upper);
    const char *found = memchr(by_bits, upper, sizeof by_bits - 1);
    return found == NULL ? 0 : (uint32_t)(found - by_bits);
}

static uint32_t complement_of(uint32_t bases) {
    return (bases & 1) << 3 | (bases & 2) << 1 | (bases & 4) >> 1 | (bases & 8) >> 3;
}

static bool is_circular(const trial *self) {
    return (self->options.flags & SFX_AMPLICON_CIRCULAR) != 0;
}

static int mismatches_at(const trial *self, const sample_record *record, sfx_string primer,
                         uint64_t start, bool turned) {
    uint64_t exact = self->options.exact_end != 0 ? self->options.exact_end : 3;
    exact = (self->options.flags & SFX_AMPLICON_NO_EXACT_END) != 0 ? 0 : exact;
    if (primer.length == 0 || start + primer.length > record->length * (1 + is_circular(self))) {
        return NO_SITE;
    }
    uint64_t mismatches = 0;
    for (uint64_t i = 0; i < primer.length; i++) {
        uint64_t at = start + (turned ? primer.length - 1 - i : i);
        int symbol = oracle_symbol(self->input, record->letters[at % record->length]);
        uint32_t base = turned ? complement_of(bases_of(symbol)) : bases_of(symbol);
        bool differs = (bases_of(primer.letters[i]) & base) == 0;
        mismatches += differs;
        if (symbol < 0 || mismatches > self->options.mismatches ||
            (differs && primer.length - i <= exact)) {
            return NO_SITE;
        }
    }
    return (int)mismatches;
}

static void note_coverage(const trial *self, const sfx_product *product) {
    const sample_record *record = &self->input->records[product->record];
    const sfx_string *primers = self->primers + 2 * product->pair;
    uint64_t size = product->end - product->start;
    covered.reverse += product->strand == SFX_STRAND_REVERSE;
    covered.mismatched += product->mismatches > 0;
    covered.overlapping += size < primers[0].length + primers[1].length;
    covered.over_a_gap +=
        oracle_symbol(self->input, record->letters[(product->start + size / 2) % record->length]) <
        0;
    covered.across_the_origin += product->end > record->length;
    covered.past_a_lap += size > record->length;
}

static void expect_product(trial *self, sfx_product product) {
    if ((self->count & (self->count - 1)) == 0) {
        self->expected = realloc(self->expected, (2 * self->count + 1) * sizeof product);
        REQUIRE(self->expected != NULL);
    }
    self->expected[self->count++] = product;
    note_coverage(self, &product);
}

static void expect_in_record(trial *self, uint64_t pair, uint64_t number) {
    const sample_record *record = &self->input->records[number];
    const sfx_string *primers = self->primers + 2 * pair;
    uint64_t length = record->length;
    int(*sites)[2][2] = test_alloc(length + 1, sizeof *sites); /* by start, primer and strand */
    for (uint64_t i = 0; i < 4 * length; i++) {
        sites[i / 4][i / 2 % 2][i % 2] =
            mismatches_at(self, record, primers[i / 2 % 2], i / 4, i % 2);
    }
    uint64_t longer = sfx_max(primers[0].length, primers[1].length);
    uint64_t max_size = self->options.max_size != 0 ? self->options.max_size : 4000;
    for (uint64_t start = 0; start < length; start++) {
        bool starts = sites[start][0][0] != NO_SITE || sites[start][1][0] != NO_SITE;
        uint64_t last_end =
            sfx_min(start + max_size, is_circular(self) ? start + longer + length - 1 : length);
        for (uint64_t key = 2 * (start + sfx_max(longer, self->options.min_size));
             starts && key / 2 <= last_end; key++) {
            int left = sites[start][key % 2][0];
            int right = sites[(key / 2 - primers[1 - key % 2].length) % length][1 - key % 2][1];
            if (left != NO_SITE && right != NO_SITE) {
                expect_product(self,
                               (sfx_product){sizeof(sfx_product), pair, number, start, key / 2,
                                             key % 2 == 0 ? SFX_STRAND_FORWARD : SFX_STRAND_REVERSE,
                                             (uint32_t)(left + right)});
            }
        }
    }
    free(sites);
}

/* Copies a stretch of a record, which may go round it. Some are then changed, or made their own
 * reverse complement. */
static void draw_primer(trial *self, rng *random, uint64_t number, const sample_record *record,
                        uint64_t start, uint64_t length, bool turned) {
    char *letters = self->letters[number];
    for (uint64_t i = 0; i < length; i++) {
        uint32_t bases =
            bases_of(record->letters[(start + (turned ? length - 1 - i : i)) % record->length]);
        letters[i] = by_bits[turned ? complement_of(bases) : bases];
    }
    while (rng_one_in(random, 3)) {
        letters[rng_below(random, length)] = "ACGTuNRyWI"[rng_below(random, 10)];
    }
    for (uint64_t i = rng_one_in(random, 8) ? 0 : length; i < length / 2; i++) {
        letters[length - 1 - i] = by_bits[complement_of(bases_of(letters[i]))];
    }
    self->primers[number] = (sfx_string){letters, length};
}

/* The two primers lie anywhere, or overlap, or lie at the record's ends, or are the same. */
static void draw_pair(trial *self, rng *random, uint64_t pair) {
    const sample_record *record = &self->input->records[rng_below(random, self->input->count)];
    if (record->length == 0) {
        return;
    }
    uint64_t lengths[2] = {rng_skewed(random, 2, LONGEST), rng_skewed(random, 2, LONGEST)};
    uint64_t laps = LONGEST * record->length; /* keeps the starts above 0 */
    uint64_t left = rng_one_in(random, 4) ? 0 : rng_below(random, record->length);
    uint64_t rights[] = {left + rng_below(random, record->length), laps - lengths[1],
                         laps + left + rng_below(random, lengths[0] + lengths[1]) - lengths[1]};
    uint64_t swapped = rng_below(random, 2);
    draw_primer(self, random, 2 * pair + swapped, record, left, lengths[0], false);
    draw_primer(self, random, 2 * pair + !swapped, record, rights[rng_below(random, 3)], lengths[1],
                true);
    if (rng_one_in(random, 10)) {
        self->primers[2 * pair + 1] = self->primers[2 * pair];
    }
}

/* With the least memory, every site goes to scratch. */
static sfx_amplicon_options draw_options(rng *random) {
    sfx_amplicon_options options = {.size = sizeof options,
                                    .flags = rng_below(random, 4),
                                    .mismatches = rng_skewed(random, 0, 3),
                                    .exact_end = rng_skewed(random, 0, 12)};
    options.min_size = rng_one_in(random, 3) ? rng_skewed(random, 1, 100) : 0;
    options.max_size = rng_one_in(random, 3) ? 0 : options.min_size + rng_between(random, 1, 150);
    options.memory = rng_one_in(random, 3) ? rng_between(random, 400, 20000) : 0;
    return options;
}

static int compare_product(void *context, const sfx_product *product) {
    trial *self = context;
    bool same = self->seen < self->count &&
                memcmp(product, &self->expected[self->seen++], sizeof *product) == 0;
    return same ? 0 : !CHECK(same);
}

static void check_products(trial *self, const sfx_index *index) {
    self->seen = 0;
    CHECK_EQUAL(
        sfx_amplify(index, self->primers, PAIRS, &self->options, compare_product, self, NULL),
        SFX_OK);
    CHECK_EQUAL(self->seen, self->count);
}

static sfx_index *index_both_strands(const fixture *plain) {
    test_path path = path_in(plain->folder.text, "both");
    sfx_build_options options = {.size = sizeof options,
                                 .flags = SFX_BUILD_BOTH_STRANDS |
                                          (plain->input.skip_masked ? SFX_BUILD_SKIP_MASKED : 0),
                                 .threads = 1,
                                 .alphabet = SFX_ALPHABET_DNA};
    sfx_index *index;
    REQUIRE(sfx_build(path.text, plain->input.paths, plain->input.path_count, &options, NULL) ==
            SFX_OK);
    REQUIRE(sfx_index_open(path.text, NULL, &index, NULL) == SFX_OK);
    return index;
}

static void check_index(const fixture *plain, rng *random) {
    sfx_index *both = index_both_strands(plain);
    for (uint64_t round = 0; round < (is_sanitized() ? 4 : 12); round++) {
        trial self = {.input = &plain->input, .options = draw_options(random)};
        for (uint64_t pair = 0; pair < PAIRS; pair++) {
            draw_pair(&self, random, pair);
            for (uint64_t record = 0; record < self.input->count; record++) {
                expect_in_record(&self, pair, record);
            }
        }
        check_products(&self, plain->index);
        check_products(&self, both);
        free(self.expected);
    }
    sfx_index_close(both);
}

static void finds_every_product(void) {
    for (uint64_t seed = 0; seed < seed_factor() * 2 * SAMPLE_KINDS; seed++) {
        check_one_index(check_index, seed, (sample_kind)(seed / 2 % SAMPLE_KINDS), SFX_ALPHABET_DNA,
                        seed % 2 == 0 ? 60 : 400, (uint32_t)(seed % 7 + 1),
                        UINT64_C(1) << seed % 9);
    }
    CHECK(covered.reverse > 0 && covered.mismatched > 0 && covered.overlapping > 0);
    CHECK(covered.over_a_gap > 0 && covered.across_the_origin > 0 && covered.past_a_lap > 0);
}

static int count_down(void *left, const sfx_product *product) {
    (void)product;
    return --*(uint64_t *)left == 0;
}

static sfx_status amplify_run(const fixture *self, sfx_amplicon_options options, uint64_t *left) {
    static const sfx_string primers[] = {{"AAAAAAAA", 8}, {"TTTTTTTT", 8}};
    options.size = sizeof options;
    return sfx_amplify(self->index, primers, 1, &options, count_down, left, NULL);
}

static fixture run_of_one_letter(sfx_alphabet alphabet, uint64_t length) {
    sample input = {.alphabet = alphabet};
    memset(sample_extend(&input, length), 'A', length);
    return fixture_of(input, 1, (sfx_tuning){0});
}

/* Trying every two sites would take 10^10 steps. */
static void sweeps_sites_that_outgrow_memory(void) {
    enum { LENGTH = 100000 };
    fixture self = run_of_one_letter(SFX_ALPHABET_DNA, LENGTH);
    sfx_amplicon_options options = {.min_size = 3000, .max_size = 3001, .memory = SFX_MIB};
    uint64_t left = UINT64_MAX;
    CHECK_EQUAL(amplify_run(&self, options, &left), SFX_OK);
    CHECK_EQUAL(UINT64_MAX - left, (LENGTH - 2999) + (LENGTH - 3000));
    options.flags = SFX_AMPLICON_CIRCULAR;
    left = UINT64_MAX;
    CHECK_EQUAL(amplify_run(&self, options, &left), SFX_OK);
    CHECK_EQUAL(UINT64_MAX - left, 2 * LENGTH);
    test_path missing = path_in(self.folder.text, "missing");
    options.scratch = missing.text;
    CHECK_EQUAL(amplify_run(&self, options, &left), SFX_ERROR_SYSTEM);
    fixture_free(&self);
}

static int cancel(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)context;
    return phase != NULL && done <= total;
}

static void refusals_and_cancelling(void) {
    fixture self = run_of_one_letter(SFX_ALPHABET_DNA, 50);
    uint64_t left = 3;
    CHECK_EQUAL(amplify_run(&self, (sfx_amplicon_options){.flags = 1 << 20}, &left),
                SFX_ERROR_ARGUMENT);
    CHECK_EQUAL(amplify_run(&self, (sfx_amplicon_options){.min_size = 4001}, &left),
                SFX_ERROR_ARGUMENT);
    CHECK_EQUAL(amplify_run(&self, (sfx_amplicon_options){.progress = cancel}, &left),
                SFX_CANCELLED);
    CHECK_EQUAL(left, 3);
    CHECK_EQUAL(amplify_run(&self, (sfx_amplicon_options){0}, &left), SFX_CANCELLED);
    CHECK_EQUAL(left, 0);
    fixture_free(&self);
    self = run_of_one_letter(SFX_ALPHABET_PROTEIN, 50);
    CHECK_EQUAL(amplify_run(&self, (sfx_amplicon_options){0}, &left), SFX_ERROR_ARGUMENT);
    fixture_free(&self);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(finds_every_product),
                                      TEST_CASE(sweeps_sites_that_outgrow_memory),
                                      TEST_CASE(refusals_and_cancelling)};
    return RUN_CASES(cases);
}
