/* The rank of the next mark orders such suffixes. Those that go on into runs are first ordered by
 * their run keys. */
#include "build/sampled/buckets/deep_ties.h"

#include "build/sampled/buckets/giant.h"

enum { BURST = 512 };

typedef struct {
    const sfx_marks *marks;
    bool by_runs;     /* or else by ranks */
    uint64_t offset;  /* from a record's position to the one whose key counts */
    uint64_t low_bit; /* of the key */
} sorting;

/* The low bits of a key that do not fit above a position: only in billions of symbols. */
static uint64_t excess_bits(const sfx_ties *ties, bool by_runs) {
    uint64_t bits = by_runs ? sfx_bit_width(2 * ties->text.length) : ties->sample->rank_bits;
    return sfx_max(bits + ties->keys.position_bits, 64) - 64;
}

SFX_HOT static void write_run_keys(const sfx_ties *given, const void *context, uint64_t *records,
                                   uint64_t count, uint64_t before) {
    (void)before;
    const sfx_ties ties = *given;
    const sorting how = *(const sorting *)context;
    const sfx_marks marks = *how.marks;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t position = sfx_record_position(&ties.keys, records[i]) + how.offset;
        uint64_t key = sfx_run_key(&ties.text, sfx_next_run(&marks, position), position);
        records[i] = sfx_record_with(&ties.keys, records[i], key >> how.low_bit);
    }
}

SFX_HOT static void write_ranks(const sfx_ties *ties, const void *context, uint64_t *records,
                                uint64_t count, uint64_t before) {
    (void)before;
    const sfx_keys keys = ties->keys;
    uint64_t low_bit = ((const sorting *)context)->low_bit;
    for (uint64_t first = 0; first < count; first += BURST) {
        uint64_t end = sfx_min(first + BURST, count);
        uint64_t positions[BURST];
        uint32_t ranks[BURST];
        uint16_t distances[BURST];
        for (uint64_t i = first; i < end; i++) {
            positions[i - first] = sfx_record_position(&keys, records[i]);
        }
        sfx_sample_next_ranks(ties->sample, positions, end - first, ranks, distances);
        for (uint64_t i = first; i < end; i++) {
            records[i] = sfx_record_with(&keys, records[i], ranks[i - first] >> low_bit);
        }
    }
}

/* Sorts by as much of a key as fits, and then what that leaves equal by the rest. */
static void sort_by(const sfx_ties *ties, sorting how, uint64_t *records, uint64_t count) {
    uint64_t position_bits = ties->keys.position_bits;
    sfx_share_pieces(ties, records, count, how.by_runs ? write_run_keys : write_ranks, &how);
    sfx_sort_shared(ties, records, count, position_bits);
    if (how.low_bit > 0) {
        how.low_bit = 0;
    } else if (how.by_runs && ties->sample != NULL) {
        how = (sorting){.low_bit = excess_bits(ties, false)};
    } else {
        return;
    }
    for (uint64_t first = 0, next = 1; next < count; first = next++) {
        while (next < count && (records[next] ^ records[first]) >> position_bits == 0) {
            next++;
        }
        if (next - first > 1) {
            sort_by(ties, how, records + first, next - first);
        }
    }
}

void sfx_sort_marks_by_runs(const sfx_ties *ties, const sfx_marks *marks, uint64_t *records,
                            uint64_t count) {
    sort_by(ties, (sorting){marks, true, 1, excess_bits(ties, true)}, records, count);
}

/* The records hold their ranks, unless those did not fit. */
SFX_HOT static void write_lcps(const sfx_ties *ties, const void *context, uint64_t *records,
                               uint64_t count, uint64_t before) {
    const sfx_keys *keys = &ties->keys;
    bool are_whole = excess_bits(ties, false) == 0;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t pair[] = {before, records[i]};
        before = records[i];
        for (size_t k = 0; k < SFX_COUNT_OF(pair); k++) {
            pair[k] = are_whole
                          ? sfx_record_lcp(keys, pair[k])
                          : sfx_sample_next_rank(ties->sample, sfx_record_position(keys, pair[k]));
        }
        records[i] = sfx_record_with(
            keys, records[i], sfx_deep_lcp(ties, *(const uint64_t *)context, pair[0], pair[1]));
    }
}

SFX_HOT static void write_lcps_in_runs(const sfx_ties *ties, const void *context, uint64_t *records,
                                       uint64_t count, uint64_t before) {
    (void)context;
    const sfx_keys keys = ties->keys;
    const sfx_marks marks = ties->sample->marks;
    uint64_t tail = sfx_run_tail(&ties->text, marks.window);
    uint64_t position = sfx_record_position(&keys, before);
    uint64_t mark = sfx_run_mark(sfx_next_run(&marks, position));
    for (uint64_t i = 0; i < count; i++) {
        uint64_t mark_before = mark;
        uint64_t distance_before = mark - position;
        position = sfx_record_position(&keys, records[i]);
        mark = sfx_run_mark(sfx_next_run(&marks, position));
        uint64_t lcp = mark - position != distance_before
                           ? sfx_min(sfx_min(mark - position, distance_before) + tail, keys.lcp_cap)
                           : sfx_deep_lcp(ties, distance_before,
                                          sfx_sample_next_rank(ties->sample, mark_before),
                                          sfx_sample_next_rank(ties->sample, mark));
        records[i] = sfx_record_with(&keys, records[i], lcp);
    }
}

void sfx_finish_deep_tie(const sfx_ties *ties, uint64_t *records, uint64_t count) {
    const sfx_keys *keys = &ties->keys;
    const sfx_marks *marks = &ties->sample->marks;
    uint64_t lcp_before = sfx_record_lcp(keys, records[0]);
    uint64_t distance = sfx_next_mark(marks, sfx_record_position(keys, records[0])).distance;
    bool by_runs = distance > marks->window;
    sort_by(ties, (sorting){marks, by_runs, 0, excess_bits(ties, by_runs)}, records, count);
    sfx_share_pieces(ties, records, count, by_runs ? write_lcps_in_runs : write_lcps, &distance);
    records[0] = sfx_record_with(keys, records[0], lcp_before);
}
