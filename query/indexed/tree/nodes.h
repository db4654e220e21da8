/* The suffix tree operations of suffice/tree.h, on nodes that are known to be in range. */
#ifndef SFX_QUERY_TREE_NODES_H
#define SFX_QUERY_TREE_NODES_H

#include "query/indexed/index/index.h"
#include "suffice/tree.h"

#define SFX_NO_NODE ((sfx_node){0})

/* The node whose leaves are these ranks; none if there are none. */
sfx_node sfx_node_of(const sfx_index *index, uint64_t begin, uint64_t end);

sfx_node sfx_node_first_child(const sfx_index *index, const sfx_node *node);
sfx_node sfx_node_next_sibling(const sfx_index *index, const sfx_node *node);
sfx_node sfx_node_child(const sfx_index *index, const sfx_node *node, uint8_t letter);
sfx_node sfx_node_parent(const sfx_index *index, const sfx_node *node);
sfx_node sfx_node_suffix_link(const sfx_index *index, const sfx_node *node);
sfx_node sfx_node_common_ancestor(const sfx_index *index, const sfx_node *a, const sfx_node *b);
sfx_node sfx_node_ancestor(const sfx_index *index, const sfx_node *node, uint64_t depth);

#endif
