/* Finds many needles in little memory, by Karp-Rabin. A window's rolling hash is looked up among
 * those of the needles: first in a bit filter, which stays in the cache. A needle with that hash is
 * compared in full. Needles whose lengths have the same highest bit share a pass, whose window is
 * the shortest of them. A pass takes n steps, and up to m for each window that starts a needle.  */
#include "query/index_free/scan/method.h"

#define BASE UINT64_C(0x9E3779B97F4A7C15)

enum { CLASSES = 33, FILTER_BITS_A_BUCKET = 5, LEAST_BUCKET_BITS = 12, BLOCK = 1024 };

typedef struct {
    uint32_t check; /* bits of the hash that do not choose the bucket */
    uint32_t next;  /* needles count from 1 here */
} chain;

/* The three arrays follow this structure in the same block. */
typedef struct {
    uint64_t windows[CLASSES]; /* 0 for a class without needles */
    uint64_t bucket_bits;
    uint64_t *filter;
    chain *chains;
    uint32_t *buckets;
} hashes;

static uint64_t bucket_bits(const sfx_needles *needles) {
    return sfx_max(sfx_bit_width(needles->count), LEAST_BUCKET_BITS);
}

static uint64_t filter_words(uint64_t bits) {
    return (UINT64_C(1) << (bits + FILTER_BITS_A_BUCKET)) / 64;
}

static uint64_t memory(const sfx_needles *needles) {
    uint64_t bits = bucket_bits(needles);
    return sizeof(hashes) + filter_words(bits) * sizeof(uint64_t) +
           (needles->count + 1) * sizeof(chain) + (sizeof(uint32_t) << bits);
}

static uint64_t hash_of(const uint8_t *codes, uint64_t window) {
    uint64_t hash = 0;
    for (uint64_t i = 0; i < window; i++) {
        hash = (hash + codes[i]) * BASE;
    }
    return hash;
}

SFX_INLINE uint32_t check_of(uint64_t hash) {
    return (uint32_t)(hash >> 16);
}

static void prepare(void *tables, const sfx_needles *needles, sfx_job *job) {
    hashes *self = tables;
    self->bucket_bits = bucket_bits(needles);
    self->filter = (uint64_t *)(self + 1);
    self->chains = (chain *)(self->filter + filter_words(self->bucket_bits));
    self->buckets = (uint32_t *)(self->chains + needles->count + 1);
    for (uint64_t i = 0; i < needles->count; i++) {
        uint64_t length = needles->items[i].length;
        uint64_t *window = &self->windows[sfx_bit_width(length)];
        *window = *window == 0 ? length : sfx_min(*window, length);
    }
    for (uint64_t i = 0; i < needles->count && (i % BLOCK != 0 || sfx_poll(job)); i++) {
        const sfx_needle *needle = &needles->items[i];
        uint64_t hash = hash_of(needle->codes, self->windows[sfx_bit_width(needle->length)]);
        uint64_t bit = hash >> (64 - self->bucket_bits - FILTER_BITS_A_BUCKET);
        uint32_t *bucket = &self->buckets[bit >> FILTER_BITS_A_BUCKET];
        self->filter[bit / 64] |= UINT64_C(1) << bit % 64;
        self->chains[i + 1] = (chain){check_of(hash), *bucket};
        *bucket = (uint32_t)i + 1;
    }
}

static void try_bucket(const hashes *self, const sfx_needles *needles, const sfx_piece *piece,
                       uint64_t window, uint64_t start, uint64_t hash) {
    for (uint32_t at = self->buckets[hash >> (64 - self->bucket_bits)]; at != 0;
         at = self->chains[at].next) {
        const sfx_needle *needle = &needles->items[at - 1];
        if (self->chains[at].check == check_of(hash) &&
            self->windows[sfx_bit_width(needle->length)] == window &&
            needle->length <= piece->size - start &&
            memcmp(piece->codes + start, needle->codes, needle->length) == 0) {
            sfx_piece_hit(piece, needle, start, 0);
        }
    }
}

/* The windows that pass the filter are gathered without a branch, a block at a time. */
static void roll(const hashes *self, const sfx_needles *needles, const sfx_piece *piece,
                 uint64_t window) {
    const uint8_t *codes = piece->codes;
    const uint64_t *filter = self->filter;
    uint64_t shift = 64 - self->bucket_bits - FILTER_BITS_A_BUCKET;
    uint64_t weight = 1; /* of a window's first letter */
    for (uint64_t i = 0; i < window; i++) {
        weight *= BASE;
    }
    uint64_t hash = hash_of(codes, window);
    uint64_t passed[BLOCK][2] = {{0}}; /* starts and hashes */
    for (uint64_t start = 0, starts = piece->size - window + 1;
         start < starts && sfx_poll(piece->job);) {
        uint64_t count = 0;
        for (uint64_t end = sfx_min(start + BLOCK, starts); start < end; start++) {
            passed[count][0] = start;
            passed[count][1] = hash;
            count += filter[(hash >> shift) / 64] >> (hash >> shift) % 64 & 1;
            hash = (hash + (codes[start + window] - codes[start] * weight)) * BASE;
        }
        for (uint64_t i = 0; i < count; i++) {
            try_bucket(self, needles, piece, window, passed[i][0], passed[i][1]);
        }
    }
}

static void search(const void *tables, const sfx_needles *needles, const sfx_piece *piece) {
    const hashes *self = tables;
    for (size_t i = 0; i < CLASSES; i++) {
        if (self->windows[i] != 0 && self->windows[i] <= piece->size) {
            roll(self, needles, piece, self->windows[i]);
        }
    }
}

const sfx_method sfx_karp_rabin = {memory, prepare, search};
