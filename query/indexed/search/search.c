/* Finds one pattern's range of ranks. The prefix table narrows the search to a few rows, and Manber
 * and Myers's binary search finds the first suffix among them that is not below the pattern. It
 * knows how much of the pattern each bound matches. The LCP of the better bound and the middle
 * either settles a step without the text, or lets the comparison resume where that bound's ended.
 * So a symbol that has matched is not compared again, and the cost is O(m + log n). The range ends
 * at the next LCP below m. */
#include "query/indexed/search/search.h"

#include "query/indexed/index/minima.h"
#include "query/indexed/index/prefix_table.h"

static sfx_comparison compare(const sfx_index *index, const sfx_pattern *pattern, uint64_t rank,
                              uint64_t known) {
    return sfx_pattern_compare(pattern, index, sfx_index_position(index, rank), known);
}

/* Compares a suffix that shares `shared` symbols with `bound`, and lies on the side of it where the
 * search goes on. */
static sfx_comparison compare_by_bound(const sfx_index *index, const sfx_pattern *pattern,
                                       uint64_t rank, sfx_comparison bound, uint64_t shared) {
    if (shared < bound.matched) {
        return (sfx_comparison){shared, !bound.below};
    }
    if (shared > bound.matched || bound.matched == pattern->length) {
        return bound;
    }
    return compare(index, pattern, rank, shared);
}

sfx_range sfx_search_packed(const sfx_index *index, const sfx_pattern *pattern) {
    uint64_t head = sfx_pattern_head(pattern, &index->text);
    sfx_range open = sfx_candidate_ranks(index, head, pattern->length);
    open.end = sfx_min(open.end + 1, index->facts.suffixes);
    /* The suffixes just before and just after the open ranks. A bound that has not moved yet counts
     * as matching nothing, and so is never relied on. */
    sfx_comparison left = {0, true};
    sfx_comparison right = {0, false};
    while (open.begin < open.end) {
        uint64_t middle = (open.begin + open.end) / 2;
        sfx_comparison result;
        if (left.matched > right.matched) {
            uint64_t shared = sfx_lcp_minimum(index, open.begin, middle + 1, NULL);
            result = compare_by_bound(index, pattern, middle, left, shared);
        } else if (right.matched > left.matched) {
            uint64_t shared = sfx_lcp_minimum(index, middle + 1, open.end + 1, NULL);
            result = compare_by_bound(index, pattern, middle, right, shared);
        } else {
            result = compare(index, pattern, middle, left.matched);
        }
        if (result.below) {
            left = result;
            open.begin = middle + 1;
        } else {
            right = result;
            open.end = middle;
        }
    }
    uint64_t first = open.begin;
    bool occurs = right.matched == pattern->length;
    return (sfx_range){first, occurs ? sfx_next_smaller(index, first + 1, pattern->length) : first};
}

bool sfx_search_strand(const sfx_index *index, sfx_job *job, const char *letters, uint64_t length,
                       sfx_strand strand, sfx_range *ranks) {
    sfx_pattern pattern;
    bool packed = sfx_pattern_pack(&pattern, job, index, letters, length, strand);
    *ranks = packed && pattern.matchable ? sfx_search_packed(index, &pattern) : (sfx_range){0, 0};
    sfx_pattern_free(&pattern, job);
    return packed;
}

sfx_status sfx_search(const sfx_index *index, const char *pattern, size_t length, sfx_range *ranks,
                      sfx_error *error) {
    sfx_job job = {0};
    bool searched = sfx_search_strand(index, &job, pattern, length, SFX_STRAND_FORWARD, ranks);
    return searched ? SFX_OK : sfx_job_result(&job, error);
}
