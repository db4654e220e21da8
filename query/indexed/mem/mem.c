/* `sfx_find_mems` and matching statistics: pack the queries, search them, and select matches. */
#include "suffice/mem.h"

#include "query/indexed/mem/selector.h"
#include "query/matching/options.h"

enum { USUAL_MIN_LENGTH = 20 };

/* Fills in the defaults. Only the strand may stay 0, which means both strands of DNA. */
static bool import_options(const sfx_index *index, sfx_job *job, sfx_mem_options *options,
                           const sfx_mem_options *theirs) {
    if (!sfx_import_options(job, options, sizeof *options, theirs)) {
        return false;
    }
    if (options->flags != 0 || (uint32_t)options->kind > SFX_MEM_LONGEST) {
        return sfx_refuse_unknown(job);
    }
    if (options->kind != SFX_MEM_ALL &&
        !sfx_needs_plain_index(job, index,
                               "finding unique or longest matches, unlike --maxmatch,")) {
        return false;
    }
    job->progress = options->progress;
    job->context = options->context;
    if (options->min_length == 0) {
        options->min_length = options->kind >= SFX_MEM_SUPERMAXIMAL ? 1 : USUAL_MIN_LENGTH;
    }
    if (options->threads == 0) {
        options->threads = sfx_allowed_threads();
    }
    sfx_match_options matching = {.strand = options->strand};
    bool allowed = sfx_check_match_options(job, &matching, index->coding.alphabet, "index");
    options->strand = matching.strand;
    return allowed;
}

sfx_status sfx_find_mems(const sfx_index *index, const sfx_string *queries, size_t count,
                         const sfx_mem_options *options, sfx_mem_callback report, void *context,
                         sfx_error *error) {
    sfx_job job = {0};
    sfx_mem_options known;
    if (!import_options(index, &job, &known, options)) {
        return sfx_job_result(&job, error);
    }
    sfx_queries packed;
    if (sfx_queries_pack(&packed, &job, index, queries, count, &known)) {
        sfx_selector selector = {index, &job, &packed, known.kind, report, .context = context};
        sfx_search_in_rounds(&selector, known.min_length, known.threads);
        sfx_selector_finish(&selector);
    }
    sfx_queries_free(&packed, &job);
    return sfx_job_result(&job, error);
}

/* The statistics at a start are what is left of the last supermaximal match that began by then. */
typedef struct {
    uint64_t *out;
    uint64_t filled;
    uint64_t reached;
} statistics;

static void fill_up_to(statistics *self, uint64_t end) {
    for (; self->filled < end; self->filled++) {
        self->out[self->filled] = self->reached - sfx_min(self->filled, self->reached);
    }
}

static int note_match(void *context, const sfx_mem *mem) {
    statistics *self = context;
    fill_up_to(self, mem->query_start);
    self->reached = mem->query_start + mem->length;
    return 0;
}

sfx_status sfx_matching_statistics(const sfx_index *index, const char *query, size_t length,
                                   const sfx_statistics_options *options, uint64_t *out,
                                   sfx_error *error) {
    sfx_job job = {0};
    sfx_statistics_options known;
    if (!sfx_import_options(&job, &known, sizeof known, options) ||
        (known.flags != 0 && !sfx_refuse_unknown(&job))) {
        return sfx_job_result(&job, error);
    }
    sfx_mem_options search = {.size = sizeof search,
                              .kind = SFX_MEM_SUPERMAXIMAL,
                              .strand = SFX_STRAND_FORWARD,
                              .threads = known.threads,
                              .progress = known.progress,
                              .context = known.context};
    statistics self = {.out = out};
    sfx_status status =
        sfx_find_mems(index, &(sfx_string){query, length}, 1, &search, note_match, &self, error);
    fill_up_to(&self, length);
    return status;
}
