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

typedef enum { BELOW, INSIDE, ABOVE, MIXED } side;

static side side_of(const sfx_sample *sample, piece bounds, uint64_t position) {
    if (bounds.low != SFX_NO_POSITION && sfx_sample_less(sample, position, bounds.low)) {
        return BELOW;
    }
    return bounds.high == SFX_NO_POSITION || sfx_sample_less(sample, position, bounds.high) ? INSIDE
                                                                                            : ABOVE;
}

/* Where a block's suffixes lie, by their offset modulo a period. */
typedef struct {
    uint32_t period;
    side sides[SFX_MAX_WINDOW / 2];
} block_sides;

/* Within a run, the suffixes a period apart are in order or in reverse order. So the first and the
 * last of them tell where all lie. Returns whether any may lie inside. */
static bool place_block(const sfx_partitioner *self, piece bounds, uint64_t start,
                        block_sides *block) {
    const sfx_marks *marks = &self->sample->marks;
    uint64_t end = start + SFX_SCAN_BLOCK;
    uint64_t earlier = start - sfx_min(start, marks->window + 1);
    uint64_t run = start > marks->window && sfx_is_before_run(marks, earlier)
                       ? sfx_next_run(marks, earlier)
                       : 0;
    block->period = 1;
    block->sides[0] = MIXED;
    if (sfx_run_mark(run) < end + SFX_MAX_PREFIX_BITS) {
        return true;
    }
    bool any = false;
    block->period = (uint32_t)sfx_run_period(run);
    for (uint64_t first = start; first < start + block->period; first++) {
        side *all = &block->sides[first - start];
        *all = BELOW;
        if (sfx_entry_bucket(&self->keys, sfx_text_word(self->text, first)) == bounds.bucket) {
            *all = side_of(self->sample, bounds, first);
            *all =
                *all == side_of(self->sample, bounds, end - 1 - (end - 1 - first) % block->period)
                    ? *all
                    : MIXED;
        }
        any |= *all == INSIDE || *all == MIXED;
    }
    return any;
}

SFX_HOT static uint64_t filter_block(const sfx_partitioner *self, const sfx_scan *scan,
                                     piece bounds, draw odds, uint64_t start, uint64_t *records) {
    const sfx_keys keys = self->keys;
    block_sides block;
    if (!place_block(self, bounds, start, &block)) {
        return 0;
    }
    uint64_t found = sfx_scan_block(scan, start, records);
    uint64_t threshold = UINT64_MAX / odds.one_in;
    uint64_t kept = 0;
    for (uint64_t i = 0; i < found; i++) {
        uint64_t record = sfx_entry_record(&keys, records[i], start);
        uint64_t position = sfx_record_position(&keys, record);
        if (odds.one_in > 1 && sfx_mix(position + odds.seed) > threshold) {
            continue;
        }
        side known = block.sides[(uint32_t)(position - start) % block.period];
        records[kept] = record;
        kept += (known == MIXED ? side_of(self->sample, bounds, position) : known) == INSIDE;
    }
    return kept;
}

/* Returns how many suffixes were drawn. If they fit, they are left sorted in the partition. */
static uint64_t collect(const sfx_partitioner *self, piece bounds, draw odds) {
    sfx_scan scan = sfx_make_scan(self->text, &self->keys, NULL, bounds.bucket, bounds.bucket + 1);
    _Atomic uint64_t total = 0;
#pragma omp parallel for num_threads(self->threads) schedule(dynamic, BLOCKS_PER_TASK)
    for (uint64_t start = 0; start < self->text->length; start += SFX_SCAN_BLOCK) {
        uint64_t records[SFX_SCAN_ROOM];
        uint64_t kept = filter_block(self, &scan, bounds, odds, start, records);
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
