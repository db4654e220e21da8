/* Packs a caller's bytes: finds which values occur, numbers them, and lists the terminators. */
#include "build/buffer/text.h"

#include "io/base/memory.h"
#include "io/sequence/alphabet.h"

enum { BYTE_VALUES = 256 };

/* Numbers the bytes that occur, and returns an alphabet with enough bits for them. */
static sfx_alphabet choose_codes(const sfx_buffer *buffer, uint32_t threads, uint8_t *codes) {
    uint8_t occurs[BYTE_VALUES] = {0};
#pragma omp parallel for num_threads(threads) reduction(| : occurs[:BYTE_VALUES])
    for (uint64_t i = 0; i < buffer->length; i++) {
        occurs[buffer->bytes[i]] = 1;
    }
    occurs[0] &= !buffer->terminated;
    uint64_t count = 0;
    for (size_t value = 0; value < BYTE_VALUES; value++) {
        codes[value] = (uint8_t)count;
        count += occurs[value];
    }
    if (count <= UINT64_C(1) << sfx_alphabet_bits(SFX_ALPHABET_DNA)) {
        return SFX_ALPHABET_DNA;
    }
    return count <= UINT64_C(1) << sfx_alphabet_bits(SFX_ALPHABET_PROTEIN) ? SFX_ALPHABET_PROTEIN
                                                                           : SFX_ALPHABET_RAW;
}

/* Returns the number of terminators, and lists them unless `ends` is NULL. */
static uint64_t find_ends(const sfx_buffer *buffer, uint64_t *ends) {
    for (uint64_t start = 0, count = 1;; count++) {
        const uint8_t *zero =
            buffer->terminated ? memchr(buffer->bytes + start, 0, buffer->length - start) : NULL;
        uint64_t end = zero != NULL ? (uint64_t)(zero - buffer->bytes) : buffer->length;
        if (ends != NULL) {
            ends[count - 1] = end;
        }
        start = end + 1;
        if (start >= buffer->length) {
            return count;
        }
    }
}

/* Eight symbols fill a whole number of bytes. */
static void pack_codes(const sfx_buffer *buffer, const uint8_t *codes, uint64_t bits,
                       uint32_t threads, uint8_t *packed) {
#pragma omp parallel for num_threads(threads)
    for (uint64_t first = 0; first < buffer->length; first += 8) {
        uint64_t word = 0;
        for (uint64_t i = first; i < first + 8; i++) {
            word = word << bits | (i < buffer->length ? codes[buffer->bytes[i]] : 0);
        }
        for (uint64_t i = 0; i < bits; i++) {
            packed[first / 8 * bits + i] = (uint8_t)(word >> 8 * (bits - 1 - i));
        }
    }
}

bool sfx_pack_buffer(sfx_text *text, sfx_facts *facts, sfx_job *job, const sfx_buffer *buffer,
                     uint32_t threads) {
    uint8_t codes[BYTE_VALUES];
    bool ends_in_one = buffer->terminated && buffer->bytes[buffer->length - 1] == 0;
    facts->alphabet = choose_codes(buffer, threads, codes);
    facts->suffixes = buffer->length + !ends_in_one;
    facts->segments = find_ends(buffer, NULL);
    facts->guide_shift = sfx_choose_guide_shift(facts->suffixes, facts->segments);
    *text = sfx_text_shape(facts);
    uint8_t *packed = sfx_alloc(job, sfx_text_size(text));
    uint64_t *ends = sfx_alloc(job, 8 * text->segments);
    uint64_t *guide = sfx_alloc(job, 8 * sfx_guide_entries(text));
    text->bytes = packed;
    text->ends = ends;
    text->guide = guide;
    if (packed == NULL || ends == NULL || guide == NULL) {
        return false;
    }
    pack_codes(buffer, codes, text->bits, threads, packed);
    find_ends(buffer, ends);
    sfx_fill_guide(text, guide);
    return sfx_text_mark_near_ends(text, job);
}
