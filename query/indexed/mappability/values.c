/* The suffixes that start with a string are neighbours in SA, and their number is its count. But a
 * string that is its own reverse complement has two suffixes for each place, one on each strand.
 * Their positions show it: each is where the other's reverse complement starts. */
#include "query/indexed/mappability/values.h"

#include "io/base/machine.h"
#include "query/indexed/survey/runs.h"
#include "query/indexed/survey/strands.h"

enum { BATCH = 1024 };

/* ---- The counts of k-mers ---- */

/* A run belongs to the piece in which it begins. */
void sfx_store_kmer_counts(const sfx_track_piece *piece, uint64_t k) {
    sfx_walker *walker = piece->walker;
    sfx_range ranks = {sfx_walker_next_smaller(walker, piece->ranks.begin, k),
                       sfx_walker_next_smaller(walker, piece->ranks.end, k)};
    uint64_t positions[BATCH];
    uint64_t values[BATCH];
    uint64_t filled = 0;
    sfx_runs runs = sfx_runs_in(walker, ranks, k);
    for (sfx_range run; sfx_next_run(&runs, 2, &run);) {
        uint64_t count = sfx_string_count(walker, run, k);
        for (uint64_t rank = run.begin; rank < run.end; rank++) {
            positions[filled] = sfx_walker_position(walker, rank);
            values[filled++] = count - 1;
            if (filled == BATCH) {
                sfx_store_put(piece->store, piece->thread, positions, values, filled);
                filled = 0;
                if (!sfx_poll(piece->store->job)) {
                    return;
                }
            }
        }
    }
    sfx_store_put(piece->store, piece->thread, positions, values, filled);
}

/* ---- The shortest unique lengths ---- */

/* A batch's rows are from 1 on, between one row before them and two after. */
enum { MARGIN = 3 };

typedef struct {
    uint64_t positions[BATCH + MARGIN];
    uint64_t lcps[BATCH + MARGIN];
} batch;

/* Rows beyond the arrays share nothing. */
static void read_batch(sfx_walker *walker, uint64_t begin, uint64_t end, batch *rows) {
    const sfx_index *index = walker->index;
    uint64_t last = sfx_min(end + 2, index->facts.suffixes);
    for (uint64_t row = 0; row < 2; row++) {
        rows->positions[row] = rows->positions[end - begin + 1 + row] = 0;
        rows->lcps[row] = rows->lcps[end - begin + 1 + row] = 0;
    }
    for (uint64_t rank = begin - (begin > 0), count; rank < last; rank += count) {
        const sfx_frame *frame = sfx_walker_frame(walker, rank);
        uint64_t row = sfx_row_of(index, rank);
        count = sfx_min(last - rank, sfx_frame_rows(&index->facts) - row);
        sfx_frame_positions(frame, row, row + count, rows->positions + (rank + 1 - begin));
        sfx_frame_lcps(frame, row, row + count, rows->lcps + (rank + 1 - begin));
    }
}

/* A suffix is unique from one letter past what it shares with its closer neighbour. It is so
 * sooner if that neighbour is its own reverse complement, at a length that no third one shares. */
SFX_HOT static void find_lengths(const sfx_facts *facts, const batch *restrict rows, uint64_t count,
                                 uint64_t *restrict values) {
    const sfx_facts ours = *facts;
    const uint64_t both_strands = 0 - ours.both_strands;
    const uint64_t *lcps = rows->lcps;
    for (uint64_t row = 1; row <= count; row++) {
        bool is_above = lcps[row] > lcps[row + 1];
        uint64_t by_two = sfx_max(lcps[row], lcps[row + 1]);
        uint64_t by_three = sfx_max(sfx_min(lcps[row], lcps[row + 1]),
                                    sfx_choose(is_above, lcps[row - 1], lcps[row + 2]));
        uint64_t closer = sfx_choose(is_above, rows->positions[row - 1], rows->positions[row + 1]);
        uint64_t mirrored = sfx_mirror_start(&ours, rows->positions[row], closer) & both_strands;
        values[row - 1] =
            sfx_choose((mirrored > by_three) & (mirrored <= by_two), mirrored - 1, by_two);
    }
}

void sfx_store_unique_lengths(const sfx_track_piece *piece) {
    batch rows;
    uint64_t values[BATCH];
    for (uint64_t rank = piece->ranks.begin; rank < piece->ranks.end; rank += BATCH) {
        uint64_t count = sfx_min(piece->ranks.end - rank, BATCH);
        read_batch(piece->walker, rank, rank + count, &rows);
        find_lengths(&piece->walker->index->facts, &rows, count, values);
        sfx_store_put(piece->store, piece->thread, rows.positions + 1, values, count);
    }
}
