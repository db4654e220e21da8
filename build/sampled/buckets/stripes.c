/* The two scans of a stripe of the text: one counts its suffixes by bucket, and one places them. */
#include "build/sampled/buckets/stripes.h"

#include "build/sampled/buckets/scan.h"

/* Stripe 0 comes first in each bucket, and has one more entry: the total. */
static uint64_t *stripe_starts(const sfx_partitioner *self, uint64_t stripe) {
    return self->starts + stripe * (sfx_bucket_count(self) + 1);
}

/* A stripe is made of bands from all over the text, so that each has a like share of any satellite
 * or copy. Short segments give many equal keys, which are cheapest in text order, and so in one
 * band. */
static uint64_t band_size(const sfx_partitioner *self) {
    enum { BANDS = 64 };
    uint64_t bands = (uint64_t)self->threads * (self->keys.length_bits > 1 ? 1 : BANDS);
    return sfx_round_up(sfx_ceil_div(self->text->length, bands), SFX_SCAN_BLOCK);
}

/* The start of the stripe's block after the one at `start`. */
SFX_INLINE uint64_t next_block(uint64_t start, uint64_t band, uint64_t threads) {
    start += SFX_SCAN_BLOCK;
    return start % band == 0 ? start + (threads - 1) * band : start;
}

static void count_stripe(const sfx_partitioner *self, uint64_t stripe) {
    sfx_scan scan = sfx_make_scan(self->text, &self->keys, self->only, 0, sfx_bucket_count(self));
    uint64_t band = band_size(self);
    for (uint64_t start = stripe * band; start < self->text->length;
         start = next_block(start, band, self->threads)) {
        sfx_count_block(&scan, start, stripe_starts(self, stripe));
    }
}

void sfx_count_stripes(const sfx_partitioner *self) {
#pragma omp parallel for num_threads(self->threads)
    for (uint64_t stripe = 0; stripe < self->threads; stripe++) {
        count_stripe(self, stripe);
    }
    uint64_t rank = 0;
    for (uint64_t bucket = 0; bucket <= sfx_bucket_count(self); bucket++) {
        for (uint64_t stripe = 0; stripe < self->threads; stripe++) {
            uint64_t count = stripe_starts(self, stripe)[bucket];
            stripe_starts(self, stripe)[bucket] = rank;
            rank += count;
        }
    }
}

SFX_INLINE uint64_t drop_twins(const uint64_t *twin_bits, uint64_t *entries, uint64_t count) {
    uint64_t kept = 0;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t entry = entries[kept] = entries[i];
        kept += (sfx_twin_bits(twin_bits, entry % SFX_SCAN_BLOCK) & SFX_IS_TWIN) == 0;
    }
    return kept;
}

SFX_INLINE uint64_t drop_induced(const sfx_partitioner *self, uint64_t *restrict entries,
                                 uint64_t count) {
    const sfx_keys keys = self->keys;
    const uint8_t *is_induced = self->is_induced;
    uint64_t kept = 0;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t entry = entries[kept] = entries[i];
        kept += !is_induced[sfx_entry_bucket(&keys, entry)];
    }
    return kept;
}

SFX_HOT void sfx_scatter_stripe(const sfx_partitioner *self, uint64_t stripe, uint64_t first,
                                uint64_t end, uint64_t *restrict records, uint64_t *restrict next) {
    const sfx_keys keys = self->keys;
    uint64_t base = self->starts[first];
    while (first < end && self->is_induced[first]) {
        first++;
    }
    while (first < end && self->is_induced[end - 1]) {
        end--;
    }
    if (first == end) {
        return;
    }
    bool some_induced = memchr(self->is_induced + first, true, end - first) != NULL;
    sfx_scan scan = sfx_make_scan(self->text, &keys, self->only, first, end);
    for (uint64_t bucket = first; bucket < end; bucket++) {
        next[bucket] = stripe_starts(self, stripe)[bucket] - base;
    }

    uint64_t entries[SFX_SCAN_ROOM];
    uint64_t band = band_size(self);
    for (uint64_t start = stripe * band; start < self->text->length;
         start = next_block(start, band, self->threads)) {
        uint64_t found = sfx_scan_block(&scan, start, entries);
        found = some_induced ? drop_induced(self, entries, found) : found;
        const uint64_t *twin_bits = self->twins == NULL ? NULL : self->twins->bits + start / 32;
        found = twin_bits == NULL ? found : drop_twins(twin_bits, entries, found);
        for (uint64_t i = 0; i < found; i++) {
            uint64_t *to = records + next[sfx_entry_bucket(&keys, entries[i])]++;
            *to = sfx_entry_record(&keys, entries[i], start);
            if (twin_bits != NULL) {
                *to |= sfx_twin_bits(twin_bits, entries[i] % SFX_SCAN_BLOCK) / SFX_HAS_TWIN *
                       keys.twin_flag;
            }
            __builtin_prefetch(to + SFX_WRITE_AHEAD, 1);
        }
    }
    if (self->twins != NULL) {
        memcpy(self->filled + stripe * sfx_bucket_count(self) + first, next + first,
               (end - first) * sizeof *next);
    }
}

uint64_t sfx_close_gaps(const sfx_partitioner *self, uint64_t *records, uint64_t base,
                        uint64_t bucket) {
    uint64_t *end = records + (self->starts[bucket + 1] - base);
    uint64_t kept = 0;
    for (uint64_t stripe = self->threads; stripe-- > 0;) {
        uint64_t from = stripe_starts(self, stripe)[bucket] - base;
        uint64_t size = self->filled[stripe * sfx_bucket_count(self) + bucket] - from;
        kept += size;
        memmove(end - kept, records + from, size * sizeof *records);
    }
    return kept;
}
