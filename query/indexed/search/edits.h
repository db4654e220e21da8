/* Finds a pattern's hits with substitutions, insertions and deletions, as inexact/edit_hits.h
 * defines them. */
#ifndef SFX_QUERY_SEARCH_EDITS_H
#define SFX_QUERY_SEARCH_EDITS_H

#include "query/indexed/inexact/edit_hits.h"
#include "query/indexed/inexact/scheme.h"

typedef struct {
    sfx_scheme *schemes;  /* of the forward and the reverse strand */
    const bool *searched; /* likewise */
    sfx_aligner *aligner;
    uint64_t edits; /* fewer than the pattern's loose letters */
    bool circular;
    uint64_t most_places; /* to hold in memory, at 32 bytes each; with more, the text is scanned */
    sfx_edit_sink sink;
    void *context;
} sfx_edit_search;

/* Gives each hit once, in no order. False if the sink stopped it, or on failure. */
bool sfx_find_with_edits(const sfx_edit_search *search);

/* The same for the hits at some positions of the forward text, by scanning those. */
bool sfx_scan_with_edits(const sfx_edit_search *search, sfx_range positions);

#endif
