/* Searches for a call's patterns, exact ones in batches, and hands each to a callback. */
#include "query/indexed/search/request.h"

#include "io/base/memory.h"
#include "query/indexed/index/prefix_table.h"
#include "query/indexed/search/search.h"

enum { MOST_RANGES = SFX_SEARCH_BATCH * SFX_STRANDS };

static bool check_options(sfx_request *self) {
    uint32_t own = self->options.flags & (SFX_MATCH_CIRCULAR | SFX_MATCH_CIGAR);
    self->options.flags ^= own;
    bool ok =
        sfx_check_match_options(&self->job, &self->options, self->index->coding.alphabet, "index");
    self->options.flags |= own;
    return ok;
}

bool sfx_request_open(sfx_request *request, const sfx_index *index,
                      const sfx_match_options *options, sfx_responder respond, void *context) {
    *request = (sfx_request){.index = index, .respond = respond, .context = context};
    if (!sfx_import_options(&request->job, &request->options, sizeof request->options, options) ||
        !check_options(request)) {
        return false;
    }
    request->job.progress = request->options.progress;
    request->job.context = request->options.context;
    return sfx_prepare_sites(request);
}

sfx_status sfx_request_close(sfx_request *request, sfx_error *error) {
    sfx_job *job = &request->job;
    sfx_free(job, request->sets);
    for (uint64_t strand = 0; strand < SFX_STRANDS; strand++) {
        sfx_matcher_free(&request->matchers[strand], job);
        sfx_scheme_free(&request->schemes[strand]);
    }
    sfx_aligner_free(&request->aligner);
    sfx_list_free(&request->joined, job);
    sfx_list_free(&request->keys, job);
    return sfx_job_result(job, error);
}

bool sfx_request_respond(sfx_request *request) {
    sfx_range *ranks = request->ranks;
    /* Strings of one length share a suffix only if they are equal. */
    if (ranks[0].begin == ranks[1].begin && ranks[0].end == ranks[1].end) {
        ranks[1] = (sfx_range){0, 0};
    }
    return request->respond(request, request->context);
}

static bool respond_inexact(sfx_request *self, const sfx_string *pattern) {
    self->allowed = self->options.mismatches + self->options.edits;
    return sfx_set_site(self, pattern) &&
           (!sfx_request_has(self, SFX_MATCH_BEST) || sfx_allow_only_best(self)) &&
           self->respond(self, self->context);
}

/* Writes the ranks of both strands of each pattern. Short patterns are searched as a batch. */
static void find_exact(sfx_request *self, const sfx_string *patterns, uint64_t count,
                       sfx_range *ranks) {
    sfx_pattern packed[SFX_SEARCH_BATCH];
    const sfx_pattern *batch[SFX_SEARCH_BATCH] = {0};
    uint64_t owners[SFX_SEARCH_BATCH];
    uint64_t size = 0;
    for (uint64_t i = 0; i < SFX_STRANDS * count; i++) {
        const sfx_string *text = &patterns[i / SFX_STRANDS];
        sfx_pattern *pattern = packed + size;
        ranks[i] = (sfx_range){0, 0};
        if (text->length == 0 || !sfx_request_wants(self, i % SFX_STRANDS) ||
            !sfx_pattern_pack(pattern, &self->job, self->index, text->letters, text->length,
                              sfx_strand_of(i % SFX_STRANDS))) {
            continue;
        }
        if (pattern->bytes == pattern->short_bytes) {
            batch[size] = pattern;
            owners[size] = i;
            size += pattern->matchable;
        } else {
            ranks[i] = pattern->matchable ? sfx_search_packed(self->index, pattern) : ranks[i];
            sfx_pattern_free(pattern, &self->job);
        }
    }
    sfx_range found[SFX_SEARCH_BATCH];
    sfx_find_patterns(self->index, batch, size, found);
    for (uint64_t i = 0; i < size; i++) {
        ranks[owners[i]] = found[i];
    }
}

bool sfx_request_patterns(sfx_request *request, const sfx_string *patterns, uint64_t count) {
    sfx_range ranks[MOST_RANGES];
    uint64_t at_once = SFX_SEARCH_BATCH >> (request->options.strand == SFX_STRAND_BOTH);
    bool going = true;
    for (uint64_t number = 0; going && number < count; number++) {
        request->number = number;
        if (request->sets != NULL) {
            going = sfx_progress(&request->job, SFX_SEARCH_PHASE, number, count) &&
                    respond_inexact(request, &patterns[number]);
            continue;
        }
        uint64_t in_batch = number & (at_once - 1);
        if (in_batch == 0) {
            if (!sfx_progress(&request->job, SFX_SEARCH_PHASE, number, count)) {
                return false;
            }
            find_exact(request, patterns + number, sfx_min(at_once, count - number), ranks);
        }
        request->length = patterns[number].length;
        memcpy(request->ranks, &ranks[in_batch * SFX_STRANDS], sizeof request->ranks);
        going = sfx_ok(&request->job) && sfx_request_respond(request);
    }
    return going;
}
