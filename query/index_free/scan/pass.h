/* The one pass over a file in which a scan finds all its hits. */
#ifndef SFX_QUERY_SCAN_PASS_H
#define SFX_QUERY_SCAN_PASS_H

#include "query/index_free/scan/order.h"
#include "query/index_free/scan/plan.h"

/* Reads the stream to its end, and adds each hit to `order` once. */
void sfx_scan_file(sfx_stream *stream, const sfx_scan_plan *plan, bool at_end_only,
                   sfx_hit_order *order);

#endif
