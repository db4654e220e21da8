/* One pass over the text samples how the prefixes are spread, so that disk partitions fill evenly.
 * A second pushes them. */
#include "build/whole/prefixes.h"

#include "build/whole/text_pass.h"
#include "io/base/memory.h"

enum { DNA_CELL_BITS = 14, MOST_CELL_BITS = 16, MOST_DRAWS_BITS = 22, BITS_BEYOND_CHANCE = 10 };

sfx_prefix_shape sfx_prefix_shape_of(const sfx_facts *facts) {
    sfx_text text = sfx_text_shape(facts);
    uint64_t origin_bits = sfx_bit_width(text.length - 1) + text.bits + 1;
    uint64_t symbols =
        sfx_min((128 - SFX_PREFIX_LENGTH_BITS - origin_bits) / text.bits, 2 * text.head_symbols);
    uint64_t telling = sfx_ceil_div(sfx_bit_width(text.length) + BITS_BEYOND_CHANCE, text.bits);
    return (sfx_prefix_shape){text, symbols, symbols * text.bits - 64,
                              sfx_min(telling, symbols / 2)};
}

typedef struct {
    uint64_t bits;
    uint64_t stride;
    uint32_t *counts; /* the team's; a thread's are in its scratch */
} census;

SFX_HOT static void draw_prefixes(void *context, const sfx_task *task, sfx_passage passage) {
    const census self = *(const census *)context;
    uint32_t *counts = (uint32_t *)task->scratch;
    for (uint64_t at = sfx_round_up(task->begin, self.stride); at < task->end; at += self.stride) {
        counts[sfx_passage_word(&passage, at) >> (64 - self.bits)]++;
    }
}

static void add_counts(void *context, void *counts) {
    const census *self = context;
    for (uint64_t cell = 0; cell >> self->bits == 0; cell++) {
        self->counts[cell] += ((const uint32_t *)counts)[cell];
    }
}

static bool count_cells(sfx_whole *whole, census *self) {
    const sfx_workspace *space = &whole->space;
    uint64_t size = sizeof *self->counts << self->bits;
    for (uint64_t thread = 0; thread < space->threads; thread++) {
        memset(sfx_workspace_scratch(space, thread), 0, size);
    }
    if (!sfx_pass_over_text(whole, draw_prefixes, self)) {
        return false;
    }
    census own = {self->bits, 0, (uint32_t *)sfx_workspace_scratch(space, 0)};
    for (uint64_t thread = 1; thread < space->threads; thread++) {
        add_counts(&own, sfx_workspace_scratch(space, thread));
    }
    return sfx_workspace_show(space, own.counts, size, add_counts, self);
}

static sfx_spread find_spread(sfx_prefixes *self, sfx_whole *whole, const sfx_text *text) {
    uint64_t bits =
        sfx_min(text->bits == 2 ? DNA_CELL_BITS : MOST_CELL_BITS, sfx_bit_width(text->length));
    uint64_t cells = UINT64_C(1) << bits;
    self->spread = sfx_alloc(whole->job, (cells + 1) * sizeof *self->spread);
    census drawn = {bits, text->length >> MOST_DRAWS_BITS | 1, self->spread};
    if (self->spread != NULL && count_cells(whole, &drawn)) {
        uint64_t draws = sfx_ceil_div(text->length, drawn.stride);
        for (uint64_t cell = 0, below = 0; cell <= cells; cell++) {
            uint64_t count = self->spread[cell];
            self->spread[cell] = (uint32_t)(below * UINT32_MAX / draws);
            below += count;
        }
    }
    return (sfx_spread){self->spread, bits};
}

typedef struct {
    sfx_prefix_shape shape;
    const sfx_sorter *sorter;
} pushing;

SFX_HOT static void push_prefixes(void *context, const sfx_task *task, sfx_passage passage) {
    const pushing *self = context;
    const sfx_prefix_shape shape = self->shape;
    sfx_feed feed = sfx_sorter_feed(self->sorter, task->thread);
    uint64_t bits = shape.text.bits;
    uint64_t head_bits = shape.text.head_symbols * bits;
    for (uint64_t position = task->begin, end = task->end; position < end; position++) {
        uint64_t room = *passage.end - position;
        uint64_t first = sfx_passage_word(&passage, position);
        uint64_t second = sfx_passage_word(&passage, position + shape.text.head_symbols);
        uint64_t front = (first & sfx_high_mask(head_bits)) | second >> head_bits;
        uint64_t back = second << (64 - head_bits);
        uint64_t length = sfx_min(room, shape.symbols);
        if (__builtin_expect(length < shape.symbols, 0)) {
            front &= length * bits >= 64 ? UINT64_MAX : sfx_high_mask(length * bits);
            back &= sfx_high_mask(length * bits - sfx_min(length * bits, 64));
        }
        sfx_prefix prefix = {front,
                             back >> (64 - shape.back_bits) << SFX_PREFIX_LENGTH_BITS | length,
                             position << (bits + 1) | passage.preceding};
        SFX_PUSH(&feed, &prefix);
        sfx_passage_step(&passage, first, room);
    }
}

bool sfx_prefixes_make(sfx_prefixes *prefixes, sfx_whole *whole) {
    pushing work = {sfx_prefix_shape_of(&whole->settings->facts), &prefixes->sorter};
    const sfx_text *text = &work.shape.text;
    sfx_prefix limits = {UINT64_MAX, sfx_low_mask(work.shape.back_bits + SFX_PREFIX_LENGTH_BITS),
                         (text->length << (text->bits + 1)) - 1};
    *prefixes = (sfx_prefixes){0};
    sfx_sorter_plan plan = {3, text->length, .spread = find_spread(prefixes, whole, text)};
    plan.memory = sfx_workspace_share(&whole->space, 1) / 16 * 15;
    return sfx_ok(whole->job) && SFX_SORTER_OPEN(&prefixes->sorter, &whole->space, &limits, plan) &&
           sfx_pass_over_text(whole, push_prefixes, &work) && sfx_sorter_seal(&prefixes->sorter);
}

void sfx_prefixes_close(sfx_prefixes *prefixes, sfx_job *job) {
    sfx_sorter_close(&prefixes->sorter);
    sfx_free(job, prefixes->spread);
    prefixes->spread = NULL;
}
