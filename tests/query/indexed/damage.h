/* Seeded ways to change the bytes of one file of an index. */
#ifndef SFX_TESTS_INDEXED_DAMAGE_H
#define SFX_TESTS_INDEXED_DAMAGE_H

#include "tests/support/image.h"
#include "tests/support/random.h"

typedef struct {
    uint8_t *bytes;
    uint64_t size; /* not 0 */
} stretch;

/* Each section is as likely as the next, however small. It may have to be the whole file. */
static inline stretch any_section(const image_file *file, rng *random) {
    sfx_section sections[SFX_MAX_SECTIONS];
    uint64_t count = image_directory(file->bytes, file->size, sections);
    for (uint64_t i = 0, first = rng_below(random, count); i < count; i++) {
        const sfx_section *section = &sections[(first + i) % count];
        if (section->size > 0) {
            return (stretch){file->bytes + section->offset, section->size};
        }
    }
    return (stretch){file->bytes, file->size};
}

/* The directory and the footer. */
static inline stretch tail_of(const image_file *file) {
    sfx_section sections[SFX_MAX_SECTIONS];
    uint64_t size =
        image_directory(file->bytes, file->size, sections) * sizeof *sections + sizeof(sfx_footer);
    return (stretch){file->bytes + file->size - size, size};
}

static inline void flip_bits(stretch where, rng *random) {
    for (uint64_t flips = rng_skewed(random, 1, 16); flips > 0; flips--) {
        uint64_t bit = rng_below(random, 8 * where.size);
        where.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
}

/* With noise, zeros, ones, or bytes from nearby. */
static inline void overwrite_run(stretch where, rng *random) {
    uint64_t count = rng_one_in(random, 4) ? where.size : rng_skewed(random, 1, where.size);
    uint8_t *run = where.bytes + rng_between(random, 0, where.size - count);
    uint64_t way = rng_below(random, 4);
    if (way == 0) {
        rng_fill(random, run, count);
    } else if (way == 1) {
        memmove(run, where.bytes + rng_between(random, 0, where.size - count), count);
    } else {
        memset(run, way == 2 ? 0 : UINT8_MAX, count);
    }
}

/* Sets aligned integers to values at or next to their own, a neighbour's, 0 or a power of two. */
static inline void set_extremes(stretch where, rng *random) {
    uint64_t width = sfx_min(rng_one_in(random, 4) ? 4 : 8, where.size);
    for (uint64_t fields = rng_skewed(random, 1, 8); fields > 0; fields--) {
        uint8_t *field = where.bytes + rng_below(random, where.size / width) * width;
        uint64_t values[] = {0, 0, 0, UINT64_C(1) << rng_below(random, 64), UINT64_C(1) << 63};
        memcpy(&values[0], field, width);
        memcpy(&values[1], where.bytes + rng_below(random, where.size / width) * width, width);
        uint64_t value = values[rng_below(random, SFX_COUNT_OF(values))];
        value += rng_below(random, 3) - 1;
        memcpy(field, &value, width);
    }
}

static inline void damage(stretch where, rng *random) {
    static void (*const ways[])(stretch, rng *) = {flip_bits, overwrite_run, set_extremes};
    ways[rng_below(random, SFX_COUNT_OF(ways))](where, random);
}

#endif
