/* `suffice tree`: draws an index's suffix tree, or the part below a pattern, as Graphviz DOT. */
#include "suffice/tree.h"
#include "cli/options/options.h"
#include "cli/plot/graphviz.h"
#include "cli/queries/query.h"

#include <inttypes.h>
#include <string.h>

enum { DEPTH, LINKS };

static const cli_option options[] = {
    [DEPTH] = {"depth", 0, "D", "draw only D edges down [all, up to 10,000 leaves]"},
    [LINKS] = {"links", 0, NULL, "add the suffix links between inner nodes"},
};

enum {
    MOST_LEAVES = 10000, /* without --depth */
    LONGEST_LABEL = 24,  /* in symbols; a longer one shows only its two ends */
    LABEL_END = 8
};

/* A failure is sticky, and every step after it leads to no node. */
typedef struct {
    cli_query query;
    sfx_node top;
    uint64_t levels; /* of edges below the top */
    bool links;
    sfx_status status;
    sfx_error error;
} drawing;

typedef sfx_status (*tree_step)(const sfx_index *index, const sfx_node *from, sfx_node *to,
                                sfx_error *error);

static sfx_node go(drawing *self, tree_step step, const sfx_node *from) {
    sfx_node to = {.size = sizeof to};
    if (self->status == SFX_OK) {
        self->status = step(self->query.index, from, &to, &self->error);
    }
    return to;
}

static void put(drawing *self, const char *text) {
    cli_put_text(&self->query.output, text);
}

static void put_id(drawing *self, const char *before, const sfx_node *node) {
    put(self, before);
    put(self, "n");
    cli_put_number(&self->query.output, node->rank, '_');
    cli_put_number(&self->query.output, node->leaves, ' ');
}

static void put_symbols(drawing *self, uint64_t position, uint64_t count) {
    uint8_t symbols[LONGEST_LABEL];
    if (self->status == SFX_OK) {
        self->status =
            sfx_read_text(self->query.index, position, position + count, symbols, &self->error);
        cli_dot_symbols(&self->query.output, symbols, self->status == SFX_OK ? count : 0);
    }
}

/* The path to a node, after its first `skipped` symbols. */
static void put_path(drawing *self, const sfx_node *node, uint64_t skipped) {
    bool leaf = node->leaves == 1;
    uint64_t letters = node->depth - leaf;
    uint64_t count = letters > skipped ? letters - skipped : 0;
    uint64_t end = node->position + letters;
    if (count <= LONGEST_LABEL) {
        put_symbols(self, end - count, count);
        put(self, leaf ? "$" : "");
        return;
    }
    put_symbols(self, end - count, LABEL_END);
    put(self, "…");
    put_symbols(self, end - LABEL_END, LABEL_END);
    put(self, leaf ? "$\\n(" : "\\n(");
    cli_put_number(&self->query.output, count, ')');
}

/* The record and the start of a leaf's suffix, and the end of the label. */
static void put_place(drawing *self, const sfx_node *leaf) {
    const sfx_index *index = self->query.index;
    sfx_segment segment = {.size = sizeof segment};
    if (self->status == SFX_OK) {
        self->status = sfx_get_segment_at(index, leaf->position, &segment, &self->error);
    }
    const char *name = self->status == SFX_OK ? cli_record_of(index, segment.record).name : "";
    cli_dot_name(&self->query.output, name);
    put(self, "\\n");
    cli_put_number(&self->query.output, segment.start + leaf->position - segment.position, '"');
}

static void put_node(drawing *self, const sfx_node *node, uint64_t level) {
    put_id(self, "  ", node);
    put(self, "[label=\"");
    if (level == 0 && node->depth > 0) {
        put_path(self, node, 0);
        put(self, "\\n");
    }
    if (node->leaves == 1) {
        put_place(self, node);
        put(self, ", shape=box];\n");
    } else {
        cli_put_number(&self->query.output, node->leaves, '"');
        put(self, level == self->levels ? ", style=dashed];\n" : "];\n");
    }
}

static void put_edge(drawing *self, const sfx_node *parent, const sfx_node *child) {
    put_id(self, "  ", parent);
    put_id(self, "-> ", child);
    put(self, "[label=\" ");
    put_path(self, child, parent->depth);
    put(self, " \"];\n");
}

static bool is_drawn(drawing *self, sfx_node node) {
    const sfx_node *top = &self->top;
    if (node.rank < top->rank || node.rank + node.leaves > top->rank + top->leaves) {
        return false;
    }
    /* An edge has at least one symbol, so the climb can stop where the symbols are few enough. */
    for (uint64_t left = self->levels; node.depth > top->depth + left; left--) {
        if (left == 0) {
            return false;
        }
        node = go(self, sfx_tree_parent, &node);
    }
    return true;
}

static void put_link(drawing *self, const sfx_node *node) {
    sfx_node target = go(self, sfx_tree_suffix_link, node);
    if (target.leaves > 0 && is_drawn(self, target)) {
        put_id(self, "  ", node);
        put_id(self, "-> ", &target);
        put(self, "[style=dashed, color=\"#D55E00\", arrowhead=vee, constraint=false];\n");
    }
}

/* The node being visited. Climbing finds its ancestors again, so a deep tree needs no stack. */
typedef struct {
    sfx_node node;
    sfx_node parent;
    uint64_t level;
    uint64_t steps;
} cursor;

/* Moves on in preorder. False after the last node. */
static bool advance(drawing *self, cursor *at) {
    cli_query_progress(&self->query, "drawing", at->node.rank - self->top.rank, self->top.leaves);
    /* A tree has fewer inner nodes than leaves, unless its index is damaged. */
    if (++at->steps == 2 * self->top.leaves) {
        return false;
    }
    if (at->node.leaves > 1 && at->level < self->levels) {
        at->parent = at->node;
        at->node = go(self, sfx_tree_first_child, &at->parent);
        at->level++;
        return at->node.leaves > 0;
    }
    for (; at->level > 0 && at->parent.leaves > 0; at->level--) {
        if (at->node.rank + at->node.leaves < at->parent.rank + at->parent.leaves) {
            at->node = go(self, sfx_tree_next_sibling, &at->node);
            return at->node.leaves > 0;
        }
        at->node = at->parent;
        at->parent = go(self, sfx_tree_parent, &at->node);
    }
    return false;
}

/* The links come last, so that they do not disturb the order of the children. */
static void put_graph(drawing *self) {
    put(self, "digraph suffix_tree {\n"
              "  node [fontname=Helvetica, fontsize=11, width=0.35, height=0.35, margin=0.05];\n"
              "  edge [fontname=Courier, fontsize=12, arrowhead=none, arrowsize=0.7];\n"
              "  ordering=out;\n");
    const cli_output *output = &self->query.output;
    cursor at = {.node = self->top};
    for (bool more = self->top.leaves > 0; more && cli_output_ok(output);
         more = advance(self, &at)) {
        put_node(self, &at.node, at.level);
        if (at.level > 0) {
            put_edge(self, &at.parent, &at.node);
        }
    }
    at = (cursor){.node = self->top};
    for (bool more = self->links && self->top.leaves > 0; more && cli_output_ok(output);
         more = advance(self, &at)) {
        if (at.node.leaves > 1) {
            put_link(self, &at.node);
        }
    }
    put(self, "}\n");
}

static cli_status draw(drawing *self, const cli_call *call) {
    if ((self->query.info.flags & SFX_INFO_BOTH_STRANDS) != 0) {
        return cli_fail(CLI_WRONG_USAGE, "tree needs a plain index; make one with `suffice build`, "
                                         "without --both-strands");
    }
    const char *pattern = call->operand_count > 1 ? call->operands[1] : "";
    self->status =
        sfx_tree_find(self->query.index, pattern, strlen(pattern), &self->top, &self->error);
    if (self->status != SFX_OK) {
        return cli_outcome(self->status, &self->error);
    }
    if (call->values[DEPTH] == NULL && self->top.leaves > MOST_LEAVES) {
        return cli_wrong_usage(
            call->command,
            "the tree has %" PRIu64
            " leaves, too many to draw whole; give a --depth such as 3, or a%s pattern",
            self->top.leaves, pattern[0] == '\0' ? "" : " longer");
    }
    if (self->top.leaves == 0 && !call->quiet) {
        cli_say("%.60s is not in the text, so the graph is empty", pattern);
    }
    put_graph(self);
    return cli_outcome(self->status, &self->error);
}

static cli_status run(const cli_call *call) {
    uint32_t levels = UINT32_MAX;
    if (!cli_option_range(call, DEPTH, 0, UINT32_MAX, &levels)) {
        return CLI_WRONG_USAGE;
    }
    drawing self = {
        .top.size = sizeof self.top, .levels = levels, .links = call->values[LINKS] != NULL};
    cli_status status = cli_query_open(&self.query, call);
    return status == CLI_DONE ? cli_query_close(&self.query, draw(&self, call)) : status;
}

const cli_command cli_tree = {
    .name = "tree",
    .summary = "draw the suffix tree, as Graphviz DOT",
    .usage = "[OPTIONS] INDEX [PATTERN]",
    .description =
        "Draws the suffix tree below the pattern, or below the root. An inner node shows\n"
        "its number of leaves, a leaf its record and 0-based start. $ is a terminator.",
    .example = "genome.sfx GATTACA --depth 2 | dot -Tsvg -o tree.svg",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = 2,
    .prints = true,
    .run = run,
};
