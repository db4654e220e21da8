/* In-silico PCR: every product that a pair of primers gives on an index of DNA.
 *
 * A primer is written from 5' to 3', and may hold IUPAC codes and inosine. A product starts with a
 * site of one primer, and ends with the reverse complement of a site of the other. It holds both
 * sites whole, though they may overlap. No site covers an unmatchable letter, but a product may. */
#ifndef SUFFICE_AMPLICON_H
#define SUFFICE_AMPLICON_H

#include "suffice/query.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Flags of sfx_amplicon_options. */
enum {
    /* Records are circles, on which two sites give one product: the shortest that holds both. One
     * across the origin starts within its record and ends past the record's length. */
    SFX_AMPLICON_CIRCULAR = 1 << 0,
    /* Mismatches may lie anywhere in a primer, whatever `exact_end` says. */
    SFX_AMPLICON_NO_EXACT_END = 1 << 1
};

/* Zero means the default throughout. */
typedef struct sfx_amplicon_options {
    size_t size;
    uint64_t flags;
    uint64_t mismatches; /* the most in each primer */
    uint64_t exact_end;  /* so many bases at each 3' end must match; by default 3 */
    uint64_t min_size;   /* of a product, with its primers */
    uint64_t max_size;   /* by default 4,000 */
    uint64_t memory;     /* for the sites of a pair; by default, as much as they take */
    const char *scratch; /* the folder for sites that outgrow it; by default TMPDIR, or /tmp */
    /* Counts primers. It is also called during the work on one pair, which it can cancel. */
    sfx_progress_callback progress;
    void *context; /* for `progress` */
} sfx_amplicon_options;

typedef struct sfx_product {
    size_t size;
    uint64_t pair; /* its place among the pairs of the call */
    uint64_t record;
    uint64_t start; /* both on the record's forward strand */
    uint64_t end;
    sfx_strand strand;   /* that the forward primer lies on */
    uint32_t mismatches; /* of both primers */
} sfx_product;

/* Runs on the calling thread. `product` lasts for the call. Non-zero cancels the search. */
typedef int (*sfx_product_callback)(void *context, const sfx_product *product);

/* `primers` holds two strings for each pair: the forward primer, and then the reverse one. An empty
 * one has no sites. Reports every product, by pair, record, start and end, and then forward before
 * reverse. It uses the calling thread. `options` may be NULL. */
SFX_API SFX_MUST_USE sfx_status sfx_amplify(const sfx_index *index, const sfx_string *primers,
                                            size_t pairs, const sfx_amplicon_options *options,
                                            sfx_product_callback report, void *context,
                                            sfx_error *error);

#ifdef __cplusplus
}
#endif
#endif
