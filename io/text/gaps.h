/* Keeps the unmatchable letters, so that a record can be restored. A long run of one letter takes
 * one table entry; other letters take a byte each. */
#ifndef SFX_IO_GAPS_H
#define SFX_IO_GAPS_H

#include "io/format/container.h"

/* All zeros is a closed one. */
typedef struct {
    sfx_spool runs;
    sfx_spool letters;
    uint64_t stored; /* letters that the spools describe */
    bool spelling;   /* the last run is one of spelled-out letters */
    uint8_t letter;  /* repeated since then */
    uint64_t repeats;
} sfx_gaps;

/* How far to step over copies of the first letter: 1, or whole words of a long run. */
SFX_INLINE size_t sfx_some_copies(const uint8_t *letters, size_t count) {
    uint64_t word = *letters * UINT64_C(0x0101010101010101);
    size_t copies = 0;
    while (copies + 8 <= count && sfx_load64(letters + copies) == word) {
        copies += 8;
    }
    return sfx_max(copies, 1);
}

SFX_MUST_USE bool sfx_gaps_open(sfx_gaps *gaps, sfx_job *job);
void sfx_gaps_close(sfx_gaps *gaps);
void sfx_gaps_add(sfx_gaps *gaps, const uint8_t *letters, size_t count);
void sfx_gaps_add_copies(sfx_gaps *gaps, uint8_t letter, uint64_t copies);
void sfx_gaps_write(sfx_gaps *gaps, sfx_container_writer *writer);

#endif
