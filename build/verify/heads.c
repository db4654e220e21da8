#include "build/verify/heads.h"

#include "io/base/machine.h"

enum { BATCH = 1024 };

SFX_HOT uint64_t sfx_begin_heads(const sfx_text *text, sfx_rows *rows) {
    uint64_t highest = 0;
    for (uint64_t row = 0; row < rows->count; row++) {
        highest = sfx_max(highest, rows->positions[row]);
    }
    if (rows->position_before >= text->length) {
        return rows->first_rank;
    }
    for (uint64_t row = 0; highest >= text->length; row++) {
        if (rows->positions[row] >= text->length) {
            return rows->first_rank + row;
        }
    }
    rows->head_before = rows->first_rank == 0 ? 0 : sfx_text_head(text, rows->position_before);
    return SFX_ROWS_RIGHT;
}

SFX_HOT static void fetch_heads(const sfx_text *given, const uint64_t *restrict positions,
                                uint64_t count, uint64_t *restrict heads) {
    const sfx_text text = *given;
    for (uint64_t row = 0; row < count; row++) {
        heads[row] = sfx_text_word(&text, positions[row]);
    }
    for (uint64_t row = 0; row < count; row++) {
        heads[row] = sfx_make_head(&text, heads[row],
                                   sfx_text_room_for(&text, positions[row], text.head_symbols));
    }
}

/* One word holds the base before and a whole head. */
SFX_INLINE void fetch_bases(const sfx_text *text, const uint64_t *restrict positions,
                            uint64_t count, uint64_t *restrict heads, uint16_t *restrict befores) {
    for (uint64_t row = 0; row < count; row++) {
        heads[row] =
            sfx_load64_big_endian(text->bytes + (positions[row] - (positions[row] > 0)) / 4);
    }
    for (uint64_t row = 0; row < count; row++) {
        uint64_t word = heads[row] << 2 * ((positions[row] - 1) % 4);
        befores[row] = (uint16_t)(word >> 62);
        heads[row] = (word << 2 & sfx_high_mask(SFX_WORD_BITS)) | SFX_WORD_BITS / 2;
    }
}

SFX_INLINE void fetch_codes(const sfx_text *text, const uint64_t *restrict positions,
                            uint64_t count, uint64_t *restrict heads, uint16_t *restrict befores) {
    for (uint64_t row = 0; row < count; row++) {
        __builtin_prefetch(sfx_text_address(text, positions[row]));
    }
    for (uint64_t row = 0; row < count; row++) {
        uint64_t position = positions[row];
        befores[row] = (uint16_t)sfx_text_code(text, position - (position > 0));
        heads[row] = sfx_make_head(text, sfx_text_word(text, position), text->head_symbols);
    }
}

/* Reads as if there were no terminators, and then mends the rows near one. */
SFX_HOT static void fetch_with_befores(const sfx_text *given, const uint64_t *restrict positions,
                                       uint64_t count, uint64_t *restrict heads,
                                       uint16_t *restrict befores) {
    const sfx_text text = *given;
    if (text.bits == 2) {
        fetch_bases(&text, positions, count, heads, befores);
    } else {
        fetch_codes(&text, positions, count, heads, befores);
    }
    for (uint64_t row = 0; row < count; row++) {
        uint64_t position = positions[row];
        if (__builtin_expect(position == 0 || sfx_text_may_end_near(&text, position - 1), 0)) {
            heads[row] = sfx_text_head(&text, position);
            bool starts = position == 0 || sfx_text_room(&text, position - 1) == 0;
            befores[row] = starts ? (uint16_t)sfx_text_code_count(&text) : befores[row];
        }
    }
}

uint64_t sfx_find_heads(const sfx_text *text, sfx_rows *rows) {
    uint64_t wrong = sfx_begin_heads(text, rows);
    rows->codes = sfx_text_code_count(text);
    for (uint64_t first = 0; wrong == SFX_ROWS_RIGHT && first < rows->count; first += BATCH) {
        uint64_t end = sfx_min(first + BATCH, rows->count);
        if (rows->befores == NULL) {
            fetch_heads(text, rows->positions + first, end - first, rows->heads + first);
        } else {
            fetch_with_befores(text, rows->positions + first, end - first, rows->heads + first,
                               rows->befores + first);
        }
    }
    return wrong;
}
