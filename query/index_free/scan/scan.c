/* `sfx_scan_patterns`: encodes the patterns, scans the file once, and reports the sorted hits. */
#include "query/index_free/scan/plan.h"

#define SERVED_FLAGS (SFX_MATCH_DEGENERATE | SFX_MATCH_AT_END | SFX_MATCH_CIRCULAR)

typedef struct {
    sfx_stream *stream;
    const sfx_string *patterns;
    sfx_scan_callback report;
    void *context;
    uint32_t flags;
    sfx_match_options matching; /* without SFX_MATCH_CIRCULAR, which changes no needle */
    sfx_scan_algorithm algorithm;
    sfx_hit_order order;
} scan;

static bool check_algorithm(scan *self, uint64_t algorithm) {
    sfx_job *job = &self->stream->job;
    if (algorithm > SFX_SCAN_AHO_CORASICK) {
        return sfx_refuse_unknown(job);
    }
    self->algorithm = (sfx_scan_algorithm)algorithm;
    bool exact =
        self->matching.mismatches == 0 && (self->matching.flags & SFX_MATCH_DEGENERATE) == 0;
    return exact || algorithm == SFX_SCAN_AUTO || algorithm == SFX_SCAN_SHIFT_OR ||
           sfx_fail(job, SFX_ERROR_ARGUMENT,
                    "%s finds only exact hits; for mismatches or degenerate codes, use shift-or",
                    sfx_scan_algorithm_name(self->algorithm));
}

static bool take_options(scan *self, const sfx_scan_options *theirs) {
    sfx_job *job = &self->stream->job;
    sfx_scan_options options;
    if (!sfx_stream_begin(self->stream, &options, sizeof options, theirs, UINT64_MAX)) {
        return false;
    }
    self->flags = options.flags;
    self->matching = (sfx_match_options){.strand = options.strand,
                                         .flags = options.flags & ~(uint32_t)SFX_MATCH_CIRCULAR,
                                         .mismatches = options.mismatches};
    if ((options.flags & ~(uint32_t)SERVED_FLAGS) != 0) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT,
                        "a scan takes mismatches, IUPAC codes, circles and hits at the end; the "
                        "best hits, edits and a PAM need an index");
    }
    job->memory_limit -= sfx_min(options.memory_held, job->memory_limit - 1);
    return sfx_check_match_options(job, &self->matching, self->stream->coding.alphabet, "file") &&
           check_algorithm(self, options.algorithm);
}

static void find_hits(scan *self, uint64_t count) {
    sfx_job *job = &self->stream->job;
    sfx_needles needles;
    sfx_scan_plan plan = {0};
    if (sfx_needles_make(&needles, self->stream, self->patterns, count, &self->matching) &&
        sfx_scan_plan_make(&plan, job, &needles, self->algorithm)) {
        sfx_scan_file(self->stream, &plan, self->flags, &self->order);
    }
    sfx_scan_plan_free(&plan, job);
    sfx_needles_free(&needles, job);
}

static bool report_hit(void *context, const sfx_scan_hit *found) {
    const scan *self = context;
    sfx_record_list *record_list = &self->stream->record_list;
    if (!sfx_record_list_seek_position(record_list, found->place / 2)) {
        return false;
    }
    uint64_t start = found->place / 2 - record_list->start;
    sfx_hit hit = {.size = sizeof hit,
                   .record = record_list->number,
                   .start = start,
                   .end = start + self->patterns[found->pattern].length,
                   .strand = found->place % 2 == 0 ? SFX_STRAND_FORWARD : SFX_STRAND_REVERSE,
                   .mismatches = found->mismatches,
                   .pattern = found->pattern,
                   .total = self->order.totals[found->pattern]};
    return sfx_goes_on(&self->stream->job, self->report(self->context, &hit, record_list->name));
}

sfx_status sfx_scan_patterns(sfx_stream *stream, const sfx_string *patterns, size_t count,
                             const sfx_scan_options *options, sfx_scan_callback report,
                             void *context, sfx_error *error) {
    scan self = {.stream = stream, .patterns = patterns, .report = report, .context = context};
    if (!take_options(&self, options)) {
        return sfx_job_result(&stream->job, error);
    }
    if (sfx_hit_order_open(&self.order, &stream->job, count)) {
        find_hits(&self, count);
    }
    if (sfx_stream_finish(stream)) {
        sfx_hit_order_drain(&self.order, stream->tuning.merge_width, report_hit, &self);
    }
    sfx_hit_order_close(&self.order);
    return sfx_job_result(&stream->job, error);
}
