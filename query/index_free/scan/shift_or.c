/* Finds exact and inexact hits, by Shift-Or. Bit i of a state is 0 while the first i + 1 letters of
 * a needle match the text, and a letter moves all bits on with a shift and an OR. With k mismatches
 * there are k + 1 states, each fed by the one before. Needles lie end to end in a word, and a
 * vector of words moves at once: the cost is n * (k + 1) steps for every 512 letters of needles. Of
 * a longer needle, the first 64 letters are found in this way and the rest is compared. */
#include "query/index_free/scan/method.h"

#include "io/base/machine.h"

enum { HEAD = 64, WORDS = 8, BLOCK = 16 };

typedef uint64_t vector __attribute__((vector_size(WORDS * sizeof(uint64_t))));

typedef struct {
    vector firsts; /* the bit of each needle's first letter */
    vector lasts;
    vector needles;   /* the number of the first needle in each word */
    vector matches[]; /* for each code, the letters that allow it */
} group;

static uint64_t head_of(const sfx_needle *needle) {
    return sfx_min(needle->length, HEAD);
}

/* Moves `*bit`, which counts through all words, to where a needle fits. */
static void find_room(uint64_t *bit, const sfx_needle *needle) {
    *bit = *bit % HEAD + head_of(needle) > HEAD ? sfx_round_up(*bit, HEAD) : *bit;
}

static uint64_t group_size(const sfx_needles *needles) {
    return sizeof(group) + sfx_text_codes(needles) * sizeof(vector);
}

/* A group with no needle follows the last. */
static uint64_t memory(const sfx_needles *needles) {
    uint64_t bit = 0;
    for (uint64_t i = 0; i < needles->count; bit += head_of(&needles->items[i++])) {
        find_room(&bit, &needles->items[i]);
    }
    return (sfx_ceil_div(bit, (uint64_t)WORDS * HEAD) + 1) * group_size(needles);
}

static void prepare(void *tables, const sfx_needles *needles, sfx_job *job) {
    for (uint64_t i = 0, bit = 0; i < needles->count && sfx_poll(job); i++) {
        const sfx_needle *needle = &needles->items[i];
        find_room(&bit, needle);
        group *own = (group *)((uint8_t *)tables + bit / HEAD / WORDS * group_size(needles));
        uint64_t word = bit / HEAD % WORDS;
        own->needles[word] = bit % HEAD == 0 ? i : own->needles[word];
        own->firsts[word] |= UINT64_C(1) << bit % HEAD;
        for (uint64_t offset = 0; offset < head_of(needle); offset++, bit++) {
            for (uint64_t code = 0; code < needles->codes; code++) {
                own->matches[code][word] |=
                    (uint64_t)sfx_needle_allows(needles, needle, offset, code) << bit % HEAD;
            }
        }
        own->lasts[word] |= UINT64_C(1) << (bit - 1) % HEAD;
    }
}

/* Counts the mismatches of the whole needle. No hit covers an unmatchable letter. */
static void confirm(const sfx_needles *needles, const sfx_needle *needle, const sfx_piece *piece,
                    uint64_t start) {
    if (needle->length > piece->size - start) {
        return;
    }
    const uint8_t *codes = piece->codes + start;
    uint64_t mismatches = 0;
    for (uint64_t at = 0; at < needle->length; at++) {
        uint64_t differences = sfx_load64(codes + at) ^ sfx_load64(needle->codes + at);
        at += differences == 0 ? sizeof differences - 1 : sfx_trailing_zeros(differences) / 8;
        if (differences != 0 && at < needle->length) {
            mismatches += !sfx_needle_allows(needles, needle, at, codes[at]);
            if (codes[at] >= needles->codes || mismatches > needles->mismatches) {
                return;
            }
        }
    }
    sfx_piece_hit(piece, needle, start, mismatches);
}

/* `history` has the state for the most mismatches, after each letter from `first` on. */
static void confirm_word(const group *own, uint64_t word, const sfx_needles *needles,
                         const sfx_piece *piece, const vector *history, uint64_t first) {
    uint64_t lasts = own->lasts[word];
    for (uint64_t i = 0; i < sfx_min(BLOCK, piece->size - first); i++) {
        for (uint64_t ended = ~history[i][word] & lasts; ended != 0; ended &= ended - 1) {
            uint64_t before = sfx_count_ones(lasts & sfx_low_mask(sfx_trailing_zeros(ended)));
            const sfx_needle *needle = &needles->items[own->needles[word] + before];
            confirm(needles, needle, piece, first + i + 1 - head_of(needle));
        }
    }
}

/* Hits are looked for once a block. With a constant `errors`, the states stay in registers. */
SFX_INLINE void run(const group *own, const sfx_needles *needles, const sfx_piece *piece,
                    vector *states, uint64_t errors) {
    const vector kept = ~own->firsts;
    for (uint64_t k = 0; k <= errors; k++) {
        states[k] = ~(vector){0};
    }
    for (uint64_t first = 0; first < piece->size; first += BLOCK) {
        vector history[BLOCK];
        vector missed = ~(vector){0};
        for (uint64_t i = 0, count = sfx_min(BLOCK, piece->size - first); i < count; i++) {
            vector differs = ~own->matches[piece->codes[first + i]];
            vector with_fewer = ~(vector){0};
            for (uint64_t k = 0; k <= errors; k++) {
                vector shifted = states[k] << 1 & kept;
                states[k] = (shifted | differs) & with_fewer;
                with_fewer = shifted;
            }
            missed &= history[i] = states[errors];
        }
        vector ended = ~missed & own->lasts;
        uint64_t any = 0;
        for (uint64_t word = 0; word < WORDS; word++) {
            any |= ended[word];
        }
        for (uint64_t word = 0; any != 0 && word < WORDS; word++) {
            if (ended[word] != 0) {
                confirm_word(own, word, needles, piece, history, first);
            }
        }
    }
}

SFX_HOT static void run_group(const group *own, const sfx_needles *needles,
                              const sfx_piece *piece) {
    vector few[4];
    vector many[HEAD + 1];
    switch (needles->mismatches) {
    case 0:
        run(own, needles, piece, few, 0);
        break;
    case 1:
        run(own, needles, piece, few, 1);
        break;
    case 2:
        run(own, needles, piece, few, 2);
        break;
    case 3:
        run(own, needles, piece, few, 3);
        break;
    default:
        run(own, needles, piece, many,
            sfx_min(needles->mismatches, sfx_min(needles->longest, HEAD)));
    }
}

static void search(const void *tables, const sfx_needles *needles, const sfx_piece *piece) {
    for (const group *own = tables; own->lasts[0] != 0 && sfx_poll(piece->job);
         own = (const group *)((const uint8_t *)own + group_size(needles))) {
        run_group(own, needles, piece);
    }
}

const sfx_method sfx_shift_or = {memory, prepare, search};
