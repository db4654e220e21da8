/* DC3, the difference cover algorithm of Kärkkäinen and Sanders, as scans and sorts that all
 * threads and members share. */
#ifndef SFX_BUILD_SORT_DC3_H
#define SFX_BUILD_SORT_DC3_H

#include "build/sort/tape.h"

/* A string of integers. A name is the rank at which its group of suffixes begins, so a name that
 * occurs k times leaves the next k - 1 unused. The last name occurs once. */
typedef struct {
    sfx_tape tape;
    uint64_t limit; /* no rank exceeds it */
} sfx_name_string;

static inline uint64_t sfx_name_bytes(const sfx_name_string *string) {
    return sfx_bytes_for(string->limit);
}

static inline uint64_t sfx_string_length(const sfx_name_string *string) {
    return sfx_tape_size(&string->tape) / sfx_name_bytes(string);
}

/* Close its tape even if this fails. */
SFX_MUST_USE bool sfx_name_string_open(sfx_name_string *string, sfx_workspace *space,
                                       uint64_t most_names, uint64_t limit);

/* Opens `ranks`, which must be zeroed, and writes each suffix's rank to it, in linear time. Close
 * its tape even if this fails. */
SFX_MUST_USE bool sfx_dc3(sfx_workspace *space, const sfx_name_string *string,
                          sfx_name_string *ranks);

/* The most scratch that takes, the string included. */
uint64_t sfx_dc3_scratch(uint64_t length, uint64_t limit);

#endif
