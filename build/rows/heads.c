/* Fetches each row's first symbols, and the one before them, with prefetches ahead of the reads. */
#include "build/rows/heads.h"

#include "io/base/machine.h"

enum { BATCH = 1024 };

SFX_HOT uint64_t sfx_begin_heads(const sfx_text *text, sfx_rows *rows) {
    uint64_t beyond = 0; /* in the highest bit, since AVX2 is slow at maxima */
    for (uint64_t row = 0; row < rows->count; row++) {
        beyond |= (text->length - 1 - rows->positions[row]) | rows->positions[row];
    }
    if (rows->position_before >= text->length) {
        return rows->first_rank;
    }
    for (uint64_t row = 0; beyond >> 63 != 0; row++) {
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

SFX_INLINE void fetch_row(const sfx_text *text, uint64_t position, uint64_t *head,
                          uint16_t *before) {
    uint64_t room_before =
        position == 0 ? 0 : sfx_text_room_for(text, position - 1, text->head_symbols + 1);
    if (__builtin_expect(room_before == 0, 0)) {
        *before = (uint16_t)sfx_text_code_count(text);
        *head = sfx_text_head(text, position);
        return;
    }
    /* For DNA, one word holds the base before and a whole head. */
    uint64_t word = sfx_text_word(text, position - 1);
    *before = (uint16_t)(word >> (64 - text->bits));
    word = text->bits == 2 ? word << 2 : sfx_text_word(text, position);
    *head = sfx_make_head(text, word, room_before - 1);
}

SFX_INLINE void prefetch_row(const sfx_text *text, uint64_t position) {
    sfx_text_prefetch_word(text, position);
    sfx_text_prefetch_room(text, position);
}

SFX_INLINE void fetch_rows(const sfx_text *text, const uint64_t *restrict positions, uint64_t count,
                           uint64_t *restrict heads, uint16_t *restrict preceding) {
    uint64_t ahead = sfx_min(sfx_machine_lookahead(), count);
    for (uint64_t row = 0; row < ahead; row++) {
        prefetch_row(text, positions[row]);
    }
    for (uint64_t row = 0; row < count; row++) {
        if (row + ahead < count) {
            prefetch_row(text, positions[row + ahead]);
        }
        fetch_row(text, positions[row], &heads[row], &preceding[row]);
    }
}

/* Given a constant `bits`, it makes copies of the loop for that width, and for long segments. */
SFX_INLINE void fetch_at_width(sfx_text text, uint64_t bits, const uint64_t *positions,
                               uint64_t count, uint64_t *heads, uint16_t *preceding) {
    text.bits = bits;
    text.head_symbols = SFX_WORD_BITS / bits;
    if (sfx_text_has_short_segments(&text)) {
        text.near_unit = 0;
        fetch_rows(&text, positions, count, heads, preceding);
    } else {
        fetch_rows(&text, positions, count, heads, preceding);
    }
}

SFX_HOT static void fetch_with_preceding(const sfx_text *text, const uint64_t *positions,
                                         uint64_t count, uint64_t *heads, uint16_t *preceding) {
    if (text->bits == 2) {
        fetch_at_width(*text, 2, positions, count, heads, preceding);
    } else if (text->bits == 8) {
        fetch_at_width(*text, 8, positions, count, heads, preceding);
    } else {
        fetch_at_width(*text, 5, positions, count, heads, preceding);
    }
}

SFX_HOT static void fetch_preceding_bases(const sfx_text *text, const uint64_t *restrict positions,
                                          uint64_t count, uint16_t *restrict preceding) {
    const uint8_t *bytes = text->bytes;
    uint64_t ahead = sfx_min(sfx_machine_lookahead(), count);
    for (uint64_t row = 0; row < ahead; row++) {
        __builtin_prefetch(bytes + positions[row] / 4);
    }
    for (uint64_t row = 0; row < count; row++) {
        if (row + ahead < count) {
            __builtin_prefetch(bytes + positions[row + ahead] / 4);
        }
        uint64_t before = positions[row] - 1;
        preceding[row] = __builtin_expect(positions[row] == 0, 0)
                             ? 4
                             : bytes[before / 4] >> (~before % 4 * 2) & 3;
    }
}

uint64_t sfx_find_heads(const sfx_text *text, sfx_rows *rows) {
    uint64_t wrong = sfx_begin_heads(text, rows);
    rows->codes = sfx_text_code_count(text);
    for (uint64_t first = 0; wrong == SFX_ROWS_RIGHT && first < rows->count; first += BATCH) {
        uint64_t end = sfx_min(first + BATCH, rows->count);
        if (rows->heads == NULL) {
            fetch_preceding_bases(text, rows->positions + first, end - first,
                                  rows->preceding + first);
        } else if (rows->preceding == NULL) {
            fetch_heads(text, rows->positions + first, end - first, rows->heads + first);
        } else {
            fetch_with_preceding(text, rows->positions + first, end - first, rows->heads + first,
                                 rows->preceding + first);
        }
    }
    return wrong;
}
