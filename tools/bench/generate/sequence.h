/* The sequence on stdin. */
#ifndef SFX_GENERATE_SEQUENCE_H
#define SFX_GENERATE_SEQUENCE_H

#include <stdint.h>

typedef struct {
    char *letters;
    uint64_t length;
} sequence;

/* The letters of all its FASTA records, joined. */
sequence read_sequence(void);

#endif
