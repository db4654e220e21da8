/* Tasks first split a piece each. Then the high words that lie in the front are exchanged with the
 * low ones that lie behind it, which are as many. */
#include "build/sort/words/split.h"

#include "io/base/bits.h"
#include "io/base/machine.h"

enum { MOST_PIECES = 64 };

uint64_t sfx_move_to_front(uint64_t *words, uint64_t count, uint64_t bound) {
    uint64_t front = 0;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t word = words[i];
        words[i] = words[front];
        words[front] = word;
        front += word <= bound;
    }
    return front;
}

SFX_HOT static void exchange(uint64_t *restrict some, uint64_t *restrict others, uint64_t count) {
    for (uint64_t i = 0; i < count; i++) {
        uint64_t word = some[i];
        some[i] = others[i];
        others[i] = word;
    }
}

/* Piece i has low words from `starts[i]` up to `middles[i]`, and high ones from there on. */
static void exchange_strays(uint64_t *words, const uint64_t *starts, const uint64_t *middles,
                            uint64_t front) {
    uint64_t low_piece = 0;
    uint64_t low = front;
    for (uint64_t piece = 0; starts[piece] < front; piece++) {
        uint64_t end = sfx_min(starts[piece + 1], front);
        for (uint64_t high = middles[piece]; high < end;) {
            while (low >= middles[low_piece]) {
                low = sfx_max(low, starts[++low_piece]);
            }
            uint64_t count = sfx_min(end - high, middles[low_piece] - low);
#pragma omp task
            exchange(words + high, words + low, count);
            high += count;
            low += count;
        }
    }
#pragma omp taskwait
}

uint64_t sfx_move_to_front_shared(uint64_t *words, uint64_t count, uint64_t bound, uint64_t piece) {
    uint64_t pieces = sfx_clamp(count / piece, 1, MOST_PIECES);
    uint64_t starts[MOST_PIECES + 1] = {0};
    uint64_t middles[MOST_PIECES];
    for (uint64_t i = 0; i < pieces; i++) {
        starts[i + 1] = sfx_share(count, i + 1, pieces);
#pragma omp task shared(starts, middles)
        middles[i] =
            starts[i] + sfx_move_to_front(words + starts[i], starts[i + 1] - starts[i], bound);
    }
#pragma omp taskwait
    uint64_t front = 0;
    for (uint64_t i = 0; i < pieces; i++) {
        front += middles[i] - starts[i];
    }
    exchange_strays(words, starts, middles, front);
    return front;
}
