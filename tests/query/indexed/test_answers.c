/* Small cases whose answers can be seen by eye. */
#include "tests/query/indexed/fixture.h"

#include <stdio.h>

typedef struct {
    char text[256];
} hit_text;

/* The records end with NULL. */
static fixture index_of(sfx_alphabet alphabet, const char *const *records) {
    sample input = {.alphabet = alphabet};
    for (; *records != NULL; records++) {
        sample_add_string(&input, *records);
    }
    return fixture_of(input, 8, (sfx_tuning){0});
}

#define DNA(...) index_of(SFX_ALPHABET_DNA, (const char *const[]){__VA_ARGS__, NULL})

static int append_hit(void *context, const sfx_hit *hit) {
    hit_text *hits = context;
    size_t used = strlen(hits->text);
    snprintf(hits->text + used, sizeof hits->text - used, "%s%" PRIu64 ":%" PRIu64 "-%" PRIu64 "%c",
             used == 0 ? "" : " ", hit->record, hit->start, hit->end,
             hit->strand == SFX_STRAND_FORWARD ? '+' : '-');
    return 0;
}

static void expect_on(const fixture *self, sfx_strand strand, const char *pattern,
                      const char *expected) {
    test_context("pattern %s", pattern);
    sfx_match_options options = {.size = sizeof options, .strand = strand};
    hit_text hits = {""};
    CHECK_EQUAL(
        sfx_locate(self->index, pattern, strlen(pattern), &options, append_hit, &hits, NULL),
        SFX_OK);
    CHECK_STRING(hits.text, expected);
}

static void expect(const fixture *self, const char *pattern, const char *expected) {
    expect_on(self, SFX_STRAND_BOTH, pattern, expected);
}

static void empty_records_keep_their_numbers(void) {
    fixture self = DNA("", "NNNN", "GATTACA", "");
    expect(&self, "GATTACA", "2:0-7+");
    fixture_free(&self);
}

static void nothing_crosses_an_end_or_a_gap(void) {
    fixture self = DNA("CCAAC", "GTAGG", "ACGNTAC");
    static const char *const patterns[] = {"ACGT",  "CGATA", "CGCTA", "CGGTA",
                                           "CGTTA", "CGNTA", "N"};
    for (size_t i = 0; i < SFX_COUNT_OF(patterns); i++) {
        expect(&self, patterns[i], "");
    }
    expect(&self, "TAC", "1:0-3- 2:4-7+");
    fixture_free(&self);
}

static void strands_are_told_apart(void) {
    fixture self = DNA("TTGGATTTTT", "TTGAATTCTT");
    expect(&self, "ATCC", "0:2-6-");
    expect_on(&self, SFX_STRAND_FORWARD, "ATCC", "");
    expect(&self, "GAATTC", "1:2-8+");
    expect_on(&self, SFX_STRAND_REVERSE, "GAATTC", "1:2-8-");
    fixture_free(&self);
}

static void hits_overlap(void) {
    fixture self = DNA("TCATCATCAT");
    expect(&self, "TCAT", "0:0-4+ 0:3-7+ 0:6-10+");
    fixture_free(&self);
}

static void case_and_uracil_do_not_matter(void) {
    fixture self = DNA("uugauucc");
    expect(&self, "TGAT", "0:1-5+");
    expect(&self, "ugau", "0:1-5+");
    fixture_free(&self);
}

static void a_text_of_one_letter_is_searched(void) {
    fixture self = DNA("A");
    expect(&self, "A", "0:0-1+");
    expect(&self, "T", "0:0-1-");
    expect(&self, "C", "");
    expect(&self, "AA", "");
    fixture_free(&self);
}

static void protein_has_stops_and_one_strand(void) {
    fixture self = index_of(SFX_ALPHABET_PROTEIN, (const char *const[]){"MKV*LLA", NULL});
    expect(&self, "VL", "");
    expect(&self, "V*L", "");
    expect(&self, "LLA", "0:4-7+");
    sfx_match_options options = {.size = sizeof options, .strand = SFX_STRAND_REVERSE};
    uint64_t count;
    CHECK_EQUAL(sfx_count(self.index, "LLA", 3, &options, &count, NULL), SFX_ERROR_ARGUMENT);
    fixture_free(&self);
}

static int stop_at_once(void *context, const sfx_hit *hit) {
    (void)hit;
    ++*(uint64_t *)context;
    return 1;
}

static void wrong_calls_and_stops_are_reported(void) {
    fixture self = DNA("TCATCATCAT");
    uint64_t count = 0;
    CHECK_EQUAL(sfx_locate(self.index, "T", 1, NULL, stop_at_once, &count, NULL), SFX_CANCELLED);
    CHECK_EQUAL(count, 1);
    sfx_range ranks;
    CHECK_EQUAL(sfx_search(self.index, "", 0, &ranks, NULL), SFX_ERROR_INPUT);
    CHECK_EQUAL(sfx_count(self.index, "", 0, NULL, &count, NULL), SFX_ERROR_INPUT);
    sfx_match_options options = {.size = sizeof options, .flags = UINT32_C(1) << 31};
    CHECK_EQUAL(sfx_count(self.index, "T", 1, &options, &count, NULL), SFX_ERROR_ARGUMENT);
    fixture_free(&self);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(empty_records_keep_their_numbers), TEST_CASE(nothing_crosses_an_end_or_a_gap),
        TEST_CASE(strands_are_told_apart),           TEST_CASE(hits_overlap),
        TEST_CASE(case_and_uracil_do_not_matter),    TEST_CASE(a_text_of_one_letter_is_searched),
        TEST_CASE(protein_has_stops_and_one_strand), TEST_CASE(wrong_calls_and_stops_are_reported)};
    return RUN_CASES(cases);
}
