/* Finds many needles at once, by Aho-Corasick. The trie of the needles is completed to an
 * automaton, whose state is the longest suffix of the text that begins a needle: one look-up a
 * letter, whatever the needles. Each look-up waits for the last, so several stretches of the piece
 * are walked in step. A state is a row of a word for each code and three more, and there is up to
 * one for each letter of the needles. */
#include "query/index_free/scan/method.h"

/* A state is known by its row's offset. An edge to one that ends a needle has this bit too. */
#define ENDS_NEEDLE (UINT32_C(1) << 31)

/* After a row's edges: the first needle that it ends, from 1; its longest proper suffix; and the
 * next row in order of depth. */
enum { FIRST, SUFFIX, QUEUED, EXTRA_WORDS };
enum { LANES = 8, ROWS_BETWEEN_POLLS = 1 << 16 };

static uint64_t row_words(const sfx_needles *needles) {
    return (needles->letters + 1) * (sfx_text_codes(needles) + EXTRA_WORDS);
}

/* After the rows comes, for each needle from 1, the next that ends wherever it does. */
static uint64_t memory(const sfx_needles *needles) {
    uint64_t words = row_words(needles);
    return words >= ENDS_NEEDLE ? UINT64_MAX : (words + needles->count + 1) * sizeof(uint32_t);
}

static void build_trie(uint32_t *rows, const sfx_needles *needles, sfx_job *job) {
    uint64_t codes = sfx_text_codes(needles);
    uint32_t *next = rows + row_words(needles);
    uint32_t last = 0;
    for (uint32_t i = 0; i < needles->count && sfx_poll(job); i++) {
        const sfx_needle *needle = &needles->items[i];
        uint32_t state = 0;
        for (uint64_t at = 0; at < needle->length; at++) {
            uint32_t *edge = &rows[state + needle->codes[at]];
            if (*edge == 0) {
                *edge = last += (uint32_t)codes + EXTRA_WORDS;
            }
            state = *edge;
        }
        next[i + 1] = rows[state + codes + FIRST];
        rows[state + codes + FIRST] = i + 1;
    }
}

/* Gives a state its suffix, and the needles that end there. Returns an edge to the state. */
static uint32_t link_to_suffix(uint32_t *extras, uint32_t *next, uint32_t state, uint32_t suffix) {
    uint32_t *last = &extras[state + FIRST];
    while (*last != 0) {
        last = &next[*last];
    }
    *last = extras[suffix + FIRST];
    extras[state + SUFFIX] = suffix;
    return state | (extras[state + FIRST] != 0 ? ENDS_NEEDLE : 0);
}

/* By rising depth, a missing edge becomes that of the state's suffix. */
static void prepare(void *tables, const sfx_needles *needles, sfx_job *job) {
    uint32_t *rows = tables;
    uint64_t codes = sfx_text_codes(needles);
    uint32_t *extras = rows + codes;
    build_trie(rows, needles, job);
    uint32_t state = 0;
    uint32_t tail = 0;
    uint64_t done = 0;
    do {
        for (uint64_t code = 0; code < codes; code++) {
            uint32_t child = rows[state + code];
            uint32_t edge = state == 0 ? 0 : rows[extras[state + SUFFIX] + code];
            if (child != 0) {
                edge =
                    link_to_suffix(extras, rows + row_words(needles), child, edge & ~ENDS_NEEDLE);
                tail = extras[tail + QUEUED] = child;
            }
            rows[state + code] = edge;
        }
        state = extras[state + QUEUED];
    } while (state != 0 && (++done % ROWS_BETWEEN_POLLS != 0 || sfx_poll(job)));
}

static void report(const uint32_t *rows, const sfx_needles *needles, const sfx_piece *piece,
                   uint64_t state, uint64_t end) {
    const uint32_t *next = rows + row_words(needles);
    for (uint32_t at = rows[state + sfx_text_codes(needles) + FIRST]; at != 0; at = next[at]) {
        const sfx_needle *needle = &needles->items[at - 1];
        sfx_piece_hit(piece, needle, end - needle->length, 0);
    }
}

/* Walks from `begin` to `end` in each lane. Lanes lie `spacing` apart. */
SFX_INLINE void walk(const uint32_t *rows, const sfx_needles *needles, const sfx_piece *piece,
                     uint32_t *states, uint64_t lanes, uint64_t spacing, uint64_t begin,
                     uint64_t end, uint64_t reporting_lanes) {
    const uint8_t *codes = piece->codes;
    for (uint64_t at = begin; at < end; at++) {
#pragma GCC unroll 8
        for (uint64_t lane = 0; lane < lanes; lane++) {
            states[lane] = rows[(uint64_t)states[lane] + codes[lane * spacing + at]];
            if (__builtin_expect(states[lane] >= ENDS_NEEDLE, 0)) {
                states[lane] -= ENDS_NEEDLE;
                if (lane < reporting_lanes) {
                    report(rows, needles, piece, states[lane], lane * spacing + at + 1);
                }
            }
        }
    }
}

/* Each lane but the first starts in the end of the one before, without reporting, to reach the
 * right state. The last lane then walks what is left over. */
static void search(const void *tables, const sfx_needles *needles, const sfx_piece *piece) {
    uint32_t states[LANES] = {0};
    uint64_t overlap = needles->longest - 1;
    uint64_t done = 0;
    if (piece->size >= LANES * needles->longest) {
        uint64_t spacing = (piece->size - overlap) / LANES;
        walk(tables, needles, piece, states, LANES, spacing, 0, overlap, 1);
        walk(tables, needles, piece, states, LANES, spacing, overlap, overlap + spacing, LANES);
        done = overlap + LANES * spacing;
    }
    walk(tables, needles, piece, &states[LANES - 1], 1, 0, done, piece->size, 1);
}

const sfx_method sfx_aho_corasick = {memory, prepare, search};
