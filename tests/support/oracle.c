#include "tests/support/oracle.h"

#include "tests/support/runner.h"

#include <ctype.h>
#include <divsufsort.h>
#include <stdlib.h>
#include <string.h>

/* Brute force is quadratic on repeats, so it gets only texts on which that does not matter. */
enum { BRUTE_FORCE_LIMIT = 2000, SERIAL_BYTES = 4 };

int oracle_symbol(const sample *input, uint8_t letter) {
    if (input->alphabet == SFX_ALPHABET_RAW) {
        return letter;
    }
    if (input->skip_masked && islower(letter)) {
        return -1;
    }
    int upper = toupper(letter);
    if (input->alphabet == SFX_ALPHABET_DNA) {
        upper = upper == 'U' ? 'T' : upper;
        return upper == 'A' || upper == 'C' || upper == 'G' || upper == 'T' ? upper : -1;
    }
    if (input->alphabet == SFX_ALPHABET_PROTEIN) {
        return isupper(upper) && upper != 'X' ? upper : -1;
    }
    return upper;
}

static void add_segments(oracle *truth, const sample *input, uint64_t number) {
    const sample_record *record = &input->records[number];
    for (uint64_t at = 0; at < record->length; at++) {
        oracle_segment segment = {.record = number, .start = at, .offset = truth->length};
        for (; at < record->length && oracle_symbol(input, record->letters[at]) >= 0; at++) {
            truth->text[truth->length++] = (uint8_t)oracle_symbol(input, record->letters[at]);
        }
        segment.end = at;
        if (segment.end > segment.start) {
            truth->is_terminator[truth->length++] = true;
            truth->segments[truth->segment_count++] = segment;
        }
    }
}

/* The arrays are left as zeros. */
static oracle text_of(const sample *input) {
    oracle truth = {0};
    for (uint64_t i = 0; i < input->count; i++) {
        truth.letters += input->records[i].length;
    }
    uint64_t most = truth.letters + input->count;
    truth.text = test_alloc(most, 1);
    truth.is_terminator = test_alloc(most, sizeof(bool));
    truth.segments = test_alloc(most / 2, sizeof(oracle_segment));
    for (uint64_t i = 0; i < input->count; i++) {
        add_segments(&truth, input, i);
    }
    truth.sa = test_alloc(truth.length, sizeof(uint64_t));
    truth.lcp = test_alloc(truth.length, sizeof(uint64_t));
    return truth;
}

uint64_t oracle_common_prefix(const oracle *truth, uint64_t a, uint64_t b) {
    uint64_t length = 0;
    while (!truth->is_terminator[a + length] && !truth->is_terminator[b + length] &&
           truth->text[a + length] == truth->text[b + length]) {
        length++;
    }
    return length;
}

/* Terminators come first, by position, and then the symbols. */
static uint64_t order_at(const oracle *truth, uint64_t position) {
    return truth->is_terminator[position] ? position : truth->length + truth->text[position];
}

static int compare_suffixes(const void *left, const void *right, void *truth) {
    uint64_t a = *(const uint64_t *)left;
    uint64_t b = *(const uint64_t *)right;
    uint64_t common = oracle_common_prefix(truth, a, b);
    uint64_t order_a = order_at(truth, a + common);
    uint64_t order_b = order_at(truth, b + common);
    return (order_a > order_b) - (order_a < order_b);
}

static void fill_by_brute_force(oracle *truth) {
    for (uint64_t i = 0; i < truth->length; i++) {
        truth->sa[i] = i;
    }
    qsort_r(truth->sa, truth->length, sizeof *truth->sa, compare_suffixes, truth);
    for (uint64_t i = 1; i < truth->length; i++) {
        truth->lcp[i] = oracle_common_prefix(truth, truth->sa[i - 1], truth->sa[i]);
    }
}

/* Spells the text in plain bytes that sort as it does: a terminator as 0, 0 and a serial number,
 * and a 0 byte as 0, 1. `origins` gets position + 1 where a spelling starts. Returns the size. */
static uint64_t spell(const oracle *truth, uint8_t *bytes, uint64_t *origins) {
    uint64_t size = 0;
    uint64_t serial = 0;
    for (uint64_t position = 0; position < truth->length; position++) {
        origins[size] = position + 1;
        bytes[size++] = truth->text[position];
        if (truth->is_terminator[position]) {
            bytes[size++] = 0;
            for (int byte = SERIAL_BYTES - 1; byte >= 0; byte--) {
                bytes[size++] = (uint8_t)(serial >> (8 * byte));
            }
            serial++;
        } else if (truth->text[position] == 0) {
            bytes[size++] = 1;
        }
    }
    return size;
}

static void sort_by_divsufsort(oracle *truth) {
    uint64_t most = 2 * truth->length + SERIAL_BYTES * truth->segment_count;
    uint8_t *bytes = test_alloc(most, 1);
    uint64_t *origins = test_alloc(most, sizeof *origins);
    saidx_t *order = test_alloc(most, sizeof *order);
    uint64_t size = spell(truth, bytes, origins);
    REQUIRE(size <= INT32_MAX && divsufsort(bytes, order, (saidx_t)size) == 0);
    for (uint64_t i = 0, rank = 0; i < size; i++) {
        if (origins[order[i]] != 0) {
            truth->sa[rank++] = origins[order[i]] - 1;
        }
    }
    free(bytes);
    free(origins);
    free(order);
}

static void fill_by_divsufsort(oracle *truth) {
    sort_by_divsufsort(truth);
    uint64_t *ranks = test_alloc(truth->length, sizeof *ranks);
    for (uint64_t rank = 0; rank < truth->length; rank++) {
        ranks[truth->sa[rank]] = rank;
    }
    /* Kasai: the next position's LCP is at most one less. Rank 0 is a terminator's. */
    uint64_t known = 0;
    for (uint64_t position = 0; position < truth->length; position++) {
        uint64_t rank = ranks[position];
        if (rank > 0) {
            known += oracle_common_prefix(truth, position + known, truth->sa[rank - 1] + known);
            truth->lcp[rank] = known;
            known -= known > 0;
        }
    }
    free(ranks);
}

oracle oracle_by_brute_force(const sample *input) {
    oracle truth = text_of(input);
    fill_by_brute_force(&truth);
    return truth;
}

oracle oracle_by_divsufsort(const sample *input) {
    oracle truth = text_of(input);
    fill_by_divsufsort(&truth);
    return truth;
}

oracle oracle_of(const sample *input) {
    oracle truth = text_of(input);
    if (truth.length <= BRUTE_FORCE_LIMIT) {
        fill_by_brute_force(&truth);
    } else {
        fill_by_divsufsort(&truth);
    }
    return truth;
}

void oracle_free(oracle *truth) {
    free(truth->text);
    free(truth->is_terminator);
    free(truth->segments);
    free(truth->sa);
    free(truth->lcp);
    *truth = (oracle){0};
}
