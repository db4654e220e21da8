/* Runs a scheme's searches, by walking down the suffix array as if it were a trie. It stops where a
 * range is small enough to be compared with the pattern, place by place. */
#ifndef SFX_QUERY_INEXACT_WALK_H
#define SFX_QUERY_INEXACT_WALK_H

#include "query/indexed/inexact/scheme.h"

/* Takes suffixes that may continue the pattern from where `search` starts. False stops the walk. */
typedef bool (*sfx_range_sink)(void *context, sfx_range ranks, uint64_t search);

/* Without indels, a search gives no rank twice. False if the sink stopped it, or on failure. */
bool sfx_walk(const sfx_scheme *scheme, sfx_range_sink sink, void *context);

/* Gathers the suffixes of ranges into batches, whose cache misses can then overlap. */
enum { SFX_CANDIDATES = 512 };

typedef struct {
    uint64_t count;
    uint64_t starts[SFX_CANDIDATES]; /* of the pattern, modulo 2^64 if that is before the text */
    uint64_t searches[SFX_CANDIDATES];
} sfx_candidates;

/* Moves as many suffixes as fit from the start of `ranks`. Returns whether the batch is full. */
bool sfx_take_candidates(sfx_candidates *batch, const sfx_scheme *scheme, sfx_range *ranks,
                         uint64_t search);

#endif
