/* One position is drawn from each of many even stretches, and a scan counts how often the words at
 * those positions occur. Hoeffding's inequality gives the margin. Terminators are ignored, which
 * can only raise the count. */
#include "build/run/repeat_estimate.h"

#include "io/base/memory.h"
#include "io/text/window.h"

/* exp(-2 * MARGIN^2 / DRAWS) is under 10^-7. */
enum { DRAWS = 1 << 15, MARGIN = 520, SLOT_BITS = 16, FILTER_BITS = 21, WINDOW_SYMBOLS = 1 << 18 };

typedef struct {
    uint64_t word;
    uint32_t draws; /* 0 for a free slot */
    uint32_t seen;  /* up to 2 */
} slot;

typedef struct {
    slot slots[1 << SLOT_BITS];
    uint64_t filter[(1 << FILTER_BITS) / 64];
} draws;

SFX_INLINE uint64_t hash_of(uint64_t word) {
    return word * UINT64_C(0x9E3779B97F4A7C15);
}

SFX_INLINE uint64_t word_at(sfx_window *window, uint64_t position) {
    return sfx_window_word(window, position) >>
           (64 - window->text.head_symbols * window->text.bits);
}

static slot *find_slot(draws *self, uint64_t word) {
    uint64_t at = hash_of(word) >> (64 - SLOT_BITS);
    while (self->slots[at].draws != 0 && self->slots[at].word != word) {
        at = (at + 1) % SFX_COUNT_OF(self->slots);
    }
    return &self->slots[at];
}

static void draw_words(draws *self, sfx_window *window) {
    for (uint64_t draw = 0; draw < DRAWS; draw++) {
        uint64_t begin = sfx_share(window->text.length, draw, DRAWS);
        uint64_t end = sfx_share(window->text.length, draw + 1, DRAWS);
        uint64_t word = word_at(window, begin + sfx_mix(draw + 1) % (end - begin));
        slot *place = find_slot(self, word);
        *place = (slot){.word = word, .draws = place->draws + 1};
        uint64_t bit = hash_of(word) >> (64 - FILTER_BITS);
        self->filter[bit / 64] |= UINT64_C(1) << bit % 64;
    }
}

static uint64_t count_repeated_draws(draws *self, sfx_window *window) {
    uint64_t repeated = 0;
    for (uint64_t position = 0; position < window->text.length; position++) {
        uint64_t word = word_at(window, position);
        uint64_t bit = hash_of(word) >> (64 - FILTER_BITS);
        if ((self->filter[bit / 64] >> bit % 64 & 1) != 0) {
            slot *place = find_slot(self, word);
            repeated += place->seen == 1 ? place->draws : 0;
            place->seen += place->seen < 2;
        }
    }
    return repeated;
}

bool sfx_bound_tied_suffixes(sfx_job *job, const sfx_facts *facts, const char *folder,
                             uint64_t *bound) {
    *bound = facts->suffixes;
    /* The stretches of a short text are too uneven, and the worst case is small anyway. */
    if (facts->suffixes < UINT64_C(64) * DRAWS) {
        return true;
    }
    draws *self = sfx_alloc(job, sizeof *self);
    sfx_container text = {0};
    sfx_window window = {0};
    if (self != NULL && sfx_container_open(&text, job, folder, SFX_FILE_TEXT) &&
        sfx_window_open(&window, &text, facts, WINDOW_SYMBOLS)) {
        draw_words(self, &window);
        uint64_t repeated = count_repeated_draws(self, &window) + MARGIN;
        *bound = sfx_min(repeated * sfx_ceil_div(facts->suffixes, DRAWS), facts->suffixes);
    }
    sfx_window_close(&window);
    sfx_container_close(&text);
    sfx_free(job, self);
    return sfx_ok(job);
}
