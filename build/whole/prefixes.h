/* Each suffix's first symbols, as many as fit in two words beside its origin: 45 bases of a text of
 * 2^28. */
#ifndef SFX_BUILD_WHOLE_PREFIXES_H
#define SFX_BUILD_WHOLE_PREFIXES_H

#include "build/whole/path.h"
#include "io/text/text.h"

enum { SFX_PREFIX_LENGTH_BITS = 6 };

/* `front` is 64 bits of the symbols. `back` is the others, above their number. Past a terminator
 * they are zeros. */
typedef struct {
    uint64_t front, back, origin;
} sfx_prefix;

typedef struct {
    sfx_text text;
    uint64_t symbols;
    uint64_t back_bits; /* of symbols */
    /* The first round of doubling reaches this many symbols less far than it might. The suffix that
     * a tied one needs then shares as many with a neighbour, which few others do by chance. */
    uint64_t overlap;
} sfx_prefix_shape;

sfx_prefix_shape sfx_prefix_shape_of(const sfx_facts *facts);

/* The sorter refers to the spread. All zeros is a closed one. */
typedef struct {
    sfx_sorter sorter;
    uint32_t *spread;
} sfx_prefixes;

/* Leaves all prefixes in a sealed sorter. Close them even if this fails. */
SFX_MUST_USE bool sfx_prefixes_make(sfx_prefixes *prefixes, sfx_whole *whole);
void sfx_prefixes_close(sfx_prefixes *prefixes, sfx_job *job);

SFX_INLINE uint64_t sfx_prefix_length(const sfx_prefix *prefix) {
    return prefix->back & sfx_low_mask(SFX_PREFIX_LENGTH_BITS);
}

SFX_INLINE uint64_t sfx_prefix_head(const sfx_text *text, const sfx_prefix *prefix) {
    return sfx_make_head(text, prefix->front, sfx_prefix_length(prefix));
}

SFX_INLINE uint64_t sfx_prefix_lcp(const sfx_prefix_shape *shape, const sfx_prefix *a,
                                   const sfx_prefix *b) {
    uint64_t in_back = (a->back ^ b->back) << (64 - SFX_PREFIX_LENGTH_BITS - shape->back_bits);
    uint64_t bits = sfx_choose(a->front != b->front, sfx_leading_zeros((a->front ^ b->front) | 1),
                               64 + sfx_leading_zeros(in_back | 1));
    return sfx_min(sfx_text_symbols_in(&shape->text, bits),
                   sfx_min(sfx_prefix_length(a), sfx_prefix_length(b)));
}

#endif
