/* `sfx_amplify`: locates the two primers of each pair, and merges the sweeps of the two strands. */
#include "io/base/folder.h"
#include "query/indexed/amplicon/sweep.h"
#include "query/indexed/search/request.h"

#include <inttypes.h>

#define KNOWN_FLAGS (SFX_AMPLICON_CIRCULAR | SFX_AMPLICON_NO_EXACT_END)

enum { FORWARD, REVERSE, PRIMERS };
enum { DEFAULT_EXACT_END = 3, DEFAULT_MAX_SIZE = 4000, PRODUCTS_BETWEEN_POLLS = 1 << 12 };

/* Half of the memory is for sorting hits. In the other half, each of four lists may have room for
 * twice its sites, and one that grows is copied. */
enum { BYTES_A_HELD_SITE = sizeof(sfx_site) * 2 * (4 * 2 + 1) };

typedef struct {
    sfx_amplicon_options options;
    const sfx_string *primers;
    sfx_product_callback report;
    void *context;
    sfx_sites sites[PRIMERS][SFX_STRANDS]; /* of the current pair */
} amplifier;

static int keep_site(void *by_strand, const sfx_hit *hit) {
    sfx_sites *sites = (sfx_sites *)by_strand + (hit->strand == SFX_STRAND_REVERSE);
    return !sfx_sites_add(sites, &(sfx_site){hit->record, hit->start, hit->mismatches});
}

static bool find_sites(sfx_request *request, sfx_sites *by_strand) {
    sfx_sites_clear(&by_strand[0]);
    sfx_sites_clear(&by_strand[1]);
    if (!sfx_report_hits(request, &(sfx_hit_listener){keep_site, by_strand})) {
        return false;
    }
    sfx_sites_seal(&by_strand[0]);
    sfx_sites_seal(&by_strand[1]);
    return sfx_ok(&request->job);
}

/* Of the products that start with the primer `left`. */
static sfx_product_sweep sweep_from(amplifier *self, const sfx_request *request, size_t left) {
    size_t right = left == FORWARD ? REVERSE : FORWARD;
    uint64_t pair = request->number / PRIMERS;
    const sfx_string *primers = self->primers + PRIMERS * pair;
    return (sfx_product_sweep){
        .index = request->index,
        .options = &self->options,
        .lefts = &self->sites[left][0],
        .rights = &self->sites[right][1],
        .right_length = primers[right].length,
        .longer_length = sfx_max(primers[left].length, primers[right].length),
        .product = {.size = sizeof(sfx_product),
                    .pair = pair,
                    .strand = left == FORWARD ? SFX_STRAND_FORWARD : SFX_STRAND_REVERSE}};
}

static bool comes_before(const sfx_product *a, const sfx_product *b) {
    if (a->record != b->record) {
        return a->record < b->record;
    }
    return a->start != b->start ? a->start < b->start : a->end < b->end;
}

static bool report_products(amplifier *self, sfx_request *request) {
    sfx_job *job = &request->job;
    sfx_product_sweep sweeps[2] = {sweep_from(self, request, FORWARD),
                                   sweep_from(self, request, REVERSE)};
    bool has[2] = {sfx_next_product(&sweeps[0]), sfx_next_product(&sweeps[1])};
    for (uint64_t done = 1; (has[0] || has[1]) && sfx_ok(job); done++) {
        size_t first = !has[0] || (has[1] && comes_before(&sweeps[1].product, &sweeps[0].product));
        if (!sfx_goes_on(job, self->report(self->context, &sweeps[first].product)) ||
            (done % PRODUCTS_BETWEEN_POLLS == 0 && !sfx_poll(job))) {
            return false;
        }
        has[first] = sfx_next_product(&sweeps[first]);
    }
    return sfx_ok(job);
}

/* An sfx_responder. A reverse primer is not searched for if its partner has no site. */
static bool take_primer(sfx_request *request, void *context) {
    amplifier *self = context;
    if (request->number % PRIMERS == FORWARD) {
        return find_sites(request, self->sites[FORWARD]);
    }
    return self->sites[FORWARD][0].count + self->sites[FORWARD][1].count == 0 ||
           (find_sites(request, self->sites[REVERSE]) && report_products(self, request));
}

static bool take_options(sfx_job *job, const sfx_index *index, sfx_amplicon_options *options,
                         const sfx_amplicon_options *theirs) {
    if (!sfx_import_options(job, options, sizeof *options, theirs)) {
        return false;
    }
    if ((options->flags & ~(uint64_t)KNOWN_FLAGS) != 0) {
        return sfx_refuse_unknown(job);
    }
    if (index->coding.alphabet != SFX_ALPHABET_DNA) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT,
                        "only DNA can be amplified, and this index's alphabet is %s",
                        sfx_alphabet_name(index->coding.alphabet));
    }
    options->exact_end = options->exact_end != 0 ? options->exact_end : DEFAULT_EXACT_END;
    options->exact_end = (options->flags & SFX_AMPLICON_NO_EXACT_END) != 0 ? 0 : options->exact_end;
    options->max_size = options->max_size != 0 ? options->max_size : DEFAULT_MAX_SIZE;
    if (options->scratch == NULL || *options->scratch == '\0') {
        options->scratch = sfx_temporary_folder();
    }
    return options->min_size <= options->max_size ||
           sfx_fail(job, SFX_ERROR_ARGUMENT,
                    "--min-size %" PRIu64 " is above --max-size, which is %" PRIu64,
                    options->min_size, options->max_size);
}

static sfx_match_options matching_of(const sfx_amplicon_options *options) {
    bool circular = (options->flags & SFX_AMPLICON_CIRCULAR) != 0;
    return (sfx_match_options){.size = sizeof(sfx_match_options),
                               .memory = options->memory - options->memory / 2,
                               .flags = SFX_MATCH_DEGENERATE | (circular ? SFX_MATCH_CIRCULAR : 0),
                               .mismatches = options->mismatches,
                               .progress = options->progress,
                               .context = options->context};
}

static void amplify(amplifier *self, sfx_request *request, size_t pairs) {
    uint64_t memory = self->options.memory != 0 ? self->options.memory : UINT64_MAX;
    sfx_sites empty = {.job = &request->job, .most_held = sfx_max(memory / BYTES_A_HELD_SITE, 1)};
    for (size_t primer = 0; primer < PRIMERS; primer++) {
        self->sites[primer][0] = self->sites[primer][1] = empty;
    }
    request->job.scratch_folder = self->options.scratch;
    sfx_request_patterns(request, self->primers, PRIMERS * pairs);
    for (size_t primer = 0; primer < PRIMERS; primer++) {
        sfx_sites_free(&self->sites[primer][0]);
        sfx_sites_free(&self->sites[primer][1]);
    }
}

sfx_status sfx_amplify(const sfx_index *index, const sfx_string *primers, size_t pairs,
                       const sfx_amplicon_options *options, sfx_product_callback report,
                       void *context, sfx_error *error) {
    amplifier self = {.primers = primers, .report = report, .context = context};
    sfx_job job = {0};
    if (!take_options(&job, index, &self.options, options)) {
        return sfx_job_result(&job, error);
    }
    sfx_match_options matching = matching_of(&self.options);
    sfx_request request;
    if (sfx_request_open(&request, index, &matching, take_primer, &self) &&
        sfx_request_as_primers(&request, self.options.exact_end)) {
        amplify(&self, &request, pairs);
    }
    return sfx_request_close(&request, error);
}
