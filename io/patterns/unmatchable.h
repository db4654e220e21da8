/* Warns of patterns that cannot match as they stand, so that no count is 0 in silence. */
#ifndef SFX_IO_PATTERNS_UNMATCHABLE_H
#define SFX_IO_PATTERNS_UNMATCHABLE_H

#include "io/sequence/lexer.h"

typedef struct {
    sfx_job *job;
    sfx_alphabet alphabet;
    bool hints; /* at --degenerate */
    bool in_table;
    uint8_t classes[256];
    uint64_t wildcards; /* patterns with a code that this search does not expand */
    uint64_t sugars;    /* patterns in which r or m may mark a sugar */
    uint64_t faulty;    /* patterns with a character that no search matches */
} sfx_unmatchable;

void sfx_unmatchable_init(sfx_unmatchable *unmatchable, sfx_job *job, sfx_alphabet alphabet,
                          uint64_t flags);

/* Whether every character can match, so that there is nothing to clean or to say. */
bool sfx_is_ready_to_search(const sfx_unmatchable *unmatchable, sfx_slice text);

/* Warns of a cleaned pattern. In a file, `lexer` is not NULL, and what was never meant as a pattern
 * is refused: binary data, or a name with digits. */
void sfx_warn_if_unmatchable(sfx_unmatchable *unmatchable, const char *name, sfx_slice letters,
                             sfx_lexer *lexer, uint64_t line);

/* After the last pattern: says how many there were of each kind. */
void sfx_unmatchable_report(const sfx_unmatchable *unmatchable);

#endif
