/* Counting and locating a pattern, on the strands asked for. */
#include "query/search/hits.h"
#include "query/search/search.h"

static bool import_options(const sfx_index *index, sfx_job *job, sfx_match_options *options,
                           const sfx_match_options *theirs) {
    if (!sfx_import_options(job, options, sizeof *options, theirs)) {
        return false;
    }
    if (options->flags != 0 || (uint32_t)options->strand > SFX_STRAND_REVERSE) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT, "an option needs a release after %s",
                        sfx_version());
    }
    if (index->coding.alphabet == SFX_ALPHABET_DNA) {
        return true;
    }
    if (options->strand == SFX_STRAND_REVERSE) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT,
                        "only DNA has a reverse strand, and this index's alphabet is %s",
                        sfx_alphabet_name(index->coding.alphabet));
    }
    options->strand = SFX_STRAND_FORWARD;
    return true;
}

static bool find_matches(const sfx_index *index, sfx_job *job, const char *pattern, uint64_t length,
                         sfx_strand strand, sfx_matches *matches) {
    *matches = (sfx_matches){.length = length};
    sfx_range *forward = &matches->strands[0];
    sfx_range *reverse = &matches->strands[1];
    bool found = (strand == SFX_STRAND_REVERSE ||
                  sfx_search_strand(index, job, pattern, length, SFX_STRAND_FORWARD, forward)) &&
                 (strand == SFX_STRAND_FORWARD ||
                  sfx_search_strand(index, job, pattern, length, SFX_STRAND_REVERSE, reverse));
    /* Strings of one length share a suffix only if they are equal. */
    if (forward->begin == reverse->begin && forward->end == reverse->end) {
        *reverse = (sfx_range){0, 0};
    }
    return found;
}

sfx_status sfx_count(const sfx_index *index, const char *pattern, size_t length,
                     const sfx_match_options *options, uint64_t *count, sfx_error *error) {
    sfx_job job = {0};
    sfx_match_options known;
    sfx_matches matches;
    bool found = import_options(index, &job, &known, options) &&
                 find_matches(index, &job, pattern, length, known.strand, &matches);
    *count = found ? sfx_match_count(&matches) : 0;
    return sfx_job_result(&job, error);
}

sfx_status sfx_locate(const sfx_index *index, const char *pattern, size_t length,
                      const sfx_match_options *options, sfx_hit_callback report, void *context,
                      sfx_error *error) {
    sfx_job job = {0};
    sfx_match_options known;
    sfx_matches matches;
    if (import_options(index, &job, &known, options) &&
        find_matches(index, &job, pattern, length, known.strand, &matches)) {
        sfx_report_hits(index, &job, &matches, known.memory, report, context);
    }
    return sfx_job_result(&job, error);
}
