/* A second reader of the index format. It follows docs/format.md and shares no code with the
 * libraries, so it fails when the page and the bytes part. */
#ifndef SFX_TESTS_FORMAT_SECOND_READER_H
#define SFX_TESTS_FORMAT_SECOND_READER_H

#include "tests/support/runner.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

enum { FOOTER_BYTES = 32, DIRECTORY_ENTRY_BYTES = 32, PART_BYTES = 40 };
enum { REQUIRED = 1, PIECEWISE = 2 };
enum { BLOCK_ROWS = 64, GROUP_ROWS = 2048, FRAME_INTEGERS = 7 };

/* The integers of FACT. */
enum {
    ALPHABET,
    SKIP_MASKED,
    FILES,
    RECORDS,
    SEGMENTS,
    LETTERS,
    SUFFIXES,
    GUIDE_SHIFT,
    SHARDS,
    FRAME_SHIFT,
    ENTRY_BYTES,
    COVER_SHIFT,
    VERIFIED,
    MAX_LCP,
    DISTINCT_LOW,
    DISTINCT_HIGH
};

typedef struct {
    const uint8_t *bytes;
    uint64_t size;
} span;

typedef struct {
    uint8_t *bytes;
    uint64_t size;
    span directory;
} container;

typedef struct {
    span positions, slots, groups, descriptors, bits;
} frame_parts;

static inline uint64_t divide_up(uint64_t value, uint64_t unit) {
    return (value + unit - 1) / unit;
}

static inline uint64_t padded(uint64_t size, uint64_t unit) {
    return divide_up(size, unit) * unit;
}

static inline uint64_t bit_length(uint64_t value) {
    return value ? 64 - (uint64_t)__builtin_clzll(value) : 0;
}

static inline span slice(span whole, uint64_t offset, uint64_t size) {
    REQUIRE(offset <= whole.size && size <= whole.size - offset);
    return (span){whole.bytes + offset, size};
}

static inline span rest(span whole, uint64_t offset) {
    return slice(whole, offset, whole.size - offset);
}

/* Packed from the lowest bit up, which for whole bytes is little-endian. */
static inline uint64_t bit_field(span from, uint64_t first, uint64_t count) {
    REQUIRE(first + count <= 8 * from.size);
    uint64_t value = 0;
    for (uint64_t i = 0; i < count; i++) {
        value |= (uint64_t)(from.bytes[(first + i) / 8] >> (first + i) % 8 & 1) << i;
    }
    return value;
}

static inline uint64_t entry(span from, uint64_t number, uint64_t width) {
    return bit_field(from, 8 * number * width, 8 * width);
}

static inline uint64_t integer(span from, uint64_t number) {
    return entry(from, number, 8);
}

static inline uint64_t checksum(span of) {
    return XXH3_64bits(of.bytes, of.size);
}

static inline bool all_zero(span part) {
    for (uint64_t i = 0; i < part.size; i++) {
        if (part.bytes[i]) {
            return false;
        }
    }
    return true;
}

static inline span contents(container file) {
    return (span){file.bytes, file.size};
}

static inline void check_sections(container file) {
    uint64_t next = 0;
    for (uint64_t at = 0; at < file.directory.size; at += DIRECTORY_ENTRY_BYTES) {
        span row = rest(file.directory, at);
        uint64_t flags = entry(row, 1, 4);
        span stored = slice(contents(file), next, padded(integer(row, 2), 64));
        CHECK(memcmp(row.bytes, "BOTH", 4) == 0 ? flags == REQUIRED
                                                : flags == 0 || flags == PIECEWISE);
        CHECK_EQUAL(integer(row, 1), next);
        CHECK(all_zero(rest(stored, integer(row, 2))));
        CHECK_EQUAL(integer(row, 3), flags == PIECEWISE ? 0 : checksum(stored));
        next += stored.size;
    }
    CHECK_EQUAL(next + file.directory.size + FOOTER_BYTES, file.size);
}

/* Reads a file, and checks its footer and sections. Its bytes are the caller's to free. */
static inline container read_container(const char *folder, const char *name) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    test_context("%s", path);
    FILE *stream = fopen(path, "rb");
    REQUIRE(stream && fseek(stream, 0, SEEK_END) == 0);
    container file = {.size = (uint64_t)ftell(stream)};
    file.bytes = test_alloc(file.size, 1);
    REQUIRE(fseek(stream, 0, SEEK_SET) == 0);
    CHECK_EQUAL(fread(file.bytes, 1, file.size, stream), file.size);
    fclose(stream);

    span footer = rest(contents(file), file.size - FOOTER_BYTES);
    uint64_t size = integer(footer, 0) * DIRECTORY_ENTRY_BYTES;
    file.directory = slice(contents(file), file.size - FOOTER_BYTES - size, size);
    CHECK_EQUAL(integer(footer, 1), checksum(file.directory));
    CHECK_EQUAL(integer(footer, 2), 1);
    CHECK(memcmp(footer.bytes + 24, "suffice", 8) == 0);
    check_sections(file);
    return file;
}

/* Without bytes if there is none. */
static inline span section(container file, const char *tag) {
    for (uint64_t at = 0; at < file.directory.size; at += DIRECTORY_ENTRY_BYTES) {
        span row = rest(file.directory, at);
        if (memcmp(row.bytes, tag, 4) == 0) {
            return slice(contents(file), integer(row, 1), integer(row, 2));
        }
    }
    return (span){NULL, 0};
}

/* Unlike other fields, codes are packed from the highest bit down. */
static inline uint64_t code_at(span text, uint64_t position, uint64_t bits) {
    uint64_t code = 0;
    for (uint64_t bit = position * bits; bit < (position + 1) * bits; bit++) {
        code = code << 1 | bit_field(text, bit ^ 7, 1);
    }
    return code;
}

static inline char unmatchable_letter(span runs, span literals, uint64_t number) {
    uint64_t run = 0;
    while (16 * (run + 1) < runs.size && integer(runs, 2 * (run + 1)) <= number) {
        run++;
    }
    uint64_t source = integer(runs, 2 * run + 1);
    if (source >> 63) {
        return (char)(source & 0xff);
    }
    return (char)entry(literals, source + number - integer(runs, 2 * run), 1);
}

static inline uint64_t slot_bits(uint64_t frame_shift) {
    return frame_shift > 4 ? frame_shift - 3 : 1;
}

static inline span take_part(span *frame, uint64_t size) {
    span part = slice(*frame, 0, size);
    *frame = rest(*frame, padded(size, 8));
    return part;
}

static inline frame_parts split_frame(span frame, uint64_t frame_shift, uint64_t entry_bytes) {
    uint64_t rows = UINT64_C(1) << frame_shift;
    frame_parts parts;
    parts.positions = take_part(&frame, rows * entry_bytes);
    parts.slots = take_part(&frame, 2 * ((UINT64_C(1) << slot_bits(frame_shift)) + 1));
    parts.groups = take_part(&frame, 8 * divide_up(rows, GROUP_ROWS));
    parts.descriptors = take_part(&frame, 8 * divide_up(rows, BLOCK_ROWS));
    parts.bits = frame;
    return parts;
}

static inline uint64_t block_least(const frame_parts *parts, uint64_t block) {
    return integer(parts->descriptors, block) >> 24;
}

static inline uint64_t decode_lcp(const frame_parts *parts, uint64_t row) {
    uint64_t descriptor = integer(parts->descriptors, row / BLOCK_ROWS);
    uint64_t least = block_least(parts, row / BLOCK_ROWS);
    uint64_t split = descriptor >> 6 & 7;
    uint64_t width = descriptor & 63;
    span block = rest(parts->bits, 8 * (descriptor >> 9 & 0x7fff));
    uint64_t field = row % BLOCK_ROWS;
    if (split == 0) {
        return least + bit_field(block, field * width, width);
    }
    uint64_t excess = bit_field(block, field * split, split);
    uint64_t bitmap = integer(block, split);
    if (bitmap >> field & 1) {
        uint64_t before = (uint64_t)__builtin_popcountll(bitmap & ((UINT64_C(1) << field) - 1));
        span high = rest(block, 8 * (split + 1));
        excess |= bit_field(high, before * (width - split), width - split) << split;
    }
    return least + excess;
}

#endif
