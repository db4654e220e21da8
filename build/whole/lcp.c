/* The LCP of the rows that the seed left tied. In text order, a suffix whose predecessor in SA is
 * one position after the last suffix's predecessor has an LCP one less. Only the others, the
 * irreducible ones, are compared in the text: they are few, and their sum is O(n log n). */
#include "build/whole/compare.h"

typedef struct {
    uint64_t rank, value;
} by_rank;

typedef struct {
    uint64_t position, earlier, rank;
} neighbours;

typedef struct {
    sfx_whole *whole;
    sfx_spool positions; /* of the tied rows, by rank */
    sfx_spool unknown;   /* by position: twice the rank, plus 1 if irreducible */
    sfx_spool lcps;      /* of the unknown rows, by rank */
    uint64_t longest;
} lcp_work;

static sfx_sorter_size size_for(const lcp_work *work, size_t keys, uint64_t memory) {
    return (sfx_sorter_size){keys, work->whole->progress.tied_at_seed, memory};
}

static bool sort_settled(const lcp_work *work, sfx_sorter *rows, uint64_t memory) {
    sfx_whole *whole = work->whole;
    uint64_t limit = whole->settings->facts.suffixes;
    sfx_cursor settled = {0};
    if (SFX_SORTER_OPEN(rows, &whole->space, (&(by_rank){limit, limit}),
                        size_for(work, 1, memory)) &&
        sfx_workspace_cursor(&whole->space, &settled, &whole->settled, 0)) {
        while (sfx_cursor_left(&settled) > 0) {
            by_rank row = {.rank = sfx_cursor_get_short(&settled, whole->bytes)};
            row.value = sfx_cursor_get_short(&settled, whole->bytes);
            SFX_PUSH(rows, &row);
        }
    }
    sfx_cursor_close(&settled);

    return sfx_ok(whole->job);
}

/* Writes the tied rows' positions, and pushes each unknown row with the one before it. */
static bool pair_neighbours(lcp_work *work, sfx_sorter *rows, sfx_sorter *pairs) {
    sfx_whole *whole = work->whole;
    sfx_cursor depths;
    if (!sfx_workspace_cursor(&whole->space, &depths, &whole->depths, 0)) {
        return false;
    }
    uint64_t earlier = 0;
    uint64_t next_rank = 0;
    for (by_rank row; SFX_POP(rows, &row); earlier = row.value) {
        uint64_t depth = 0;
        for (; next_rank <= row.rank; next_rank++) {
            depth = sfx_cursor_get_short(&depths, 1);
        }
        sfx_spool_put_short(&work->positions, row.value, whole->bytes);
        if (depth == (SFX_DEPTH_TIED | SFX_DEPTH_UNKNOWN)) {
            SFX_PUSH(pairs, (&(neighbours){row.value, earlier, row.rank}));
        }
    }
    sfx_cursor_close(&depths);
    return sfx_ok(whole->job);
}

static void find_irreducible(lcp_work *work, sfx_sorter *pairs, uint64_t span,
                             sfx_sorter *comparisons) {
    uint64_t bytes = sfx_entry_bytes(work->whole->settings->facts.suffixes);
    neighbours last = {.position = SFX_MAX_SUFFIXES};
    for (neighbours next; SFX_POP(pairs, &next); last = next) {
        bool irreducible = next.position != last.position + 1 || next.earlier != last.earlier + 1;
        sfx_spool_put_short(&work->unknown, 2 * next.rank + irreducible, bytes);
        if (irreducible) {
            SFX_PUSH(comparisons,
                     (&(sfx_comparison){next.position / span, next.earlier, next.position % span}));
        }
    }
}

/* In place of all that follows, where no LCP is wanted. */
static bool order_positions(lcp_work *work) {
    sfx_whole *whole = work->whole;
    sfx_sorter rows = {0};
    if (sort_settled(work, &rows, sfx_workspace_share(&whole->space, 1))) {
        for (by_rank row; SFX_POP(&rows, &row);) {
            sfx_spool_put_short(&work->positions, row.value, whole->bytes);
        }
    }
    sfx_sorter_close(&rows);
    return sfx_ok(whole->job);
}

/* Leaves the irreducible values in `results`. At most two sorters are open at a time, or two small
 * ones and the block of text. */
static bool measure_irreducible(lcp_work *work, sfx_sorter *results) {
    sfx_whole *whole = work->whole;
    sfx_workspace *space = &whole->space;
    uint64_t limit = whole->settings->facts.suffixes;
    uint64_t quarter = sfx_workspace_share(space, 4);
    uint64_t span = sfx_comparison_span(whole, 2 * quarter);
    sfx_sorter rows = {0};
    sfx_sorter pairs = {0};
    sfx_sorter comparisons = {0};
    bool ok = sort_settled(work, &rows, quarter) &&
              SFX_SORTER_OPEN(&pairs, space, (&(neighbours){limit, limit, limit}),
                              size_for(work, 1, 3 * quarter)) &&
              pair_neighbours(work, &rows, &pairs);
    sfx_sorter_close(&rows);
    ok = ok && SFX_SORTER_OPEN(&comparisons, space, (&(sfx_comparison){limit / span, limit, span}),
                               size_for(work, 2, quarter));
    if (ok) {
        find_irreducible(work, &pairs, span, &comparisons);
    }
    sfx_sorter_close(&pairs);
    ok = ok &&
         SFX_SORTER_OPEN(results, space, (&(sfx_measured){limit, limit}),
                         size_for(work, 1, quarter)) &&
         sfx_compare_suffixes(whole, span, &comparisons, results);
    sfx_sorter_close(&comparisons);
    return ok;
}

/* Derives the reducible values, and writes all in rank order. */
static bool order_lcps(lcp_work *work, sfx_sorter *results) {
    sfx_whole *whole = work->whole;
    sfx_workspace *space = &whole->space;
    uint64_t limit = whole->settings->facts.suffixes;
    sfx_cursor unknown = {0};
    sfx_sorter lcps = {0};
    if (sfx_workspace_spool(space, &work->lcps, whole->progress.tied_at_seed * whole->bytes) &&
        SFX_SORTER_OPEN(&lcps, space, (&(by_rank){limit, limit}),
                        size_for(work, 1, sfx_workspace_share(space, 1))) &&
        sfx_workspace_cursor(space, &unknown, &work->unknown, 0)) {
        for (sfx_measured last = {0}; sfx_cursor_left(&unknown) > 0 && sfx_ok(whole->job);
             last.lcp--) {
            uint64_t flagged = sfx_cursor_get_short(&unknown, sfx_entry_bytes(limit));
            if (flagged % 2 == 1 && SFX_POP(results, &last)) {
                work->longest = sfx_max(work->longest, last.lcp);
            }
            SFX_PUSH(&lcps, (&(by_rank){flagged / 2, last.lcp}));
        }
        for (by_rank row; SFX_POP(&lcps, &row);) {
            sfx_spool_put_short(&work->lcps, row.value, whole->bytes);
        }
    }
    sfx_cursor_close(&unknown);
    sfx_sorter_close(&lcps);
    return sfx_ok(whole->job);
}

static bool find_lcps(lcp_work *work) {
    sfx_whole *whole = work->whole;
    uint64_t size = whole->progress.tied_at_seed * sfx_entry_bytes(whole->settings->facts.suffixes);
    sfx_sorter results = {0};
    bool found = sfx_workspace_spool(&whole->space, &work->unknown, size) &&
                 measure_irreducible(work, &results) && order_lcps(work, &results);
    sfx_sorter_close(&results);
    sfx_spool_close(&work->unknown);
    return found;
}

enum { DEPTHS, SETTLED_POSITIONS, TIED_POSITIONS, LONG_LCPS, SOURCES };

SFX_HOT static void merge_sources(sfx_whole *whole, sfx_cursor *sources) {
    enum { ROWS_BETWEEN_REPORTS = 1 << 24 };
    uint64_t count = whole->settings->facts.suffixes;
    for (uint64_t rank = 0; rank < count; rank++) {
        uint64_t depth = sfx_cursor_get_short(&sources[DEPTHS], 1);
        sfx_cursor *positions =
            &sources[depth >= SFX_DEPTH_TIED ? TIED_POSITIONS : SETTLED_POSITIONS];
        sfx_spool_put_short(&whole->rows, sfx_cursor_get_short(positions, whole->bytes),
                            whole->bytes);
        uint64_t lcp = depth & SFX_DEPTH_UNKNOWN;
        if (lcp == SFX_DEPTH_UNKNOWN && whole->progress.lcp_bytes > 0) {
            lcp = sfx_cursor_get_short(&sources[LONG_LCPS], whole->bytes);
        }
        sfx_spool_put_short(&whole->rows, lcp, whole->progress.lcp_bytes);
        if (rank % ROWS_BETWEEN_REPORTS == 0 &&
            !sfx_workspace_progress(&whole->space, rank, count)) {
            return;
        }
    }
}

static bool merge_rows(lcp_work *work) {
    sfx_whole *whole = work->whole;
    const sfx_spool *spools[SOURCES] = {&whole->depths, &whole->positions, &work->positions,
                                        &work->lcps};
    sfx_cursor sources[SOURCES] = {0};
    bool bwt_only = whole->settings->bwt_only;
    whole->progress.lcp_bytes = bwt_only ? 0 : sfx_bytes_for(work->longest);
    bool ok = sfx_whole_spool(whole, &whole->rows, "rows", 0);
    for (size_t i = 0; i < (bwt_only ? LONG_LCPS : SOURCES); i++) {
        ok = ok && sfx_workspace_cursor(&whole->space, &sources[i], spools[i], 0);
    }
    if (ok) {
        merge_sources(whole, sources);
    }
    for (size_t i = 0; i < SOURCES; i++) {
        sfx_cursor_close(&sources[i]);
    }
    return sfx_ok(whole->job);
}

bool sfx_whole_lcp(sfx_whole *self) {
    lcp_work work = {.whole = self};
    uint64_t tied = self->progress.tied_at_seed;
    self->space.phase = "lcp";
    bool ok = sfx_workspace_spool(&self->space, &work.positions, tied * self->bytes) &&
              (self->settings->bwt_only ? order_positions(&work) : find_lcps(&work)) &&
              merge_rows(&work);
    sfx_spool_close(&work.positions);
    sfx_spool_close(&work.lcps);
    sfx_spool_close(&self->depths);
    sfx_spool_close(&self->positions);
    sfx_spool_close(&self->settled);
    self->progress.step = SFX_WHOLE_SORTED;
    return ok;
}
