/* The state of one call that searches an index: its options, buffers and current pattern. A hit is
 * known by its key: 2 * its position, plus 1 for the reverse strand. The position is that of its
 * lowest letter in the forward text, and sfx_place_of turns it into a record and a start. With
 * edits, that is shifted up by `key_shift`, above the hit's length and distance.
 *
 * Another kind of query gets hits unsorted, and so fastest, like this: sfx_request_open with a
 * responder, sfx_request_patterns, and in the responder sfx_visit_keys and sfx_key_differences. */
#ifndef SFX_QUERY_SEARCH_REQUEST_H
#define SFX_QUERY_SEARCH_REQUEST_H

#include "query/indexed/inexact/aligner.h"
#include "query/indexed/inexact/scheme.h"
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
    uint64_t length; /* with its PAMs */
    /* An exact search has these, forward and then reverse. */
    sfx_range ranks[SFX_STRANDS];
    /* An inexact one has these instead. */
    sfx_letter_sets *sets;
    sfx_matcher matchers[SFX_STRANDS];
    bool searched[SFX_STRANDS];
    uint64_t allowed; /* differences: those of the options, or under SFX_MATCH_BEST fewer */
    bool primers;     /* see sfx_request_as_primers */
    uint64_t exact_end;
    sfx_list joined; /* the letters of the pattern and its PAMs */
    sfx_scheme schemes[SFX_STRANDS];
    sfx_aligner aligner;

    uint64_t key_shift; /* both are 0 without edits */
    uint64_t distance_bits;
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

/* Parts of sfx_request_open and sfx_request_patterns, for inexact searches. The first checks their
 * options, and makes `sets` if any is given. The second sets `length`, `matchers` and `searched`.
 */
SFX_MUST_USE bool sfx_prepare_sites(sfx_request *request);
SFX_MUST_USE bool sfx_set_site(sfx_request *request, const sfx_string *pattern);

/* Whether any of these flags is set. */
static inline bool sfx_request_has(const sfx_request *request, uint32_t flags) {
    return (request->options.flags & flags) != 0;
}

static inline sfx_strand sfx_strand_of(uint64_t strand) {
    return strand == 0 ? SFX_STRAND_FORWARD : SFX_STRAND_REVERSE;
}

static inline bool sfx_request_wants(const sfx_request *request, uint64_t strand) {
    return request->options.strand != (strand == 0 ? SFX_STRAND_REVERSE : SFX_STRAND_FORWARD);
}

/* Whether the hits are just the suffixes at `ranks` that lie in the forward text. */
static inline bool sfx_request_is_plain(const sfx_request *request) {
    return request->sets == NULL && !sfx_request_has(request, SFX_MATCH_AT_END);
}

/* The bytes for putting hits in order: at most a bit for each key. A search with edits sorts both
 * places and hits, has no bitmap, and gets up to a byte a position for each. */
static inline uint64_t sfx_request_memory(const sfx_request *request) {
    uint64_t positions = sfx_forward_length(&request->index->facts);
    uint64_t given = request->options.memory == 0 ? UINT64_MAX : request->options.memory;
    return request->options.edits > 0 ? sfx_min(given / 2, sfx_max(positions, SFX_MIB))
                                      : sfx_min(given, 8 * sfx_ceil_div(2 * positions, 64));
}

static inline uint64_t sfx_key_position(const sfx_request *request, uint64_t key) {
    return key >> request->key_shift >> 1;
}

static inline uint64_t sfx_key_strand(const sfx_request *request, uint64_t key) {
    return key >> request->key_shift & 1;
}

static inline uint64_t sfx_key_length(const sfx_request *request, uint64_t key) {
    return ((key & sfx_low_mask(request->key_shift)) >> request->distance_bits) + request->length -
           request->options.edits;
}

/* Takes some keys. False stops the visit. */
typedef bool (*sfx_key_sink)(void *context, const uint64_t *keys, uint64_t count);

/* Gives each key of the current pattern once, and may be called again. Exact
 * hits come in suffix order, forward strand first. False if the sink stopped it, or on failure. */
bool sfx_visit_keys(sfx_request *request, sfx_key_sink sink, void *context);

/* For a search with edits: the keys at some positions, in a time that follows their number. */
bool sfx_visit_edit_keys_at(sfx_request *request, sfx_range positions, sfx_key_sink sink,
                            void *context);

uint64_t sfx_count_keys(sfx_request *request);

/* The mismatches or edits of a hit of the current pattern. */
uint64_t sfx_key_differences(const sfx_request *request, uint64_t key);

/* Lowers `allowed` to the fewest differences that a hit of the current pattern has. False on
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
