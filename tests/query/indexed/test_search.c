/* Search, count and locate, against comparing the pattern at every position. */
#include "tests/query/indexed/fixture.h"

#include <ctype.h>

enum { LONGEST_PATTERN = 700, PATTERNS = 60, SMALL_TEXT = 10000 };

typedef struct {
    uint8_t symbols[LONGEST_PATTERN]; /* as the text has them */
    char typed[LONGEST_PATTERN];
    uint64_t length;
} pattern;

/* Hits as they are compared: four numbers each. */
typedef struct {
    uint64_t *numbers;
    uint64_t used;
    uint64_t room;
} hit_list;

static int add_hit(void *context, const sfx_hit *hit) {
    hit_list *hits = context;
    uint64_t fields[] = {hit->record, hit->start, hit->end, hit->strand};
    if (hits->used == hits->room) {
        return 1;
    }
    memcpy(hits->numbers + hits->used, fields, sizeof fields);
    hits->used += SFX_COUNT_OF(fields);
    return 0;
}

static hit_list room_for_hits(const oracle *truth) {
    return (hit_list){test_alloc(8 * truth->length, sizeof(uint64_t)), 0, 8 * truth->length};
}

static uint8_t any_symbol(const fixture *self, rng *random) {
    static const uint8_t letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ*-.";
    int symbol = self->input.alphabet == SFX_ALPHABET_RAW ? (uint8_t)rng_next(random) : -1;
    while (symbol < 0) {
        symbol = oracle_symbol(&self->input, letters[rng_below(random, sizeof letters - 1)]);
    }
    return (uint8_t)symbol;
}

static void reverse_complement(const uint8_t *symbols, uint64_t length, uint8_t *out) {
    static const uint8_t partners[256] = {['A'] = 'T', ['C'] = 'G', ['G'] = 'C', ['T'] = 'A'};
    for (uint64_t i = 0; i < length; i++) {
        out[i] = partners[symbols[length - 1 - i]];
    }
}

static char type_symbol(sfx_alphabet alphabet, uint8_t symbol, rng *random) {
    int letter =
        alphabet == SFX_ALPHABET_DNA && symbol == 'T' && rng_one_in(random, 4) ? 'U' : symbol;
    return (char)(alphabet != SFX_ALPHABET_RAW && rng_one_in(random, 4) ? tolower(letter) : letter);
}

/* A stretch of the text, which may run over a terminator, be changed or be of the other strand. */
static pattern pick_pattern(const fixture *self, rng *random) {
    const oracle *truth = &self->truth;
    pattern picked = {.length = rng_skewed(random, 1, LONGEST_PATTERN)};
    uint64_t start = rng_below(random, truth->length);
    uint8_t symbols[LONGEST_PATTERN] = {0};
    for (uint64_t i = 0; i < picked.length; i++) {
        uint64_t at = (start + i) % truth->length;
        symbols[i] = truth->is_terminator[at] ? any_symbol(self, random) : truth->text[at];
    }
    if (rng_one_in(random, 3)) {
        symbols[picked.length - rng_skewed(random, 1, picked.length)] = any_symbol(self, random);
    }
    memcpy(picked.symbols, symbols, picked.length);
    if (self->input.alphabet == SFX_ALPHABET_DNA && rng_one_in(random, 4)) {
        reverse_complement(symbols, picked.length, picked.symbols);
    }
    for (uint64_t i = 0; i < picked.length; i++) {
        picked.typed[i] = type_symbol(self->input.alphabet, picked.symbols[i], random);
    }
    return picked;
}

static sfx_range ranks_by_scan(const oracle *truth, const pattern *wanted) {
    sfx_range ranks = {0, 0};
    for (uint64_t number = 0; number < truth->segment_count; number++) {
        const oracle_segment *segment = &truth->segments[number];
        uint64_t length = segment->end - segment->start;
        for (uint64_t at = 0; at <= length; at++) {
            uint64_t limit = sfx_min(length - at, wanted->length);
            int order = memcmp(truth->text + segment->offset + at, wanted->symbols, limit);
            ranks.begin += order < 0 || (order == 0 && limit < wanted->length);
            ranks.end += order <= 0;
        }
    }
    return ranks;
}

static hit_list hits_by_scan(const fixture *self, const pattern *wanted, sfx_strand strand) {
    uint64_t length = wanted->length;
    uint8_t reversed[LONGEST_PATTERN];
    reverse_complement(wanted->symbols, length, reversed);
    bool forward = strand != SFX_STRAND_REVERSE;
    bool reverse = strand != SFX_STRAND_FORWARD && self->input.alphabet == SFX_ALPHABET_DNA;
    hit_list hits = room_for_hits(&self->truth);
    for (uint64_t number = 0; number < self->truth.segment_count; number++) {
        const oracle_segment *segment = &self->truth.segments[number];
        for (uint64_t start = segment->start; start + length <= segment->end; start++) {
            const uint8_t *here = self->truth.text + segment->offset + (start - segment->start);
            sfx_hit hit = {.record = segment->record, .start = start, .end = start + length};
            if (forward && memcmp(here, wanted->symbols, length) == 0) {
                hit.strand = SFX_STRAND_FORWARD;
                add_hit(&hits, &hit);
            } else if (reverse && memcmp(here, reversed, length) == 0) {
                hit.strand = SFX_STRAND_REVERSE;
                add_hit(&hits, &hit);
            }
        }
    }
    return hits;
}

static void check_hits(const fixture *self, const pattern *wanted,
                       const sfx_match_options *options) {
    hit_list expected = hits_by_scan(self, wanted, options->strand);
    hit_list actual = room_for_hits(&self->truth);
    uint64_t count;
    CHECK_EQUAL(sfx_count(self->index, wanted->typed, wanted->length, options, &count, NULL),
                SFX_OK);
    CHECK_EQUAL(4 * count, expected.used);
    CHECK_EQUAL(
        sfx_locate(self->index, wanted->typed, wanted->length, options, add_hit, &actual, NULL),
        SFX_OK);
    if (CHECK_EQUAL(actual.used, expected.used)) {
        CHECK_ARRAY(actual.numbers, expected.numbers, expected.used);
    }
    free(actual.numbers);
    free(expected.numbers);
}

static void check_patterns(const fixture *self, rng *random) {
    uint64_t strands = self->input.alphabet == SFX_ALPHABET_DNA ? 3 : 2;
    for (uint64_t i = 0; i < PATTERNS; i++) {
        pattern wanted = pick_pattern(self, random);
        sfx_range expected = ranks_by_scan(&self->truth, &wanted);
        sfx_range ranks;
        REQUIRE(sfx_search(self->index, wanted.typed, wanted.length, &ranks, NULL) == SFX_OK);
        REQUIRE(CHECK_EQUAL(ranks.begin, expected.begin) && CHECK_EQUAL(ranks.end, expected.end));
        sfx_match_options options = {.size = sizeof options,
                                     .memory = i % 3 == 0 ? self->truth.length / 20 : 0,
                                     .strand = (sfx_strand)rng_below(random, strands)};
        check_hits(self, &wanted, &options);
    }
}

static void small_indexes_equal_a_scan(void) {
    check_small_indexes(check_patterns);
}

static void large_indexes_equal_a_scan(void) {
    check_large_indexes(check_patterns);
}

static void threads_share_an_index(void) {
    sample input = sample_generate(SAMPLE_MUTATED, SFX_ALPHABET_DNA, SMALL_TEXT, 1);
    fixture self = fixture_of(input, 3, (sfx_tuning){0});
    uint64_t wrong = 0;
#pragma omp parallel for num_threads(8) reduction(+ : wrong)
    for (uint64_t seed = 0; seed < 400; seed++) {
        rng random = {seed};
        pattern wanted = pick_pattern(&self, &random);
        sfx_range expected = ranks_by_scan(&self.truth, &wanted);
        sfx_range ranks;
        wrong += sfx_search(self.index, wanted.typed, wanted.length, &ranks, NULL) != SFX_OK ||
                 ranks.begin != expected.begin || ranks.end != expected.end;
    }
    CHECK_EQUAL(wrong, 0);
    fixture_free(&self);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(small_indexes_equal_a_scan),
                                      TEST_CASE(large_indexes_equal_a_scan),
                                      TEST_CASE(threads_share_an_index)};
    return RUN_CASES(cases);
}
