/* The loops here are written for the compiler to vectorise. */
#include "build/sampled/sample/marks.h"

#include "io/base/machine.h"
#include "io/base/memory.h"
#include "io/text/window.h"

/* Positions are marked a stretch at a time. */
enum { STRETCH = 4096, HASHES = STRETCH + SFX_MAX_WINDOW + 8, STRETCHES_PER_TASK = 64 };

static uint64_t hashed_symbols(const sfx_text *text) {
    return text->bits == 2 ? 8 : 32 / text->bits;
}

uint64_t sfx_marks_depth(const sfx_text *text, uint64_t window) {
    return 2 * window + hashed_symbols(text) + 1;
}

uint64_t sfx_marks_memory(const sfx_text *text, uint64_t count) {
    return 4 * (text->length / SFX_MARK_BLOCK + 2) + count + SFX_MARKS_AT_ONCE;
}

/* One to one. The constant keeps the hash of a run of one base from being the least. */
SFX_INLINE uint16_t hash_bases(uint32_t bases) {
    return (uint16_t)((uint16_t)(bases ^ 0x5bd1) * UINT32_C(0x9e35));
}

SFX_INLINE void hash_stretch(const sfx_text *text, uint64_t start, uint16_t *restrict hashes) {
    uint64_t count = sfx_min(HASHES, text->length - start);
    memset(hashes + count, 0, (HASHES - count) * sizeof *hashes);
    if (text->bits == 2) {
        const uint8_t *restrict bytes = sfx_text_address(text, start);
        for (uint64_t i = 0; i < (count + 3) / 4; i++) {
            uint16_t first = (uint16_t)(bytes[i] << 8 | bytes[i + 1]);
            uint16_t more = bytes[i + 2];
            hashes[4 * i] = hash_bases(first);
            hashes[4 * i + 1] = hash_bases((uint16_t)(first << 2 | more >> 6));
            hashes[4 * i + 2] = hash_bases((uint16_t)(first << 4 | more >> 4));
            hashes[4 * i + 3] = hash_bases((uint16_t)(first << 6 | more >> 2));
        }
        return;
    }
    uint64_t shift = 64 - hashed_symbols(text) * text->bits;
    for (uint64_t i = 0; i < count; i++) {
        uint32_t symbols = (uint32_t)(sfx_text_word(text, start + i) >> shift);
        hashes[i] = (uint16_t)((symbols ^ 0x5bd1e995) * UINT32_C(0x9e3779b1) >> 16);
    }
}

SFX_INLINE void least_of_two(uint16_t *restrict to, const uint16_t *restrict from, uint64_t apart) {
    for (uint64_t i = 0; i + apart < HASHES; i++) {
        to[i] = from[i] < from[i + apart] ? from[i] : from[i + apart];
    }
}

/* Writes a byte for each position of a stretch: 1 if it is marked. */
SFX_HOT static void mark_stretch(const sfx_text *text, uint64_t window, uint64_t start,
                                 uint8_t *restrict marked) {
    uint16_t hashes[HASHES];
    uint16_t spare[2][HASHES];
    hash_stretch(text, start, hashes);
    memset(spare[0] + STRETCH, 0, (HASHES - STRETCH) * sizeof *hashes);
    memset(spare[1] + STRETCH, 0, (HASHES - STRETCH) * sizeof *hashes);
    const uint16_t *least = hashes;
    for (uint64_t covered = 1, turn = 0; covered <= window; turn ^= 1) {
        uint64_t apart = sfx_min(covered, window + 1 - covered);
        least_of_two(spare[turn], least, apart);
        least = spare[turn];
        covered += apart;
    }
    for (uint64_t i = 0; i < STRETCH; i++) {
        marked[i] = (least[i] == hashes[i]) | (least[i] == hashes[i + window]);
    }
    /* The last position is always marked, so the sample's last suffix is unique. */
    uint64_t count = text->length - start;
    if (count <= STRETCH) {
        memset(marked + count, 0, STRETCH - count);
        marked[count - 1] = 1;
    }
}

SFX_HOT static uint32_t count_block(const uint8_t *marked) {
    uint16_t count = 0;
    for (uint64_t i = 0; i < SFX_MARK_BLOCK; i++) {
        count = (uint16_t)(count + marked[i]);
    }
    return count;
}

SFX_HOT static void fill_block(const uint8_t *marked, uint8_t *offsets) {
    for (uint64_t first = 0; first < SFX_MARK_BLOCK; first += 64) {
        uint64_t bits = 0;
        for (uint64_t i = 0; i < 64; i += 8) {
            bits |= sfx_load64(marked + first + i) * UINT64_C(0x0102040810204080) >> 56 << i;
        }
        for (; bits != 0; bits &= bits - 1) {
            *offsets++ = (uint8_t)(first + sfx_trailing_zeros(bits));
        }
    }
}

/* Counts each block's marks until there is room for the offsets, and then fills those in. */
static void visit_blocks(const sfx_marks *marks, const sfx_text *text, uint32_t threads) {
#pragma omp parallel for num_threads(threads) schedule(dynamic, STRETCHES_PER_TASK)
    for (uint64_t start = 0; start < text->length; start += STRETCH) {
        uint8_t marked[STRETCH];
        mark_stretch(text, marks->window, start, marked);
        for (uint64_t at = 0; at < STRETCH && start + at < text->length; at += SFX_MARK_BLOCK) {
            uint32_t *entry = &marks->directory[(start + at) / SFX_MARK_BLOCK];
            if (marks->offsets == NULL) {
                *entry = count_block(marked + at);
            } else {
                fill_block(marked + at, marks->offsets + *entry);
            }
        }
    }
}

bool sfx_marks_count(sfx_marks *marks, sfx_job *job, const sfx_text *text, uint64_t window,
                     uint32_t threads) {
    *marks = (sfx_marks){.window = window, .blocks = sfx_ceil_div(text->length, SFX_MARK_BLOCK)};
    marks->directory = sfx_alloc(job, 4 * (marks->blocks + 1));
    if (marks->directory == NULL) {
        return false;
    }
    visit_blocks(marks, text, threads);
    for (uint64_t block = 0; block <= marks->blocks; block++) {
        uint64_t count = marks->directory[block];
        marks->directory[block] = (uint32_t)marks->count;
        marks->count += count;
    }
    return true;
}

bool sfx_marks_count_stored(const sfx_container *file, const sfx_facts *facts, uint64_t window,
                            uint64_t *count) {
    enum { PART = STRETCH * STRETCHES_PER_TASK };
    sfx_job *job = file->file.job;
    sfx_window part;
    bool opened = sfx_window_open_forward(&part, file, facts, PART + HASHES);
    *count = 0;
    for (uint64_t begin = 0; opened && begin < facts->suffixes && sfx_poll(job); begin += PART) {
        sfx_window_move(&part, begin);
        sfx_text rest = part.text;
        rest.length -= begin;
        for (uint64_t start = 0; start < sfx_min(PART, rest.length); start += STRETCH) {
            uint8_t marked[STRETCH];
            mark_stretch(&rest, window, start, marked);
            for (uint64_t at = 0; at < STRETCH; at += SFX_MARK_BLOCK) {
                *count += count_block(marked + at);
            }
        }
    }
    sfx_window_close(&part);
    return sfx_ok(job);
}

bool sfx_marks_fill(sfx_marks *marks, sfx_job *job, const sfx_text *text, uint32_t threads) {
    marks->offsets = sfx_alloc(job, marks->count + SFX_MARKS_AT_ONCE);
    if (marks->offsets != NULL) {
        visit_blocks(marks, text, threads);
    }
    return marks->offsets != NULL;
}

void sfx_marks_free(sfx_marks *marks, sfx_job *job) {
    sfx_free(job, marks->directory);
    sfx_free(job, marks->offsets);
    *marks = (sfx_marks){0};
}
