/* The packed text: codes of 2, 5 or 8 bits, first symbol in the highest bits, so that comparing
 * words compares strings. No code is spare for a terminator. It is stored as code 0, and known by
 * the sorted table of segment ends; a guide says where to enter that table. */
#ifndef SFX_IO_TEXT_H
#define SFX_IO_TEXT_H

#include "io/format/container.h"
#include "io/format/layout.h"

enum {
    SFX_TEXT_PADDING = 64, /* zero bytes after the text, for wide loads */
    SFX_WORD_BITS = 56,    /* of a word that are good at any position */
    SFX_HEAD_LENGTH_MASK = 0xff,
    SFX_NEAR = 160, /* symbols: enough for a head, and for most ties */
    SFX_END_IS_FAR = 254,
    SFX_END_IS_UNKNOWN = 255,
};

typedef struct {
    const uint8_t *bytes;
    const uint64_t *ends;  /* the position of each terminator */
    const uint64_t *guide; /* for each block of 2^guide_shift positions, its first segment */
    /* A byte for each block of 2^near_shift positions, which spares most lookups in the larger
     * tables above. It is the distance from the block's start to the next terminator, in units of
     * 2^near_unit, or SFX_END_IS_FAR if all of the block has more room than SFX_NEAR. A block with
     * several terminators is unknown, and so is all of a text that is not loaded. */
    const uint8_t *near;
    uint64_t near_shift;
    uint64_t near_unit; /* 0 where segments are short, so that distances are exact */
    uint64_t near_mask; /* the last unit of a block */
    uint64_t length;    /* terminators included */
    uint64_t segments;
    uint64_t guide_shift;
    uint64_t bits;
    uint64_t head_symbols; /* that fit SFX_WORD_BITS */
} sfx_text;

/* Everything but `bytes`, `ends` and `guide`. */
sfx_text sfx_text_shape(const sfx_facts *facts);

uint64_t sfx_choose_guide_shift(uint64_t length, uint64_t segments);

static inline uint64_t sfx_text_size(const sfx_text *text) {
    return sfx_ceil_div(text->length * text->bits, 8) + SFX_TEXT_PADDING;
}

static inline uint64_t sfx_guide_entries(const sfx_text *text) {
    return (text->length >> text->guide_shift) + 2;
}

/* Works out the guide's entries from the text's `ends`. */
void sfx_fill_guide(const sfx_text *text, uint64_t *guide);

/* Writes the sections of the segments' ends and their guide, and sets the guide's shift. */
void sfx_write_ends(sfx_container_writer *writer, sfx_facts *facts, const sfx_spool *ends);

/* How many values a symbol's bits can hold. */
static inline uint64_t sfx_text_code_count(const sfx_text *text) {
    return UINT64_C(1) << text->bits;
}

/* The memory that sfx_text_load takes. */
uint64_t sfx_text_memory(const sfx_text *text);

/* Reads the text into memory, where huge pages can back it. Unload it even if this fails. */
SFX_MUST_USE bool sfx_text_load(sfx_text *text, const sfx_facts *facts, const sfx_container *file,
                                uint32_t threads);
void sfx_text_unload(sfx_text *text, sfx_job *job);

/* Hashes a loaded text again, and fails unless it is still the file's. What was worked out from a
 * text counts only after this. It rewrites `near`, so no other thread may be using the text. */
SFX_MUST_USE bool sfx_text_confirm(const sfx_text *text, const sfx_container *file);

/* The last part of loading: makes `near`. */
SFX_MUST_USE bool sfx_text_mark_near_ends(sfx_text *text, sfx_job *job);

/* Of a loaded text: whether its segments have less than 8,192 symbols on average. */
SFX_INLINE bool sfx_text_has_short_segments(const sfx_text *text) {
    return text->near_unit == 0;
}

/* Whole symbols in `bits` bits. */
SFX_INLINE uint64_t sfx_text_symbols_in(const sfx_text *text, uint64_t bits) {
    if (text->bits == 2) {
        return bits / 2;
    }
    return text->bits == 8 ? bits / 8 : bits / 5;
}

SFX_INLINE const uint8_t *sfx_text_address(const sfx_text *text, uint64_t position) {
    return text->bytes + position * text->bits / 8;
}

/* The codes from `position` on, in the highest bits. It runs on through terminators. */
SFX_INLINE uint64_t sfx_text_word(const sfx_text *text, uint64_t position) {
    return sfx_load64_big_endian(sfx_text_address(text, position)) << (position * text->bits % 8);
}

/* A word may straddle two cache lines. */
SFX_INLINE void sfx_text_prefetch_word(const sfx_text *text, uint64_t position) {
    __builtin_prefetch(sfx_text_address(text, position));
    __builtin_prefetch(sfx_text_address(text, position) + 7);
}

SFX_INLINE uint64_t sfx_text_code(const sfx_text *text, uint64_t position) {
    return sfx_text_word(text, position) >> (64 - text->bits);
}

/* The segment that `position` lies in or terminates. In range even if the tables are damaged. */
SFX_INLINE uint64_t sfx_text_segment(const sfx_text *text, uint64_t position) {
    const uint64_t *entry = text->guide + (position >> text->guide_shift);
    uint64_t last = text->segments - 1;
    uint64_t low = sfx_min(entry[0], last);
    low = sfx_min(low + (text->ends[low] < position), last);
    if (__builtin_expect(text->ends[low] < position, 0)) {
        for (uint64_t high = sfx_min(entry[1], last); low < high;) {
            uint64_t middle = (low + high) / 2;
            bool before = text->ends[middle] < position;
            low = before ? middle + 1 : low;
            high = before ? high : middle;
        }
    }
    return low;
}

SFX_INLINE uint64_t sfx_text_segment_start(const sfx_text *text, uint64_t segment) {
    return segment == 0 ? 0 : text->ends[segment - 1] + 1;
}

/* The symbols from `position` up to the next terminator. */
SFX_INLINE uint64_t sfx_text_room(const sfx_text *text, uint64_t position) {
    return text->ends[sfx_text_segment(text, position)] - position;
}

SFX_INLINE void sfx_text_prefetch_room(const sfx_text *text, uint64_t position) {
    __builtin_prefetch(text->near + (position >> text->near_shift));
}

/* The room, or `wanted` if that is less. */
SFX_INLINE uint64_t sfx_text_room_for(const sfx_text *text, uint64_t position, uint64_t wanted) {
    const uint8_t *near = text->near + (position >> text->near_shift);
    bool is_rough = !sfx_text_has_short_segments(text);
    if (is_rough && wanted <= SFX_NEAR && __builtin_expect(*near == SFX_END_IS_FAR, 1)) {
        return wanted;
    }
    uint64_t offset = position >> text->near_unit & text->near_mask;
    uint64_t in_next = near[0] < offset;
    uint64_t distance = near[in_next];
    uint64_t room = distance + (-in_next & (text->near_mask + 1)) - offset;
    room = is_rough ? (room - (room > 0)) << text->near_unit : room;
    if (__builtin_expect(distance == SFX_END_IS_UNKNOWN || (is_rough && room < wanted) ||
                             (wanted > SFX_NEAR && distance == SFX_END_IS_FAR),
                         0)) {
        room = sfx_text_room(text, position);
    }
    return sfx_min(room, wanted);
}

/* A head is a suffix's first symbols, padded with zeros, above the number of them. Heads sort as
 * their suffixes do, as far as they reach. */
SFX_INLINE uint64_t sfx_make_head(const sfx_text *text, uint64_t word, uint64_t room) {
    uint64_t length = sfx_min(room, text->head_symbols);
    return (word & sfx_high_mask(length * text->bits)) | length;
}

SFX_INLINE uint64_t sfx_text_head(const sfx_text *text, uint64_t position) {
    return sfx_make_head(text, sfx_text_word(text, position),
                         sfx_text_room_for(text, position, text->head_symbols));
}

/* The common prefix of two heads. */
SFX_INLINE uint64_t sfx_head_lcp(const sfx_text *text, uint64_t a, uint64_t b) {
    uint64_t shorter = sfx_min(a & SFX_HEAD_LENGTH_MASK, b & SFX_HEAD_LENGTH_MASK);
    return sfx_min(sfx_text_symbols_in(text, sfx_leading_zeros((a ^ b) | 1)), shorter);
}

/* How many of the first `limit` codes agree, between position `a` of `bytes_a` and position `b` of
 * `bytes_b`, both packed as `text` is. */
SFX_INLINE uint64_t sfx_packed_match(const sfx_text *text, const uint8_t *bytes_a, uint64_t a,
                                     const uint8_t *bytes_b, uint64_t b, uint64_t limit) {
    uint64_t bits = text->bits;
    const uint8_t *from_a = bytes_a + a * bits / 8;
    const uint8_t *from_b = bytes_b + b * bits / 8;
    for (uint64_t done = 0; done < limit * bits; done += SFX_WORD_BITS) {
        uint64_t difference = (sfx_load64_big_endian(from_a + done / 8) << (a * bits % 8)) ^
                              (sfx_load64_big_endian(from_b + done / 8) << (b * bits % 8));
        if (difference >> (64 - SFX_WORD_BITS) != 0) {
            return sfx_min(sfx_text_symbols_in(text, done + sfx_leading_zeros(difference)), limit);
        }
    }
    return limit;
}

/* The same within the text. It does not see terminators: `limit` must stop before them. */
SFX_INLINE uint64_t sfx_text_match(const sfx_text *text, uint64_t a, uint64_t b, uint64_t limit) {
    return sfx_packed_match(text, text->bytes, a, text->bytes, b, limit);
}

/* The same for the codes before two positions. */
SFX_INLINE uint64_t sfx_text_match_back(const sfx_text *text, uint64_t a, uint64_t b,
                                        uint64_t limit) {
    for (uint64_t done = 0; done < limit;) {
        uint64_t step = sfx_min(text->head_symbols, limit - done);
        done += step;
        uint64_t difference = (sfx_text_word(text, a - done) ^ sfx_text_word(text, b - done)) >>
                              (64 - step * text->bits);
        if (difference != 0) {
            return done - step + sfx_text_symbols_in(text, sfx_trailing_zeros(difference));
        }
    }
    return limit;
}

/* The common prefix of two suffixes, up to `limit`. */
SFX_INLINE uint64_t sfx_text_lcp(const sfx_text *text, uint64_t a, uint64_t b, uint64_t limit) {
    return sfx_text_match(text, a, b,
                          sfx_text_room_for(text, b, sfx_text_room_for(text, a, limit)));
}

/* Whether suffix `a` sorts before suffix `b`, given that they share exactly `lcp` symbols. */
SFX_INLINE bool sfx_text_less(const sfx_text *text, uint64_t a, uint64_t b, uint64_t lcp) {
    bool a_ends = sfx_text_room_for(text, a, lcp + 1) == lcp;
    bool b_ends = sfx_text_room_for(text, b, lcp + 1) == lcp;
    if (a_ends || b_ends) {
        return a_ends && (!b_ends || a < b);
    }
    return sfx_text_code(text, a + lcp) < sfx_text_code(text, b + lcp);
}

#endif
