/* Pairs the sites at which products start with those at which they end. Both are in order, so the
 * first end that is far enough from a start only moves forward, and the start's products are the
 * ends from there on until one is too far. The time is that of the sites plus the products.
 *
 * On a circle, a record's ends are taken again in further laps, each a record's length later. */
#ifndef SFX_QUERY_AMPLICON_SWEEP_H
#define SFX_QUERY_AMPLICON_SWEEP_H

#include "query/indexed/amplicon/sites.h"
#include "suffice/amplicon.h"

/* Set the members up to `product`, and zero the rest. */
typedef struct {
    const sfx_index *index;
    const sfx_amplicon_options *options;
    sfx_sites *lefts;  /* of one primer, on the forward strand */
    sfx_sites *rights; /* of the other, on the reverse strand */
    uint64_t right_length;
    uint64_t longer_length; /* of the two primers */
    sfx_product product;    /* the sweep sets its place and its mismatches */

    uint64_t lefts_taken;
    sfx_site left;
    /* Of that site's record. */
    uint64_t record_length;
    uint64_t max_size;
    uint64_t first_right;
    uint64_t right_count;
    /* These count from `first_right`, through all laps. */
    uint64_t nearest;
    uint64_t next;
    uint64_t end;
} sfx_product_sweep;

/* Moves `product` to the next one, by record, start and end. False after the last. */
bool sfx_next_product(sfx_product_sweep *sweep);

#endif
