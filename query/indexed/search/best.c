/* Finds the fewest differences that a pattern's hits have. Each allowed one multiplies a
 * search's cost, so trial searches allow 0, 1, 2, 4, 8 and so on, until one has a hit. A pattern
 * with an exact hit never pays for the full search, and for any other the trials are few. */
#include "query/indexed/search/request.h"

typedef struct {
    const sfx_request *request;
    uint64_t possible; /* no hit has fewer differences */
    uint64_t enough;   /* the best hits have no more, if there is any hit */
} bounds;

/* Stops at a hit that cannot be bettered. */
static bool note_keys(void *context, const uint64_t *keys, uint64_t count) {
    bounds *self = context;
    for (uint64_t i = 0; i < count && self->possible < self->enough; i++) {
        self->enough = sfx_min(self->enough, sfx_key_differences(self->request, keys[i]));
    }
    return self->possible < self->enough;
}

bool sfx_allow_only_best(sfx_request *request) {
    bounds self = {.request = request, .enough = sfx_min(request->allowed, request->length)};
    for (uint64_t trial = 0; self.possible < self.enough && sfx_ok(&request->job);
         trial = sfx_max(1, 2 * trial)) {
        request->allowed = sfx_min(trial, self.enough - 1);
        sfx_visit_keys(request, note_keys, &self);
        self.possible = request->allowed + 1;
    }
    request->allowed = self.enough;
    return sfx_ok(&request->job);
}
