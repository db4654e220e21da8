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

SFX_MUST_USE bool sfx_gaps_open(sfx_gaps *gaps, sfx_job *job);
void sfx_gaps_close(sfx_gaps *gaps);
void sfx_gaps_add(sfx_gaps *gaps, const uint8_t *letters, size_t count);
void sfx_gaps_write(sfx_gaps *gaps, sfx_container_writer *writer);

#endif
