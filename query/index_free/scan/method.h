/* The interface of the five algorithms that scan a file for patterns. Each finds every hit within a
 * piece of the text, in any order, and keeps nothing from one piece to the next. */
#ifndef SFX_QUERY_SCAN_METHOD_H
#define SFX_QUERY_SCAN_METHOD_H

#include "query/index_free/scan/needles.h"

typedef struct {
    sfx_job *job; /* to poll */
    const uint8_t *codes;
    uint64_t size;
    struct sfx_scanner *scanner;
} sfx_piece;

void sfx_piece_hit(const sfx_piece *piece, const sfx_needle *needle, uint64_t start,
                   uint64_t mismatches);

typedef struct {
    /* The bytes of its tables, or UINT64_MAX if they cannot be made. */
    uint64_t (*memory)(const sfx_needles *needles);
    /* Fills the tables, which are zeros. */
    void (*prepare)(void *tables, const sfx_needles *needles, sfx_job *job);
    void (*search)(const void *tables, const sfx_needles *needles, const sfx_piece *piece);
} sfx_method;

extern const sfx_method sfx_shift_or, sfx_horspool, sfx_kmp, sfx_karp_rabin, sfx_aho_corasick;

/* Finds one needle's hits from `from` on. `borders` is its part of the tables of sfx_kmp. */
void sfx_kmp_search(const sfx_needle *needle, const uint32_t *borders, const sfx_piece *piece,
                    uint64_t from);

/* How far Horspool's window moves when its last q-gram is nowhere in the needle. */
uint64_t sfx_horspool_stride(const sfx_needles *needles, uint64_t length);

#endif
