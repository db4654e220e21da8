/* Every way of matching patterns, against a comparison at each position of the text. */
#include "suffice/regions.h"
#include "tests/query/indexed/fixture.h"

#include <ctype.h>

enum { PATTERNS = 70, LONGEST = 700, MOST_SUFFIXES = 1 << 16 };

typedef struct {
    uint64_t record, start, strand, mismatches;
} row;

typedef struct {
    row *rows;
    uint64_t count;
    uint64_t total;
} row_list;

static bool stands_for(const sample *input, bool degenerate, uint8_t letter, uint8_t symbol) {
    static const char *const dna[] = {"RAG",  "YCT",  "SGC",  "WAT",   "KGT",   "MAC", "BCGT",
                                      "DAGT", "HACT", "VACG", "NACGT", "IACGT", NULL};
    static const char *const protein[] = {"BDN", "ZEQ", "JIL", NULL};
    bool is_dna = input->alphabet == SFX_ALPHABET_DNA;
    letter = input->alphabet == SFX_ALPHABET_RAW ? letter : (uint8_t)toupper(letter);
    bool matches = symbol == (is_dna && letter == 'U' ? 'T' : letter) ||
                   (degenerate && !is_dna && letter == 'X');
    for (const char *const *code = is_dna ? dna : protein; degenerate && *code != NULL; code++) {
        matches = matches || (letter == (uint8_t) * *code && strchr(*code + 1, symbol) != NULL);
    }
    return matches;
}

static uint8_t partner(uint8_t base) {
    return (uint8_t) "TGCA"[strchr("ACGT", base) - "ACGT"];
}

static bool matches_at(const fixture *self, const sfx_match_options *options, sfx_string pattern,
                       uint64_t offset, uint64_t strand, uint8_t symbol) {
    uint8_t letter = (uint8_t)pattern.letters[strand == 0 ? offset : pattern.length - 1 - offset];
    return stands_for(&self->input, (options->flags & SFX_MATCH_DEGENERATE) != 0, letter,
                      strand == 0 ? symbol : partner(symbol));
}

static bool searches(const fixture *self, const sfx_match_options *options, sfx_string pattern,
                     uint64_t strand) {
    if (strand == 0 || options->strand != SFX_STRAND_BOTH) {
        return options->strand != (strand == 0 ? SFX_STRAND_REVERSE : SFX_STRAND_FORWARD);
    }
    bool differs = false;
    for (uint64_t i = 0; self->input.alphabet == SFX_ALPHABET_DNA && i < 4 * pattern.length; i++) {
        uint8_t base = (uint8_t) "ACGT"[i % 4];
        differs = differs || matches_at(self, options, pattern, i / 4, 0, base) !=
                                 matches_at(self, options, pattern, i / 4, 1, base);
    }
    return differs;
}

static const oracle_segment *segment_at(const oracle *truth, uint64_t position) {
    const oracle_segment *low = truth->segments;
    for (uint64_t count = truth->segment_count; count > 1; count -= count / 2) {
        low += low[count / 2].offset <= position ? count / 2 : 0;
    }
    return low;
}

static bool ends_record(const fixture *self, uint64_t number, uint64_t end) {
    const sample_record *record = &self->input.records[number];
    return end == record->length || (self->input.alphabet == SFX_ALPHABET_PROTEIN &&
                                     end + 1 == record->length && record->letters[end] == '*');
}

static bool hit_at(const fixture *self, const sfx_match_options *options, sfx_string pattern,
                   uint64_t position, row *hit) {
    const oracle_segment *segment = segment_at(&self->truth, position);
    hit->record = segment->record;
    hit->start = segment->start + position - segment->offset;
    uint64_t end = hit->start + pattern.length;
    if (pattern.length == 0 || end > segment->end ||
        ((options->flags & SFX_MATCH_AT_END) != 0 && !ends_record(self, hit->record, end))) {
        return false;
    }
    for (uint64_t i = 0; i < pattern.length && hit->mismatches <= options->mismatches; i++) {
        hit->mismatches +=
            !matches_at(self, options, pattern, i, hit->strand, self->truth.text[position + i]);
    }
    return hit->mismatches <= options->mismatches;
}

static int compare_rows(const void *left, const void *right) {
    const row *a = left;
    const row *b = right;
    if (a->record != b->record) {
        return a->record < b->record ? -1 : 1;
    }
    return 2 * a->start + a->strand < 2 * b->start + b->strand ? -1 : 1;
}

static void keep_best(row_list *list) {
    uint64_t fewest = UINT64_MAX;
    for (uint64_t i = 0; i < list->total; i++) {
        fewest = sfx_min(fewest, list->rows[i].mismatches);
    }
    uint64_t kept = 0;
    for (uint64_t i = 0; i < list->total; i++) {
        list->rows[kept] = list->rows[i];
        kept += list->rows[i].mismatches == fewest;
    }
    list->total = kept;
}

static row_list expected_rows(const fixture *self, const sfx_match_options *options,
                              sfx_string pattern) {
    row_list list = {.rows = test_alloc(2 * self->truth.length, sizeof(row))};
    for (uint64_t strand = 0; strand < 2; strand++) {
        uint64_t ranks = searches(self, options, pattern, strand) ? self->truth.length : 0;
        for (uint64_t rank = 0; rank < ranks; rank++) {
            list.rows[list.total] = (row){.strand = strand};
            list.total +=
                hit_at(self, options, pattern, self->truth.sa[rank], &list.rows[list.total]);
        }
    }
    if ((options->flags & SFX_MATCH_BEST) != 0) {
        keep_best(&list);
    }
    list.count = options->max_hits == 0 ? list.total : sfx_min(list.total, options->max_hits);
    qsort(list.rows, list.count, sizeof(row), compare_rows);
    return list;
}

/* Each pattern's expected rows, of which `count` goes down as they come. */
static int check_hit(void *context, const sfx_hit *hit) {
    row_list *list = (row_list *)context + hit->pattern;
    const uint64_t got[] = {hit->record, hit->start, hit->strand == SFX_STRAND_REVERSE,
                            hit->mismatches};
    if (!CHECK(list->count > 0)) {
        return 1;
    }
    const row *next = list->rows++;
    list->count--;
    const uint64_t wanted[] = {next->record, next->start, next->strand, next->mismatches};
    return !CHECK_ARRAY(got, wanted, SFX_COUNT_OF(got)) || !CHECK_EQUAL(hit->total, list->total);
}

/* A piece of the text, at times with other letters, reversed or empty. */
static sfx_string draw_pattern(const fixture *self, rng *random) {
    static const char others[] = "ACGTacguNnRYKMBDHVSWXZJIi";
    uint64_t start = rng_below(random, self->truth.length);
    uint64_t length = rng_skewed(random, 0, sfx_min(LONGEST, self->truth.length - start));
    char *letters = memcpy(test_alloc(length + 1, 1), self->truth.text + start, length);
    bool reverse = self->input.alphabet == SFX_ALPHABET_DNA && rng_one_in(random, 3);
    for (uint64_t i = 0; reverse && i < length; i++) {
        uint8_t base = self->truth.text[start + length - 1 - i];
        letters[i] = (char)(base == 0 ? 'N' : partner(base));
    }
    for (uint64_t changes = length == 0 ? 0 : rng_skewed(random, 0, 3); changes > 0; changes--) {
        letters[rng_below(random, length)] = others[rng_below(random, sizeof others - 1)];
    }
    return (sfx_string){letters, length};
}

static sfx_match_options draw_options(const fixture *self, rng *random, uint64_t mismatches) {
    sfx_alphabet alphabet = self->input.alphabet;
    sfx_match_options options = {.size = sizeof options, .mismatches = mismatches};
    options.strand = (sfx_strand)rng_below(random, alphabet == SFX_ALPHABET_DNA ? 3 : 2);
    options.flags |=
        alphabet <= SFX_ALPHABET_PROTEIN && rng_one_in(random, 3) ? SFX_MATCH_DEGENERATE : 0;
    options.flags |= rng_one_in(random, 4) ? SFX_MATCH_AT_END : 0;
    options.flags |= rng_one_in(random, 3) ? SFX_MATCH_BEST : 0;
    options.max_hits = rng_one_in(random, 3) ? rng_skewed(random, 1, 300) : 0;
    options.memory = rng_one_in(random, 3) ? self->truth.length / 16 + 1 : 0;
    return options;
}

typedef struct {
    uint64_t *hashes; /* of each pattern's documents, in order */
} document_lists;

static int add_document(void *context, const sfx_document_hit *hit) {
    uint64_t *hash = &((document_lists *)context)->hashes[hit->pattern];
    *hash = sfx_mix(*hash + hit->document + 1);
    return 0;
}

static void check_documents(const fixture *self, const sfx_match_options *options,
                            const sfx_string *patterns, uint64_t count, const row_list *lists) {
    for (sfx_document_kind kind = SFX_BY_RECORD; kind <= SFX_BY_FILE; kind++) {
        uint64_t got[PATTERNS] = {0};
        uint64_t wanted[PATTERNS] = {0};
        bool one_file = kind == SFX_BY_FILE && self->input.path_count == 1;
        for (uint64_t i = 0; i < count; i++) {
            for (uint64_t at = 0; at < lists[i].count; at++) {
                const row *hit = &lists[i].rows[at];
                if (at == 0 || (!one_file && hit->record != hit[-1].record)) {
                    sfx_document_hit found = {sizeof found, i, one_file ? 0 : hit->record};
                    add_document(&(document_lists){wanted}, &found);
                }
            }
        }
        CHECK_EQUAL(sfx_list_documents(self->index, patterns, count, options, kind, add_document,
                                       &(document_lists){got}, NULL),
                    SFX_OK);
        CHECK_ARRAY(got, wanted, count);
    }
}

static void check_batch(const fixture *self, rng *random, const sfx_match_options *options,
                        uint64_t count) {
    sfx_string patterns[PATTERNS];
    row_list lists[PATTERNS];
    row_list unread[PATTERNS];
    uint64_t counts[PATTERNS];
    for (uint64_t i = 0; i < count; i++) {
        patterns[i] = draw_pattern(self, random);
        unread[i] = lists[i] = expected_rows(self, options, patterns[i]);
    }
    CHECK_EQUAL(sfx_count_many(self->index, patterns, count, options, counts, NULL), SFX_OK);
    CHECK_EQUAL(sfx_locate_many(self->index, patterns, count, options, check_hit, unread, NULL),
                SFX_OK);
    if (options->max_hits == 0) {
        check_documents(self, options, patterns, count, lists);
    }
    for (uint64_t i = 0; i < count; i++) {
        CHECK_EQUAL(counts[i], lists[i].total);
        CHECK_EQUAL(unread[i].count, 0);
        free(lists[i].rows);
        free((void *)patterns[i].letters);
    }
}

static void check_patterns(const fixture *self, rng *random) {
    static const uint64_t mismatches[] = {0, 0, 1, 2, 3, 7};
    bool large = self->truth.length > MOST_SUFFIXES / 8;
    check_batch(self, random, &(sfx_match_options){.size = sizeof(sfx_match_options)},
                large ? 4 : PATTERNS);
    for (size_t i = 0; i < SFX_COUNT_OF(mismatches); i++) {
        sfx_match_options options = draw_options(self, random, mismatches[i]);
        check_batch(self, random, &options, large ? 3 : 6);
    }
}

static void hits_and_documents_equal_a_plain_scan(void) {
    check_small_indexes(check_patterns);
    /* Seeds with errors of their own pay only in a larger text. */
    check_one_index(check_patterns, 201, SAMPLE_RANDOM, SFX_ALPHABET_DNA, MOST_SUFFIXES, 2, 8192);
    check_one_index(check_patterns, 203, SAMPLE_GAPPED, SFX_ALPHABET_DNA, MOST_SUFFIXES, 3, 4096);
    check_one_index(check_patterns, 205, SAMPLE_RANDOM, SFX_ALPHABET_PROTEIN, MOST_SUFFIXES, 1,
                    32768);
}

/* Random patterns, whose best hits have any number of mismatches. */
static void check_best(const fixture *self, rng *random) {
    for (uint64_t round = 0; round < 60; round++) {
        char letters[30];
        sfx_string pattern = {letters, rng_between(random, 1, sizeof letters)};
        for (uint64_t i = 0; i < pattern.length; i++) {
            letters[i] = "ACGTACGTNR"[rng_below(random, 10)];
        }
        sfx_match_options options = draw_options(self, random, rng_between(random, 1, 32));
        options.flags |= SFX_MATCH_BEST;
        row_list list = expected_rows(self, &options, pattern);
        row_list unread = list;
        CHECK_EQUAL(sfx_locate_many(self->index, &pattern, 1, &options, check_hit, &unread, NULL),
                    SFX_OK);
        CHECK_EQUAL(unread.count, 0);
        free(list.rows);
    }
}

static void the_best_hits_have_the_fewest_mismatches(void) {
    check_one_index(check_best, 301, SAMPLE_RANDOM, SFX_ALPHABET_DNA, 2000, 2, 64);
    check_one_index(check_best, 302, SAMPLE_GAPPED, SFX_ALPHABET_DNA, 2000, 1, 64);
    check_one_index(check_best, 303, SAMPLE_RANDOM, SFX_ALPHABET_PROTEIN, 2000, 1, 64);
}

static void check_regions(const fixture *self, rng *random) {
    for (uint64_t round = 0; round < 12; round++) {
        sfx_region region = {.size = sizeof region, .record = rng_below(random, self->input.count)};
        const sample_record *record = &self->input.records[region.record];
        region.start = rng_skewed(random, 0, record->length);
        region.end = rng_skewed(random, region.start, record->length);
        sfx_string pattern = {(const char *)record->letters + region.start,
                              region.end - region.start};
        sfx_match_options options = draw_options(self, random, round % 4 == 0);
        row_list list = expected_rows(self, &options, pattern);
        row_list unread = list;
        uint64_t count;
        CHECK_EQUAL(sfx_count_region(self->index, &region, &options, &count, NULL), SFX_OK);
        CHECK_EQUAL(count, list.total);
        CHECK_EQUAL(sfx_locate_region(self->index, &region, &options, check_hit, &unread, NULL),
                    SFX_OK);
        CHECK_EQUAL(unread.count, 0);
        free(list.rows);
    }
}

static void a_region_matches_as_its_letters_do(void) {
    check_small_indexes(check_regions);
}

/* The symbols that the suffix at `rank` shares with `symbols`, and whether it sorts before them. */
static uint64_t shared_with(const oracle *truth, uint64_t rank, const uint8_t *symbols,
                            uint64_t length, bool *below) {
    uint64_t position = truth->sa[rank];
    uint64_t shared = 0;
    while (shared < length && !truth->is_terminator[position + shared] &&
           truth->text[position + shared] == symbols[shared]) {
        shared++;
    }
    *below = shared < length && (truth->is_terminator[position + shared] ||
                                 truth->text[position + shared] < symbols[shared]);
    return shared;
}

static void check_near(const fixture *self, rng *random) {
    const oracle *truth = &self->truth;
    sample unmasked = self->input;
    unmasked.skip_masked = false;
    for (uint64_t round = 0; round < 20; round++) {
        sfx_string pattern = draw_pattern(self, random);
        uint8_t symbols[LONGEST];
        uint64_t length = 0;
        for (int symbol; length < pattern.length &&
                         (symbol = oracle_symbol(&unmasked, (uint8_t)pattern.letters[length])) >=
                             (unmasked.alphabet == SFX_ALPHABET_RAW ? 0 : 1);) {
            symbols[length++] = (uint8_t)symbol;
        }
        uint64_t rank = truth->segment_count;
        for (bool below = true; below && rank < truth->length; rank += below) {
            shared_with(truth, rank, symbols, length, &below);
        }
        sfx_neighbour got[] = {{.size = sizeof *got}, {.size = sizeof *got}};
        CHECK_EQUAL(sfx_near(self->index, pattern.letters, pattern.length, got, got + 1, NULL),
                    SFX_OK);
        for (uint64_t side = 0; side < 2; side++) {
            uint64_t at = rank - 1 + side;
            bool below;
            if (CHECK_EQUAL(got[side].exists, at >= truth->segment_count && at < truth->length) &&
                got[side].exists) {
                const oracle_segment *segment = segment_at(truth, truth->sa[at]);
                CHECK_EQUAL(got[side].record, segment->record);
                CHECK_EQUAL(got[side].start, segment->start + truth->sa[at] - segment->offset);
                CHECK_EQUAL(got[side].shared, shared_with(truth, at, symbols, length, &below));
            }
        }
        free((void *)pattern.letters);
    }
}

static void near_gives_the_neighbours_in_suffix_order(void) {
    check_small_indexes(check_near);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(hits_and_documents_equal_a_plain_scan),
                                      TEST_CASE(the_best_hits_have_the_fewest_mismatches),
                                      TEST_CASE(a_region_matches_as_its_letters_do),
                                      TEST_CASE(near_gives_the_neighbours_in_suffix_order)};
    return RUN_CASES(cases);
}
