/* Finds each record's least rotation, by comparing two candidate starts. If they agree on k letters
 * and then differ, the greater one and the k starts after it each lose to their counterpart, and
 * are skipped. That makes at most 3n comparisons, with no table. */
#include "query/index_free/stream/whole_record.h"

enum { STEPS_BETWEEN_POLLS = 1 << 22 };

typedef struct {
    sfx_stream *stream;
    sfx_rotation_callback report;
    void *context;
} rotator;

static void fold(sfx_alphabet alphabet, uint8_t *letters, uint64_t length) {
    uint8_t uracil = alphabet == SFX_ALPHABET_DNA ? 'T' : 'U';
    for (uint64_t i = 0; i < length && alphabet != SFX_ALPHABET_RAW; i++) {
        uint8_t letter = sfx_upper_case(letters[i]);
        letters[i] = letter == 'U' ? uracil : letter;
    }
}

static uint8_t letter_at(const uint8_t *letters, uint64_t length, uint64_t place) {
    return letters[place < length ? place : place - length];
}

/* Invariant: every start before `rival`, other than `best`, has been ruled out. */
static uint64_t least_start(sfx_job *job, const uint8_t *letters, uint64_t length) {
    uint64_t best = 0;
    uint64_t rival = 1;
    for (uint64_t agreed = 0, steps = 1; rival < length && agreed < length; steps++) {
        uint8_t ours = letter_at(letters, length, best + agreed);
        uint8_t theirs = letter_at(letters, length, rival + agreed);
        if (ours < theirs) {
            rival += agreed + 1;
        } else if (ours > theirs) {
            best = sfx_max(best + agreed + 1, rival);
            rival = best + 1;
        }
        agreed = ours == theirs ? agreed + 1 : 0;
        if (steps % STEPS_BETWEEN_POLLS == 0 && !sfx_poll(job)) {
            return 0;
        }
    }
    return best;
}

static void compute(void *context, const sfx_loaded *record, sfx_spool *results) {
    const rotator *self = context;
    fold(self->stream->coding.alphabet, record->letters, record->length);
    uint64_t start = least_start(&self->stream->job, record->letters, record->length);
    sfx_spool_put(results, start);
    if (record->length > 0) {
        sfx_spool_write(results, record->letters + start, record->length - start);
        sfx_spool_write(results, record->letters, start);
    }
}

static bool report_result(void *context, const sfx_record_list *record_list, sfx_cursor *results) {
    const rotator *self = context;
    sfx_rotation part = {.size = sizeof part,
                         .record = record_list->number,
                         .name = record_list->name,
                         .length = record_list->end - record_list->start - 1,
                         .start = sfx_cursor_get(results)};
    bool going;
    do {
        const uint8_t *letters;
        part.count = sfx_cursor_borrow(results, part.length - part.done, &letters);
        part.letters = (const char *)letters;
        going = sfx_ok(&self->stream->job) &&
                sfx_goes_on(&self->stream->job, self->report(self->context, &part));
        part.done += part.count;
    } while (going && part.done < part.length);
    return going;
}

sfx_status sfx_least_rotations(sfx_stream *stream, const sfx_rotation_options *options,
                               sfx_rotation_callback report, void *context, sfx_error *error) {
    sfx_rotation_options ours;
    if (sfx_stream_begin(stream, &ours, sizeof ours, options, 0)) {
        rotator self = {stream, report, context};
        sfx_for_each_record(stream,
                            &(sfx_record_task){0, UINT64_MAX, compute, report_result, &self});
    }
    return sfx_job_result(&stream->job, error);
}
