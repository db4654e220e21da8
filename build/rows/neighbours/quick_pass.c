/* Each suffix costs one random read. Pairs that agree that far, as they should, stay listed for a
 * few rounds that each compare a vector of codes. Only a terminator nearby costs a branch. */
#include "build/rows/neighbours/quick_pass.h"

#include "io/base/machine.h"
#include "io/text/codes.h"

/* An LCP of more vectors is left to the full check: in source code, under one pair in fourteen. */
enum { MOST_VECTORS = 5 };

/* A suffix from some depth on. */
typedef struct {
    sfx_codes codes;
    uint64_t room; /* up to the codes' reach */
} view;

typedef struct {
    bool right;
    bool open; /* the two agree throughout, and should */
} verdict;

SFX_INLINE void look_at(view *suffix, const sfx_text *text, uint64_t position) {
    sfx_copy_codes(&suffix->codes, text, position);
    suffix->room = sfx_text_room_for(text, position, sfx_codes_reach(text));
}

/* `lcp` is what the two should share from here on. */
SFX_INLINE verdict judge(const sfx_text *text, const view *a, const view *b, uint64_t lcp) {
    sfx_difference difference = sfx_codes_differ(text, &a->codes, &b->codes);
    uint64_t shared = sfx_min(difference.shared, sfx_min(a->room, b->room));
    return (verdict){(shared == lcp) & (shared < b->room) & ((shared == a->room) | difference.less),
                     (shared == sfx_codes_reach(text)) & (lcp >= shared)};
}

/* The first look at DNA, of which a head says enough. Returns the depth compared. */
SFX_INLINE uint64_t compare_heads(const sfx_text *text, const sfx_rows *rows,
                                  sfx_quick_pass *restrict self, bool *restrict right) {
    uint64_t before = sfx_head_before(rows, self->first);
    uint64_t count = 0;
    for (uint64_t row = self->first; row < self->end; row++) {
        uint64_t head = sfx_text_head(text, rows->positions[row]);
        uint64_t shared = sfx_head_lcp(text, before, head);
        uint64_t lcp = rows->lcps[row];
        right[row - self->first] = (before < head) & (shared == lcp);
        self->listed[count] = (uint32_t)row;
        count += (shared == text->head_symbols) & (lcp >= shared) & (lcp < self->too_long);
        rows->heads[row] = before = head;
    }
    self->count = count;
    return text->head_symbols;
}

/* The same for wider codes. */
SFX_INLINE uint64_t compare_starts(const sfx_text *text, const sfx_rows *rows,
                                   sfx_quick_pass *restrict self, bool *restrict right) {
    view views[2];
    look_at(&views[(self->first + 1) % 2], text, sfx_position_before(rows, self->first));
    uint64_t count = 0;
    for (uint64_t row = self->first; row < self->end; row++) {
        uint64_t position = rows->positions[row];
        uint64_t lcp = rows->lcps[row];
        view *own = &views[row % 2];
        look_at(own, text, position);
        verdict found = judge(text, &views[(row + 1) % 2], own, lcp);
        right[row - self->first] = found.right;
        self->listed[count] = (uint32_t)row;
        count += found.open & (lcp < self->too_long);
        rows->heads[row] = sfx_make_head(text, sfx_text_word(text, position), own->room);
    }
    self->count = count;
    return sfx_codes_reach(text);
}

SFX_INLINE void compare_on(const sfx_text *text, const sfx_rows *rows,
                           sfx_quick_pass *restrict self, bool *restrict right, uint64_t depth) {
    for (uint64_t i = 0; i < self->count; i++) {
        sfx_prefetch_codes(text, sfx_position_before(rows, self->listed[i]) + depth);
        sfx_prefetch_codes(text, rows->positions[self->listed[i]] + depth);
    }
    uint64_t count = 0;
    for (uint64_t i = 0; i < self->count; i++) {
        uint32_t row = self->listed[count] = self->listed[i];
        view a;
        view b;
        look_at(&a, text, sfx_position_before(rows, row) + depth);
        look_at(&b, text, rows->positions[row] + depth);
        verdict found = judge(text, &a, &b, rows->lcps[row] - depth);
        right[row - self->first] = found.right;
        count += found.open;
    }
    self->count = count;
}

SFX_INLINE void pass_rows(const sfx_text *text, const sfx_rows *rows,
                          sfx_quick_pass *restrict self) {
    bool right[SFX_QUICK_PASS_ROWS] = {false};
    for (uint64_t row = self->first; row < self->end; row++) {
        sfx_prefetch_codes(text, rows->positions[row]);
    }
    self->too_long = sfx_min(self->too_long, MOST_VECTORS * sfx_codes_reach(text));
    uint64_t depth = text->bits == 2 ? compare_heads(text, rows, self, right)
                                     : compare_starts(text, rows, self, right);
    for (; self->count > 0; depth += sfx_codes_reach(text)) {
        compare_on(text, rows, self, right, depth);
    }
    /* The first of all has no neighbour. */
    right[0] &= rows->first_rank + self->first > 0;
    uint64_t count = 0;
    for (uint64_t row = self->first; row < self->end; row++) {
        self->listed[count] = (uint32_t)row;
        count += !right[row - self->first];
    }
    self->count = count;
}

SFX_HOT void sfx_pass_plain_rows(const sfx_text *text, const sfx_rows *rows, sfx_quick_pass *pass) {
    /* Copies of the loops in which the width is a constant. */
    sfx_text known = *text;
    const sfx_rows own = *rows;
    if (known.bits == 2) {
        known.bits = 2;
        known.head_symbols = SFX_WORD_BITS / 2;
        pass_rows(&known, &own, pass);
    } else if (known.bits == 8) {
        known.bits = 8;
        known.head_symbols = SFX_WORD_BITS / 8;
        pass_rows(&known, &own, pass);
    } else {
        pass_rows(&known, &own, pass);
    }
}
