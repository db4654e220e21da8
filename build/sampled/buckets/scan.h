/* Finds the suffixes of a range of buckets, by reading the text in order. */
#ifndef SFX_BUILD_BUCKETS_SCAN_H
#define SFX_BUILD_BUCKETS_SCAN_H

#include "build/sampled/buckets/keys.h"
#include "build/sampled/sample/marks.h"

/* Kernels write whole vectors. */
enum { SFX_SCAN_ROOM = SFX_SCAN_BLOCK + 8 };

typedef struct {
    const sfx_text *text;
    const sfx_marks *only; /* NULL for every position */
    sfx_vector_level vector_level;
    uint64_t prefix_bits;
    uint64_t key_symbols;
    uint64_t prefix_symbols; /* that bear on the bucket */
    uint64_t key_mask;
    uint64_t whole_length; /* the length of a whole key, in its place */
    /* By a position's room: what turns its entry with a whole key into the true one. */
    uint64_t cuts[SFX_WORD_BITS / 2];
    /* An entry is kept when entry - lowest <= span. */
    uint64_t lowest;
    uint64_t span;
} sfx_scan;

sfx_scan sfx_make_scan(const sfx_text *text, const sfx_keys *keys, const sfx_marks *only,
                       uint64_t first_bucket, uint64_t end_bucket);

/* Writes the entries of the block that starts at `start`, and returns how many. */
uint64_t sfx_scan_block(const sfx_scan *scan, uint64_t start, uint64_t *entries);

/* Adds the suffixes of that block to the counts of all buckets. */
void sfx_count_block(const sfx_scan *scan, uint64_t start, uint64_t *counts);

/* Both write the entries of the first `count` positions of a block, as if the text had no
 * terminator. They take whole steps, and exist on x86-64 only. */
enum { SFX_SCAN_STEP = 128 };
uint64_t sfx_scan_avx2(const sfx_scan *scan, uint64_t start, uint64_t count, uint64_t *entries);
uint64_t sfx_scan_avx512(const sfx_scan *scan, uint64_t start, uint64_t count, uint64_t *entries);

#endif
