/* The suffix tree of an index, navigated over SA, LCP and their range minima without being built.
 *
 * Every suffix is a leaf, whose edge ends in its own terminator. A node is a plain value with
 * nothing to free, and two nodes are the same if their `rank` and `leaves` are. A step takes O(log
 * suffixes) at most, and any number of threads may walk one tree.
 *
 * The tree of an index of both strands holds the suffixes of both.
 *
 * Set the `size` of a node before a call fills it. The node to fill may be one that the call is
 * given. Where there is no such node, the call succeeds and `leaves` is 0; to ask about that result
 * is SFX_ERROR_ARGUMENT. So this visits a node's children:
 *
 *   sfx_node child = {.size = sizeof child};
 *   sfx_status status = sfx_tree_first_child(index, &node, &child, &error);
 *   while (status == SFX_OK && child.leaves > 0) {
 *       visit(&child);
 *       status = sfx_tree_next_sibling(index, &child, &child, &error);
 *   }
 */
#ifndef SUFFICE_TREE_H
#define SUFFICE_TREE_H

#include "suffice/query.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The path from the root spells the `depth` symbols of the text from `position` on. */
typedef struct sfx_node {
    size_t size;
    uint64_t rank;     /* of its first leaf; the others follow */
    uint64_t leaves;   /* 1 for a leaf, and more for any other node */
    uint64_t depth;    /* in symbols; a leaf's counts its terminator */
    uint64_t position; /* SA[rank] */
} sfx_node;

SFX_API void sfx_tree_root(const sfx_index *index, sfx_node *root);

/* The leaf of the suffix with this rank. */
SFX_API SFX_MUST_USE sfx_status sfx_tree_leaf(const sfx_index *index, uint64_t rank, sfx_node *leaf,
                                              sfx_error *error);

/* The highest node whose path starts with the pattern, read as sfx_search reads it. That is the
 * root for an empty pattern. */
SFX_API SFX_MUST_USE sfx_status sfx_tree_find(const sfx_index *index, const char *pattern,
                                              size_t length, sfx_node *node, sfx_error *error);

/* Children come in suffix order, so those whose edge is a bare terminator are first. */
SFX_API SFX_MUST_USE sfx_status sfx_tree_first_child(const sfx_index *index, const sfx_node *node,
                                                     sfx_node *child, sfx_error *error);
SFX_API SFX_MUST_USE sfx_status sfx_tree_next_sibling(const sfx_index *index, const sfx_node *node,
                                                      sfx_node *sibling, sfx_error *error);

/* The child whose edge starts with `letter`, read as in a pattern. No letter is a terminator. */
SFX_API SFX_MUST_USE sfx_status sfx_tree_child(const sfx_index *index, const sfx_node *node,
                                               char letter, sfx_node *child, sfx_error *error);

/* The root has none. */
SFX_API SFX_MUST_USE sfx_status sfx_tree_parent(const sfx_index *index, const sfx_node *node,
                                                sfx_node *parent, sfx_error *error);

/* The node whose path is this one's without its first symbol. The root has none. */
SFX_API SFX_MUST_USE sfx_status sfx_tree_suffix_link(const sfx_index *index, const sfx_node *node,
                                                     sfx_node *target, sfx_error *error);

/* The lowest common ancestor. Here and below, a node is among its own ancestors. */
SFX_API SFX_MUST_USE sfx_status sfx_tree_common_ancestor(const sfx_index *index, const sfx_node *a,
                                                         const sfx_node *b, sfx_node *ancestor,
                                                         sfx_error *error);

/* The highest ancestor that is at least `depth` symbols deep. */
SFX_API SFX_MUST_USE sfx_status sfx_tree_ancestor(const sfx_index *index, const sfx_node *node,
                                                  uint64_t depth, sfx_node *ancestor,
                                                  sfx_error *error);

#ifdef __cplusplus
}
#endif
#endif
