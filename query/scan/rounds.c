/* The records are joined, with a separator after each, and read in batches. In a round the threads
 * search the pieces of one batch, and the calling thread first reads the next. A hit belongs to the
 * piece that has the letter after it, so a piece is searched from a needle's length before its own
 * letters, and a batch starts with as much of the last. */
#include "query/scan/rounds.h"

#include "io/base/memory.h"

#include <omp.h>

/* A piece's letters and codes stay in a core's cache, and so does a run while it is sorted. */
#define PIECE_LETTERS (128 * SFX_KIB)
enum { RUN_HITS = 1 << 15, PIECES_A_THREAD = 8 };

typedef struct {
    uint8_t *letters;
    uint64_t size;
    uint64_t repeated;  /* letters of the last batch */
    uint64_t position;  /* of the first */
    uint64_t separator; /* where the latest is, or 0 */
} batch;

typedef struct {
    sfx_stream *stream;
    const sfx_scan_plan *plan;
    bool at_end_only;
    sfx_hit_order *order;
    uint64_t piece_letters;
    uint64_t batch_letters; /* that are new */
    uint64_t run_hits;
    uint64_t threads;
    bool in_record;
    batch current;
    batch next;
    _Atomic uint64_t pieces_taken;
} pass;

/* One thread's part. Its hits, as many spare ones and its codes follow it. */
typedef struct sfx_scanner {
    pass *all;
    uint64_t first; /* where in the batch the search began */
    uint64_t own;   /* and where the piece's own letters do */
    uint64_t count;
    sfx_sighting hits[];
} scanner;

static void hand_in(scanner *self) {
    sfx_hit_order_add(self->all->order, self->hits, self->hits + self->all->run_hits, self->count);
    self->count = 0;
}

static bool ends_record(const pass *self, uint64_t end) {
    return self->stream->coding.alphabet == SFX_ALPHABET_RAW
               ? end == self->current.separator
               : self->current.letters[end] == SFX_SEPARATOR;
}

void sfx_piece_hit(const sfx_piece *piece, const sfx_needle *needle, uint64_t start,
                   uint64_t mismatches) {
    scanner *self = piece->scanner;
    const pass *all = self->all;
    uint64_t end = self->first + start + needle->length;
    if (end < self->own || (all->at_end_only && !ends_record(all, end))) {
        return;
    }
    uint64_t position = all->current.position + self->first + start;
    self->hits[self->count++] =
        (sfx_sighting){2 * position + needle->label % 2, needle->label / 2, (uint32_t)mismatches};
    if (self->count == all->run_hits) {
        hand_in(self);
    }
}

static void search_pieces(scanner *self) {
    pass *all = self->all;
    const batch *text = &all->current;
    uint8_t *codes = (uint8_t *)(self->hits + 2 * all->run_hits);
    while (sfx_ok(&all->stream->job)) {
        self->own = text->repeated + atomic_fetch_add(&all->pieces_taken, 1) * all->piece_letters;
        if (self->own >= text->size) {
            return;
        }
        self->first = self->own - sfx_min(self->own, all->plan->longest);
        uint64_t size = sfx_min(self->own + all->piece_letters, text->size) - 1 - self->first;
        sfx_stream_encode(all->stream, text->letters + self->first, size, codes);
        sfx_scan_plan_search(all->plan, &(sfx_piece){&all->stream->job, codes, size, self});
    }
}

static void read_next_batch(pass *self) {
    const batch *last = &self->current;
    batch *next = &self->next;
    next->size = next->repeated = sfx_min(last->size, self->plan->longest);
    next->position = last->position + last->size - next->repeated;
    next->separator = 0;
    memcpy(next->letters, last->letters + last->size - next->repeated, next->repeated);
    uint64_t full = next->repeated + self->batch_letters;
    while (next->size < full && (self->in_record || sfx_stream_next(self->stream))) {
        uint64_t count =
            sfx_stream_letters(self->stream, next->letters + next->size, full - next->size);
        next->size += count;
        self->in_record = count > 0;
        if (!self->in_record) {
            next->separator = next->size;
            next->letters[next->size++] = SFX_SEPARATOR;
        }
    }
}

static void run_rounds(pass *self, scanner **scanners) {
    read_next_batch(self);
    while (self->next.size > self->next.repeated && sfx_poll(&self->stream->job)) {
        batch spent = self->current;
        self->current = self->next;
        self->next = spent;
        self->pieces_taken = 0;
        uint64_t letters = self->current.size - self->current.repeated;
#pragma omp parallel num_threads((int)self->threads) if (letters > self->piece_letters)
        {
            if (omp_get_thread_num() == 0) {
                read_next_batch(self);
            }
            search_pieces(scanners[omp_get_thread_num()]);
        }
    }
}

static uint64_t scanner_size(const pass *self) {
    return sizeof(scanner) + 2 * self->run_hits * sizeof(sfx_sighting) + self->plan->longest +
           self->piece_letters + SFX_SCAN_PADDING;
}

/* Pieces are no shorter than a needle, so that searching their overlaps keeps the time linear. The
 * threads and their batches get half of the memory that is left. */
static void choose_sizes(pass *self) {
    const sfx_scan_tuning *tuning = &self->stream->tuning;
    uint64_t room = sfx_memory_left(&self->stream->job) / 2;
    self->run_hits = tuning->run_hits != 0 ? tuning->run_hits : RUN_HITS;
    self->piece_letters = tuning->piece_letters != 0 ? tuning->piece_letters
                                                     : sfx_max(PIECE_LETTERS, self->plan->longest);
    uint64_t pieces =
        sfx_clamp(PIECES_A_THREAD * PIECE_LETTERS / self->piece_letters, 1, PIECES_A_THREAD);
    uint64_t share = pieces * self->piece_letters;
    self->threads = sfx_clamp(room / (scanner_size(self) + 2 * share), 1, self->stream->threads);
    self->batch_letters = self->threads * share;
}

void sfx_scan_file(sfx_stream *stream, const sfx_scan_plan *plan, bool at_end_only,
                   sfx_hit_order *order) {
    sfx_job *job = &stream->job;
    pass self = {.stream = stream, .plan = plan, .at_end_only = at_end_only, .order = order};
    choose_sizes(&self);
    self.current.letters = sfx_alloc(job, plan->longest + self.batch_letters);
    self.next.letters = sfx_alloc(job, plan->longest + self.batch_letters);
    scanner **scanners = sfx_alloc(job, self.threads * sizeof(scanner *));
    uint64_t made = 0;
    while (scanners != NULL && made < self.threads &&
           (scanners[made] = sfx_alloc(job, scanner_size(&self))) != NULL) {
        scanners[made++]->all = &self;
    }
    if (made == self.threads && self.current.letters != NULL && self.next.letters != NULL) {
        run_rounds(&self, scanners);
    }
    sfx_free(job, self.current.letters);
    sfx_free(job, self.next.letters);
    for (uint64_t i = 0; i < made; i++) {
        hand_in(scanners[i]);
        sfx_free(job, scanners[i]);
    }
    sfx_free(job, scanners);
}
