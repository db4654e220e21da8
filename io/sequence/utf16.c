/* Detects UTF-16 by a file's first bytes, and converts it, with a fast path for ASCII. */
#include "io/sequence/utf16.h"

enum {
    MARK = 0xfeff,
    REVERSED_MARK = 0xfffe,
    REPLACEMENT = 0xfffd,
    FIRST_HALF = 0xd800,
    SECOND_HALF = 0xdc00,
    HALF_BITS = 10,
    FIRST_PAIRED = 0x10000
};

static uint32_t unit_at(const sfx_utf16 *state, const uint8_t *bytes) {
    return (uint32_t)(state->big_endian ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[0]);
}

static bool is_ascii_text(uint32_t unit) {
    return (unit >= ' ' && unit < 0x7f) || unit == '\t' || unit == '\n' || unit == '\r';
}

bool sfx_utf16_detect(sfx_utf16 *state, const uint8_t *bytes, size_t size, bool needs_mark) {
    if (size < 2) {
        return false;
    }
    *state = (sfx_utf16){.big_endian = bytes[0] == 0 || bytes[0] == 0xfe};
    uint32_t first = unit_at(state, bytes);
    if (size < SFX_UTF16_PROBE_SIZE) {
        return first == MARK;
    }
    uint32_t second = unit_at(state, bytes + 2);
    /* UTF-32 has a zero unit there. */
    return first == MARK ? second != 0
                         : !needs_mark && is_ascii_text(first) && is_ascii_text(second);
}

static uint8_t *put_character(uint8_t *out, uint32_t character) {
    static const uint8_t leads[] = {0x00, 0xc0, 0xe0, 0xf0};
    uint32_t more =
        (uint32_t)((character >= 0x80) + (character >= 0x800) + (character >= FIRST_PAIRED));
    *out++ = (uint8_t)(leads[more] | character >> 6 * more);
    while (more-- > 0) {
        *out++ = (uint8_t)(0x80 | (character >> 6 * more & 0x3f));
    }
    return out;
}

static uint8_t *put_unit(sfx_utf16 *state, uint8_t *out, uint32_t unit) {
    uint32_t half = unit >> HALF_BITS << HALF_BITS;
    uint32_t pending = state->pending;
    state->pending = half == FIRST_HALF ? unit : 0;
    if (pending != 0 && half == SECOND_HALF) {
        return put_character(out, FIRST_PAIRED + ((pending - FIRST_HALF) << HALF_BITS) +
                                      (unit - SECOND_HALF));
    }
    if (pending != 0) {
        out = put_character(out, REPLACEMENT);
    }
    if (unit == REVERSED_MARK) {
        state->big_endian = !state->big_endian;
        return put_character(out, MARK);
    }
    return half == FIRST_HALF ? out : put_character(out, half == SECOND_HALF ? REPLACEMENT : unit);
}

/* Converts ASCII four units at a time, and returns how many. */
static size_t copy_ascii(bool big_endian, const uint8_t *in, size_t units, uint8_t *out) {
    uint32_t shift = big_endian ? 8 : 0;
    uint64_t others = ~(UINT64_C(0x007f007f007f007f) << shift);
    size_t done = 0;
    for (uint64_t word; done + 4 <= units && ((word = sfx_load64(in + 2 * done)) & others) == 0;
         done += 4) {
        word >>= shift;
        word = (word | word >> 8) & UINT64_C(0x0000ffff0000ffff);
        uint32_t four = (uint32_t)(word | word >> 16);
        memcpy(out + done, &four, sizeof four);
    }
    return done;
}

size_t sfx_utf16_convert(sfx_utf16 *state, const uint8_t *in, size_t units, uint8_t *out) {
    uint8_t *end = out;
    for (size_t i = 0; i < units;) {
        size_t copied =
            state->pending == 0 ? copy_ascii(state->big_endian, in + 2 * i, units - i, end) : 0;
        i += copied;
        end += copied;
        if (i < units) {
            end = put_unit(state, end, unit_at(state, in + 2 * i++));
        }
    }
    return (size_t)(end - out);
}
