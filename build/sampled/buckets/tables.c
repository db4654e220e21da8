/* Sizes and allocates what sorting by partitions needs. */
#include "build/sampled/buckets/tables.h"

#include "build/sampled/buckets/stripes.h"
#include "io/base/memory.h"

enum {
    /* Buckets of about 2^13 records leave room in a 1 MiB cache for skew and for the scratch. */
    BUCKET_BITS = 13,
    MIN_POSITION_BITS = 16,
    SCRATCH_RECORDS = 1 << 17,
    /* A bucket is a giant if it outgrows the scratch, or this part of a thread's share. */
    GIANTS_PER_THREAD = 8,
    LEAST_GIANT = 1 << 14,
};

static sfx_keys choose_keys(const sfx_settings *settings, const sfx_text *text, uint64_t count,
                            bool flags_twins) {
    const sfx_tuning *tuning = &settings->tuning;
    /* Other alphabets use their codes less evenly than DNA does. */
    uint64_t prefix_bits = sfx_bit_width(count >> BUCKET_BITS) + (text->bits == 2 ? 0 : 3);
    prefix_bits = sfx_tuned(tuning->prefix_bits, sfx_clamp(prefix_bits, 2, SFX_MAX_PREFIX_BITS));
    uint64_t position_bits = sfx_max(sfx_bit_width(text->length - 1), MIN_POSITION_BITS);
    position_bits = sfx_max(tuning->position_bits, position_bits);
    uint64_t limit = UINT64_C(1) << position_bits;
    position_bits += flags_twins;
    bool has_lengths =
        tuning->length_bits != 0 ? tuning->length_bits > 1 : sfx_text_has_short_segments(text);
    uint64_t length_bits = has_lengths ? sfx_full_length_bits(text) : 1;
    uint64_t key_bits = sfx_min(prefix_bits + 64 - position_bits, 64 - SFX_SCAN_BITS) - length_bits;
    return (sfx_keys){.position_bits = position_bits,
                      .position_mask = limit - 1,
                      .twin_flag = flags_twins ? limit : 0,
                      .prefix_bits = prefix_bits,
                      .symbols = key_bits / text->bits,
                      .length_bits = length_bits,
                      .lcp_cap = UINT64_MAX >> position_bits,
                      .vector_level = sfx_vector_level_up_to(tuning->vector_level)};
}

sfx_partitioner sfx_partitioner_for(sfx_job *job, const sfx_settings *settings,
                                    const sfx_text *text, uint64_t count, bool flags_twins) {
    return (sfx_partitioner){.job = job,
                             .text = text,
                             .keys = choose_keys(settings, text, count, flags_twins),
                             .threads = settings->threads,
                             .scratch_records = sfx_tuned(settings->tuning.scratch_records,
                                                          sfx_min(SCRATCH_RECORDS, text->length))};
}

/* A thread's scratch also holds its write positions during a scan. */
static uint64_t scratch_words(const sfx_partitioner *self) {
    return sfx_max(self->scratch_records, sfx_bucket_count(self));
}

uint64_t sfx_partitioner_memory(const sfx_partitioner *self) {
    uint64_t buckets = sfx_bucket_count(self);
    return 8 * (buckets + 1 + scratch_words(self)) * self->threads + 2 * buckets;
}

bool sfx_partitioner_open(sfx_partitioner *self) {
    uint64_t words = scratch_words(self);
    self->starts = sfx_alloc(self->job, 8 * (sfx_bucket_count(self) + 1) * self->threads);
    self->scratch = sfx_alloc(self->job, 8 * words * self->threads);
    self->sorted = sfx_alloc(self->job, sfx_bucket_count(self));
    self->is_induced = sfx_alloc(self->job, sfx_bucket_count(self));
    if (self->twins != NULL) {
        self->filled = sfx_alloc(self->job, 8 * sfx_bucket_count(self) * self->threads);
    }
    if (!sfx_ok(self->job)) {
        return false;
    }
    sfx_count_stripes(self);
    return true;
}

void sfx_partitioner_close(sfx_partitioner *self) {
    sfx_free(self->job, self->starts);
    sfx_free(self->job, self->filled);
    sfx_free(self->job, self->scratch);
    sfx_free(self->job, self->sorted);
    sfx_free(self->job, self->is_induced);
    sfx_partitioner_release(self);
    *self = (sfx_partitioner){0};
}

uint64_t sfx_partitioner_largest_bucket(const sfx_partitioner *self) {
    uint64_t largest = 0;
    for (uint64_t bucket = 0; bucket < sfx_bucket_count(self); bucket++) {
        largest = sfx_max(largest, self->starts[bucket + 1] - self->starts[bucket]);
    }
    return largest;
}

bool sfx_partitioner_reserve(sfx_partitioner *self, uint64_t capacity, uint64_t unit) {
    self->capacity = capacity;
    self->block =
        sfx_alloc_for_threads(self->job, 8 * (unit + capacity + SFX_WRITE_AHEAD), self->threads);
    self->records = self->block == NULL ? NULL : self->block + unit;
    return self->block != NULL;
}

void sfx_partitioner_release(sfx_partitioner *self) {
    sfx_free(self->job, self->block);
    self->block = self->records = NULL;
}

sfx_ties sfx_partitioner_ties(const sfx_partitioner *self, uint64_t thread) {
    uint64_t stride = scratch_words(self);
    uint64_t of_a_thread = self->capacity / self->threads;
    return (sfx_ties){.job = self->job,
                      .text = *self->text,
                      .keys = self->keys,
                      .sample = self->sample,
                      .depth = self->depth,
                      .scratch = {self->scratch + thread * stride, self->scratch_records,
                                  self->keys.vector_level},
                      .all_scratch = self->scratch,
                      .scratch_stride = stride,
                      .giant_from = sfx_min(self->scratch_records,
                                            sfx_max(of_a_thread / GIANTS_PER_THREAD, LEAST_GIANT))};
}
