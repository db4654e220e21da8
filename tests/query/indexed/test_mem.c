/* Maximal matches and matching statistics, against a table of every pair of places. */
#include "io/format/layout.h"
#include "suffice/mem.h"
#include "tests/query/indexed/fixture.h"

enum { QUERIES = 3, LONGEST_QUERY = 900, KINDS = SFX_MEM_LONGEST + 1 };

typedef struct {
    char letters[QUERIES][LONGEST_QUERY];
    sfx_string strings[QUERIES];
} query_set;

/* A list of matches, in order. */
typedef struct {
    uint64_t count;
    uint64_t hash;
} digest;

/* How far each place of one strand agrees with each place of the text. */
typedef struct {
    const oracle *truth;
    uint64_t query;
    sfx_strand strand;
    uint64_t length;
    uint16_t *cells;
    uint16_t longest[LONGEST_QUERY];
} table;

static int add_to_digest(void *context, const sfx_mem *mem) {
    digest *self = context;
    const uint64_t fields[] = {mem->record,      mem->start,  mem->query,
                               mem->query_start, mem->length, mem->strand};
    for (size_t i = 0; i < SFX_COUNT_OF(fields); i++) {
        self->hash = sfx_mix(self->hash + fields[i] + 1);
    }
    self->count++;
    return 0;
}

static int complement(int letter) {
    static const char partners[256] = {['A'] = 'T', ['C'] = 'G', ['G'] = 'C', ['T'] = 'A'};
    return letter >= 0 && partners[letter] != 0 ? partners[letter] : letter;
}

/* Stretches of the text, some turned round, between odd letters. */
static void make_queries(query_set *set, const fixture *self, rng *random) {
    const oracle *truth = &self->truth;
    for (size_t query = 0; query < QUERIES; query++) {
        char *out = set->letters[query];
        size_t length = query == 1 ? rng_skewed(random, 0, 40) : rng_below(random, LONGEST_QUERY);
        for (size_t at = 0; at < length;) {
            uint64_t from = rng_below(random, truth->length);
            uint64_t count = rng_skewed(random, 1, sfx_min(length - at, truth->length - from));
            bool turned = self->input.alphabet == SFX_ALPHABET_DNA && rng_one_in(random, 3);
            for (uint64_t i = 0; i < count; i++) {
                out[at++] = (char)(turned ? complement(truth->text[from + count - 1 - i])
                                          : truth->text[from + i]);
            }
            if (at < length && rng_one_in(random, 2)) {
                out[at++] = "AcgTuNX*"[rng_below(random, 8)];
            }
        }
        set->strings[query] = (sfx_string){out, length};
    }
}

static uint64_t cell(const table *self, uint64_t at, uint64_t position) {
    return self->cells[at * self->truth->length + position];
}

static table table_of(const fixture *self, const query_set *set, uint64_t query, bool reverse) {
    const oracle *truth = &self->truth;
    uint64_t length = set->strings[query].length;
    table made = {truth, query, reverse ? SFX_STRAND_REVERSE : SFX_STRAND_FORWARD, length,
                  .cells = test_alloc((length + 1) * truth->length, sizeof(uint16_t))};
    sample unmasked = {.alphabet = self->input.alphabet};
    for (uint64_t at = length; at-- > 0;) {
        uint8_t letter = (uint8_t)set->letters[query][reverse ? length - 1 - at : at];
        int symbol = oracle_symbol(&unmasked, letter);
        symbol = reverse ? complement(symbol) : symbol;
        for (uint64_t position = 0; position < truth->length; position++) {
            if (truth->text[position] == symbol && !truth->is_terminator[position]) {
                uint64_t shared = cell(&made, at + 1, position + 1) + 1;
                made.cells[at * truth->length + position] = (uint16_t)shared;
                made.longest[at] = (uint16_t)sfx_max(made.longest[at], shared);
            }
        }
    }
    return made;
}

static void expect(digest *list, const table *self, uint64_t at, uint64_t position) {
    const oracle_segment *segment = self->truth->segments;
    while (segment->offset + segment->end - segment->start < position) {
        segment++;
    }
    uint64_t length = cell(self, at, position);
    sfx_mem mem = {.record = segment->record,
                   .start = segment->start + position - segment->offset,
                   .query = self->query,
                   .query_start =
                       self->strand == SFX_STRAND_FORWARD ? at : self->length - at - length,
                   .length = length,
                   .strand = self->strand};
    add_to_digest(list, &mem);
}

static bool is_maximal(const table *self, uint64_t at, uint64_t position, uint64_t min_length) {
    return cell(self, at, position) >= min_length &&
           (at == 0 || position == 0 || cell(self, at - 1, position - 1) == 0);
}

static bool is_unique_in_text(const table *self, uint64_t at, uint64_t position) {
    for (uint64_t other = 0; other < self->truth->length; other++) {
        if (other != position && cell(self, at, other) >= cell(self, at, position)) {
            return false;
        }
    }
    return true;
}

static bool is_unique_in_query(const table *self, uint64_t at, uint64_t position) {
    for (uint64_t other = 0; other < self->length; other++) {
        if (other != at && cell(self, other, position) >= cell(self, at, position)) {
            return false;
        }
    }
    return true;
}

static void expect_maximal(digest *lists, const table *self, uint64_t min_length) {
    uint64_t *unique_at = test_alloc(self->truth->length, sizeof *unique_at); /* plus 1 */
    for (uint64_t at = 0; at < self->length; at++) {
        for (uint64_t position = 0; position < self->truth->length; position++) {
            if (!is_maximal(self, at, position, min_length)) {
                continue;
            }
            expect(&lists[SFX_MEM_ALL], self, at, position);
            if (cell(self, at, position) == self->longest[at] &&
                is_unique_in_text(self, at, position)) {
                expect(&lists[SFX_MEM_UNIQUE_IN_INDEX], self, at, position);
                unique_at[position] += is_unique_in_query(self, at, position) ? at + 1 : 0;
            }
        }
    }
    for (uint64_t position = 0; position < self->truth->length; position++) {
        if (unique_at[position] != 0) {
            expect(&lists[SFX_MEM_UNIQUE], self, unique_at[position] - 1, position);
        }
    }
    free(unique_at);
}

static void expect_peaks(digest *lists, const table *self, uint64_t min_length) {
    const oracle *truth = self->truth;
    uint64_t best_at = 0;
    uint64_t best_rank = 0;
    uint64_t best = 0;
    for (uint64_t at = 0; at < self->length; at++) {
        uint64_t length = self->longest[at];
        if (length < min_length || (at > 0 && self->longest[at - 1] > length)) {
            continue;
        }
        uint64_t rank = 0;
        while (cell(self, at, truth->sa[rank]) < length) {
            rank++;
        }
        expect(&lists[SFX_MEM_SUPERMAXIMAL], self, at, truth->sa[rank]);
        if (length > best || (length == best && rank < best_rank)) {
            best_at = at;
            best_rank = rank;
            best = length;
        }
    }
    for (uint64_t position = 0; best > 0; position++) {
        if (cell(self, best_at, position) == best) {
            expect(&lists[SFX_MEM_LONGEST], self, best_at, position);
            break;
        }
    }
}

static void check_statistics(const fixture *self, const query_set *set, const table *truth) {
    uint64_t lengths[LONGEST_QUERY];
    uint64_t expected[LONGEST_QUERY];
    for (uint64_t at = 0; at < truth->length; at++) {
        expected[at] = truth->longest[at];
    }
    CHECK_EQUAL(sfx_matching_statistics(self->index, set->strings[truth->query].letters,
                                        truth->length, NULL, lengths, NULL),
                SFX_OK);
    CHECK_ARRAY(lengths, expected, truth->length);
}

static void check_kinds(const fixture *self, const query_set *set, uint64_t min_length,
                        const digest *expected, rng *random) {
    for (sfx_mem_kind kind = 0; kind <= SFX_MEM_LONGEST; kind++) {
        sfx_mem_options options = {sizeof options, min_length, kind,
                                   .threads = (uint32_t)rng_between(random, 1, 3)};
        digest found = {0};
        CHECK_EQUAL(sfx_find_mems(self->index, set->strings, QUERIES, &options, add_to_digest,
                                  &found, NULL),
                    SFX_OK);
        CHECK_EQUAL(found.count, expected[kind].count);
        CHECK_EQUAL(found.hash, expected[kind].hash);
    }
}

static void check_matches(const fixture *self, rng *random) {
    query_set set;
    make_queries(&set, self, random);
    const uint64_t min_lengths[] = {rng_between(random, 1, 6), rng_between(random, 7, 30),
                                    rng_between(random, 31, 200)};
    digest expected[SFX_COUNT_OF(min_lengths)][KINDS] = {0};
    uint64_t strands = self->input.alphabet == SFX_ALPHABET_DNA ? 2 : 1;
    for (uint64_t number = 0; number < QUERIES * strands; number++) {
        table truth = table_of(self, &set, number / strands, number % strands == 1);
        for (size_t i = 0; i < SFX_COUNT_OF(min_lengths); i++) {
            expect_maximal(expected[i], &truth, min_lengths[i]);
            expect_peaks(expected[i], &truth, min_lengths[i]);
        }
        if (truth.strand == SFX_STRAND_FORWARD) {
            check_statistics(self, &set, &truth);
        }
        free(truth.cells);
    }
    for (size_t i = 0; i < SFX_COUNT_OF(min_lengths); i++) {
        check_kinds(self, &set, min_lengths[i], expected[i], random);
    }
}

static void every_kind_equals_brute_force(void) {
    check_small_indexes(check_matches);
    check_one_index(check_matches, 200, SAMPLE_PERIODIC, SFX_ALPHABET_DNA, 12000, 2, 4096);
    check_one_index(check_matches, 201, SAMPLE_FIBONACCI, SFX_ALPHABET_DNA, 12000, 1, 512);
}

static fixture run_of_a(uint64_t length) {
    sample input = {.alphabet = SFX_ALPHABET_DNA};
    memset(sample_extend(&input, length), 'A', length);
    return fixture_of(input, 1, (sfx_tuning){0});
}

/* Trying every pair of places would take 10^10 steps. */
static void a_tandem_array_has_a_match_on_each_diagonal(void) {
    enum { LENGTH = 100000, MORE = 500 };
    const uint64_t counts[KINDS] = {2 * LENGTH + MORE - 39, MORE + 1, 0, MORE + 1, 1};
    fixture self = run_of_a(LENGTH);
    size_t length = LENGTH + MORE;
    char *query = memset(test_alloc(length, 1), 'a', length);
    for (sfx_mem_kind kind = 0; kind <= SFX_MEM_LONGEST; kind++) {
        sfx_mem_options options = {.size = sizeof options, .kind = kind, .threads = 2};
        digest found = {0};
        CHECK_EQUAL(sfx_find_mems(self.index, &(sfx_string){query, length}, 1, &options,
                                  add_to_digest, &found, NULL),
                    SFX_OK);
        CHECK_EQUAL(found.count, counts[kind]);
    }
    free(query);
    fixture_free(&self);
}

static int cancel(void *context, const sfx_mem *mem) {
    return add_to_digest(context, mem) + 1;
}

static void calls_can_be_cancelled_empty_or_wrong(void) {
    fixture self = run_of_a(30);
    sfx_string query = {"AAAAAAAAAAAAAAAAAAAAAAAA", 24};
    digest found = {0};
    CHECK_EQUAL(sfx_find_mems(self.index, NULL, 0, NULL, cancel, &found, NULL), SFX_OK);
    CHECK_EQUAL(sfx_find_mems(self.index, &query, 1, NULL, cancel, &found, NULL), SFX_CANCELLED);
    CHECK_EQUAL(found.count, 1);
    sfx_mem_options options = {.size = sizeof options, .flags = 1};
    CHECK_EQUAL(sfx_find_mems(self.index, &query, 1, &options, cancel, &found, NULL),
                SFX_ERROR_ARGUMENT);
    fixture_free(&self);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(every_kind_equals_brute_force),
                                      TEST_CASE(a_tandem_array_has_a_match_on_each_diagonal),
                                      TEST_CASE(calls_can_be_cancelled_empty_or_wrong)};
    return RUN_CASES(cases);
}
