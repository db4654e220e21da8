/* Reads ahead of the parser: workers fill a ring of slots, which are read in order. */
#include "io/sequence/ring.h"

#include "io/base/memory.h"
#include "io/base/thread.h"
#include "io/sequence/bgzf.h"

#include <time.h>

/* So many workers outrun the reader. BGZF needs the larger number if its tracts are wanted. */
enum { ENOUGH_WORKERS = 16, MAX_WORKERS = 32, LONE_SLOTS = 8, MAX_SLOTS = 2 * MAX_WORKERS };
enum { NANOSECONDS = 1000000000, WAIT_NANOSECONDS = NANOSECONDS / 10, CACHE_LINE = 64 };

/* A slot holds this many of the unpacker's buffers. Workers that share a plain file take the
 * pieces of its digest. */
enum { BUFFERS_PER_SLOT = 2, BUFFERS_PER_PLAIN_SLOT = SFX_DIGEST_PIECE / SFX_READ_BUFFER };

/* Few threads repay the first touch of such slots only in a file of many pieces. */
enum { FEW_THREADS = 3, MANY_PIECES = 16 };

typedef struct {
    sfx_input_piece piece;
    void *tract_room;
    sfx_unpack_status status; /* after the piece */
    bool ready;
} slot;

typedef struct {
    sfx_ring *ring;
    pthread_t thread;
    uint8_t *blocks; /* NULL unless it shares BGZF */
    sfx_tract_finder *finder;
    sfx_decoder decoder;
    uint64_t digest; /* the sum for the pieces that it has read apart */
} worker;

/* The workers, and the sizes in bytes of what each one and each slot has. */
typedef struct {
    uint32_t workers;
    uint32_t slots;
    size_t piece;
    size_t tract_room;
    size_t blocks;
    size_t finder;
} shape;

struct sfx_ring {
    sfx_job *job;
    sfx_unpacker *unpacker;
    shape shape;
    sfx_vector_level vector_level;
    bool reads_apart;     /* each worker reads its own pieces of a plain file */
    pthread_mutex_t turn; /* guards the unpacker, and is taken before the other */
    pthread_mutex_t mutex;
    pthread_cond_t slot_ready;
    pthread_cond_t slots_free;
    uint64_t claimed;  /* slots so far, by workers */
    uint64_t released; /* by the reader */
    bool stopping;

    slot *current; /* the reader's, or NULL */
    size_t at;

    uint8_t *memory;
    bool started;
    slot slots[MAX_SLOTS];
    worker workers[MAX_WORKERS];
};

/* NULL when there is no more to do. */
static slot *claim_slot(sfx_ring *ring) {
    if (ring->unpacker->status.state != SFX_FLOW_OPEN) {
        return NULL;
    }
    pthread_mutex_lock(&ring->mutex);
    while (!ring->stopping && ring->claimed - ring->released == ring->shape.slots) {
        pthread_cond_wait(&ring->slots_free, &ring->mutex);
    }
    slot *next = ring->stopping ? NULL : &ring->slots[ring->claimed++ % ring->shape.slots];
    pthread_mutex_unlock(&ring->mutex);
    return next;
}

/* Fills the slot, or else fetches the blocks that will, and returns their size. */
static size_t unpack_in_turn(worker *self, sfx_input_piece *piece) {
    sfx_unpacker *unpacker = self->ring->unpacker;
    size_t size = self->ring->shape.piece;
    bool shares = self->blocks != NULL;
    size_t fetched = shares ? sfx_unpacker_take_blocks(unpacker, self->blocks, size) : 0;
    piece->size = 0;
    for (bool more = fetched == 0; more;) {
        piece->size += sfx_unpack(unpacker, piece->bytes + piece->size, size - piece->size);
        more = piece->size < size && unpacker->status.state == SFX_FLOW_OPEN &&
               !(shares && sfx_unpacker_at_block(unpacker));
    }
    return fetched;
}

static void decode_apart(worker *self, slot *next, size_t fetched) {
    size_t room = self->ring->shape.piece;
    sfx_flow flow = {self->blocks, fetched, next->piece.bytes, room};
    next->status.state = sfx_bgzf_decode(&self->decoder, &flow);
    next->piece.size = room - flow.out_left;
}

static void read_apart(worker *self, slot *next) {
    sfx_input_piece *piece = &next->piece;
    uint64_t offset = next->status.consumed - piece->size;
    if (sfx_file_read_at(&self->ring->unpacker->stored.file, offset, piece->bytes, piece->size)) {
        self->digest += sfx_digest_piece(piece->bytes, piece->size, offset);
    } else {
        piece->size = 0;
    }
}

/* NULL when there is no more to do. */
static slot *fill_slot(worker *self) {
    sfx_ring *ring = self->ring;
    size_t fetched = 0;
    pthread_mutex_lock(&ring->turn);
    slot *next = claim_slot(ring);
    if (next != NULL) {
        if (ring->reads_apart) {
            next->piece.size = sfx_unpacker_skip_piece(ring->unpacker);
        } else {
            fetched = unpack_in_turn(self, &next->piece);
        }
        next->status = ring->unpacker->status;
    }
    pthread_mutex_unlock(&ring->turn);
    if (fetched > 0) {
        decode_apart(self, next, fetched);
    } else if (next != NULL && ring->reads_apart) {
        read_apart(self, next);
    }
    return next;
}

/* Starting a thread and waiting for its end take time, so each worker does that for two more. */
static void *work(void *argument) {
    worker *self = argument;
    sfx_ring *ring = self->ring;
    size_t first = 2 * (size_t)(self - ring->workers) + 1;
    size_t end = first;
    while (end < sfx_min(first + 2, ring->shape.workers) &&
           sfx_thread_start(ring->job, &ring->workers[end].thread, work, &ring->workers[end])) {
        end++;
    }
    if (self->finder != NULL) {
        sfx_tract_finder_init(self->finder, ring->vector_level, ring->shape.piece);
    }
    for (slot *next; (next = fill_slot(self)) != NULL;) {
        if (self->finder != NULL) {
            sfx_find_tracts(self->finder, &next->piece, next->tract_room);
        }
        pthread_mutex_lock(&ring->mutex);
        next->ready = true;
        bool is_awaited = next == &ring->slots[ring->released % ring->shape.slots];
        pthread_mutex_unlock(&ring->mutex);
        if (is_awaited) {
            pthread_cond_signal(&ring->slot_ready);
        }
    }
    sfx_decoder_close(&self->decoder);
    for (size_t i = first; i < end; i++) {
        pthread_join(ring->workers[i].thread, NULL);
        self->digest += ring->workers[i].digest;
    }
    return NULL;
}

static void init_locks(sfx_ring *ring) {
    pthread_condattr_t steady;
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&ring->slot_ready, &steady);
    pthread_condattr_destroy(&steady);
    pthread_cond_init(&ring->slots_free, NULL);
    pthread_mutex_init(&ring->turn, NULL);
    pthread_mutex_init(&ring->mutex, NULL);
}

static size_t slot_size(const shape *self) {
    return sfx_round_up(SFX_PIECE_HEADROOM + self->piece + SFX_UNWRAP_SLACK, CACHE_LINE) +
           self->tract_room;
}

static size_t worker_size(const shape *self) {
    return sfx_round_up(self->finder + self->blocks, CACHE_LINE);
}

/* Several workers get two slots each, and take at most half of the memory that is left. */
static shape choose_shape(sfx_unpacker *unpacker, const sfx_reading *reading) {
    const sfx_stored *stored = &unpacker->stored;
    bool is_plain = unpacker->status.codec == NULL;
    shape lone = {.workers = 1, .slots = LONE_SLOTS, .piece = BUFFERS_PER_SLOT * stored->capacity};
    if (is_plain ? !reading->finds_tracts : !sfx_unpacker_at_block(unpacker)) {
        return lone;
    }
    shape team = {.piece = is_plain ? BUFFERS_PER_PLAIN_SLOT * stored->capacity : lone.piece,
                  .blocks = is_plain ? 0 : lone.piece};
    if (reading->finds_tracts) {
        team.tract_room = sfx_round_up(sfx_tract_room(team.piece), CACHE_LINE);
        team.finder = sizeof(sfx_tract_finder);
    }
    uint64_t pieces = stored->size / team.piece;
    if (is_plain && reading->threads <= FEW_THREADS && pieces < MANY_PIECES) {
        return lone;
    }
    uint64_t useful = is_plain ? sfx_min(ENOUGH_WORKERS, pieces)
                               : (reading->finds_tracts ? MAX_WORKERS : ENOUGH_WORKERS);
    uint64_t affordable =
        sfx_memory_left(stored->job) / 2 / (2 * slot_size(&team) + worker_size(&team));
    team.workers = (uint32_t)sfx_min(reading->threads, sfx_min(useful, affordable));
    team.slots = (uint32_t)sfx_max(UINT64_C(2) * team.workers, is_plain ? 0 : LONE_SLOTS);
    return team.workers > 1 ? team : lone;
}

static void share_out_memory(sfx_ring *ring) {
    const shape *sizes = &ring->shape;
    const sfx_decoder *model = &ring->unpacker->decoder;
    uint8_t *next = ring->memory;
    for (uint32_t i = 0; i < sizes->workers; i++, next += worker_size(sizes)) {
        ring->workers[i] = (worker){.ring = ring,
                                    .finder = sizes->finder > 0 ? (void *)next : NULL,
                                    .blocks = sizes->blocks > 0 ? next + sizes->finder : NULL,
                                    .decoder = {.job = ring->job,
                                                .allowance = model->allowance,
                                                .zlib_only = model->zlib_only}};
    }
    for (uint32_t i = 0; i < sizes->slots; i++, next += slot_size(sizes)) {
        ring->slots[i].tract_room = next;
        ring->slots[i].piece.bytes = next + sizes->tract_room + SFX_PIECE_HEADROOM;
    }
}

sfx_ring *sfx_ring_start(sfx_unpacker *unpacker, const sfx_reading *reading) {
    sfx_job *job = unpacker->stored.job;
    sfx_ring *ring = sfx_alloc(job, sizeof *ring);
    if (ring == NULL) {
        return NULL;
    }
    shape sizes = choose_shape(unpacker, reading);
    ring->job = job;
    ring->unpacker = unpacker;
    ring->shape = sizes;
    ring->vector_level = reading->vector_level;
    ring->reads_apart = unpacker->status.codec == NULL && unpacker->stored.is_named &&
                        sizes.piece == SFX_DIGEST_PIECE;
    init_locks(ring);
    ring->memory =
        sfx_alloc(job, sizes.workers * worker_size(&sizes) + sizes.slots * slot_size(&sizes));
    if (ring->memory != NULL) {
        share_out_memory(ring);
        ring->started = sfx_thread_start(job, &ring->workers->thread, work, ring->workers);
    }
    if (!ring->started) {
        sfx_ring_stop(ring);
        return NULL;
    }
    return ring;
}

void sfx_ring_stop(sfx_ring *ring) {
    if (ring == NULL) {
        return;
    }
    pthread_mutex_lock(&ring->mutex);
    ring->stopping = true;
    pthread_mutex_unlock(&ring->mutex);
    pthread_cond_signal(&ring->slots_free);
    if (ring->started) {
        pthread_join(ring->workers->thread, NULL);
    }
    if (ring->reads_apart) {
        sfx_stored *stored = &ring->unpacker->stored;
        sfx_digest_set(&stored->digest, ring->workers->digest, stored->size);
    }
    pthread_cond_destroy(&ring->slot_ready);
    pthread_cond_destroy(&ring->slots_free);
    pthread_mutex_destroy(&ring->turn);
    pthread_mutex_destroy(&ring->mutex);
    sfx_free(ring->job, ring->memory);
    sfx_free(ring->job, ring);
}

/* Gives up after a while, with NULL, so that the reader can poll. */
static slot *await_slot(sfx_ring *ring) {
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_nsec += WAIT_NANOSECONDS;
    until.tv_sec += until.tv_nsec / NANOSECONDS;
    until.tv_nsec %= NANOSECONDS;
    slot *next = &ring->slots[ring->released % ring->shape.slots];
    pthread_mutex_lock(&ring->mutex);
    while (!next->ready && pthread_cond_timedwait(&ring->slot_ready, &ring->mutex, &until) == 0) {
    }
    bool ready = next->ready;
    pthread_mutex_unlock(&ring->mutex);
    return ready ? next : NULL;
}

/* Waking a worker costs about as much as filling a slot, so it sleeps until half are free. */
static void release_slot(sfx_ring *ring) {
    pthread_mutex_lock(&ring->mutex);
    ring->current->ready = false;
    bool wake = ring->claimed - ++ring->released <= ring->shape.slots / 2;
    pthread_mutex_unlock(&ring->mutex);
    if (wake) {
        pthread_cond_signal(&ring->slots_free);
    }
    ring->current = NULL;
    ring->at = 0;
}

sfx_input_piece sfx_ring_next(sfx_ring *ring, size_t most, sfx_unpack_status *status) {
    if (ring->current != NULL && ring->at == ring->current->piece.size) {
        release_slot(ring);
    }
    if (ring->current == NULL) {
        ring->current = await_slot(ring);
    }
    if (ring->current == NULL) {
        return (sfx_input_piece){0};
    }
    sfx_input_piece part = ring->current->piece;
    part.bytes += ring->at;
    part.size = sfx_min(most, part.size - ring->at);
    ring->at += part.size;
    if (ring->at == ring->current->piece.size) {
        *status = ring->current->status;
    }
    return part;
}
