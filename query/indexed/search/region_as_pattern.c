/* Searches for a region of the index itself. Its own suffix is one hit, so the forward strand's
 * ranks follow from that suffix's rank and the LCP, without reading the stretch. The reverse
 * complement is searched by ever longer prefixes, so it costs only as much of it as occurs. */
#include "query/indexed/index/lce.h"
#include "query/indexed/index/minima.h"
#include "query/indexed/regions/coordinates.h"
#include "query/indexed/search/request.h"
#include "query/indexed/search/search.h"

enum { FIRST_PREFIX = 64, PREFIX_GROWTH = 4 };

/* NULL on failure. */
static const char *extract(sfx_request *self, sfx_list *letters, const sfx_region *region) {
    char *room = sfx_list_room(letters, &self->job, region->end - region->start, 1);
    sfx_error error;
    if (room != NULL && sfx_extract(self->index, region, room, &error) != SFX_OK) {
        sfx_record_failure(&self->job, error.status, "%s", error.message);
    }
    return sfx_ok(&self->job) ? room : NULL;
}

static bool find_reverse(sfx_request *self, sfx_list *letters, const sfx_region *region) {
    sfx_range *ranks = &self->ranks[1];
    for (uint64_t length = FIRST_PREFIX;; length *= PREFIX_GROWTH) {
        sfx_region tail = *region;
        length = sfx_min(length, self->length);
        tail.start = tail.end - length;
        const char *prefix = extract(self, letters, &tail);
        if (prefix == NULL || !sfx_search_strand(self->index, &self->job, prefix, length,
                                                 SFX_STRAND_REVERSE, ranks)) {
            return false;
        }
        if (ranks->begin == ranks->end || length == self->length) {
            return true;
        }
    }
}

static bool respond_by_rank(sfx_request *self, sfx_list *letters, const sfx_region *region,
                            uint64_t position) {
    const sfx_index *index = self->index;
    if (sfx_request_wants(self, 0)) {
        uint64_t rank = sfx_index_rank(index, position);
        self->ranks[0] = (sfx_range){sfx_previous_smaller(index, rank, self->length),
                                     sfx_next_smaller(index, rank + 1, self->length)};
    }
    return (!sfx_request_wants(self, 1) || find_reverse(self, letters, region)) &&
           sfx_request_respond(self);
}

static bool check_region(sfx_request *self, sfx_region *ours, const sfx_region *theirs) {
    sfx_record record = {.size = sizeof record};
    if (!sfx_import_options(&self->job, ours, sizeof *ours, theirs)) {
        return false;
    }
    ours->size = sizeof *ours;
    return (sfx_get_record(self->index, ours->record, &record, NULL) == SFX_OK &&
            ours->start <= ours->end && ours->end <= record.length) ||
           sfx_fail(&self->job, SFX_ERROR_ARGUMENT, "the region lies outside its record");
}

bool sfx_request_region(sfx_request *request, const sfx_region *region) {
    sfx_region ours;
    if (!check_region(request, &ours, region) ||
        !sfx_progress(&request->job, SFX_SEARCH_PHASE, 0, 1)) {
        return false;
    }
    request->length = ours.end - ours.start;
    uint64_t position = 0;
    bool exact = request->sets == NULL;
    bool indexed = request->length > 0 && sfx_region_position(request->index, ours.record,
                                                              ours.start, ours.end, &position);
    sfx_list letters = {0};
    bool ok;
    if (exact && indexed) {
        ok = respond_by_rank(request, &letters, &ours, position);
    } else if (exact && request->index->facts.skip_masked == 0) {
        /* It holds a letter that matches nothing. */
        ok = sfx_request_respond(request);
    } else {
        sfx_string pattern = {extract(request, &letters, &ours), request->length};
        ok = pattern.letters != NULL && sfx_request_patterns(request, &pattern, 1);
    }
    sfx_list_free(&letters, &request->job);
    return ok;
}
