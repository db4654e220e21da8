/* Reference arrays for a text of many segments: the SA by libdivsufsort, the LCP by Kasai's method.
 * Each function that returns false has run out of memory. */
#ifndef SFX_CLI_VERIFY_REFERENCE_H
#define SFX_CLI_VERIFY_REFERENCE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const uint8_t *bytes; /* a terminator is 0 */
    uint64_t length;
    const uint64_t *ends; /* the position of each terminator */
    uint64_t segments;
} cli_text;

/* All zeros is an empty array. */
typedef struct {
    void *entries;
    uint64_t width; /* 4 or 8 bytes */
} cli_array;

static inline uint64_t cli_array_get(const cli_array *array, uint64_t at) {
    return array->width == 4 ? ((const uint32_t *)array->entries)[at]
                             : ((const uint64_t *)array->entries)[at];
}

static inline void cli_array_prefetch(const cli_array *array, uint64_t at) {
    __builtin_prefetch((const uint8_t *)array->entries + at * array->width);
}

void cli_array_free(cli_array *array);

/* The bytes of a piece of text that take two bytes when sorted, terminators among them. */
uint64_t cli_count_escapes(const uint8_t *bytes, uint64_t count);

/* The most memory that the two functions below hold at once. */
uint64_t cli_reference_memory(uint64_t length, uint64_t segments, uint64_t escapes);

/* Free the array even if this fails. */
bool cli_reference_sa(const cli_text *text, cli_array *sa);

/* The LCP of each suffix with the one before it in `sa`, by position and not by rank. */
bool cli_reference_lcp(const cli_text *text, const cli_array *sa, cli_array *lcp);

#endif
