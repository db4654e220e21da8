/* Looks up what rows need from a text that does not fit in memory, in one scan. */
#ifndef SFX_BUILD_STREAM_TEXT_LOOKUPS_H
#define SFX_BUILD_STREAM_TEXT_LOOKUPS_H

#include "build/rows/fingerprints/substrings.h"
#include "build/sort/tuples/sorter.h"

/* A row asks for its head. One with a long LCP also asks for the fingerprint and the symbol at each
 * end of the common prefix, in its own suffix and in the one before. */
enum {
    SFX_LOOK_UP_HEAD,
    SFX_LOOK_UP_START_BEFORE,
    SFX_LOOK_UP_START,
    SFX_LOOK_UP_END_BEFORE,
    SFX_LOOK_UP_END,
};

typedef struct {
    uint64_t position, row, kind;
} sfx_lookup;

/* `value` is a head, or the fingerprint of all before the position. `symbol` goes with
 * the latter, as sfx_text_stream_symbol gives it. */
typedef struct {
    uint64_t row, kind, value, symbol;
} sfx_lookup_result;

/* Pops every lookup and pushes its result. In these fingerprints each terminator is a symbol that
 * occurs nowhere else, so stretches that agree hold none. */
SFX_MUST_USE bool sfx_look_up_all(const sfx_container *text, const sfx_facts *facts,
                                  const sfx_hasher *hasher, sfx_sorter *lookups,
                                  sfx_sorter *results);

#endif
