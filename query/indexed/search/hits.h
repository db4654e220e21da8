/* Reports a pattern's hits in the order of the text. */
#ifndef SFX_QUERY_SEARCH_HITS_H
#define SFX_QUERY_SEARCH_HITS_H

#include "query/indexed/search/request.h"

typedef struct {
    sfx_hit_callback report;
    void *context;
} sfx_hit_listener;

/* An sfx_responder, whose context is a listener. */
bool sfx_report_hits(sfx_request *request, void *listener);

#endif
