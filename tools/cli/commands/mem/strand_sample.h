/* Estimates, from a few short words of the queries, which of their strands is the one that matches.
 * Two assemblies of one genome are often written from opposite strands. */
#ifndef SFX_CLI_MEM_STRAND_SAMPLE_H
#define SFX_CLI_MEM_STRAND_SAMPLE_H

#include "cli/commands/mem/batch.h"

/* Start from all zeros. */
typedef struct {
    uint64_t forward; /* both estimate the letters that match on that strand alone */
    uint64_t reverse;
    uint64_t reverse_words; /* that the second estimate rests on */
} cli_strand_sample;

/* The index must be of DNA. It takes a few hundred searches, however large the batch is. */
void cli_sample_strands(cli_strand_sample *sample, const sfx_index *index,
                        const cli_mem_batch *batch);

/* Whether the reverse strand would match far more than the forward one. */
bool cli_sample_favours_reverse(const cli_strand_sample *sample);

#endif
