/* The state of one call that searches an index: its options, buffers and current pattern. A hit is
 * known by its key: 2 * its position, plus 1 for the reverse strand. The position is that of its
 * lowest letter in the forward text, and sfx_place_of turns it into a record and a start.
 *
 * Another kind of query gets hits unsorted, and so fastest, like this: sfx_request_open with a
 * responder, sfx_request_patterns, and in the responder sfx_visit_keys and sfx_key_differences. */
#ifndef SFX_QUERY_SEARCH_REQUEST_H
#define SFX_QUERY_SEARCH_REQUEST_H

#include "query/indexed/index/index.h"
#include "query/matching/letter_sets.h"
#include "query/matching/options.h"
#include "suffice/regions.h"

#define SFX_SEARCH_PHASE "searching"

enum { SFX_STRANDS = 2 };

typedef struct sfx_request sfx_request;

/* Counts, lists or reports the hits of the current pattern. False stops the request. */
typedef bool (*sfx_responder)(sfx_request *request, void *context);

struct sfx_request {
    const sfx_index *index;
    sfx_job job;
    sfx_match_options options;
    sfx_responder respond;
    void *context;

    uint64_t number; /* of the current pattern */
    uint64_t length;
    /* An exact search has these, forward and then reverse. */
    sfx_range ranks[SFX_STRANDS];
    /* An inexact one has these instead. */
    sfx_letter_sets *sets;
    sfx_matcher matchers[SFX_STRANDS];
    bool searched[SFX_STRANDS];
    uint64_t allowed; /* mismatches: those of the options, or under SFX_MATCH_BEST fewer */
    bool primers;     /* see sfx_request_as_primers */
    uint64_t exact_end;

    sfx_list seeds;
    sfx_list keys;
};

/* `options` may be NULL. Close the request even if this fails. */
SFX_MUST_USE bool sfx_request_open(sfx_request *request, const sfx_index *index,
                                   const sfx_match_options *options, sfx_responder respond,
                                   void *context);
sfx_status sfx_request_close(sfx_request *request, sfx_error *error);

/* Makes an open request take its patterns as primers: the last `exact_end` letters of each, or all
 * of a shorter one, must match, and one that is its own reverse complement hits on both strands. */
SFX_MUST_USE bool sfx_request_as_primers(sfx_request *request, uint64_t exact_end);

/* Searches for the patterns, and responds to each in turn. */
bool sfx_request_patterns(sfx_request *request, const sfx_string *patterns, uint64_t count);

/* The same for one pattern that is a stretch of the index. */
bool sfx_request_region(sfx_request *request, const sfx_region *region);

/* Responds to an exact search whose ranks are set. */
bool sfx_request_respond(sfx_request *request);

static inline bool sfx_request_wants(const sfx_request *request, uint64_t strand) {
    return request->options.strand != (strand == 0 ? SFX_STRAND_REVERSE : SFX_STRAND_FORWARD);
}

/* Whether the hits are just the suffixes at `ranks`. */
static inline bool sfx_request_is_plain(const sfx_request *request) {
    return request->sets == NULL && (request->options.flags & SFX_MATCH_AT_END) == 0;
}

/* Takes some keys. False stops the visit. */
typedef bool (*sfx_key_sink)(void *context, const uint64_t *keys, uint64_t count);

/* Gives each key of the current pattern once, forward strand first, and may be called again. Exact
 * hits come in suffix order. False if the sink stopped it, or on failure. */
bool sfx_visit_keys(sfx_request *request, sfx_key_sink sink, void *context);

uint64_t sfx_count_keys(sfx_request *request);

/* The mismatches of a hit of the current pattern. */
uint64_t sfx_key_differences(sfx_request *request, uint64_t key);

/* Lowers `allowed` to the fewest mismatches that a hit of the current pattern has. False on
 * failure. */
SFX_MUST_USE bool sfx_allow_only_best(sfx_request *request);

/* Leaves in `keys` the first `max_hits` in suffix order, forward strand first, and returns how many
 * there are in all. */
uint64_t sfx_select_first_hits(sfx_request *request);

typedef struct {
    sfx_hit_callback report;
    void *context;
} sfx_hit_listener;

/* An sfx_responder that reports the hits in the order of the text. Its context is a listener. */
bool sfx_report_hits(sfx_request *request, void *listener);

#endif
