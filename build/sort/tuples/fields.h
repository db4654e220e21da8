/* A tuple of integers, packed into as few words as its limits allow. The first field takes the
 * highest bits of the first word, so records sort as their words do. */
#ifndef SFX_BUILD_TUPLES_FIELDS_H
#define SFX_BUILD_TUPLES_FIELDS_H

#include "io/base/bits.h"

enum { SFX_MAX_FIELDS = 5 };

typedef struct {
    uint64_t words;
    uint64_t key_bits; /* of the leading fields by which records are sorted */
    uint64_t highest;  /* that the first word can be */
    uint32_t offsets[SFX_MAX_FIELDS];
    uint32_t widths[SFX_MAX_FIELDS];
} sfx_fields;

/* `limits` are the fields' greatest values. */
static inline sfx_fields sfx_make_fields(const uint64_t *limits, size_t count, size_t keys,
                                         uint64_t least_width) {
    sfx_fields fields = {0};
    uint32_t bits = 0;
    for (size_t i = 0; i < count; i++) {
        fields.offsets[i] = bits;
        fields.widths[i] = (uint32_t)sfx_max(sfx_bit_width(limits[i] | 1), least_width);
        bits += fields.widths[i];
        fields.key_bits = i < keys ? bits : fields.key_bits;
    }
    fields.words = sfx_ceil_div(bits, 64);
    fields.highest = limits[0] << (64 - fields.widths[0]) | sfx_low_mask(64 - fields.widths[0]);
    return fields;
}

/* The bytes of a record of `count` fields that reach `limit`, and `extra` more bits. */
static inline uint64_t sfx_record_bytes(uint64_t limit, uint64_t count, uint64_t extra) {
    return 8 * sfx_ceil_div(count * sfx_bit_width(limit) + extra, 64);
}

/* The 64 bits from `bit` on, with zeros past the record's end. */
SFX_INLINE uint64_t sfx_record_bits(const uint64_t *record, uint64_t words, uint64_t bit) {
    uint64_t next = bit / 64 + 1 < words ? record[bit / 64 + 1] : 0;
    return record[bit / 64] << bit % 64 | next >> 1 >> (63 - bit % 64);
}

SFX_INLINE void sfx_pack_fields(const sfx_fields *fields, const uint64_t *values, size_t count,
                                uint64_t *restrict record) {
    uint64_t word = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t value = values[i] << (64 - fields->widths[i]);
        uint64_t used = fields->offsets[i] % 64;
        word |= value >> used;
        *record = word;
        if (used + fields->widths[i] >= 64) {
            word = value << 1 << (63 - used);
            record++;
        }
    }
    if ((fields->offsets[count - 1] + fields->widths[count - 1]) % 64 != 0) {
        *record = word;
    }
}

SFX_INLINE void sfx_unpack_fields(const sfx_fields *fields, const uint64_t *record, size_t count,
                                  uint64_t *restrict values) {
    for (size_t i = 0; i < count; i++) {
        values[i] =
            sfx_record_bits(record, fields->words, fields->offsets[i]) >> (64 - fields->widths[i]);
    }
}

#endif
