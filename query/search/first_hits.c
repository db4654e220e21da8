/* Inexact hits come in no order. Whenever twice as many as are wanted have gathered, they are
 * sorted by their suffixes, and the last one kept becomes the bar for later ones. */
#include "query/search/first_hits.h"

#include "query/index/lce.h"

#include <stdlib.h>

typedef struct {
    sfx_request *request;
    uint64_t total;
    bool has_bar;
    uint64_t bar;
} selection;

static int compare_keys(const void *left, const void *right, void *context) {
    const sfx_index *index = context;
    uint64_t a = sfx_load64(left);
    uint64_t b = sfx_load64(right);
    if (a % 2 != b % 2 || a == b) {
        return (int)(a % 2) - (int)(b % 2);
    }
    uint64_t room = sfx_min(sfx_index_room(index, a / 2), sfx_index_room(index, b / 2));
    uint64_t shared = sfx_min(sfx_index_lce(index, a / 2, b / 2), room);
    return sfx_text_less(&index->text, a / 2, b / 2, shared) ? -1 : 1;
}

static void cut(selection *self) {
    sfx_request *request = self->request;
    sfx_list *keys = &request->keys;
    if (keys->count > request->options.max_hits) {
        if (request->sets != NULL) {
            qsort_r(keys->items, keys->count, sizeof(uint64_t), compare_keys,
                    (void *)request->index);
        }
        keys->count = request->options.max_hits;
        self->has_bar = true;
        self->bar = ((const uint64_t *)keys->items)[keys->count - 1];
    }
}

static bool consider(void *context, const uint64_t *keys, uint64_t count) {
    selection *self = context;
    sfx_request *request = self->request;
    self->total += count;
    for (uint64_t i = 0; i < count; i++) {
        if (self->has_bar && (request->sets == NULL ||
                              compare_keys(&keys[i], &self->bar, (void *)request->index) > 0)) {
            continue;
        }
        if (!sfx_list_add(&request->keys, &request->job, &keys[i], sizeof *keys)) {
            return false;
        }
        if (request->keys.count / 2 >= request->options.max_hits) {
            cut(self);
        }
    }
    return !self->has_bar || !sfx_request_is_plain(request);
}

uint64_t sfx_select_first_hits(sfx_request *request) {
    selection self = {.request = request};
    request->keys.count = 0;
    sfx_visit_keys(request, consider, &self);
    cut(&self);
    return sfx_request_is_plain(request) ? sfx_count_keys(request) : self.total;
}
