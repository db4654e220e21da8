/* One block of the text is held in memory while the whole text streams past it, after Kärkkäinen
 * and Kempa. Both windows reach a margin further than they must, so a match that runs out
 * of them is long enough to pay for reading on from the file. */
#include "build/whole/compare.h"

#include "io/text/window.h"

typedef struct {
    sfx_window block;
    sfx_window passing;
    sfx_window overflow[2];
    sfx_ends ends;
    uint64_t margin;
} windows;

uint64_t sfx_comparison_span(const sfx_whole *whole, uint64_t memory) {
    const sfx_facts *facts = &whole->settings->facts;
    uint64_t forced = whole->settings->tuning.text_window;
    uint64_t fitting = memory * 8 / sfx_text_shape(facts).bits;
    return sfx_clamp(forced != 0 ? forced : fitting, 1, facts->suffixes);
}

/* How many of `limit` codes agree, as far as both windows reach. */
static uint64_t match_within(const sfx_window *in_a, uint64_t a, const sfx_window *in_b, uint64_t b,
                             uint64_t *limit) {
    *limit = sfx_min(*limit, sfx_min(in_a->end - a, in_b->end - b));
    return sfx_packed_match(&in_a->text, in_a->text.bytes, a - in_a->begin, in_b->text.bytes,
                            b - in_b->begin, *limit);
}

/* The earlier suffix meets its terminator first, if either does, so its room is the only limit. */
static uint64_t measure(windows *text, uint64_t position, uint64_t earlier, uint64_t known) {
    if (!sfx_window_holds(&text->passing, earlier) ||
        !sfx_window_holds(&text->passing, earlier + text->margin)) {
        sfx_window_move(&text->passing, earlier);
    }
    /* Damaged ends show only when their cursor closes, and must not lead past the text till then.
     */
    uint64_t room = sfx_min(sfx_ends_room(&text->ends, earlier), text->block.text.length - earlier);
    const sfx_window *in_a = &text->block;
    const sfx_window *in_b = &text->passing;
    for (uint64_t lcp = known; lcp < room;) {
        if (!sfx_window_holds(in_a, position + lcp)) {
            sfx_window_move(&text->overflow[0], position + lcp);
            in_a = &text->overflow[0];
        }
        if (!sfx_window_holds(in_b, earlier + lcp)) {
            sfx_window_move(&text->overflow[1], earlier + lcp);
            in_b = &text->overflow[1];
        }
        uint64_t limit = room - lcp;
        uint64_t matched = match_within(in_a, position + lcp, in_b, earlier + lcp, &limit);
        lcp += matched;
        if (matched < limit) {
            return lcp;
        }
    }
    return room;
}

static void measure_all(sfx_whole *whole, windows *text, uint64_t span, sfx_sorter *comparisons,
                        sfx_sorter *results) {
    uint64_t block = UINT64_MAX;
    for (sfx_comparison next; SFX_POP(comparisons, &next);) {
        if (next.block != block) {
            block = next.block;
            sfx_window_move(&text->block, block * span);
            sfx_ends_close(&text->ends);
            if (!sfx_ends_open(&text->ends, &whole->text)) {
                return;
            }
        }
        uint64_t position = block * span + next.offset;
        uint64_t lcp = measure(text, position, next.earlier, whole->progress.seed_depth);
        SFX_PUSH(results, (&(sfx_measured){position, lcp}));
    }
}

bool sfx_compare_suffixes(sfx_whole *whole, uint64_t span, sfx_sorter *comparisons,
                          sfx_sorter *results) {
    const sfx_facts *facts = &whole->settings->facts;
    uint64_t symbols = sfx_workspace_window(&whole->space, sfx_text_shape(facts).bits);
    windows text = {.margin = symbols / 4};
    if (sfx_window_open(&text.block, &whole->text, facts, span + text.margin) &&
        sfx_window_open(&text.passing, &whole->text, facts, symbols + text.margin) &&
        sfx_window_open(&text.overflow[0], &whole->text, facts, symbols) &&
        sfx_window_open(&text.overflow[1], &whole->text, facts, symbols)) {
        measure_all(whole, &text, span, comparisons, results);
    }
    sfx_window_close(&text.block);
    sfx_window_close(&text.passing);
    sfx_window_close(&text.overflow[0]);
    sfx_window_close(&text.overflow[1]);
    sfx_ends_close(&text.ends);
    return sfx_ok(whole->job);
}
