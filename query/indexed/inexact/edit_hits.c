/* Finds the runs of least distance a chunk of ends at a time. Only a run's last end is looked at,
 * and from there the run is followed back. So no chunk depends on another. */
#include "query/indexed/inexact/edit_hits.h"

enum { CHUNK = 1024, FIRST_LOOK_BACK = 4 };

typedef struct {
    sfx_aligner *aligner;
    sfx_range starts;
    uint64_t edits;
    sfx_edit_sink sink;
    void *context;
} sweep;

/* Whether the run of `distance` that reaches `end` has a higher one before it. `distances` are
 * those of the `known` ends before `end`. False on failure too. */
static bool follows_higher(const sweep *self, int64_t end, uint64_t distance,
                           const uint16_t *distances, uint64_t known) {
    uint16_t earlier[CHUNK];
    for (uint64_t count = FIRST_LOOK_BACK;; count = sfx_min(2 * count, CHUNK)) {
        for (; known > 0; known--, end--) {
            if (distances[known - 1] != distance) {
                return distances[known - 1] > distance;
            }
        }
        if (!sfx_least_distances(self->aligner, end - (int64_t)count, count, self->edits,
                                 earlier)) {
            return false;
        }
        distances = earlier;
        known = count;
    }
}

static bool report(const sweep *self, int64_t end, uint64_t distance) {
    const sfx_surroundings *around = &self->aligner->around;
    sfx_edit_hit hit = {.length = sfx_shortest_stretch(self->aligner, end, distance),
                        .distance = distance,
                        .reverse = self->aligner->reverse};
    uint64_t offset = hit.reverse ? around->own.length - (uint64_t)end : (uint64_t)end - hit.length;
    hit.position = around->own.start + offset;
    bool wanted = hit.position >= self->starts.begin && hit.position < self->starts.end &&
                  offset + hit.length <= around->own.length + around->after.length;
    return hit.length > 0 && (!wanted || self->sink(self->context, &hit));
}

static bool sweep_chunk(const sweep *self, int64_t first, uint64_t count) {
    uint16_t distances[CHUNK + 2]; /* with one more on each side */
    if (!sfx_least_distances(self->aligner, first - 1, count + 2, self->edits, distances)) {
        return false;
    }
    for (uint64_t i = 1; i <= count; i++) {
        int64_t end = first - 1 + (int64_t)i;
        uint64_t distance = distances[i];
        bool is_hit = distance == 0 || (distance < distances[i + 1] &&
                                        follows_higher(self, end, distance, distances, i));
        if (is_hit && !report(self, end, distance)) {
            return false;
        }
    }
    return count == CHUNK ? sfx_poll(self->aligner->job) : sfx_ok(self->aligner->job);
}

bool sfx_edit_hits_from(sfx_aligner *aligner, sfx_range starts, uint64_t edits, sfx_edit_sink sink,
                        void *context) {
    const sweep self = {aligner, starts, edits, sink, context};
    sfx_span own = aligner->around.own;
    uint64_t count = starts.end - starts.begin + (aligner->reverse ? 0 : 2 * edits);
    uint64_t first = aligner->reverse ? own.start + own.length - starts.end + 1
                                      : starts.begin - own.start + aligner->pattern->length - edits;
    bool going = true;
    for (uint64_t done = 0; going && done < count; done += CHUNK) {
        going = sweep_chunk(&self, (int64_t)(first + done), sfx_min(CHUNK, count - done));
    }
    return going;
}

const char *sfx_hit_cigar(sfx_aligner *aligner, const sfx_edit_hit *hit, bool circular,
                          bool indels) {
    const sfx_index *index = aligner->index;
    sfx_surroundings around =
        sfx_surroundings_of(index, sfx_text_segment(&index->text, hit->position), circular);
    uint64_t offset = hit->position - around.own.start;
    sfx_aligner_enter(aligner, &around, hit->reverse);
    return sfx_cigar(aligner,
                     (int64_t)(hit->reverse ? around.own.length - offset : offset + hit->length),
                     hit->length, hit->distance, indels);
}
