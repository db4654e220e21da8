/* Finds each record's longest palindrome, by Manacher's algorithm. Inside the palindrome that
 * reaches furthest right, a centre's radius starts from that of its mirror image. So every
 * comparison that succeeds extends that reach, and the time is linear. */
#include "io/base/memory.h"
#include "query/index_free/stream/whole_record.h"

enum { LETTERS_BETWEEN_POLLS = 1 << 20, COMPLEMENT_BITS = 3 };

typedef struct {
    sfx_stream *stream;
    uint8_t flip; /* XOR with it complements a base; 0 for plain palindromes */
    sfx_span_callback report;
    void *context;
    uint32_t *radii;
    uint64_t start; /* of the record's best so far */
    uint64_t length;
} finder;

/* A centre of radius r covers [centre - r, centre + odd + r) of the segment. `odd` is 1 for centres
 * on letters, and 0 for those between them. */
static void try_centres(finder *self, const uint8_t *codes, uint64_t count, uint64_t offset,
                        uint64_t odd) {
    uint32_t *radii = self->radii;
    uint8_t flip = self->flip;
    uint64_t leader = 0;
    uint64_t reach = 0; /* the leader's centre and radius together */
    for (uint64_t centre = 0; centre < count; centre++) {
        uint64_t radius = centre < reach ? sfx_min(radii[2 * leader - centre], reach - centre) : 0;
        uint64_t most = sfx_min(centre, count - centre - odd);
        while (radius < most &&
               (codes[centre - radius - 1] ^ flip) == codes[centre + odd + radius]) {
            radius++;
        }
        radii[centre] = (uint32_t)radius;
        if (centre + radius > reach) {
            leader = centre;
            reach = centre + radius;
        }
        if (2 * radius + odd > self->length) {
            self->start = offset + centre - radius;
            self->length = 2 * radius + odd;
        }
        if ((centre + 1) % LETTERS_BETWEEN_POLLS == 0 && !sfx_poll(&self->stream->job)) {
            return;
        }
    }
}

static void compute(void *context, const sfx_loaded *record, sfx_spool *results) {
    finder *self = context;
    sfx_stream *stream = self->stream;
    uint8_t *codes = record->letters;
    sfx_stream_encode(stream, codes, record->length, codes);
    self->start = self->length = 0;
    self->radii = sfx_alloc(&stream->job, record->matchable * sizeof *self->radii);
    for (uint64_t start = 0, end; start < record->length && sfx_ok(&stream->job); start = end + 1) {
        for (end = start; end < record->length && codes[end] < stream->codes; end++) {
        }
        try_centres(self, codes + start, end - start, start, 0);
        if (self->flip == 0) {
            try_centres(self, codes + start, end - start, start, 1);
        }
    }
    sfx_free(&stream->job, self->radii);
    sfx_spool_put(results, self->start);
    sfx_spool_put(results, self->start + self->length);
}

static bool report_result(void *context, const sfx_record_list *record_list, sfx_cursor *results) {
    const finder *self = context;
    sfx_span span = {.size = sizeof span, .record = record_list->number, .name = record_list->name};
    span.start = sfx_cursor_get(results);
    span.end = sfx_cursor_get(results);
    return sfx_ok(&self->stream->job) &&
           sfx_goes_on(&self->stream->job, self->report(self->context, &span));
}

sfx_status sfx_longest_palindromes(sfx_stream *stream, const sfx_palindrome_options *options,
                                   sfx_span_callback report, void *context, sfx_error *error) {
    sfx_palindrome_options ours;
    if (!sfx_stream_begin(stream, &ours, sizeof ours, options, SFX_PALINDROME_COMPLEMENT)) {
        return sfx_job_result(&stream->job, error);
    }
    bool complement = (ours.flags & SFX_PALINDROME_COMPLEMENT) != 0;
    finder self = {.stream = stream,
                   .flip = complement ? COMPLEMENT_BITS : 0,
                   .report = report,
                   .context = context};
    if (complement && stream->coding.alphabet != SFX_ALPHABET_DNA) {
        sfx_record_failure(&stream->job, SFX_ERROR_ARGUMENT,
                           "only DNA has a complement, and this file's alphabet is %s",
                           sfx_alphabet_name(stream->coding.alphabet));
    } else {
        sfx_for_each_record(stream, &(sfx_record_task){sizeof *self.radii, 2 * (uint64_t)UINT32_MAX,
                                                       compute, report_result, &self});
    }
    return sfx_job_result(&stream->job, error);
}
