/* Makes the arrays that `verify --divsufsort` compares with. libdivsufsort knows no terminators, so
 * it sorts an expanded text. A terminator becomes a 0 and its segment's number, in fixed width and
 * big-endian; the bytes 0 and 1 become 1 1 and 1 2. That code keeps the order and no word of it
 * begins another, so the suffixes that start at a word sort as the text's do. The rest are
 * dropped. */
#include "cli/commands/verify/reference.h"

#include <divsufsort.h>
#include <divsufsort64.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { ESCAPE = 1, PREFETCH_DISTANCE = 32, HUGE_PAGE = 2 << 20 };

/* For 64 bytes of the expanded text: which of them start a word, and how many words come before. */
typedef struct {
    uint64_t starts;
    uint64_t before;
} word_marks;

typedef struct {
    uint8_t *bytes;
    word_marks *marks;
    uint64_t length;
} expansion;

/* These arrays are read at random, which huge pages make much faster. */
static void *allocate(uint64_t size) {
    void *memory = NULL;
    if (posix_memalign(&memory, HUGE_PAGE, size) != 0) {
        return NULL;
    }
    madvise(memory, size, MADV_HUGEPAGE);
    return memory;
}

static void array_set(const cli_array *array, uint64_t at, uint64_t value) {
    if (array->width == 4) {
        ((uint32_t *)array->entries)[at] = (uint32_t)value;
    } else {
        ((uint64_t *)array->entries)[at] = value;
    }
}

void cli_array_free(cli_array *array) {
    free(array->entries);
    *array = (cli_array){0};
}

uint64_t cli_count_escapes(const uint8_t *bytes, uint64_t count) {
    uint64_t escapes = 0;
    for (uint64_t i = 0; i < count; i++) {
        escapes += bytes[i] <= ESCAPE;
    }
    return escapes;
}

static uint64_t serial_bytes(uint64_t segments) {
    uint64_t bytes = 1;
    while ((segments - 1) >> (8 * bytes) != 0) {
        bytes++;
    }
    return bytes;
}

static uint64_t expanded_length(uint64_t length, uint64_t segments, uint64_t escapes) {
    return length + escapes + segments * (serial_bytes(segments) - 1);
}

static uint64_t entry_width(uint64_t expanded) {
    return expanded < INT32_MAX ? 4 : 8;
}

static uint64_t mark_count(uint64_t expanded) {
    return expanded / 64 + 1;
}

uint64_t cli_reference_memory(uint64_t length, uint64_t segments, uint64_t escapes) {
    uint64_t expanded = expanded_length(length, segments, escapes);
    uint64_t width = entry_width(expanded);
    uint64_t sorting = expanded + mark_count(expanded) * sizeof(word_marks);
    return width * expanded + (sorting > width * length ? sorting : width * length);
}

static void begin_word(expansion *out, uint8_t byte) {
    out->marks[out->length / 64].starts |= UINT64_C(1) << (out->length % 64);
    out->bytes[out->length++] = byte;
}

static void expand(const cli_text *text, expansion *out) {
    uint64_t serial = serial_bytes(text->segments);
    uint64_t position = 0;
    for (uint64_t segment = 0; segment < text->segments; segment++, position++) {
        for (; position < text->ends[segment]; position++) {
            uint8_t byte = text->bytes[position];
            begin_word(out, byte > ESCAPE ? byte : ESCAPE);
            if (byte <= ESCAPE) {
                out->bytes[out->length++] = (uint8_t)(byte + 1);
            }
        }
        begin_word(out, 0);
        for (uint64_t i = serial; i-- > 0;) {
            out->bytes[out->length++] = (uint8_t)(segment >> (8 * i));
        }
    }
    for (uint64_t i = 1; i < mark_count(out->length); i++) {
        const word_marks *last = &out->marks[i - 1];
        out->marks[i].before = last->before + (uint64_t)__builtin_popcountll(last->starts);
    }
}

static bool sort_suffixes(const expansion *text, const cli_array *sa) {
    return sa->width == 4 ? divsufsort(text->bytes, sa->entries, (saidx_t)text->length) == 0
                          : divsufsort64(text->bytes, sa->entries, (saidx64_t)text->length) == 0;
}

/* Keeps the suffixes that start a word, as positions of the plain text. */
static void keep_words(const expansion *text, const cli_array *sa) {
    uint64_t kept = 0;
    for (uint64_t rank = 0; rank < text->length; rank++) {
        if (rank + PREFETCH_DISTANCE < text->length) {
            __builtin_prefetch(&text->marks[cli_array_get(sa, rank + PREFETCH_DISTANCE) / 64]);
        }
        uint64_t at = cli_array_get(sa, rank);
        const word_marks *marks = &text->marks[at / 64];
        uint64_t bit = UINT64_C(1) << (at % 64);
        if ((marks->starts & bit) != 0) {
            uint64_t earlier = (uint64_t)__builtin_popcountll(marks->starts & (bit - 1));
            array_set(sa, kept++, marks->before + earlier);
        }
    }
}

bool cli_reference_sa(const cli_text *text, cli_array *sa) {
    uint64_t length =
        expanded_length(text->length, text->segments, cli_count_escapes(text->bytes, text->length));
    expansion expanded = {.bytes = allocate(length),
                          .marks = calloc(mark_count(length), sizeof(word_marks))};
    sa->width = entry_width(length);
    sa->entries = allocate(length * sa->width);
    bool sorted = expanded.bytes != NULL && expanded.marks != NULL && sa->entries != NULL;
    if (sorted) {
        expand(text, &expanded);
        sorted = sort_suffixes(&expanded, sa);
    }
    if (sorted) {
        keep_words(&expanded, sa);
    }
    free(expanded.bytes);
    free(expanded.marks);
    return sorted;
}

static bool is_terminator(const cli_text *text, uint64_t position) {
    if (text->bytes[position] != 0) {
        return false;
    }
    uint64_t low = 0;
    for (uint64_t high = text->segments - 1; low < high;) {
        uint64_t middle = (low + high) / 2;
        if (text->ends[middle] < position) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return text->ends[low] == position;
}

/* Each position learns the one before it in suffix order. Rank 0, a terminator, gets itself. */
static void link_neighbours(const cli_array *sa, uint64_t length, const cli_array *links) {
    for (uint64_t rank = 0; rank < length; rank++) {
        if (rank + PREFETCH_DISTANCE < length) {
            cli_array_prefetch(links, cli_array_get(sa, rank + PREFETCH_DISTANCE));
        }
        array_set(links, cli_array_get(sa, rank), cli_array_get(sa, rank == 0 ? 0 : rank - 1));
    }
}

/* One position on, the common prefix is shorter by one at most, so the scan takes linear time. The
 * neighbour is the lesser suffix, and so is the first to meet a terminator. */
bool cli_reference_lcp(const cli_text *text, const cli_array *sa, cli_array *lcp) {
    *lcp = (cli_array){allocate(text->length * sa->width), sa->width};
    if (lcp->entries == NULL) {
        return false;
    }
    link_neighbours(sa, text->length, lcp);
    uint64_t shared = 0;
    for (uint64_t position = 0; position < text->length; position++) {
        if (position + PREFETCH_DISTANCE < text->length) {
            __builtin_prefetch(text->bytes + cli_array_get(lcp, position + PREFETCH_DISTANCE));
        }
        uint64_t neighbour = cli_array_get(lcp, position);
        while (text->bytes[position + shared] == text->bytes[neighbour + shared] &&
               !is_terminator(text, neighbour + shared)) {
            shared++;
        }
        array_set(lcp, position, shared);
        shared -= shared > 0;
    }
    return true;
}
