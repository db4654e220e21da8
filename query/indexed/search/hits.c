/* Sorts a pattern's hits by their keys (see request.h), and reports them. Sparse keys are radix
 * sorted. Dense ones are marked in a bitmap, which bounds the memory at two bits a position; a
 * budget below that takes the bitmap one window at a time. Keys with edits are too wide for
 * a bitmap, so dense ones are found and sorted a block of the text at a time. */
#include "io/base/machine.h"
#include "io/base/memory.h"
#include "query/indexed/index/contents.h"
#include "query/indexed/inexact/edit_hits.h"
#include "query/indexed/search/key_sort.h"
#include "query/indexed/search/request.h"

/* A list that grows by doubling, and its room for sorting, take up to this many words a key. */
enum { WORDS_PER_KEY = 4, AHEAD = 16, BLOCK_POSITIONS = 2048 };

typedef struct {
    sfx_request *request;
    const sfx_hit_listener *listener;
    uint64_t total;
    uint64_t words; /* of memory */
    /* The bitmap of the keys from `first` on. */
    uint64_t *window;
    uint64_t first;
} reporter;

SFX_HOT static bool report_key(const reporter *self, uint64_t key) {
    sfx_request *request = self->request;
    sfx_edit_hit found = {sfx_key_position(request, key), sfx_key_length(request, key),
                          sfx_key_differences(request, key), sfx_key_strand(request, key) == 1};
    sfx_place place = sfx_place_of(request->index, found.position);
    sfx_hit hit = {.size = sizeof hit,
                   .record = place.record,
                   .start = place.offset,
                   .end = place.offset + found.length,
                   .strand = sfx_strand_of(found.reverse),
                   .mismatches = (uint32_t)found.distance,
                   .pattern = request->number,
                   .total = self->total};
    if (sfx_request_has(request, SFX_MATCH_CIGAR)) {
        hit.cigar =
            sfx_hit_cigar(&request->aligner, &found, sfx_request_has(request, SFX_MATCH_CIRCULAR),
                          request->options.edits > 0);
        if (hit.cigar == NULL) {
            return false;
        }
    }
    return sfx_goes_on(&request->job, self->listener->report(self->listener->context, &hit));
}

static bool report_list(const reporter *self) {
    sfx_request *request = self->request;
    const sfx_text *text = &request->index->text;
    uint64_t count = request->keys.count;
    const uint64_t *keys = sfx_sort_keys(&request->keys, &request->job,
                                         sfx_bit_width(2 * text->length) + request->key_shift);
    bool going = keys != NULL;
    for (uint64_t i = 0; going && i < count; i++) {
        if (request->options.mismatches > 0) {
            __builtin_prefetch(sfx_text_address(text, keys[sfx_min(i + AHEAD, count - 1)] / 2));
        }
        going = report_key(self, keys[i]);
    }
    return going;
}

/* Stops when the keys are too many for a list. */
static bool gather(void *context, const uint64_t *keys, uint64_t count) {
    const reporter *self = context;
    sfx_list *list = &self->request->keys;
    uint64_t *room = list->count + count > sfx_max(self->words / WORDS_PER_KEY, SFX_FEW_KEYS)
                         ? NULL
                         : sfx_list_room(list, &self->request->job, count, sizeof *keys);
    if (room != NULL) {
        memcpy(room, keys, count * sizeof *keys);
        list->count += count;
    }
    return room != NULL;
}

static bool mark(void *context, const uint64_t *keys, uint64_t count) {
    reporter *self = context;
    self->total += self->first == 0 ? count : 0;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t bit = keys[i] - self->first;
        if (bit / 64 < self->words) {
            self->window[bit / 64] |= UINT64_C(1) << bit % 64;
        }
    }
    return true;
}

/* Reports the window's keys, and leaves it clear. */
static bool report_window(const reporter *self) {
    for (uint64_t word = 0; word < self->words; word++) {
        for (uint64_t *bits = &self->window[word]; *bits != 0; *bits &= *bits - 1) {
            if (!report_key(self, self->first + 64 * word + sfx_trailing_zeros(*bits))) {
                return false;
            }
        }
    }
    return true;
}

static bool report_by_marking(reporter *self) {
    sfx_request *request = self->request;
    sfx_list_free(&request->keys, &request->job);
    self->window = sfx_alloc(&request->job, self->words * sizeof *self->window);
    bool going = self->window != NULL;
    for (; going && self->first < 2 * sfx_forward_length(&request->index->facts);
         self->first += 64 * self->words) {
        going = sfx_visit_keys(request, mark, self) && report_window(self);
    }
    sfx_free(&request->job, self->window);
    return going;
}

static bool report_by_blocks(reporter *self) {
    sfx_request *request = self->request;
    uint64_t end = sfx_forward_length(&request->index->facts);
    self->total = sfx_count_keys(request);
    self->words = UINT64_MAX; /* a block has few keys */
    bool going = sfx_ok(&request->job);
    for (uint64_t first = 0; going && first < end; first += BLOCK_POSITIONS) {
        sfx_range block = {first, sfx_min(first + BLOCK_POSITIONS, end)};
        request->keys.count = 0;
        going = sfx_visit_edit_keys_at(request, block, gather, self) && report_list(self);
    }
    return going;
}

bool sfx_report_hits(sfx_request *request, void *listener) {
    reporter self = {.request = request,
                     .listener = listener,
                     .words = sfx_max(sfx_request_memory(request) / sizeof(uint64_t), 1)};
    if (request->options.max_hits != 0) {
        self.total = sfx_select_first_hits(request);
        return sfx_ok(&request->job) && report_list(&self);
    }
    request->keys.count = 0;
    if (sfx_visit_keys(request, gather, &self)) {
        self.total = request->keys.count;
        return report_list(&self);
    }
    return sfx_ok(&request->job) &&
           (request->options.edits > 0 ? report_by_blocks(&self) : report_by_marking(&self));
}
