/* Navigates the suffix tree without storing it. A node of string depth d is a maximal run of ranks
 * whose suffixes share d symbols. The LCP values inside it are d or more, those equal to d separate
 * its children, and the two at its ends are less. So every step is a range minimum, or a search for
 * the nearest smaller value.
 *
 * Whatever a damaged index holds, a child has fewer leaves than its node, a parent has more, a
 * sibling starts later and a link is shallower. So every walk ends. */
#include "query/indexed/tree/nodes.h"

#include "query/indexed/index/lce.h"
#include "query/indexed/index/minima.h"

static uint64_t end_of(const sfx_node *node) {
    return node->rank + node->leaves;
}

/* 0 past the last rank, as at the first. */
static uint64_t lcp_at(const sfx_index *index, uint64_t rank) {
    if (rank == index->facts.suffixes) {
        return 0;
    }
    sfx_frame frame = sfx_index_frame(index, sfx_frame_of(index, rank));
    return sfx_frame_lcp(&frame, sfx_row_of(index, rank));
}

sfx_node sfx_node_of(const sfx_index *index, uint64_t begin, uint64_t end) {
    if (begin >= end) {
        return SFX_NO_NODE;
    }
    sfx_node node = {
        .rank = begin, .leaves = end - begin, .position = sfx_index_position(index, begin)};
    if (node.leaves == 1) {
        node.depth = sfx_index_room(index, node.position) + 1;
    } else if (node.leaves < index->facts.suffixes) {
        uint64_t shared = sfx_lcp_minimum(index, begin + 1, end, NULL);
        node.depth = sfx_min(shared, index->text.length - 1 - node.position);
    }
    return node;
}

/* The highest node of `depth` or more above the ranks [begin, end), which share that much. */
static sfx_node widen(const sfx_index *index, uint64_t begin, uint64_t end, uint64_t depth) {
    if (depth == 0) {
        return sfx_node_of(index, 0, index->facts.suffixes);
    }
    return sfx_node_of(index, sfx_previous_smaller(index, begin, depth),
                       sfx_next_smaller(index, end, depth));
}

sfx_node sfx_node_first_child(const sfx_index *index, const sfx_node *node) {
    uint64_t end = sfx_next_smaller(index, node->rank + 1, node->depth + 1);
    return sfx_node_of(index, node->rank, sfx_min(end, end_of(node) - 1));
}

/* The greater of the values at a node's two ends is its parent's depth. */
sfx_node sfx_node_next_sibling(const sfx_index *index, const sfx_node *node) {
    uint64_t begin = end_of(node);
    uint64_t shared = lcp_at(index, begin);
    if (begin == index->facts.suffixes || shared < lcp_at(index, node->rank)) {
        return SFX_NO_NODE;
    }
    return sfx_node_of(index, begin, sfx_next_smaller(index, begin + 1, shared + 1));
}

sfx_node sfx_node_parent(const sfx_index *index, const sfx_node *node) {
    if (node->leaves == index->facts.suffixes) {
        return SFX_NO_NODE;
    }
    uint64_t depth = sfx_max(lcp_at(index, node->rank), lcp_at(index, end_of(node)));
    sfx_node parent = widen(index, node->rank, end_of(node), depth);
    return parent.leaves > node->leaves ? parent : sfx_node_of(index, 0, index->facts.suffixes);
}

/* The code after the first `depth` symbols of a suffix, plus 1; 0 for a terminator. */
static uint64_t branch_of(const sfx_index *index, uint64_t rank, uint64_t depth) {
    uint64_t position = sfx_index_position(index, rank);
    return sfx_index_room(index, position) > depth
               ? sfx_text_code(&index->text, position + depth) + 1
               : 0;
}

/* Bisects the leaves and not the children, of which terminators can make millions. */
sfx_node sfx_node_child(const sfx_index *index, const sfx_node *node, uint8_t letter) {
    uint64_t wanted = index->coding.code[letter] + UINT64_C(1);
    for (uint64_t low = node->rank, high = end_of(node); low < high;) {
        uint64_t middle = (low + high) / 2;
        uint64_t branch = branch_of(index, middle, node->depth);
        if (branch == wanted) {
            sfx_node child = widen(index, middle, middle + 1, node->depth + 1);
            return child.leaves < node->leaves ? child : SFX_NO_NODE;
        }
        low = branch < wanted ? middle + 1 : low;
        high = branch < wanted ? high : middle;
    }
    return SFX_NO_NODE;
}

sfx_node sfx_node_suffix_link(const sfx_index *index, const sfx_node *node) {
    if (node->depth == 0) {
        return SFX_NO_NODE;
    }
    uint64_t rank = node->depth == 1 ? 0 : sfx_index_rank(index, node->position + 1);
    sfx_node target = widen(index, rank, rank + 1, node->depth - 1);
    target.depth = sfx_min(target.depth, node->depth - 1);
    return target;
}

sfx_node sfx_node_common_ancestor(const sfx_index *index, const sfx_node *a, const sfx_node *b) {
    sfx_node span = sfx_node_of(index, sfx_min(a->rank, b->rank), sfx_max(end_of(a), end_of(b)));
    return widen(index, span.rank, end_of(&span), span.depth);
}

sfx_node sfx_node_ancestor(const sfx_index *index, const sfx_node *node, uint64_t depth) {
    return depth > node->depth ? SFX_NO_NODE : widen(index, node->rank, end_of(node), depth);
}
