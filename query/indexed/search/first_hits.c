/* Selects hits for --max-hits. Exact hits come in suffix order, and inexact ones in none. Once
 * there are too many of those, the list is a heap with the last on top, which an earlier one
 * replaces. A heap, unlike qsort, stays in bounds when a damaged index contradicts itself. */
#include "query/indexed/index/lce.h"
#include "query/indexed/search/request.h"

typedef struct {
    sfx_request *request;
    uint64_t total;
    bool is_heap;
} selection;

static bool comes_before(const sfx_request *request, uint64_t a, uint64_t b) {
    const sfx_index *index = request->index;
    uint64_t from_a = sfx_key_position(request, a);
    uint64_t from_b = sfx_key_position(request, b);
    if (sfx_key_strand(request, a) != sfx_key_strand(request, b)) {
        return sfx_key_strand(request, a) == 0;
    }
    return from_a == from_b
               ? a < b
               : sfx_text_less(&index->text, from_a, from_b, sfx_index_lce(index, from_a, from_b));
}

/* Puts `key` in place of the entry `at`, or below it. */
static void sift_down(const sfx_request *request, uint64_t at, uint64_t key) {
    uint64_t *heap = request->keys.items;
    uint64_t count = request->keys.count;
    for (uint64_t child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && comes_before(request, heap[child], heap[child + 1]);
        if (!comes_before(request, key, heap[child])) {
            break;
        }
        heap[at] = heap[child];
    }
    heap[at] = key;
}

/* For a full list: `key` replaces the last in suffix order, if it comes before that. */
static void keep_if_earlier(selection *self, uint64_t key) {
    const sfx_request *request = self->request;
    const uint64_t *heap = request->keys.items;
    for (uint64_t at = self->is_heap ? 0 : request->keys.count / 2; at-- > 0;) {
        sift_down(request, at, heap[at]);
    }
    self->is_heap = true;
    if (comes_before(request, key, heap[0])) {
        sift_down(request, 0, key);
    }
}

static bool consider(void *context, const uint64_t *keys, uint64_t count) {
    selection *self = context;
    sfx_request *request = self->request;
    uint64_t wanted = request->options.max_hits;
    self->total += count;
    for (uint64_t i = 0; i < count && sfx_ok(&request->job); i++) {
        if (request->keys.count < wanted) {
            sfx_list_add(&request->keys, &request->job, &keys[i], sizeof *keys);
        } else if (request->sets != NULL) {
            keep_if_earlier(self, keys[i]);
        }
    }
    return sfx_ok(&request->job) &&
           (request->keys.count < wanted || !sfx_request_is_plain(request));
}

uint64_t sfx_select_first_hits(sfx_request *request) {
    selection self = {.request = request};
    request->keys.count = 0;
    sfx_visit_keys(request, consider, &self);
    return sfx_request_is_plain(request) ? sfx_count_keys(request) : self.total;
}
