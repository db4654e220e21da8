/* `sfx_near`: finds the two suffixes between which a pattern would sort. */
#include "query/indexed/index/contents.h"
#include "query/indexed/search/search.h"

/* The nearest rank of the forward strand, from `rank` on in the direction `step`, which is 1 or -1.
 * Its suffixes have the order among themselves that they have in a plain index. */
static uint64_t forward_rank(const sfx_index *index, uint64_t rank, int64_t step) {
    while (rank >= index->facts.segments && rank < index->facts.suffixes &&
           sfx_index_position(index, rank) >= sfx_forward_length(&index->facts)) {
        rank += (uint64_t)step;
    }
    return rank;
}

/* The first ranks are those of bare terminators, which are no place in a record. */
static void describe(const sfx_index *index, const sfx_pattern *pattern, uint64_t rank,
                     sfx_neighbour *neighbour) {
    sfx_neighbour ours = {0};
    if (rank >= index->facts.segments && rank < index->facts.suffixes) {
        uint64_t position = sfx_index_position(index, rank);
        sfx_place place = sfx_place_of(index, position);
        ours = (sfx_neighbour){.exists = 1,
                               .record = place.record,
                               .start = place.offset,
                               .shared = sfx_pattern_compare(pattern, index, position, 0).matched};
    }
    sfx_export_result(neighbour, &ours, sizeof ours);
}

sfx_status sfx_near(const sfx_index *index, const char *pattern, size_t length,
                    sfx_neighbour *before, sfx_neighbour *after, sfx_error *error) {
    uint64_t matchable = 0;
    while (matchable < length &&
           index->coding.code[(uint8_t)pattern[matchable]] != SFX_UNMATCHABLE) {
        matchable++;
    }
    sfx_job job = {0};
    sfx_pattern packed = {0};
    uint64_t rank = index->facts.segments;
    if (matchable > 0 &&
        sfx_pattern_pack(&packed, &job, index, pattern, matchable, SFX_STRAND_FORWARD)) {
        rank = sfx_search_packed(index, &packed).begin;
    }
    if (sfx_ok(&job)) {
        packed.bytes = packed.bytes != NULL ? packed.bytes : packed.short_bytes;
        describe(index, &packed, forward_rank(index, rank - 1, -1), before);
        describe(index, &packed, forward_rank(index, rank, 1), after);
    }
    sfx_pattern_free(&packed, &job);
    return sfx_job_result(&job, error);
}
