/* Lists the documents that hold a pattern, by Muthukrishnan's method: within a range of ranks, each
 * document has exactly one suffix whose previous suffix of that document lies before the range. The
 * index keeps minima of those previous ranks, so only blocks with such a suffix are read. In an
 * index of both strands, the mirror of a document counts there as another, and is passed over. */
#include "io/format/documents.h"
#include "io/base/memory.h"
#include "query/indexed/index/contents.h"
#include "query/indexed/search/key_sort.h"
#include "query/indexed/search/request.h"

typedef struct {
    sfx_request request;
    sfx_document_kind kind;
    sfx_document_callback report;
    void *context;
    sfx_document_levels levels;
    const uint64_t *minima; /* NULL if the index has none */
    uint64_t *seen;         /* a bit a document; those that are set are in the request's keys */
} lister;

/* Stops once every document is listed. */
static bool note_positions(lister *self, const uint64_t *values, uint64_t count, uint64_t shift) {
    sfx_request *request = &self->request;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t position = values[i] >> shift;
        uint64_t document = sfx_document_of(request->index, self->kind, position);
        uint64_t bit = UINT64_C(1) << document % 64;
        if (position < sfx_forward_length(&request->index->facts) &&
            (self->seen[document / 64] & bit) == 0) {
            self->seen[document / 64] |= bit;
            sfx_list_add(&request->keys, &request->job, &document, sizeof document);
        }
    }
    return sfx_ok(&request->job) &&
           request->keys.count < sfx_document_count(request->index, self->kind);
}

static bool note_keys(void *context, const uint64_t *keys, uint64_t count) {
    lister *self = context;
    return note_positions(self, keys, count, self->request.key_shift + 1);
}

/* Notes the documents that first occur, among `ranks`, under one entry of the minima. */
static bool descend(lister *self, sfx_range ranks, uint64_t level, uint64_t entry) {
    uint64_t shift = SFX_DOCUMENT_FAN_BITS * (level + 1);
    uint64_t begin = sfx_max(ranks.begin, entry << shift);
    uint64_t end = sfx_min(ranks.end, (entry + 1) << shift);
    if (self->minima[self->levels.starts[level] + entry] > ranks.begin) {
        return true;
    }
    if (level == 0) {
        uint64_t positions[SFX_DOCUMENT_FAN];
        sfx_index_positions(self->request.index, begin, end, positions);
        return note_positions(self, positions, end - begin, 0);
    }
    shift -= SFX_DOCUMENT_FAN_BITS;
    bool going = true;
    for (uint64_t child = begin >> shift; going && child <= (end - 1) >> shift; child++) {
        going = descend(self, ranks, level - 1, child);
    }
    return going;
}

static bool list_documents(sfx_request *request, void *context) {
    lister *self = context;
    request->keys.count = 0;
    if (self->minima == NULL || !sfx_request_is_plain(request)) {
        sfx_visit_keys(request, note_keys, self);
    } else {
        for (const sfx_range *ranks = request->ranks; ranks < request->ranks + SFX_STRANDS;
             ranks++) {
            if (ranks->begin < ranks->end) {
                descend(self, *ranks, self->levels.count - 1, 0);
            }
        }
    }
    const uint64_t *documents =
        sfx_sort_keys(&request->keys, &request->job,
                      sfx_bit_width(sfx_document_count(request->index, self->kind)));
    for (uint64_t i = 0; i < request->keys.count && sfx_ok(&request->job); i++) {
        self->seen[documents[i] / 64] = 0;
        sfx_document_hit hit = {sizeof hit, request->number, documents[i]};
        sfx_goes_on(&request->job, self->report(self->context, &hit));
    }
    return sfx_ok(&request->job);
}

sfx_status sfx_list_documents(const sfx_index *index, const sfx_string *patterns, size_t count,
                              const sfx_match_options *options, sfx_document_kind kind,
                              sfx_document_callback report, void *context, sfx_error *error) {
    lister self = {.kind = kind,
                   .report = report,
                   .context = context,
                   .levels = sfx_document_levels_of(index->facts.suffixes)};
    sfx_job *job = &self.request.job;
    uint64_t size = self.levels.starts[self.levels.count] * sizeof(uint64_t);
    if (sfx_request_open(&self.request, index, options, list_documents, &self) &&
        ((uint32_t)kind <= SFX_BY_FILE ||
         sfx_fail(job, SFX_ERROR_ARGUMENT, "a document is a record or a file"))) {
        self.minima = index->link_sizes[kind] == size ? index->links[kind] : NULL;
        self.seen = sfx_alloc(job, sfx_ceil_div(sfx_document_count(index, kind), 64) * 8);
    }
    if (self.seen != NULL) {
        sfx_request_patterns(&self.request, patterns, count);
    }
    sfx_free(job, self.seen);
    return sfx_request_close(&self.request, error);
}
