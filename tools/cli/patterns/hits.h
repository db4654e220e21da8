/* The BED6 row that `locate` and `scan` print for a hit. */
#ifndef SFX_CLI_PATTERN_HITS_H
#define SFX_CLI_PATTERN_HITS_H

#include "cli/output/output.h"
#include "suffice/query.h"

#define CLI_HIT_COLUMNS "record\tstart\tend\tname\tmismatches\tstrand"

/* Writes those columns and then `end`, a tab or a newline. */
static inline void cli_put_hit(cli_output *output, const sfx_hit *hit, const char *record,
                               const char *pattern, char end) {
    cli_put_name(output, record, '\t');
    cli_put_number(output, hit->start, '\t');
    cli_put_number(output, hit->end, '\t');
    cli_put_name(output, pattern, '\t');
    cli_put_number(output, hit->mismatches, '\t');
    cli_put_bytes(output, (const char[]){hit->strand == SFX_STRAND_REVERSE ? '-' : '+', end}, 2);
}

#endif
