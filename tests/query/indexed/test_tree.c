/* Every step in the tree equals that in a trie made by inserting each suffix. */
#include "suffice/tree.h"
#include "tests/query/indexed/fixture.h"

#define NONE UINT64_MAX

enum { SAMPLED_NODES = 200 };

/* A node of a compacted trie. The root is number 0. */
typedef struct {
    uint64_t position;
    uint64_t depth;
    uint64_t parent;
    uint64_t child; /* the first */
    uint64_t sibling;
    uint64_t rank;
    uint64_t leaves;
} trie_node;

typedef struct {
    const oracle *truth;
    const sfx_index *index;
    trie_node *nodes;
    uint64_t count;
    uint64_t *leaf_at; /* each position */
} trie;

/* Terminators sort first, and by position. */
static uint64_t symbol_at(const oracle *truth, uint64_t position) {
    return truth->is_terminator[position] ? position : truth->length + truth->text[position];
}

static uint64_t symbol_of(const trie *self, uint64_t node, uint64_t depth) {
    return symbol_at(self->truth, self->nodes[node].position + depth);
}

/* The link to the first child that does not sort before `symbol`. */
static uint64_t *child_link(const trie *self, uint64_t node, uint64_t symbol) {
    uint64_t *link = &self->nodes[node].child;
    while (*link != NONE && symbol_of(self, *link, self->nodes[node].depth) < symbol) {
        link = &self->nodes[*link].sibling;
    }
    return link;
}

static void split_edge(trie *self, uint64_t *link, uint64_t depth) {
    trie_node *lower = &self->nodes[*link];
    self->nodes[self->count] = (trie_node){.position = lower->position,
                                           .depth = depth,
                                           .parent = lower->parent,
                                           .child = *link,
                                           .sibling = lower->sibling};
    lower->sibling = NONE;
    lower->parent = *link = self->count++;
}

static void insert(trie *self, uint64_t position, uint64_t length) {
    for (uint64_t node = 0;;) {
        uint64_t depth = self->nodes[node].depth;
        uint64_t *link = child_link(self, node, symbol_at(self->truth, position + depth));
        while (*link != NONE && depth < self->nodes[*link].depth &&
               symbol_of(self, *link, depth) == symbol_at(self->truth, position + depth)) {
            depth++;
        }
        if (depth == self->nodes[node].depth) {
            self->nodes[self->count] = (trie_node){.position = position,
                                                   .depth = length,
                                                   .parent = node,
                                                   .child = NONE,
                                                   .sibling = *link};
            self->leaf_at[position] = *link = self->count++;
            return;
        }
        if (depth < self->nodes[*link].depth) {
            split_edge(self, link, depth);
        }
        node = *link;
    }
}

static trie trie_of(const fixture *source) {
    const oracle *truth = &source->truth;
    trie self = {truth, source->index, test_alloc(2 * truth->length, sizeof(trie_node)), 1,
                 test_alloc(truth->length, sizeof(uint64_t))};
    self.nodes[0] = (trie_node){.parent = NONE, .child = NONE, .sibling = NONE};
    for (uint64_t position = truth->length, length = 0; position-- > 0;) {
        length = truth->is_terminator[position] ? 1 : length + 1;
        insert(&self, position, length);
    }
    for (uint64_t rank = truth->length; rank-- > 0;) {
        for (uint64_t node = self.leaf_at[truth->sa[rank]]; node != NONE;
             node = self.nodes[node].parent) {
            self.nodes[node].rank = rank;
            self.nodes[node].leaves++;
        }
    }
    return self;
}

static sfx_node value_of(const trie *self, uint64_t number) {
    if (number == NONE) {
        return (sfx_node){.size = sizeof(sfx_node)};
    }
    const trie_node *node = &self->nodes[number];
    return (sfx_node){sizeof(sfx_node), node->rank, node->leaves, node->depth,
                      self->truth->sa[node->rank]};
}

static void expect(const trie *self, sfx_status status, const sfx_node *found, uint64_t number) {
    sfx_node wanted = value_of(self, number);
    REQUIRE(CHECK_EQUAL(status, SFX_OK) && CHECK_EQUAL(found->rank, wanted.rank) &&
            CHECK_EQUAL(found->leaves, wanted.leaves) && CHECK_EQUAL(found->depth, wanted.depth) &&
            CHECK_EQUAL(found->position, wanted.position));
}

static uint64_t ancestor_of(const trie *self, uint64_t node, uint64_t depth) {
    while (node != 0 && self->nodes[self->nodes[node].parent].depth >= depth) {
        node = self->nodes[node].parent;
    }
    return self->nodes[node].depth >= depth ? node : NONE;
}

static uint64_t link_of(const trie *self, uint64_t number) {
    const trie_node *node = &self->nodes[number];
    if (node->depth <= 1) {
        return number == 0 ? NONE : 0;
    }
    return ancestor_of(self, self->leaf_at[node->position + 1], node->depth - 1);
}

static uint64_t common_ancestor_of(const trie *self, uint64_t a, uint64_t b) {
    while (a != b) {
        uint64_t *deeper = self->nodes[a].depth > self->nodes[b].depth ? &a : &b;
        *deeper = self->nodes[*deeper].parent;
    }
    return a;
}

static void check_steps(const trie *self, uint64_t number) {
    const trie_node *node = &self->nodes[number];
    sfx_node from = value_of(self, number);
    sfx_node to = from;
    expect(self, sfx_tree_first_child(self->index, &to, &to, NULL), &to, node->child);
    expect(self, sfx_tree_next_sibling(self->index, &from, &to, NULL), &to, node->sibling);
    expect(self, sfx_tree_parent(self->index, &from, &to, NULL), &to, node->parent);
    expect(self, sfx_tree_suffix_link(self->index, &from, &to, NULL), &to, link_of(self, number));
    if (node->leaves == 1) {
        expect(self, sfx_tree_leaf(self->index, node->rank, &to, NULL), &to, number);
    }
}

static void check_questions(const trie *self, uint64_t number, rng *random) {
    sfx_node from = value_of(self, number);
    sfx_node to = from;
    uint64_t other = rng_below(random, self->count);
    sfx_node second = value_of(self, other);
    expect(self, sfx_tree_common_ancestor(self->index, &from, &second, &to, NULL), &to,
           common_ancestor_of(self, number, other));

    uint64_t depth = rng_skewed(random, 0, from.depth + 1);
    expect(self, sfx_tree_ancestor(self->index, &from, depth, &to, NULL), &to,
           ancestor_of(self, number, depth));
    if (depth + (from.leaves == 1) <= from.depth) {
        const char *pattern = (const char *)self->truth->text + from.position;
        expect(self, sfx_tree_find(self->index, pattern, depth, &to, NULL), &to,
               ancestor_of(self, number, depth));
    }

    uint8_t letter = self->truth->text[second.position];
    uint64_t symbol = self->truth->length + letter;
    uint64_t child = *child_link(self, number, symbol);
    bool there = child != NONE && symbol_of(self, child, from.depth) == symbol;
    expect(self, sfx_tree_child(self->index, &from, (char)letter, &to, NULL), &to,
           there ? child : NONE);
}

static void check_tree(const fixture *source, rng *random) {
    trie self = trie_of(source);
    sfx_node root = {.size = sizeof root};
    sfx_tree_root(self.index, &root);
    expect(&self, SFX_OK, &root, 0);
    for (uint64_t number = 0; number < self.count; number++) {
        check_steps(&self, number);
    }
    for (uint64_t i = 0; i < SAMPLED_NODES; i++) {
        check_questions(&self, i == 0 ? 0 : rng_below(random, self.count), random);
    }
    free(self.nodes);
    free(self.leaf_at);
}

static void small_indexes(void) {
    check_small_indexes(check_tree);
}

static void large_frames_and_small_covers(void) {
    check_one_index(check_tree, 1, SAMPLE_RANDOM, SFX_ALPHABET_DNA, 40000, 1, 16384);
    for (sample_kind kind = 0; kind < SAMPLE_KINDS; kind++) {
        test_context("%s", sample_kind_name(kind));
        sample input = sample_generate(kind, SFX_ALPHABET_DNA, 1000, kind);
        fixture self = fixture_of(input, 2, (sfx_tuning){.cover_shift = 2});
        check_tree(&self, &(rng){kind});
        fixture_free(&self);
    }
}

static void what_is_no_node_is_refused(void) {
    sample input = {.alphabet = SFX_ALPHABET_DNA};
    sample_add_string(&input, "A");
    fixture self = fixture_of(input, 1, (sfx_tuning){0});
    check_tree(&self, &(rng){1});
    sfx_node to = {.size = sizeof to};
    const sfx_node wrong[] = {
        {sizeof to, 0, 0, 0, 0}, {sizeof to, 1, 2, 0, 0}, {sizeof to, 0, 1, 2, 1}, {0, 0, 2, 0, 1}};
    for (size_t i = 0; i < SFX_COUNT_OF(wrong); i++) {
        CHECK_EQUAL(sfx_tree_parent(self.index, &wrong[i], &to, NULL), SFX_ERROR_ARGUMENT);
    }
    CHECK_EQUAL(sfx_tree_leaf(self.index, 2, &to, NULL), SFX_ERROR_ARGUMENT);
    CHECK_EQUAL(sfx_tree_find(self.index, "C", 1, &to, NULL), SFX_OK);
    CHECK_EQUAL(to.leaves, 0);
    fixture_free(&self);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(small_indexes),
                                      TEST_CASE(large_frames_and_small_covers),
                                      TEST_CASE(what_is_no_node_is_refused)};
    return RUN_CASES(cases);
}
