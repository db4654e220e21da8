#include "tests/support/questions.h"

#include "query/indexed/index/lce.h"
#include "query/indexed/index/minima.h"
#include "suffice/amplicon.h"
#include "suffice/mappability.h"
#include "suffice/mem.h"
#include "suffice/regions.h"
#include "suffice/survey.h"
#include "suffice/tree.h"
#include "tests/support/fences.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <stdio.h>

enum {
    ROUNDS = 12, /* of each cheap query; enough lookups to build the table of names */
    LONGEST = 500,
    PATTERNS = 4,
    TREE_STEPS = 40,
    MOST_ROWS = 3000 /* of one call: a sound index can have quadratically many */
};

typedef struct {
    const sfx_index *index;
    sfx_info info;
    rng random;
    uint64_t rows_left;
    uint64_t k;
    char letters[PATTERNS][LONGEST];
    sfx_string patterns[PATTERNS];
} asker;

static uint64_t any_below(asker *self, uint64_t bound) {
    /* The two ends are where a clamp matters. */
    uint64_t value = rng_below(&self->random, bound);
    return rng_one_in(&self->random, 8) ? value % 2 * (bound - 1) : value;
}

static sfx_range any_range(asker *self, uint64_t total, uint64_t longest) {
    uint64_t begin = any_below(self, total);
    return (sfx_range){begin,
                       begin + rng_skewed(&self->random, 1, sfx_min(longest, total - begin))};
}

static sfx_record record_of(const asker *self, uint64_t number) {
    sfx_record record = {.size = sizeof record};
    REQUIRE(sfx_get_record(self->index, number, &record, NULL) == SFX_OK);
    REQUIRE(strlen(record.name) + strlen(record.file_name) < self->info.bytes);
    REQUIRE(record.length <= self->info.letters && record.file < self->info.files);
    return record;
}

/* ---- Rows ---- */

static int count_row(asker *self) {
    return --self->rows_left == 0;
}

static void finish_call(asker *self, sfx_status status) {
    REQUIRE(status == (self->rows_left == 0 ? SFX_CANCELLED : SFX_OK));
    self->rows_left = MOST_ROWS;
}

static int take_hit(void *context, const sfx_hit *hit) {
    asker *self = context;
    REQUIRE(hit->record < self->info.records && hit->pattern < PATTERNS);
    return count_row(self);
}

static int take_document(void *context, const sfx_document_hit *hit) {
    asker *self = context;
    REQUIRE(hit->document < self->info.records && hit->pattern < PATTERNS);
    return count_row(self);
}

static int take_mem(void *context, const sfx_mem *mem) {
    asker *self = context;
    REQUIRE(mem->record < self->info.records && mem->query < PATTERNS);
    uint64_t length = self->patterns[mem->query].length;
    REQUIRE(mem->query_start < length && mem->length <= length - mem->query_start);
    return count_row(self);
}

static int take_occurrence(void *context, const sfx_occurrence *occurrence) {
    asker *self = context;
    REQUIRE(occurrence->record < self->info.records && occurrence->count <= self->info.suffixes);
    return count_row(self);
}

static int take_bin(void *context, uint64_t count, uint64_t kmers) {
    REQUIRE(count > 0 && kmers > 0);
    return count_row(context);
}

static int take_kmer(void *context, const sfx_kmer *kmer) {
    asker *self = context;
    REQUIRE(kmer->letters[self->k] == '\0' && kmer->count <= self->info.suffixes);
    return count_row(self);
}

static int take_interval(void *context, const sfx_track_interval *interval) {
    asker *self = context;
    REQUIRE(interval->record < self->info.records && strlen(interval->name) < self->info.bytes);
    REQUIRE(interval->value > 0 && interval->end - interval->start < self->info.suffixes);
    return count_row(self);
}

static bool has_both_strands(const asker *self) {
    return (self->info.flags & SFX_INFO_BOTH_STRANDS) != 0;
}

/* ---- The arrays ---- */

static void ask_about_arrays(asker *self) {
    const sfx_index *index = self->index;
    uint64_t length = self->info.suffixes;
    sfx_range range = any_range(self, length, LONGEST);
    uint64_t numbers[LONGEST];
    uint8_t symbols[LONGEST];
    REQUIRE(sfx_read_text(index, range.begin, range.end, symbols, NULL) == SFX_OK);
    REQUIRE(sfx_read_bwt(index, range.begin, range.end, symbols, NULL) == SFX_OK);
    REQUIRE(sfx_read_lcp(index, range.begin, range.end, numbers, NULL) == SFX_OK);
    REQUIRE(numbers[0] < length);
    REQUIRE(sfx_read_sa(index, range.begin, range.end, numbers, NULL) == SFX_OK);
    sfx_segment segment = {.size = sizeof segment};
    REQUIRE(sfx_get_segment_at(index, numbers[0], &segment, NULL) == SFX_OK);
    REQUIRE(segment.position + (segment.end - segment.start) < length);
    record_of(self, segment.record);
}

static void ask_about_ranks(asker *self) {
    const sfx_index *index = self->index;
    uint64_t length = self->info.suffixes;
    sfx_range range = any_range(self, length, length);
    uint64_t value;
    uint64_t rank;
    REQUIRE(sfx_range_minimum(index, range.begin, range.end, &value, &rank, NULL) == SFX_OK);
    REQUIRE(rank >= range.begin && rank < range.end && value < length);
    uint64_t next = sfx_next_smaller(index, range.begin, value);
    REQUIRE(next >= range.begin && next <= length);
    REQUIRE(sfx_previous_smaller(index, range.begin, value) <= range.begin);

    /* Neighbours share the most, and so lead to the inverse. */
    uint64_t a = sfx_index_position(index, range.begin);
    uint64_t b = sfx_index_position(index, range.end - 1);
    REQUIRE(sfx_index_lce(index, a, b) < length - sfx_max(a, b));
    REQUIRE(sfx_get_rank(index, a, &rank, NULL) == SFX_OK && rank < length);
}

/* ---- Patterns ---- */

/* Stretches of the text, some with a letter changed. */
static void choose_patterns(asker *self, uint64_t longest) {
    for (size_t i = 0; i < PATTERNS; i++) {
        sfx_range range = any_range(self, self->info.suffixes, longest);
        char *letters = self->letters[i];
        REQUIRE(sfx_read_text(self->index, range.begin, range.end, (uint8_t *)letters, NULL) ==
                SFX_OK);
        self->patterns[i] = (sfx_string){letters, range.end - range.begin};
        if (rng_one_in(&self->random, 3)) {
            letters[any_below(self, range.end - range.begin)] = "ACGTNB"[any_below(self, 6)];
        }
    }
}

static sfx_strand any_strand(asker *self) {
    return self->info.alphabet == SFX_ALPHABET_DNA ? (sfx_strand)rng_below(&self->random, 3)
                                                   : SFX_STRAND_BOTH;
}

static sfx_match_options any_match_options(asker *self) {
    rng *random = &self->random;
    sfx_match_options options = {.size = sizeof options, .strand = any_strand(self)};
    options.flags |= rng_one_in(random, 4) ? SFX_MATCH_AT_END : 0;
    if (self->info.alphabet <= SFX_ALPHABET_PROTEIN && rng_one_in(random, 6)) {
        options.flags |= SFX_MATCH_DEGENERATE;
    }
    options.mismatches = rng_one_in(random, 3) ? rng_between(random, 1, 3) : 0;
    options.edits =
        options.mismatches == 0 && rng_one_in(random, 2) ? rng_between(random, 1, 3) : 0;
    options.flags |= rng_one_in(random, 2) ? SFX_MATCH_CIRCULAR : 0;
    options.flags |= rng_one_in(random, 2) ? SFX_MATCH_CIGAR : 0;
    options.flags |= rng_one_in(random, 6) ? SFX_MATCH_BEST : 0;
    options.pam = rng_one_in(random, 5) ? "G" : NULL;
    options.pam_before = rng_one_in(random, 5) ? "A" : NULL;
    options.max_hits = rng_one_in(random, 3) ? rng_skewed(random, 1, 40) : 0;
    options.memory = rng_one_in(random, 4) ? self->info.suffixes / 16 : 0;
    return options;
}

static sfx_document_kind any_kind(asker *self) {
    return rng_one_in(&self->random, 2) ? SFX_BY_FILE : SFX_BY_RECORD;
}

static void ask_about_one_pattern(asker *self, sfx_string pattern) {
    sfx_range ranks;
    REQUIRE(sfx_search(self->index, pattern.letters, pattern.length, &ranks, NULL) == SFX_OK);
    REQUIRE(ranks.begin <= ranks.end && ranks.end <= self->info.suffixes);
    sfx_neighbour before = {.size = sizeof before};
    sfx_neighbour after = {.size = sizeof after};
    REQUIRE(sfx_near(self->index, pattern.letters, pattern.length, &before, &after, NULL) ==
            SFX_OK);
    REQUIRE(sfx_max(before.record, after.record) < self->info.records);
    REQUIRE(sfx_max(before.shared, after.shared) <= pattern.length);
}

static void ask_about_patterns(asker *self) {
    const sfx_index *index = self->index;
    choose_patterns(self, LONGEST);
    for (size_t i = 0; i < PATTERNS; i++) {
        ask_about_one_pattern(self, self->patterns[i]);
    }
    sfx_match_options options = any_match_options(self);
    uint64_t counts[PATTERNS];
    REQUIRE(sfx_count_many(index, self->patterns, PATTERNS, &options, counts, NULL) == SFX_OK);
    options = any_match_options(self);
    finish_call(self,
                sfx_locate_many(index, self->patterns, PATTERNS, &options, take_hit, self, NULL));
    options = any_match_options(self);
    finish_call(self, sfx_list_documents(index, self->patterns, PATTERNS, &options, any_kind(self),
                                         take_document, self, NULL));
}

static int take_product(void *context, const sfx_product *product) {
    asker *self = context;
    REQUIRE(product->record < self->info.records && product->pair < PATTERNS / 2);
    return count_row(self);
}

static void ask_for_products(asker *self) {
    choose_patterns(self, 8);
    sfx_amplicon_options options = {.size = sizeof options, .flags = any_below(self, 4)};
    options.mismatches = any_below(self, 2);
    if (self->info.alphabet == SFX_ALPHABET_DNA) {
        finish_call(self, sfx_amplify(self->index, self->patterns, PATTERNS / 2, &options,
                                      take_product, self, NULL));
    }
}

static void ask_for_mems(asker *self) {
    const sfx_string *queries = self->patterns;
    for (sfx_mem_kind kind = SFX_MEM_ALL; kind <= SFX_MEM_LONGEST; kind++) {
        choose_patterns(self, LONGEST);
        sfx_mem_options options = {.size = sizeof options, .kind = kind, .threads = 1};
        options.min_length = rng_skewed(&self->random, 4, 150);
        options.strand = any_strand(self);
        sfx_status status =
            sfx_find_mems(self->index, queries, PATTERNS, &options, take_mem, self, NULL);
        if (kind != SFX_MEM_ALL && has_both_strands(self)) {
            REQUIRE(status == SFX_ERROR_ARGUMENT);
            return;
        }
        finish_call(self, status);
    }
    uint64_t statistics[LONGEST];
    sfx_statistics_options options = {.size = sizeof options, .threads = 1};
    REQUIRE(sfx_matching_statistics(self->index, queries->letters, queries->length, &options,
                                    statistics, NULL) == SFX_OK);
    REQUIRE(statistics[0] <= queries->length);
}

/* ---- Regions ---- */

static sfx_region any_region(asker *self) {
    sfx_region region = {.size = sizeof region, .record = any_below(self, self->info.records)};
    uint64_t length = record_of(self, region.record).length;
    if (length > 0) {
        sfx_range range = any_range(self, length, LONGEST);
        region.start = range.begin;
        region.end = range.end;
    }
    return region;
}

static void ask_about_names(asker *self) {
    char typed[LONGEST];
    snprintf(typed, sizeof typed, "%.100s:2-300",
             record_of(self, any_below(self, self->info.records)).name);
    sfx_region region = {.size = sizeof region};
    sfx_status status = sfx_parse_region(self->index, typed, &region, NULL);
    REQUIRE(status == SFX_OK || status == SFX_ERROR_INPUT);
    REQUIRE(region.start <= region.end && region.end <= record_of(self, region.record).length);
}

static void ask_about_regions(asker *self) {
    const sfx_index *index = self->index;
    sfx_region a = any_region(self);
    sfx_region b = any_region(self);
    char letters[LONGEST];
    uint64_t number;
    REQUIRE(sfx_extract(index, &a, letters + LONGEST - (a.end - a.start), NULL) == SFX_OK);
    REQUIRE(sfx_lce(index, &a, &b, &number, NULL) == SFX_OK && number <= a.end - a.start);
    if (sfx_get_position(index, a.record, a.start, &number, NULL) == SFX_OK) {
        REQUIRE(number < self->info.suffixes);
    }
    sfx_match_options options = any_match_options(self);
    REQUIRE(sfx_count_region(index, &a, &options, &number, NULL) == SFX_OK);
    finish_call(self, sfx_locate_region(index, &b, &options, take_hit, self, NULL));
}

/* ---- Surveys ---- */

static void ask_for_surveys(asker *self) {
    const sfx_index *index = self->index;
    rng *random = &self->random;
    sfx_survey_options options = {.size = sizeof options, .threads = 1};
    options.memory = rng_below(random, 2);
    options.flags =
        has_both_strands(self) && rng_below(random, 2) == 0 ? SFX_SURVEY_BOTH_STRANDS : 0;
    finish_call(self, sfx_longest_repeat(index, rng_skewed(random, 2, 60), &options,
                                         take_occurrence, self, NULL));
    finish_call(self, sfx_maximal_repeats(index, rng_skewed(random, 1, 200), &options,
                                          take_occurrence, self, NULL));
    sfx_document_kind kind = any_kind(self);
    finish_call(self, sfx_longest_common(index, kind, rng_below(random, 4), &options,
                                         take_occurrence, self, NULL));
    self->k = rng_skewed(random, 1, 100);
    finish_call(self, sfx_kmer_spectrum(index, self->k, &options, take_bin, self, NULL));
    finish_call(self, sfx_list_kmers(index, self->k, &options, take_kmer, self, NULL));
}

static void ask_for_tracks(asker *self) {
    if (self->info.alphabet == SFX_ALPHABET_DNA && !has_both_strands(self)) {
        return;
    }
    sfx_track_options options = {.size = sizeof options, .memory = 16 * SFX_MIB, .threads = 1};
    finish_call(self, sfx_kmer_count_track(self->index, rng_skewed(&self->random, 1, 100), &options,
                                           take_interval, self, NULL));
    finish_call(self, sfx_shortest_unique_track(self->index, &options, take_interval, self, NULL));
}

/* ---- The tree ---- */

/* Every step gives a node that the next accepts, and gets nearer to an end. */
static sfx_node step_from(asker *self, const sfx_node *node) {
    enum { PARENT, FIRST, SIBLING, LINK, CHILD, ANCESTOR, COMMON, WAYS };
    const sfx_index *index = self->index;
    sfx_node to[WAYS];
    for (size_t way = 0; way < WAYS; way++) {
        to[way] = *node;
    }
    REQUIRE(sfx_tree_parent(index, node, &to[PARENT], NULL) == SFX_OK);
    REQUIRE(to[PARENT].leaves == 0 || to[PARENT].leaves > node->leaves);
    REQUIRE(sfx_tree_first_child(index, node, &to[FIRST], NULL) == SFX_OK);
    REQUIRE(to[FIRST].leaves < node->leaves);
    REQUIRE(sfx_tree_next_sibling(index, node, &to[SIBLING], NULL) == SFX_OK);
    REQUIRE(to[SIBLING].leaves == 0 || to[SIBLING].rank > node->rank);
    REQUIRE(sfx_tree_suffix_link(index, node, &to[LINK], NULL) == SFX_OK);
    REQUIRE(to[LINK].leaves == 0 || to[LINK].depth < node->depth);
    REQUIRE(sfx_tree_child(index, node, self->letters[0][0], &to[CHILD], NULL) == SFX_OK);
    REQUIRE(to[CHILD].leaves < node->leaves);
    REQUIRE(sfx_tree_ancestor(index, node, node->depth / 2, &to[ANCESTOR], NULL) == SFX_OK);
    REQUIRE(sfx_tree_common_ancestor(index, node, &to[ANCESTOR], &to[COMMON], NULL) == SFX_OK);
    return to[rng_below(&self->random, WAYS)];
}

static void wander(asker *self) {
    const sfx_string *pattern = &self->patterns[0];
    sfx_node node = {.size = sizeof node};
    REQUIRE(sfx_tree_find(self->index, pattern->letters, pattern->length, &node, NULL) == SFX_OK);
    for (uint64_t step = 0; step < TREE_STEPS; step++) {
        if (node.leaves == 0) {
            REQUIRE(sfx_tree_leaf(self->index, any_below(self, self->info.suffixes), &node, NULL) ==
                    SFX_OK);
        }
        node = step_from(self, &node);
    }
}

void ask_everything(const sfx_index *index, uint64_t seed) {
    asker self = {
        .index = index, .info.size = sizeof self.info, .random = {seed}, .rows_left = MOST_ROWS};
    sfx_get_info(index, &self.info);
    raise_fences(index);
    for (uint64_t round = 0; round < ROUNDS; round++) {
        ask_about_arrays(&self);
        ask_about_ranks(&self);
        ask_about_names(&self);
        if (round % 3 == 0) {
            ask_about_patterns(&self);
            ask_about_regions(&self);
        }
    }
    ask_for_products(&self);
    ask_for_mems(&self);
    ask_for_surveys(&self);
    ask_for_tracks(&self);
    wander(&self);
    lower_fences(index);
}
