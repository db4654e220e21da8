/* Records what a survey reports, to compare it with what is expected. */
#ifndef SFX_TESTS_INDEXED_TRANSCRIPT_H
#define SFX_TESTS_INDEXED_TRANSCRIPT_H

#include "suffice/survey.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <stdlib.h>

enum { MOST_NUMBERS = 300000 };

/* What a survey reports, as numbers. It is cut off, and the survey cancelled, when it is full. */
typedef struct {
    uint64_t *numbers;
    uint64_t count;
    uint64_t k;
} transcript;

static inline transcript new_transcript(uint64_t k) {
    return (transcript){.numbers = test_alloc(MOST_NUMBERS, sizeof(uint64_t)), .k = k};
}

static inline bool is_full(const transcript *self) {
    return self->count == MOST_NUMBERS;
}

static inline int note(transcript *self, uint64_t number) {
    if (!is_full(self)) {
        self->numbers[self->count++] = number;
    }
    return is_full(self);
}

static inline int note_occurrence(void *context, const sfx_occurrence *occurrence) {
    note(context, occurrence->record);
    note(context, occurrence->start);
    note(context, occurrence->end);
    note(context, occurrence->strand);
    note(context, occurrence->number);
    return note(context, occurrence->count);
}

static inline int note_bin(void *context, uint64_t count, uint64_t kmers) {
    note(context, count);
    return note(context, kmers);
}

static inline int note_kmer(void *context, const sfx_kmer *kmer) {
    transcript *self = context;
    uint64_t hash = 0;
    for (uint64_t i = 0; i < self->k; i++) {
        hash = sfx_mix(hash + 1 + (uint8_t)kmer->letters[i]);
    }
    return note_bin(self, hash, kmer->count);
}

/* Frees both. */
static inline void compare(sfx_status status, transcript *actual, transcript *expected) {
    CHECK_EQUAL(status, is_full(expected) ? SFX_CANCELLED : SFX_OK);
    if (CHECK_EQUAL(actual->count, expected->count)) {
        CHECK_ARRAY(actual->numbers, expected->numbers, expected->count);
    }
    free(actual->numbers);
    free(expected->numbers);
}

/* `kmers` says how many have each count, up to `most`. */
static inline void note_spectrum(transcript *self, const uint64_t *kmers, uint64_t most) {
    for (uint64_t count = 1; count <= most; count++) {
        if (kmers[count] > 0) {
            note_bin(self, count, kmers[count]);
        }
    }
}

/* Asks for the spectrum and the list of the k-mers, and frees the two that are expected. */
static inline void compare_kmers(const sfx_index *index, const sfx_survey_options *options,
                                 transcript *spectrum, transcript *list) {
    uint64_t k = list->k;
    transcript actual[] = {new_transcript(k), new_transcript(k)};
    compare(sfx_kmer_spectrum(index, k, options, note_bin, &actual[0], NULL), &actual[0], spectrum);
    compare(sfx_list_kmers(index, k, options, note_kmer, &actual[1], NULL), &actual[1], list);
}

/* A budget of a few bytes takes the occurrences in many passes. */
static inline sfx_survey_options any_options(rng *random) {
    return (sfx_survey_options){.size = sizeof(sfx_survey_options),
                                .memory = rng_one_in(random, 3) ? 1 : 0,
                                .threads = (uint32_t)rng_between(random, 1, 3)};
}

#endif
