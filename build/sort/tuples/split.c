/* Counts and distributes tuples by one digit, with a share of them on each thread. */
#include "build/sort/tuples/split.h"

#include "build/sort/tuples/in_cache.h"

/* Fewer records than this are not worth waking the threads. */
enum { FEWEST_TO_SHARE = 1 << 12, WRITE_AHEAD = 16 };

sfx_bounds sfx_empty_bounds(void) {
    return (sfx_bounds){.lowest = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}};
}

SFX_HOT void sfx_widen_bounds(sfx_bounds *bounds, const uint64_t *records, uint64_t count,
                              uint64_t words) {
    for (uint64_t word = 0; word < words; word++) {
        uint64_t lowest = bounds->lowest[word];
        uint64_t highest = bounds->highest[word];
        for (uint64_t i = 0; i < count; i++) {
            lowest = sfx_min(lowest, records[i * words + word]);
            highest = sfx_max(highest, records[i * words + word]);
        }
        bounds->lowest[word] = lowest;
        bounds->highest[word] = highest;
        if (lowest != highest) {
            /* Later words can no longer be the first that varies. */
            return;
        }
    }
}

/* One product for each word, of which both halves count: a changed bit, or a lost block, would have
 * to leave the sum as it was by chance. */
SFX_HOT uint64_t sfx_records_checksum(const uint64_t *records, uint64_t count, uint64_t words) {
    uint64_t sum = 0;
    for (uint64_t i = 0; i < count * words; i++) {
        sfx_uint128 product = (sfx_uint128)records[i] * UINT64_C(0x9E3779B97F4A7C15);
        sum += (uint64_t)product ^ (uint64_t)(product >> 64);
    }
    return sum;
}

sfx_digit sfx_make_digit(const sfx_bounds *bounds, uint64_t words, uint64_t parts) {
    sfx_digit digit = {.parts = parts};
    while (digit.word + 1 < words && bounds->lowest[digit.word] == bounds->highest[digit.word]) {
        digit.word++;
    }
    memcpy(digit.lowest, bounds->lowest, sizeof digit.lowest);
    digit.highest = bounds->highest[digit.word];
    uint64_t span = sfx_max(digit.highest - digit.lowest[digit.word], 1);
    digit.shift = sfx_leading_zeros(span);
    digit.scale = (uint64_t)(((sfx_uint128)parts << 64) / ((sfx_uint128)(span << digit.shift) + 1));
    return digit;
}

SFX_INLINE uint64_t part_of(const sfx_digit *digit, const uint64_t *record) {
    for (uint64_t word = 0; word < digit->word; word++) {
        if (record[word] != digit->lowest[word]) {
            return record[word] < digit->lowest[word] ? 0 : digit->parts - 1;
        }
    }
    uint64_t lowest = digit->lowest[digit->word];
    uint64_t spread = (sfx_clamp(record[digit->word], lowest, digit->highest) - lowest)
                      << digit->shift;
    return (uint64_t)((sfx_uint128)spread * digit->scale >> 64);
}

/* Counts the records into `places`; or, given `out`, moves them to those places. A file that
 * changes between the two fails its checksum, and until then no record goes past the run's last
 * place. */
SFX_HOT static void visit(const sfx_run *run, const uint64_t *restrict records, uint64_t count,
                          sfx_digit digit, uint64_t *restrict places, uint64_t *restrict out) {
    uint64_t words = run->words;
    uint64_t last = run->count - 1;
    const uint64_t *end = records + count * words;
    for (; out == NULL && records < end; records += words) {
        places[part_of(&digit, records)]++;
    }
    for (; records < end; records += words) {
        uint64_t *to = out + sfx_min(places[part_of(&digit, records)]++, last) * words;
        sfx_copy_record(to, records, words);
        __builtin_prefetch(to + WRITE_AHEAD, 1);
    }
}

static void sweep(const sfx_workspace *space, const sfx_run *run, const sfx_digit *digit,
                  uint64_t stripe, uint64_t *out) {
    uint64_t *places = sfx_workspace_scratch(space, stripe);
    uint64_t begin = run->first + sfx_share(run->count, stripe, space->threads);
    uint64_t end = run->first + sfx_share(run->count, stripe + 1, space->threads);
    if (run->records != NULL) {
        visit(run, run->records + begin * run->words, end - begin, *digit, places, out);
        return;
    }
    uint64_t size = 8 * run->words;
    for (uint64_t count; begin < end && sfx_ok(space->job); begin += count) {
        count = sfx_min(SFX_BLOCK_SIZE / size, end - begin);
        const uint64_t *window = sfx_file_map_window(run->file, begin * size, count * size);
        if (window != NULL) {
            visit(run, window, count, *digit, places, out);
            sfx_file_unmap_window(window, count * size);
        }
    }
}

static void sweep_stripes(const sfx_workspace *space, const sfx_run *run, const sfx_digit *digit,
                          uint64_t *out) {
#pragma omp parallel for num_threads(space->threads) if (run->count >= FEWEST_TO_SHARE)
    for (uint64_t stripe = 0; stripe < space->threads; stripe++) {
        sweep(space, run, digit, stripe, out);
    }
}

static uint64_t checksum_stripes(const sfx_workspace *space, const sfx_run *run,
                                 const uint64_t *records) {
    uint64_t sum = 0;
#pragma omp parallel for num_threads(space->threads) reduction(+ : sum) if (run->count >= FEWEST_TO_SHARE)
    for (uint64_t stripe = 0; stripe < space->threads; stripe++) {
        uint64_t begin = sfx_share(run->count, stripe, space->threads);
        uint64_t end = sfx_share(run->count, stripe + 1, space->threads);
        sum += sfx_records_checksum(records + begin * run->words, end - begin, run->words);
    }
    return sum;
}

bool sfx_split(const sfx_workspace *space, const sfx_run *run, const sfx_digit *digit,
               uint64_t *out, uint64_t *starts) {
    for (uint64_t stripe = 0; stripe < space->threads; stripe++) {
        memset(sfx_workspace_scratch(space, stripe), 0, digit->parts * sizeof(uint64_t));
    }
    sweep_stripes(space, run, digit, NULL);
    uint64_t place = 0;
    for (uint64_t part = 0; part < digit->parts; part++) {
        starts[part] = place;
        for (uint64_t stripe = 0; stripe < space->threads; stripe++) {
            uint64_t *count = sfx_workspace_scratch(space, stripe) + part;
            place += *count;
            *count = place - *count;
        }
    }
    starts[digit->parts] = place;
    sweep_stripes(space, run, digit, out);
    if (run->records == NULL) {
        *run->checksum += checksum_stripes(space, run, out);
    }
    return sfx_ok(space->job);
}
