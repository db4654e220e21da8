/* Searches with mismatches, edits, PAMs and circular records, against their definitions, on plain
 * indexes and on those of both strands. */
#include "query/indexed/search/request.h"
#include "tests/query/indexed/site_oracle.h"

enum { BATCH = 3, MOST_PAM = 4, LONGEST = MOST_SITE_LETTERS - 2 * MOST_PAM, KINDS_OF_INDEX = 2 };

typedef struct {
    fixture genome;
    sfx_index *indexes[KINDS_OF_INDEX]; /* the second has both strands, or is NULL */
    rng random;
    uint64_t longest; /* pattern */
} bench;

/* Some patterns, their options, and what they must give. */
typedef struct {
    sfx_match_options options;
    char pams[2][MOST_PAM + 1];
    char letters[BATCH][2 * LONGEST];
    sfx_string patterns[BATCH];
    site sites[BATCH];
    site_rows expected[BATCH];
    uint64_t seen[BATCH];
    strand *strands; /* two for each record, read when a CIGAR needs them */
} question;

/* ---- Drawing questions ---- */

/* Letters of a random strand, often at its ends or across its origin. */
static void draw_letters(bench *self, char *letters, uint64_t count) {
    const sample *input = &self->genome.input;
    rng *random = &self->random;
    const sample_record *record = &input->records[rng_below(random, input->count)];
    uint64_t length = sfx_max(record->length, 1);
    uint64_t start = rng_one_in(random, 3) ? length * count - rng_between(random, 0, count)
                                           : rng_below(random, length);
    bool reverse = input->alphabet == SFX_ALPHABET_DNA && rng_one_in(random, 2);
    for (uint64_t i = 0; i < count; i++) {
        int symbol = record->length == 0
                         ? UNMATCHABLE
                         : oracle_symbol(input, record->letters[(start + i) % length]);
        symbol = symbol == UNMATCHABLE ? 'A' : symbol;
        letters[reverse ? count - 1 - i : i] = (char)(reverse ? partner_of(symbol) : symbol);
    }
}

static uint64_t mutate(rng *random, char *letters, uint64_t length, uint64_t changes, bool indels) {
    static const char others[] = "ACGTACGTacguNNnRYKMBSWXZJ";
    for (; changes > 0 && length > 0; changes--) {
        uint64_t at = rng_below(random, length);
        uint64_t kind = indels ? rng_below(random, 3) : 0;
        if (kind == 1) {
            memmove(letters + at, letters + at + 1, --length - at);
            continue;
        }
        if (kind == 2 && length < LONGEST) {
            memmove(letters + at + 1, letters + at, length++ - at);
        }
        letters[at] = others[rng_below(random, sizeof others - 1)];
    }
    return length;
}

/* Takes it from the letters beside the first pattern, and widens some to codes. */
static const char *draw_pam(bench *self, char *pam, const char *beside, uint64_t count) {
    sfx_alphabet alphabet = self->genome.input.alphabet;
    const char *codes = alphabet == SFX_ALPHABET_DNA ? "NNnRYV" : "XXxBJ";
    for (uint64_t i = 0; i < count; i++) {
        bool widens = alphabet <= SFX_ALPHABET_PROTEIN && rng_one_in(&self->random, 2);
        pam[i] = (char)(widens ? codes[rng_below(&self->random, strlen(codes))] : beside[i]);
        pam[i] = (char)(pam[i] == '\0' ? 'A' : pam[i]);
    }
    pam[count] = '\0';
    return count == 0 ? NULL : pam;
}

static void draw_options(bench *self, sfx_match_options *options) {
    rng *random = &self->random;
    sfx_alphabet alphabet = self->genome.input.alphabet;
    *options = (sfx_match_options){.size = sizeof *options};
    uint64_t errors = rng_one_in(random, 8) ? rng_skewed(random, 0, 80) : rng_below(random, 5);
    *(rng_one_in(random, 3) ? &options->mismatches : &options->edits) = errors;
    if (rng_one_in(random, 3)) {
        options->strand = (sfx_strand)rng_between(random, 1, alphabet == SFX_ALPHABET_DNA ? 2 : 1);
    }
    options->flags |=
        alphabet <= SFX_ALPHABET_PROTEIN && rng_one_in(random, 3) ? SFX_MATCH_DEGENERATE : 0;
    options->flags |= rng_one_in(random, 8) ? SFX_MATCH_AT_END : 0;
    options->flags |= rng_one_in(random, 5) ? SFX_MATCH_BEST : 0;
    options->flags |= rng_one_in(random, 2) ? SFX_MATCH_CIRCULAR : 0;
    options->flags |= rng_one_in(random, 2) ? SFX_MATCH_CIGAR : 0;
    options->max_hits = rng_one_in(random, 5) ? rng_skewed(random, 1, 40) : 0;
    options->memory = rng_one_in(random, 4) ? rng_skewed(random, 64, 4000) : 0;
}

static void draw_patterns(bench *self, question *asked) {
    rng *random = &self->random;
    sfx_match_options *options = &asked->options;
    bool is_inexact = options->flags + options->mismatches + options->edits > 0;
    uint64_t before = is_inexact && rng_one_in(random, 4) ? rng_between(random, 1, MOST_PAM) : 0;
    uint64_t after = is_inexact && rng_one_in(random, 3) ? rng_between(random, 1, MOST_PAM) : 0;
    for (uint64_t i = 0; i < BATCH; i++) {
        uint64_t length = rng_between(random, 1, rng_one_in(random, 4) ? 6 : self->longest);
        char *letters = asked->letters[i] + before;
        draw_letters(self, asked->letters[i], before + length + after);
        if (i == 0) {
            options->pam_before = draw_pam(self, asked->pams[0], asked->letters[i], before);
            options->pam = draw_pam(self, asked->pams[1], letters + length, after);
        }
        bool mirrors = self->genome.input.alphabet == SFX_ALPHABET_DNA && rng_one_in(random, 6);
        for (uint64_t at = 0; mirrors && at < length / 2; at++) {
            letters[length - 1 - at] = (char)partner_of(letters[at]);
        }
        uint64_t changes = rng_between(random, 0, options->mismatches + options->edits + 1);
        length = mutate(random, letters, length, mirrors ? 0 : changes, options->edits > 0);
        asked->patterns[i] = (sfx_string){letters, length};
    }
}

/* ---- Checking answers ---- */

static int check_hit(void *context, const sfx_hit *hit) {
    question *asked = context;
    const site_rows *expected = &asked->expected[hit->pattern];
    if (!CHECK(asked->seen[hit->pattern] < expected->count)) {
        return 1;
    }
    const site_row *row = &expected->rows[asked->seen[hit->pattern]++];
    const uint64_t got[] = {hit->record, hit->start,      hit->strand == SFX_STRAND_REVERSE,
                            hit->end,    hit->mismatches, hit->total};
    const uint64_t wanted[] = {row->record, row->start,    row->reverse,
                               row->end,    row->distance, expected->total};
    if (!CHECK_ARRAY(got, wanted, SFX_COUNT_OF(got)) ||
        !CHECK_EQUAL(hit->cigar != NULL, (asked->options.flags & SFX_MATCH_CIGAR) != 0)) {
        return 1;
    }
    const site *sought = &asked->sites[hit->pattern];
    strand *read = &asked->strands[2 * row->record + row->reverse];
    if (hit->cigar != NULL && read->symbols == NULL) {
        *read = strand_of(sought, row->record, row->reverse != 0);
    }
    return hit->cigar != NULL && !CHECK(cigar_applies(sought, read, row, hit->cigar));
}

static void check_all_were_seen(question *asked, uint64_t patterns) {
    for (uint64_t i = 0; i < patterns; i++) {
        CHECK_EQUAL(asked->seen[i], asked->expected[i].count);
        asked->seen[i] = 0;
    }
}

static int add_document(void *hashes, const sfx_document_hit *hit) {
    uint64_t *hash = (uint64_t *)hashes + hit->pattern;
    *hash = sfx_mix(*hash + hit->document + 1);
    return 0;
}

static void check_documents(const sfx_index *index, const question *asked) {
    uint64_t got[BATCH] = {0};
    uint64_t wanted[BATCH] = {0};
    for (uint64_t i = 0; i < BATCH; i++) {
        const site_row *rows = asked->expected[i].rows;
        for (uint64_t at = 0; at < asked->expected[i].count; at++) {
            if (at == 0 || rows[at].record != rows[at - 1].record) {
                add_document(wanted, &(sfx_document_hit){0, i, rows[at].record});
            }
        }
    }
    CHECK_EQUAL(sfx_list_documents(index, asked->patterns, BATCH, &asked->options, SFX_BY_RECORD,
                                   add_document, got, NULL),
                SFX_OK);
    CHECK_ARRAY(got, wanted, BATCH);
}

static void check_public_calls(const sfx_index *index, question *asked) {
    uint64_t counts[BATCH];
    CHECK_EQUAL(sfx_count_many(index, asked->patterns, BATCH, &asked->options, counts, NULL),
                SFX_OK);
    for (uint64_t i = 0; i < BATCH; i++) {
        CHECK_EQUAL(counts[i], asked->expected[i].total);
    }
    CHECK_EQUAL(
        sfx_locate_many(index, asked->patterns, BATCH, &asked->options, check_hit, asked, NULL),
        SFX_OK);
    check_all_were_seen(asked, BATCH);
    if (asked->options.max_hits == 0) {
        check_documents(index, asked);
    }
}

static bool count_and_report(sfx_request *request, void *context) {
    question *asked = context;
    return CHECK_EQUAL(sfx_count_keys(request), asked->expected[request->number].total) &&
           sfx_report_hits(request, &(sfx_hit_listener){check_hit, asked});
}

/* A small text is mostly scanned. These costs force the walk, and take it as deep as in a large. */
static void check_walk(const sfx_index *index, question *asked, rng *random) {
    static const double lookups[] = {0.05, 0.5, 5};
    sfx_request request;
    REQUIRE(sfx_request_open(&request, index, &asked->options, count_and_report, asked));
    request.schemes[0].costs = request.schemes[1].costs =
        (sfx_search_costs){.lookup = lookups[rng_below(random, SFX_COUNT_OF(lookups))],
                           .scan = 20,
                           .few_rows = rng_skewed(random, 1, 64)};
    CHECK(sfx_request_patterns(&request, asked->patterns, BATCH));
    CHECK_EQUAL(sfx_request_close(&request, NULL), SFX_OK);
    check_all_were_seen(asked, BATCH);
}

static void check_region(const sfx_index *index, question *asked, const sfx_region *region) {
    uint64_t count;
    CHECK_EQUAL(sfx_count_region(index, region, &asked->options, &count, NULL), SFX_OK);
    CHECK_EQUAL(count, asked->expected[0].total);
    CHECK_EQUAL(sfx_locate_region(index, region, &asked->options, check_hit, asked, NULL), SFX_OK);
    check_all_were_seen(asked, 1);
}

/* Makes it the first pattern. */
static sfx_region draw_region(bench *self, question *asked) {
    const sample *input = &self->genome.input;
    sfx_region region = {.size = sizeof region, .record = rng_below(&self->random, input->count)};
    const sample_record *record = &input->records[region.record];
    region.start = rng_between(&self->random, 0, record->length);
    region.end = sfx_min(region.start + asked->patterns[0].length, record->length);
    asked->patterns[0] =
        (sfx_string){(const char *)record->letters + region.start, region.end - region.start};
    return region;
}

static void ask(bench *self, bool exact) {
    static question asked;
    draw_options(self, &asked.options);
    if (exact) {
        asked.options.mismatches = asked.options.edits = 0;
        asked.options.flags &= SFX_MATCH_AT_END | SFX_MATCH_BEST;
    }
    draw_patterns(self, &asked);
    bool has_region = rng_one_in(&self->random, 4);
    sfx_region region = has_region ? draw_region(self, &asked) : (sfx_region){0};
    asked.strands = test_alloc(2 * self->genome.input.count, sizeof(strand));
    for (uint64_t i = 0; i < BATCH; i++) {
        site_set(&asked.sites[i], &self->genome, &asked.options, asked.patterns[i]);
        asked.expected[i] = rows_of_site(&asked.sites[i]);
        asked.seen[i] = 0;
    }
    for (size_t kind = 0; kind < KINDS_OF_INDEX && self->indexes[kind] != NULL; kind++) {
        check_public_calls(self->indexes[kind], &asked);
        check_walk(self->indexes[kind], &asked, &self->random);
        if (has_region) {
            check_region(self->indexes[kind], &asked, &region);
        }
    }
    for (uint64_t i = 0; i < BATCH; i++) {
        free(asked.expected[i].rows);
    }
    for (uint64_t i = 0; i < 2 * self->genome.input.count; i++) {
        free(asked.strands[i].symbols);
    }
    free(asked.strands);
}

/* ---- Texts ---- */

static sfx_index *index_both_strands(const fixture *genome, uint32_t shards, sfx_tuning tuning) {
    test_path path = path_in(genome->folder.text, "both");
    sfx_build_options options = {.size = sizeof options,
                                 .flags = SFX_BUILD_BOTH_STRANDS | SFX_BUILD_DOCUMENTS |
                                          (genome->input.skip_masked ? SFX_BUILD_SKIP_MASKED : 0),
                                 .threads = 1,
                                 .shards = shards,
                                 .alphabet = SFX_ALPHABET_DNA};
    sfx_index *index = NULL;
    REQUIRE(sfx_build_tuned(path.text, genome->input.paths, genome->input.path_count, &options,
                            &tuning, NULL) == SFX_OK &&
            sfx_index_open(path.text, NULL, &index, NULL) == SFX_OK);
    return index;
}

/* Records shorter than most patterns, and circles whose ends an unmatchable letter parts or not. */
static void add_awkward_records(sample *input) {
    static const char *const records[] = {
        "A", "AAAA", "ACG", "GAATTC", "ACNNGT", "NACGTAC", "ACGTACN", "TTGNACNCCAG", "ATATATATAT"};
    for (size_t i = 0; i < SFX_COUNT_OF(records); i++) {
        sample_add_string(input, records[i]);
    }
}

static void check_text(uint64_t seed, sample_kind kind, sfx_alphabet alphabet, uint64_t size,
                       uint64_t longest, uint64_t questions) {
    bench self = {.random = {seed}, .longest = longest};
    sample input = sample_generate(kind, alphabet, size, seed);
    input.skip_masked = alphabet != SFX_ALPHABET_RAW && rng_one_in(&self.random, 4);
    if (rng_one_in(&self.random, 2)) {
        add_awkward_records(&input);
    }
    uint32_t shards = (uint32_t)rng_between(&self.random, 1, 3);
    sfx_tuning tuning = {.frame_rows = kind == SAMPLE_TINY ? 1 : 16};
    self.genome = fixture_of(input, shards, tuning);
    self.indexes[0] = self.genome.index;
    if (alphabet == SFX_ALPHABET_DNA) {
        self.indexes[1] = index_both_strands(&self.genome, shards, tuning);
    }
    for (uint64_t number = 0; number < questions / (is_sanitized() ? 3 : 1); number++) {
        test_context("seed %" PRIu64 ": %s %s of %" PRIu64 ", question %" PRIu64, seed,
                     sample_kind_name(kind), sfx_alphabet_name(alphabet), size, number);
        ask(&self, number % 6 == 5);
    }
    sfx_index_close(self.indexes[1]);
    fixture_free(&self.genome);
}

static void sites_in_dna_follow_their_definition(void) {
    for (uint64_t seed = 0; seed < SAMPLE_KINDS * seed_factor(); seed++) {
        check_text(seed, (sample_kind)(seed % SAMPLE_KINDS), SFX_ALPHABET_DNA, 200, 20, 60);
    }
}

static void other_alphabets_have_them_too(void) {
    for (uint64_t seed = 0; seed < 3 * seed_factor(); seed++) {
        check_text(seed, (sample_kind)((SAMPLE_MUTATED + seed) % SAMPLE_KINDS),
                   (sfx_alphabet)(SFX_ALPHABET_PROTEIN + seed % 2), 200, 20, 36);
    }
}

/* Past a head's 28 letters, and the filter's 64. */
static void so_do_long_patterns(void) {
    for (uint64_t seed = 0; seed < 2 * seed_factor(); seed++) {
        check_text(seed, seed % 2 == 0 ? SAMPLE_MUTATED : SAMPLE_PERIODIC, SFX_ALPHABET_DNA, 300,
                   seed % 2 == 0 ? 130 : 45, 12);
    }
}

/* Hits, and runs of equal distance, span the chunks and blocks in which a text is aligned. */
static void and_long_texts(void) {
    static const sample_kind kinds[] = {SAMPLE_ALL_EQUAL, SAMPLE_RUNS, SAMPLE_RANDOM};
    for (uint64_t seed = 0; seed < 2 * seed_factor(); seed++) {
        check_text(seed, kinds[seed % SFX_COUNT_OF(kinds)], SFX_ALPHABET_DNA, 5000, 10, 9);
    }
}

static void bad_options_are_refused(void) {
    static const struct {
        sfx_match_options options;
        const char *message;
    } cases[] = {{{.edits = 1, .mismatches = 1}, "not both"},
                 {{.edits = SFX_MAX_EDITS + 1}, "limit of 1000"},
                 {{.pam = "NG-"}, "letter 3 of the PAM"},
                 {{.pam_before = "X"}, "letter 1 of the PAM"}};
    fixture genome =
        fixture_of(sample_generate(SAMPLE_RANDOM, SFX_ALPHABET_DNA, 50, 1), 1, (sfx_tuning){0});
    for (size_t i = 0; i < SFX_COUNT_OF(cases); i++) {
        sfx_match_options options = cases[i].options;
        options.size = sizeof options;
        uint64_t count;
        sfx_error error;
        CHECK_EQUAL(sfx_count(genome.index, "ACGT", 4, &options, &count, &error),
                    SFX_ERROR_ARGUMENT);
        CHECK_CONTAINS(error.message, cases[i].message);
    }
    fixture_free(&genome);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(sites_in_dna_follow_their_definition),
                                      TEST_CASE(other_alphabets_have_them_too),
                                      TEST_CASE(so_do_long_patterns), TEST_CASE(and_long_texts),
                                      TEST_CASE(bad_options_are_refused)};
    return RUN_CASES(cases);
}
