/* The public suffix tree calls: they check the caller's nodes, and copy results out. */
#include "query/indexed/index/contents.h"
#include "query/indexed/tree/nodes.h"

typedef sfx_node (*node_step)(const sfx_index *index, const sfx_node *node);

static bool is_node(const sfx_index *index, const sfx_node *node) {
    uint64_t length = index->facts.suffixes;
    return node != NULL && node->size >= offsetof(sfx_node, position) + sizeof node->position &&
           node->rank < length && node->leaves > 0 && node->leaves <= length - node->rank &&
           node->position < length && node->depth <= length - node->position;
}

static sfx_status refuse_node(sfx_error *error) {
    sfx_job job = {0};
    sfx_record_failure(&job, SFX_ERROR_ARGUMENT,
                       "that is no node of this index's tree, or its `size` is not set");
    return sfx_job_result(&job, error);
}

static sfx_status give(sfx_node ours, sfx_node *theirs) {
    sfx_export_result(theirs, &ours, sizeof ours);
    return SFX_OK;
}

static sfx_status take_step(const sfx_index *index, node_step step, const sfx_node *from,
                            sfx_node *to, sfx_error *error) {
    return is_node(index, from) ? give(step(index, from), to) : refuse_node(error);
}

void sfx_tree_root(const sfx_index *index, sfx_node *root) {
    give(sfx_node_of(index, 0, index->facts.suffixes), root);
}

sfx_status sfx_tree_leaf(const sfx_index *index, uint64_t rank, sfx_node *leaf, sfx_error *error) {
    if (rank < index->facts.suffixes) {
        return give(sfx_node_of(index, rank, rank + 1), leaf);
    }
    return sfx_no_such("rank", rank, index->facts.suffixes, error);
}

sfx_status sfx_tree_find(const sfx_index *index, const char *pattern, size_t length, sfx_node *node,
                         sfx_error *error) {
    sfx_range ranks = {0, index->facts.suffixes};
    sfx_status status = length == 0 ? SFX_OK : sfx_search(index, pattern, length, &ranks, error);
    return status == SFX_OK ? give(sfx_node_of(index, ranks.begin, ranks.end), node) : status;
}

sfx_status sfx_tree_first_child(const sfx_index *index, const sfx_node *node, sfx_node *child,
                                sfx_error *error) {
    return take_step(index, sfx_node_first_child, node, child, error);
}

sfx_status sfx_tree_next_sibling(const sfx_index *index, const sfx_node *node, sfx_node *sibling,
                                 sfx_error *error) {
    return take_step(index, sfx_node_next_sibling, node, sibling, error);
}

sfx_status sfx_tree_child(const sfx_index *index, const sfx_node *node, char letter,
                          sfx_node *child, sfx_error *error) {
    return is_node(index, node) ? give(sfx_node_child(index, node, (uint8_t)letter), child)
                                : refuse_node(error);
}

sfx_status sfx_tree_parent(const sfx_index *index, const sfx_node *node, sfx_node *parent,
                           sfx_error *error) {
    return take_step(index, sfx_node_parent, node, parent, error);
}

sfx_status sfx_tree_suffix_link(const sfx_index *index, const sfx_node *node, sfx_node *target,
                                sfx_error *error) {
    return take_step(index, sfx_node_suffix_link, node, target, error);
}

sfx_status sfx_tree_common_ancestor(const sfx_index *index, const sfx_node *a, const sfx_node *b,
                                    sfx_node *ancestor, sfx_error *error) {
    return is_node(index, a) && is_node(index, b)
               ? give(sfx_node_common_ancestor(index, a, b), ancestor)
               : refuse_node(error);
}

sfx_status sfx_tree_ancestor(const sfx_index *index, const sfx_node *node, uint64_t depth,
                             sfx_node *ancestor, sfx_error *error) {
    return is_node(index, node) ? give(sfx_node_ancestor(index, node, depth), ancestor)
                                : refuse_node(error);
}
