/* A tuple of integers, packed into a record of as few words as its limits allow. The first field
 * takes the highest bits of the first word, so records sort as their words do. On disk a record of
 * several words leaves out the unused bytes of its last. */
#ifndef SFX_BUILD_TUPLES_FIELDS_H
#define SFX_BUILD_TUPLES_FIELDS_H

#include "io/base/bits.h"

enum { SFX_MAX_FIELDS = 5, SFX_MAX_WORDS = 4 };

typedef struct {
    uint64_t words;
    uint64_t bytes;    /* on disk */
    uint64_t keys;     /* the leading fields, by which records are sorted */
    uint64_t key_bits; /* of those */
    uint64_t highest;  /* the first word, with the first field at its limit and no other */
    uint32_t offsets[SFX_MAX_FIELDS];
    uint32_t widths[SFX_MAX_FIELDS];
} sfx_fields;

/* The bytes on disk of a record of this many bits. */
static inline uint64_t sfx_record_bytes(uint64_t bits) {
    return sfx_max(sfx_ceil_div(bits, 8), sizeof(uint64_t));
}

/* `limits` are the fields' greatest values. */
static inline sfx_fields sfx_make_fields(const uint64_t *limits, size_t count, size_t keys,
                                         uint64_t least_width) {
    sfx_fields fields = {.keys = keys};
    uint32_t bits = 0;
    for (size_t i = 0; i < count; i++) {
        fields.offsets[i] = bits;
        fields.widths[i] = (uint32_t)sfx_max(sfx_bit_width(limits[i] | 1), least_width);
        bits += fields.widths[i];
        fields.key_bits = i < keys ? bits : fields.key_bits;
    }
    fields.words = sfx_ceil_div(bits, 64);
    fields.bytes = sfx_record_bytes(bits);
    fields.highest = (limits[0] | 1) << (64 - fields.widths[0]);
    return fields;
}

/* Calls an inline function with a first argument of `words`, as a constant if that is 1 or 2. */
#define SFX_WITH_WORDS(words, function, ...)                                                       \
    ((words) <= 1 ? function(1, __VA_ARGS__)                                                       \
                  : ((words) == 2 ? function(2, __VA_ARGS__) : function(words, __VA_ARGS__)))

/* The 64 bits from `bit` on, with zeros past the record's end. */
SFX_INLINE uint64_t sfx_record_bits(const uint64_t *record, uint64_t words, uint64_t bit) {
    if (words == 1) {
        return record[0] << bit;
    }
    uint64_t next = bit / 64 + 1 < words ? record[bit / 64 + 1] : 0;
    return record[bit / 64] << bit % 64 | next >> 1 >> (63 - bit % 64);
}

/* It reads the word after the record too. */
SFX_INLINE uint64_t sfx_field(const sfx_fields *fields, const uint64_t *record, size_t i) {
    const uint64_t *word = record + fields->offsets[i] / 64;
    uint64_t skipped = fields->offsets[i] % 64;
    uint64_t bits = i == 0 ? record[0] : word[0] << skipped | word[1] >> 1 >> (63 - skipped);
    return bits >> (64 - fields->widths[i]);
}

/* Some tuples or records, by columns, so that loops over them vectorise. */
enum { SFX_BATCH = 256 };
typedef struct {
    uint64_t count;
    _Alignas(64) uint64_t columns[SFX_MAX_FIELDS][SFX_BATCH];
} sfx_batch;

SFX_INLINE void sfx_pack_batch(const sfx_fields *fields, const sfx_batch *restrict tuples,
                               sfx_batch *restrict records) {
    uint64_t count = records->count = tuples->count;
    memset(records->columns, 0, fields->words * sizeof *records->columns);
    for (size_t field = 0; field < SFX_MAX_FIELDS && fields->widths[field] > 0; field++) {
        const uint64_t *values = tuples->columns[field];
        uint64_t word = fields->offsets[field] / 64;
        uint64_t end = fields->offsets[field] % 64 + fields->widths[field];
        for (uint64_t i = 0; end <= 64 && i < count; i++) {
            records->columns[word][i] |= values[i] << (64 - end);
        }
        for (uint64_t i = 0; end > 64 && i < count; i++) {
            records->columns[word][i] |= values[i] >> (end - 64);
            records->columns[word + 1][i] = values[i] << (128 - end);
        }
    }
}

/* The last word goes first, so that the next can cover what it does not use. */
SFX_INLINE void sfx_store_record(uint64_t words, uint64_t bytes, const uint64_t *record,
                                 uint8_t *to) {
    uint64_t unused = words == 1 ? 0 : 8 * words - bytes;
    sfx_store64(to, record[words - 1] >> 8 * unused);
    for (uint64_t i = 0; i + 1 < words; i++) {
        sfx_store64(to + 8 * (i + 1) - unused, record[i]);
    }
}

SFX_INLINE void sfx_fetch_record(uint64_t words, uint64_t bytes, const uint8_t *from,
                                 uint64_t *record) {
    uint64_t unused = words == 1 ? 0 : 8 * words - bytes;
    for (uint64_t i = 0; i + 1 < words; i++) {
        record[i] = sfx_load64(from + 8 * (i + 1) - unused);
    }
    record[words - 1] = sfx_load64(from) << 8 * unused;
}

SFX_INLINE void sfx_record_in_batch(uint64_t words, const sfx_batch *batch, uint64_t i,
                                    uint64_t *record) {
    for (uint64_t word = 0; word < words; word++) {
        record[word] = batch->columns[word][i];
    }
}

/* Takes as many of `count` stored records as fit. */
SFX_INLINE void sfx_fetch_batch(uint64_t words, uint64_t bytes, const uint8_t *restrict from,
                                uint64_t count, sfx_batch *restrict batch) {
    batch->count = count = sfx_min(count, SFX_BATCH);
    for (uint64_t i = 0; i < count; i++) {
        uint64_t record[SFX_MAX_WORDS];
        sfx_fetch_record(words, bytes, from + i * bytes, record);
        for (uint64_t word = 0; word < words; word++) {
            batch->columns[word][i] = record[word];
        }
    }
}

SFX_INLINE bool sfx_record_less(uint64_t words, const uint64_t *a, const uint64_t *b) {
    for (uint64_t i = 0; i + 1 < words; i++) {
        if (a[i] != b[i]) {
            return a[i] < b[i];
        }
    }
    return a[words - 1] < b[words - 1];
}

/* Their part of a checksum that is a sum, and so does not depend on the records' order. Each word
 * adds itself and the product of its halves, as in XXH3: a changed bit, or a lost block, would have
 * to leave the sum as it was by chance. */
SFX_INLINE uint64_t sfx_batch_checksum(uint64_t words, const sfx_batch *batch) {
    uint64_t sum = 0;
    for (uint64_t word = 0; word < words; word++) {
        for (uint64_t i = 0; i < batch->count; i++) {
            uint64_t value = batch->columns[word][i] ^ UINT64_C(0x9E3779B97F4A7C15);
            sum += value + (uint64_t)(uint32_t)value * (uint32_t)(value >> 32);
        }
    }
    return sum;
}

#endif
