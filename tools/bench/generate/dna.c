#include "dna.h"

#include "random.h"
#include "support.h"

#include <string.h>

enum { LOWER_CASE = 0x20, GC_IN_256 = 106 };

void dna_fill_uniform(char *bases, uint64_t length, uint64_t *state) {
    uint64_t local = *state; /* which a store to `bases` cannot alias */
    for (uint64_t at = 0; at < length; at++) {
        bases[at] = random_base(&local);
    }
    *state = local;
}

/* By the low byte of `bits`. */
static char human_base(uint64_t bits) {
    return "ATCG"[((bits & 255) < GC_IN_256 ? 2 : 0) + (bits & 1)];
}

void dna_fill_human(char *bases, uint64_t length, uint64_t *state) {
    for (uint64_t at = 0; at < length;) {
        uint64_t bits = random_word(state);
        for (uint64_t end = least(at + 8, length); at < end; at++, bits >>= 8) {
            bases[at] = human_base(bits);
        }
    }
}

void dna_tile(char *bases, uint64_t unit, uint64_t length) {
    for (uint64_t done = unit; done < length; done *= 2) {
        memcpy(bases + done, bases, least(done, length - done));
    }
}

/* A redrawn base differs from the old one 74 times in 100. Having no branch on the outcome makes
 * this as fast for old repeats as for young ones. */
void dna_mutate(char *bases, uint64_t length, uint64_t per_mille, uint64_t *state) {
    uint64_t threshold = (per_mille << 24) / 742;
    for (uint64_t at = 0; at < length;) {
        uint64_t bits = random_word(state);
        for (uint64_t end = least(at + 2, length); at < end; at++, bits >>= 32) {
            int change = bases[at] ^ human_base(bits);
            int redrawn = -((uint32_t)bits >> 8 < threshold);
            bases[at] = (char)(bases[at] ^ (change & redrawn & ~LOWER_CASE));
        }
    }
}

static char complement(char base) {
    static const char pairs[256] = {['A'] = 'T', ['C'] = 'G', ['G'] = 'C', ['T'] = 'A',
                                    ['a'] = 't', ['c'] = 'g', ['g'] = 'c', ['t'] = 'a'};
    return pairs[(unsigned char)base];
}

void dna_reverse_complement(char *bases, uint64_t length) {
    for (uint64_t at = 0; 2 * at < length; at++) {
        char first = bases[at];
        bases[at] = complement(bases[length - 1 - at]);
        bases[length - 1 - at] = complement(first);
    }
}

void dna_mask(char *bases, uint64_t length) {
    for (uint64_t at = 0; at < length; at++) {
        bases[at] |= LOWER_CASE;
    }
}
