/* Streams a FASTA record to stdout, and dies if that fails. */
#ifndef SFX_GENERATE_FASTA_H
#define SFX_GENERATE_FASTA_H

#include <stdint.h>

typedef struct {
    uint64_t length; /* so far */
} fasta_record;

/* The record's name is `prefix` and then `number`. */
fasta_record fasta_begin(const char *prefix, uint64_t number);
void fasta_put(fasta_record *record, const char *letters, uint64_t count);
void fasta_put_gap(fasta_record *record, uint64_t count);
void fasta_put_uniform(fasta_record *record, uint64_t count, uint64_t *state);
void fasta_end(const fasta_record *record);

/* After the last record. */
void fasta_flush(void);

#endif
