/* Searches the queries on several threads. A round cuts their next stretch into pieces, searches
 * those at once, and reports them in order. A piece stops early once it holds many matches, which
 * bounds the memory; the next round then starts there, with shorter pieces. */
#include "io/base/memory.h"
#include "io/base/thread.h"
#include "query/indexed/mem/selector.h"

enum {
    PIECES_A_THREAD = 4,
    FIRST_SPAN = 1 << 10, /* starts in a piece */
    LONGEST_SPAN = 1 << 18,
    CAPACITY = 1 << 16, /* matches in a piece */
    CACHE_LINE = 64,
};

typedef struct {
    _Alignas(CACHE_LINE) sfx_finder finder;
    sfx_range left; /* the starts that are still to search */
} piece;

typedef struct {
    sfx_selector *selector;
    uint64_t min_length;
    uint32_t threads;
    piece *pieces;
    uint64_t piece_count;
    uint64_t span;
    uint64_t done;
} schedule;

/* False if it stopped early. */
static bool search_run(piece *self, sfx_range run, uint64_t min_length) {
    sfx_finder *finder = &self->finder;
    finder->matcher.run = run;
    finder->min_length = min_length;
    uint64_t *at = &self->left.begin;
    *at = sfx_max(*at, run.begin);
    while (*at < self->left.end && *at + finder->min_length <= run.end) {
        if (!sfx_finder_has_room(finder)) {
            return false;
        }
        uint64_t to = sfx_min(self->left.end, run.end - finder->min_length + 1);
        *at = sfx_find_by_seeds(finder, *at, to);
    }
    return true;
}

static void search_piece(piece *self, const sfx_queries *queries, uint64_t min_length) {
    const sfx_range *runs = queries->runs.items;
    self->finder.found.count = 0;
    for (uint64_t i = sfx_queries_run_from(queries, self->left.begin);
         i < queries->runs.count && runs[i].begin < self->left.end; i++) {
        if (!search_run(self, runs[i], min_length)) {
            return;
        }
    }
    self->left.begin = self->left.end;
}

static void search_pieces(const schedule *self, uint64_t count) {
    const sfx_queries *queries = self->selector->queries;
#pragma omp parallel for schedule(dynamic) num_threads(sfx_min(self->threads, count))
    for (uint64_t i = 0; i < count; i++) {
        uint64_t begin = self->done + i * self->span;
        self->pieces[i].left = (sfx_range){begin, sfx_min(begin + self->span, queries->length)};
        search_piece(&self->pieces[i], queries, self->min_length);
    }
}

static void report_pieces(schedule *self, uint64_t count) {
    uint64_t fullest = 0;
    for (uint64_t i = 0; i < count; i++) {
        const piece *next = &self->pieces[i];
        sfx_selector_take(self->selector, &next->finder.found);
        fullest = sfx_max(fullest, next->finder.found.count);
        self->done = next->left.begin;
        if (next->left.begin < next->left.end) {
            self->span = sfx_ceil_div(self->span, 4);
            return;
        }
    }
    if (fullest < CAPACITY / 4) {
        self->span = sfx_min(2 * self->span, LONGEST_SPAN);
    }
}

void sfx_search_in_rounds(sfx_selector *selector, uint64_t min_length, uint32_t threads) {
    const sfx_queries *queries = selector->queries;
    sfx_job *job = selector->job;
    uint64_t spans = sfx_ceil_div(queries->length, FIRST_SPAN);
    threads = sfx_possible_threads((uint32_t)sfx_min(threads, spans));
    schedule self = {selector, min_length, threads, .span = FIRST_SPAN};
    self.piece_count = sfx_min(threads == 1 ? 1 : (uint64_t)PIECES_A_THREAD * threads, spans);
    self.pieces = sfx_alloc(job, self.piece_count * sizeof(piece));
    if (self.pieces == NULL) {
        return;
    }
    for (uint64_t i = 0; i < self.piece_count; i++) {
        self.pieces[i].finder =
            (sfx_finder){.job = job,
                         .matcher = {.index = selector->index, .query = &queries->text},
                         .kind = selector->kind,
                         .capacity = CAPACITY};
    }
    while (self.done < queries->length &&
           sfx_progress(job, "comparing", self.done, queries->length)) {
        uint64_t count =
            sfx_min(self.piece_count, sfx_ceil_div(queries->length - self.done, self.span));
        search_pieces(&self, count);
        report_pieces(&self, count);
    }
    for (uint64_t i = 0; i < self.piece_count; i++) {
        sfx_list_free(&self.pieces[i].finder.found, job);
    }
    sfx_free(job, self.pieces);
    sfx_threads_release(threads);
}
