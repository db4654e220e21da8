/* Reads a file once, and searches it on several threads. The records are joined, with a separator
 * after each, and cut into pieces. The calling thread reads pieces into slots, and searches one
 * itself when no slot is free; the others only search. A hit belongs to the piece that has the
 * letter after it, so a piece repeats as much of the one before as the longest needle is long.
 *
 * A circular record's first letters are copied after its last, so every algorithm finds the hits
 * across the origin as it finds any other. A hit that starts among the copies is dropped. */
#include "io/base/memory.h"
#include "io/base/thread.h"
#include "query/index_free/scan/plan.h"

#include <omp.h>

/* A piece's letters and codes stay in a core's cache, and so does a run while it is sorted. */
#define PIECE_LETTERS (256 * SFX_KIB)
enum { RUN_HITS = 1 << 15, SLOTS_A_THREAD = 2 };

typedef struct slot {
    struct slot *next; /* among those that are free, or ready */
    uint64_t size;
    uint64_t repeated;  /* letters that the piece before has too */
    uint64_t position;  /* of its first letter */
    uint64_t separator; /* the offset of its last separator, or 0 */
    uint8_t *is_copy;   /* for each letter; NULL unless records wrap around */
    uint8_t letters[];
} slot;

/* The first letters of the current record, which follow its last again. */
typedef struct {
    uint8_t *letters;
    uint64_t capacity; /* 0 unless records are circles */
    uint64_t count;
    uint64_t copied;
} wrap;

/* Where the reading stands. */
typedef enum { BETWEEN_RECORDS, IN_RECORD, IN_WRAP } reading_state;

typedef struct {
    sfx_stream *stream;
    const sfx_scan_plan *plan;
    bool at_end_only;
    sfx_hit_order *order;
    uint64_t piece_letters; /* in a piece, without the repeated ones */
    uint64_t run_hits;
    uint64_t threads;

    const slot *latest; /* these three are the calling thread's */
    reading_state state;
    wrap wrap;

    pthread_mutex_t mutex;
    pthread_cond_t changed;
    slot *free;
    slot *ready;
    bool ended;
} pass;

/* One thread's buffers: its hits, then as many spare ones for sorting, then a piece's codes. */
typedef struct sfx_scanner {
    pass *all;
    const slot *piece;
    uint64_t count;
    sfx_scan_hit hits[];
} scanner;

static void flush_hits(scanner *self) {
    sfx_hit_order_add(self->all->order, self->hits, self->hits + self->all->run_hits, self->count);
    self->count = 0;
}

static bool is_stop_sign(const pass *self, uint8_t letter) {
    return letter == SFX_STOP_SIGN && self->stream->coding.alphabet == SFX_ALPHABET_PROTEIN;
}

static bool ends_record(const scanner *self, uint64_t end) {
    const slot *piece = self->piece;
    if (self->all->stream->coding.alphabet == SFX_ALPHABET_RAW) {
        return end == piece->separator;
    }
    end += is_stop_sign(self->all, piece->letters[end]);
    return end < piece->size && piece->letters[end] == SFX_SEPARATOR;
}

void sfx_piece_hit(const sfx_piece *piece, const sfx_needle *needle, uint64_t start,
                   uint64_t mismatches) {
    scanner *self = piece->scanner;
    uint64_t end = start + needle->length;
    if (end < self->piece->repeated || (self->all->at_end_only && !ends_record(self, end)) ||
        (self->piece->is_copy != NULL && self->piece->is_copy[start])) {
        return;
    }
    uint64_t position = self->piece->position + start;
    self->hits[self->count++] =
        (sfx_scan_hit){2 * position + needle->label % 2, needle->label / 2, (uint32_t)mismatches};
    if (self->count == self->all->run_hits) {
        flush_hits(self);
    }
}

static void search(scanner *self, const slot *piece) {
    sfx_stream *stream = self->all->stream;
    uint8_t *codes = (uint8_t *)(self->hits + 2 * self->all->run_hits);
    self->piece = piece;
    sfx_stream_encode(stream, piece->letters, piece->size - 1, codes);
    sfx_scan_plan_search(self->all->plan, &(sfx_piece){&stream->job, codes, piece->size - 1, self});
}

/* The letters that a piece can still take. One that would end at a stop sign takes one more, which
 * shows whether the sign ends its record. */
static uint64_t room_in(const pass *self, const slot *piece) {
    uint64_t full = piece->repeated + self->piece_letters;
    if (piece->size < full) {
        return full - piece->size;
    }
    return piece->size == full && is_stop_sign(self, piece->letters[full - 1]);
}

static void mark_copies(slot *piece, uint64_t count, bool are_copies) {
    if (piece->is_copy != NULL) {
        memset(piece->is_copy + piece->size, are_copies, count);
    }
}

static void read_letters(pass *self, slot *into) {
    wrap *first = &self->wrap;
    uint8_t *letters = into->letters + into->size;
    uint64_t count = sfx_stream_letters(self->stream, letters, room_in(self, into));
    uint64_t kept = sfx_min(count, first->capacity - first->count);
    memcpy(first->letters + first->count, letters, kept);
    first->count += kept;
    mark_copies(into, count, false);
    into->size += count;
    self->state = count > 0 ? IN_RECORD : IN_WRAP;
}

/* Goes on with the copies, and after the last one adds the separator. */
static void end_record(pass *self, slot *into) {
    wrap *first = &self->wrap;
    uint64_t count = sfx_min(first->count - first->copied, room_in(self, into));
    if (count > 0) {
        memcpy(into->letters + into->size, first->letters + first->copied, count);
        mark_copies(into, count, true);
        into->size += count;
        first->copied += count;
        self->stream->record_list.position += count;
        return;
    }
    into->separator = into->size;
    into->letters[into->size++] = SFX_SEPARATOR;
    first->count = first->copied = 0;
    self->state = BETWEEN_RECORDS;
}

/* The slot may be that of the last piece. False at the end of the file. */
static bool read_piece(pass *self, slot *into) {
    const slot *last = self->latest == NULL ? into : self->latest;
    uint64_t repeated = sfx_min(last->size, self->plan->longest);
    memmove(into->letters, last->letters + last->size - repeated, repeated);
    if (into->is_copy != NULL) {
        memmove(into->is_copy, last->is_copy + last->size - repeated, repeated);
    }
    into->position = last->position + last->size - repeated;
    into->size = into->repeated = repeated;
    into->separator = 0;
    self->latest = into;
    while (room_in(self, into) > 0 &&
           (self->state != BETWEEN_RECORDS || sfx_stream_next(self->stream))) {
        if (self->state == IN_WRAP) {
            end_record(self, into);
        } else {
            read_letters(self, into);
        }
    }
    return into->size > repeated && sfx_poll(&self->stream->job);
}

static void push(slot **list, slot *item) {
    item->next = *list;
    *list = item;
}

static slot *pop(slot **list) {
    slot *item = *list;
    *list = item->next;
    return item;
}

/* There are more slots than threads, so the one that reads never waits. */
static void work(scanner *self, bool reads) {
    pass *all = self->all;
    pthread_mutex_lock(&all->mutex);
    while (!all->ended || all->ready != NULL) {
        if (reads && !all->ended && all->free != NULL) {
            slot *piece = pop(&all->free);
            pthread_mutex_unlock(&all->mutex);
            bool filled = read_piece(all, piece);
            pthread_mutex_lock(&all->mutex);
            push(filled ? &all->ready : &all->free, piece);
            all->ended = !filled;
            pthread_cond_signal(&all->changed);
        } else if (all->ready != NULL) {
            slot *piece = pop(&all->ready);
            pthread_mutex_unlock(&all->mutex);
            search(self, piece);
            pthread_mutex_lock(&all->mutex);
            push(&all->free, piece);
        } else {
            pthread_cond_wait(&all->changed, &all->mutex);
        }
    }
    pthread_cond_broadcast(&all->changed);
    pthread_mutex_unlock(&all->mutex);
}

static uint64_t slot_letters(const pass *self) {
    return self->plan->longest + self->piece_letters + 1;
}

static uint64_t slot_size(const pass *self) {
    return sizeof(slot) + slot_letters(self) * (self->wrap.capacity > 0 ? 2 : 1);
}

static uint64_t scanner_size(const pass *self) {
    return sizeof(scanner) + 2 * self->run_hits * sizeof(sfx_scan_hit) + self->plan->longest +
           self->piece_letters + SFX_SCAN_PADDING;
}

/* Pieces are no shorter than a needle, so that searching their overlaps keeps the time linear. The
 * threads and their slots get half of the memory that is left. */
static void choose_sizes(pass *self) {
    const sfx_scan_tuning *tuning = &self->stream->tuning;
    self->run_hits = tuning->run_hits != 0 ? tuning->run_hits : RUN_HITS;
    self->piece_letters = tuning->piece_letters != 0 ? tuning->piece_letters
                                                     : sfx_max(PIECE_LETTERS, self->plan->longest);
    uint64_t each = scanner_size(self) + SLOTS_A_THREAD * slot_size(self);
    self->threads =
        sfx_clamp(sfx_memory_left(&self->stream->job) / 2 / each, 1, self->stream->threads);
}

/* Returns how many scanners it made. */
static uint64_t make_scanners(pass *self, scanner **scanners) {
    sfx_job *job = &self->stream->job;
    slot *empty;
    for (uint64_t i = 0;
         i < SLOTS_A_THREAD * self->threads && (empty = sfx_alloc(job, slot_size(self))) != NULL;
         i++) {
        empty->is_copy = self->wrap.capacity > 0 ? empty->letters + slot_letters(self) : NULL;
        push(&self->free, empty);
    }
    uint64_t made = 0;
    while (made < self->threads && (scanners[made] = sfx_alloc(job, scanner_size(self))) != NULL) {
        scanners[made++]->all = self;
    }
    return made;
}

void sfx_scan_file(sfx_stream *stream, const sfx_scan_plan *plan, uint32_t flags,
                   sfx_hit_order *order) {
    sfx_job *job = &stream->job;
    bool at_end_only = (flags & SFX_MATCH_AT_END) != 0;
    /* A hit that ends where its record does cannot cross the origin. */
    bool wraps = (flags & SFX_MATCH_CIRCULAR) != 0 && !at_end_only && plan->longest > 0;
    pass self = {.stream = stream,
                 .plan = plan,
                 .at_end_only = at_end_only,
                 .order = order,
                 .wrap.capacity = wraps ? plan->longest - 1 : 0,
                 .mutex = PTHREAD_MUTEX_INITIALIZER,
                 .changed = PTHREAD_COND_INITIALIZER};
    self.wrap.letters = sfx_alloc(job, self.wrap.capacity);
    choose_sizes(&self);
    scanner **scanners = sfx_alloc(job, self.threads * sizeof(scanner *));
    uint64_t made = scanners == NULL ? 0 : make_scanners(&self, scanners);
    if (made > 0 && sfx_ok(job)) {
#pragma omp parallel num_threads((int)made)
        work(scanners[omp_get_thread_num()], omp_get_thread_num() == 0);
        sfx_threads_release((uint32_t)made);
    }
    while (self.free != NULL) {
        sfx_free(job, pop(&self.free));
    }
    for (uint64_t i = 0; i < made; i++) {
        flush_hits(scanners[i]);
        sfx_free(job, scanners[i]);
    }
    sfx_free(job, scanners);
    sfx_free(job, self.wrap.letters);
    pthread_cond_destroy(&self.changed);
    pthread_mutex_destroy(&self.mutex);
}
