/* Turns a request's options and a pattern into the matchers of an inexact search.
 *
 * A PAM is always read as IUPAC codes, and the pattern only under SFX_MATCH_DEGENERATE. So where
 * case does not matter, it tells them apart: a PAM is joined to the pattern in lower case, and
 * those letters get the degenerate sets. */
#include "io/base/memory.h"
#include "query/indexed/search/request.h"

#include <inttypes.h>

static uint64_t length_of(const char *pam) {
    return pam == NULL ? 0 : strlen(pam);
}

static bool has_pam(const sfx_match_options *options) {
    return length_of(options->pam) + length_of(options->pam_before) > 0;
}

static bool ignores_case(const sfx_request *self) {
    return self->index->coding.alphabet != SFX_ALPHABET_RAW;
}

static uint8_t in_case(const sfx_request *self, char letter, bool lower) {
    uint8_t upper = ignores_case(self) ? sfx_upper_case((uint8_t)letter) : (uint8_t)letter;
    bool lowers = lower && ignores_case(self) && upper >= 'A' && upper <= 'Z';
    return lowers ? (uint8_t)(upper - 'A' + 'a') : upper;
}

static bool check_pam(sfx_request *self, const char *pam) {
    for (uint64_t i = 0; i < length_of(pam); i++) {
        if (self->sets->sets[in_case(self, pam[i], true)].size == 0) {
            return sfx_fail(&self->job, SFX_ERROR_ARGUMENT,
                            "letter %" PRIu64 " of the PAM %s is no code of %s", i + 1, pam,
                            sfx_alphabet_name(self->index->coding.alphabet));
        }
    }
    return true;
}

static bool make_sets(sfx_request *self) {
    const sfx_coding *coding = &self->index->coding;
    self->sets = sfx_alloc(&self->job, sizeof *self->sets);
    if (self->sets == NULL) {
        return false;
    }
    sfx_letter_sets_init(self->sets, coding, sfx_request_has(self, SFX_MATCH_DEGENERATE));
    if (has_pam(&self->options) && coding->alphabet <= SFX_ALPHABET_PROTEIN) {
        sfx_make_lower_case_degenerate(self->sets, coding);
    }
    for (uint64_t strand = 0; strand < SFX_STRANDS; strand++) {
        self->schemes[strand] = sfx_scheme_for(self->index, &self->job, &self->matchers[strand],
                                               self->options.edits > 0);
    }
    self->aligner =
        (sfx_aligner){.index = self->index, .job = &self->job, .pattern = &self->matchers[0]};
    return check_pam(self, self->options.pam) && check_pam(self, self->options.pam_before);
}

bool sfx_prepare_sites(sfx_request *request) {
    const sfx_match_options *options = &request->options;
    if (options->edits > 0 && options->mismatches > 0) {
        return sfx_fail(&request->job, SFX_ERROR_ARGUMENT,
                        "a search allows edits or mismatches, not both: edits include mismatches");
    }
    if (options->edits > SFX_MAX_EDITS) {
        return sfx_fail(&request->job, SFX_ERROR_ARGUMENT,
                        "%" PRIu64 " edits are past the limit of %d", options->edits,
                        SFX_MAX_EDITS);
    }
    request->distance_bits = sfx_bit_width(options->edits);
    request->key_shift = request->distance_bits + sfx_bit_width(2 * options->edits);
    bool exact =
        !sfx_request_has(request, SFX_MATCH_DEGENERATE | SFX_MATCH_CIRCULAR | SFX_MATCH_CIGAR) &&
        options->mismatches == 0 && options->edits == 0 && !has_pam(options);
    return exact || make_sets(request);
}

bool sfx_request_as_primers(sfx_request *request, uint64_t exact_end) {
    request->primers = true;
    request->exact_end = exact_end;
    return request->sets != NULL || make_sets(request);
}

/* The pattern between its PAMs. Its letters are NULL on failure. */
static sfx_string join_pams(sfx_request *self, const sfx_string *pattern) {
    const sfx_match_options *options = &self->options;
    const sfx_string parts[] = {{options->pam_before, length_of(options->pam_before)},
                                *pattern,
                                {options->pam, length_of(options->pam)}};
    uint64_t length = parts[0].length + parts[1].length + parts[2].length;
    uint8_t *letters = sfx_list_room(&self->joined, &self->job, length, 1);
    for (uint64_t part = 0, at = 0; letters != NULL && part < SFX_COUNT_OF(parts); part++) {
        for (uint64_t i = 0; i < parts[part].length; i++) {
            letters[at++] = in_case(self, parts[part].letters[i], part != 1);
        }
    }
    return (sfx_string){(const char *)letters, length};
}

static bool set_matcher(sfx_request *self, uint64_t strand, sfx_string site, uint64_t before,
                        uint64_t after) {
    sfx_matcher *matcher = &self->matchers[strand];
    if (!sfx_matcher_set(matcher, &self->job, self->sets, site.letters, site.length,
                         sfx_strand_of(strand))) {
        return false;
    }
    matcher->loose_begin = strand == 0 ? before : after;
    matcher->loose_end = site.length - (strand == 0 ? after : before);
    return true;
}

bool sfx_set_site(sfx_request *request, const sfx_string *pattern) {
    bool *searched = request->searched;
    searched[0] = pattern->length > 0 && sfx_request_wants(request, 0);
    searched[1] = pattern->length > 0 && sfx_request_wants(request, 1);
    sfx_string site = has_pam(&request->options) ? join_pams(request, pattern) : *pattern;
    uint64_t before = length_of(request->options.pam_before);
    uint64_t after = length_of(request->options.pam) + sfx_min(request->exact_end, pattern->length);
    request->length = site.length;
    if (!sfx_ok(&request->job) || !set_matcher(request, 0, site, before, after) ||
        (searched[1] && !set_matcher(request, 1, site, before, after))) {
        return false;
    }
    if (searched[0] && searched[1] && !request->primers) {
        searched[1] = !sfx_matchers_equal(&request->matchers[0], &request->matchers[1]);
    }
    return request->options.edits == 0 || sfx_aligner_prepare(&request->aligner);
}
