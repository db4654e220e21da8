/* The public calls that count and locate patterns, or regions of the index taken as patterns. */
#include "query/indexed/search/request.h"

static bool store_count(sfx_request *request, void *counts) {
    ((uint64_t *)counts)[request->number] = sfx_count_keys(request);
    return sfx_ok(&request->job);
}

static sfx_status answer_patterns(const sfx_index *index, const sfx_string *patterns, size_t count,
                                  const sfx_match_options *options, sfx_responder respond,
                                  void *context, sfx_error *error) {
    sfx_request request;
    if (sfx_request_open(&request, index, options, respond, context)) {
        sfx_request_patterns(&request, patterns, count);
    }
    return sfx_request_close(&request, error);
}

static sfx_status refuse_empty(sfx_error *error) {
    sfx_job job = {0};
    sfx_record_failure(&job, SFX_ERROR_INPUT, "a pattern is empty");
    return sfx_job_result(&job, error);
}

sfx_status sfx_count_many(const sfx_index *index, const sfx_string *patterns, size_t count,
                          const sfx_match_options *options, uint64_t *counts, sfx_error *error) {
    return answer_patterns(index, patterns, count, options, store_count, counts, error);
}

sfx_status sfx_count(const sfx_index *index, const char *pattern, size_t length,
                     const sfx_match_options *options, uint64_t *count, sfx_error *error) {
    *count = 0;
    return length == 0
               ? refuse_empty(error)
               : sfx_count_many(index, &(sfx_string){pattern, length}, 1, options, count, error);
}

sfx_status sfx_locate_many(const sfx_index *index, const sfx_string *patterns, size_t count,
                           const sfx_match_options *options, sfx_hit_callback report, void *context,
                           sfx_error *error) {
    return answer_patterns(index, patterns, count, options, sfx_report_hits,
                           &(sfx_hit_listener){report, context}, error);
}

sfx_status sfx_locate(const sfx_index *index, const char *pattern, size_t length,
                      const sfx_match_options *options, sfx_hit_callback report, void *context,
                      sfx_error *error) {
    return length == 0 ? refuse_empty(error)
                       : sfx_locate_many(index, &(sfx_string){pattern, length}, 1, options, report,
                                         context, error);
}

static sfx_status answer_region(const sfx_index *index, const sfx_region *region,
                                const sfx_match_options *options, sfx_responder respond,
                                void *context, sfx_error *error) {
    sfx_request request;
    if (sfx_request_open(&request, index, options, respond, context)) {
        sfx_request_region(&request, region);
    }
    return sfx_request_close(&request, error);
}

sfx_status sfx_count_region(const sfx_index *index, const sfx_region *region,
                            const sfx_match_options *options, uint64_t *count, sfx_error *error) {
    *count = 0;
    return answer_region(index, region, options, store_count, count, error);
}

sfx_status sfx_locate_region(const sfx_index *index, const sfx_region *region,
                             const sfx_match_options *options, sfx_hit_callback report,
                             void *context, sfx_error *error) {
    return answer_region(index, region, options, sfx_report_hits,
                         &(sfx_hit_listener){report, context}, error);
}
