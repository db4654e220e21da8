/* A bucket that exceeds a partition, as low-complexity text makes, is cut at splitters: suffixes
 * drawn from it at random and sorted. Each piece takes one scan, which compares every suffix of the
 * bucket with the piece's bounds. A piece that is still too large is cut again. */
#include "build/sampled/buckets/bucket.h"
#include "build/sampled/buckets/scan.h"
#include "build/sampled/buckets/sort_partitions.h"

#include <omp.h>

enum { MAX_PIECES = 64, DRAWS_PER_PIECE = 128, BLOCKS_PER_TASK = 64 };

/* The suffixes of a bucket from `low` on and before `high`. Either may be SFX_NO_POSITION. */
typedef struct {
    uint64_t bucket;
    uint64_t low;
    uint64_t high;
} piece;

/* Keeps a suffix with probability 1 / `one_in`. */
typedef struct {
    uint64_t one_in;
    uint64_t seed;
} draw;

SFX_HOT static uint64_t filter_block(const sfx_partitioner *self, piece bounds, draw odds,
                                     uint64_t start, uint64_t *records) {
    sfx_scan scan = sfx_make_scan(self->text, &self->keys, NULL, bounds.bucket, bounds.bucket + 1);
    uint64_t found = sfx_scan_block(&scan, start, records);
    uint64_t threshold = UINT64_MAX / odds.one_in;
    uint64_t kept = 0;
    for (uint64_t i = 0; i < found; i++) {
        uint64_t record = sfx_entry_record(&self->keys, records[i], start);
        uint64_t position = sfx_record_position(&self->keys, record);
        if (sfx_mix(position + odds.seed) <= threshold &&
            (bounds.low == SFX_NO_POSITION ||
             !sfx_sample_less(self->sample, position, bounds.low)) &&
            (bounds.high == SFX_NO_POSITION ||
             sfx_sample_less(self->sample, position, bounds.high))) {
            records[kept++] = record;
        }
    }
    return kept;
}

/* Returns how many suffixes were drawn. If they fit, they are left sorted in the partition. */
static uint64_t collect(const sfx_partitioner *self, piece bounds, draw odds) {
    _Atomic uint64_t total = 0;
#pragma omp parallel for num_threads(self->threads) schedule(dynamic, BLOCKS_PER_TASK)
    for (uint64_t start = 0; start < self->text->length; start += SFX_SCAN_BLOCK) {
        uint64_t records[SFX_SCAN_ROOM];
        uint64_t kept = filter_block(self, bounds, odds, start, records);
        uint64_t at = kept == 0 ? 0 : atomic_fetch_add(&total, kept);
        if (at + kept <= self->capacity) {
            memcpy(self->records + at, records, kept * sizeof *records);
        }
    }
    uint64_t count = atomic_load(&total);
    if (count <= self->capacity) {
#pragma omp parallel num_threads(self->threads)
#pragma omp single
        {
            sfx_ties ties = sfx_partitioner_ties(self, (uint64_t)omp_get_thread_num());
            sfx_sort_bucket(&ties, self->records, count);
        }
    }
    return count;
}

/* Writes the bounds of some pieces that make up `whole`, and returns how many pieces. */
static uint64_t choose_splitters(const sfx_partitioner *self, piece whole, uint64_t size,
                                 uint64_t *splitters) {
    /* Pieces aim at three quarters of the capacity, so that few overflow. */
    uint64_t pieces = sfx_min(sfx_ceil_div(size, self->capacity * 3 / 4), MAX_PIECES);
    draw odds = {.one_in =
                     sfx_ceil_div(size, sfx_min(pieces * DRAWS_PER_PIECE, self->capacity / 2))};
    uint64_t drawn = 0;
    while (drawn < 2 || drawn > self->capacity) {
        odds.seed = sfx_mix(odds.seed + size);
        drawn = collect(self, whole, odds);
    }
    pieces = sfx_min(pieces, drawn);
    for (uint64_t i = 1; i < pieces; i++) {
        splitters[i] = sfx_record_position(&self->keys, self->records[sfx_share(drawn, i, pieces)]);
    }
    splitters[0] = whole.low;
    splitters[pieces] = whole.high;
    return pieces;
}

static bool sort_in_pieces(sfx_partitioner *self, piece whole, uint64_t size) {
    uint64_t splitters[MAX_PIECES + 1];
    uint64_t pieces = choose_splitters(self, whole, size, splitters);
    bool ok = true;
    for (uint64_t i = 0; ok && sfx_poll(self->job) && i < pieces; i++) {
        piece part = {whole.bucket, splitters[i], splitters[i + 1]};
        uint64_t count = collect(self, part, (draw){.one_in = 1});
        if (count > self->capacity) {
            ok = sort_in_pieces(self, part, count);
        } else {
            ok = sfx_partitioner_deliver(self, count);
        }
    }
    return ok && sfx_ok(self->job);
}

bool sfx_sort_oversize(sfx_partitioner *self, uint64_t bucket, uint64_t size) {
    return sort_in_pieces(self, (piece){bucket, SFX_NO_POSITION, SFX_NO_POSITION}, size);
}
