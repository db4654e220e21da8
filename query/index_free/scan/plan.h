/* The plan of a scan: which algorithm looks for which needles, and with what tables. */
#ifndef SFX_QUERY_SCAN_PLAN_H
#define SFX_QUERY_SCAN_PLAN_H

#include "query/index_free/scan/method.h"
#include "query/index_free/scan/order.h"

typedef struct {
    sfx_scan_algorithm algorithm;
    sfx_needles needles;
    void *tables;
} sfx_scan_stage;

typedef struct {
    sfx_scan_stage stages[2];
    uint64_t count;
    uint64_t longest; /* of the needles */
} sfx_scan_plan;

/* It may put the needles in another order. Free the plan even if this fails. */
SFX_MUST_USE bool sfx_scan_plan_make(sfx_scan_plan *plan, sfx_job *job, const sfx_needles *needles,
                                     sfx_scan_algorithm algorithm);
void sfx_scan_plan_free(sfx_scan_plan *plan, sfx_job *job);

void sfx_scan_plan_search(const sfx_scan_plan *plan, const sfx_piece *piece);

/* Carries out the plan in one pass to the end of the stream, and adds each hit to `order` once.
 * `flags` are those of sfx_match_options. */
void sfx_scan_file(sfx_stream *stream, const sfx_scan_plan *plan, uint32_t flags,
                   sfx_hit_order *order);

#endif
