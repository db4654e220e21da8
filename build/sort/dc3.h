/* DC3, the difference cover algorithm of Kärkkäinen and Sanders, as scans and sorts. */
#ifndef SFX_BUILD_SORT_DC3_H
#define SFX_BUILD_SORT_DC3_H

#include "build/sort/tuples/workspace.h"

/* A string of integers. A name is the rank at which its group of suffixes begins, so a name that
 * occurs k times leaves the next k - 1 unused. */
typedef struct {
    sfx_spool spool;
    uint64_t length;
    uint64_t limit; /* no rank exceeds it */
} sfx_name_string;

SFX_MUST_USE bool sfx_name_string_open(sfx_name_string *string, const sfx_workspace *space,
                                       uint64_t most_names, uint64_t limit);

static inline void sfx_name_string_put(sfx_name_string *string, uint64_t name) {
    sfx_spool_put_short(&string->spool, name, sfx_bytes_for(string->limit));
    string->length++;
}

/* Replaces each name by its suffix's rank, in linear time. */
SFX_MUST_USE bool sfx_dc3(sfx_workspace *space, sfx_name_string *string);

/* The most scratch that takes, the string included. */
uint64_t sfx_dc3_scratch(uint64_t length, uint64_t limit);

#endif
