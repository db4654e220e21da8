/* Decompresses ahead of the parser: workers fill a ring of slots, which are read in order. */
#include "io/sequence/ring.h"

#include "io/base/memory.h"
#include "io/base/thread.h"
#include "io/sequence/bgzf.h"

#include <time.h>

/* So many workers outrun the parser even with zlib. */
enum { MAX_WORKERS = 16, LEAST_SLOTS = 8, MAX_SLOTS = 2 * MAX_WORKERS };
enum { NANOSECONDS = 1000000000, WAIT_NANOSECONDS = NANOSECONDS / 10 };

typedef struct {
    uint8_t *bytes;
    size_t size;
    sfx_unpack_status status; /* after those bytes */
    bool ready;
} slot;

typedef struct {
    sfx_ring *ring;
    pthread_t thread;
    uint8_t *blocks; /* NULL for a lone worker */
    sfx_decoder decoder;
} worker;

struct sfx_ring {
    sfx_job *job;
    sfx_unpacker *unpacker;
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
    size_t slot_size;
    uint32_t slot_count;
    uint32_t started;
    slot slots[MAX_SLOTS];
    worker workers[MAX_WORKERS];
};

/* NULL when there is no more to do. */
static slot *claim_slot(sfx_ring *ring) {
    if (ring->unpacker->status.state != SFX_FLOW_OPEN) {
        return NULL;
    }
    pthread_mutex_lock(&ring->mutex);
    while (!ring->stopping && ring->claimed - ring->released == ring->slot_count) {
        pthread_cond_wait(&ring->slots_free, &ring->mutex);
    }
    slot *next = ring->stopping ? NULL : &ring->slots[ring->claimed++ % ring->slot_count];
    pthread_mutex_unlock(&ring->mutex);
    return next;
}

/* Fills the slot, or else fetches the blocks that will, and returns their size. */
static size_t take_turn(worker *self, slot *next) {
    sfx_unpacker *unpacker = self->ring->unpacker;
    size_t size = self->ring->slot_size;
    bool shares = self->blocks != NULL;
    size_t fetched = shares ? sfx_unpacker_take_blocks(unpacker, self->blocks, size) : 0;
    next->size = 0;
    for (bool more = fetched == 0; more;) {
        next->size += sfx_unpack(unpacker, next->bytes + next->size, size - next->size);
        more = next->size < size && unpacker->status.state == SFX_FLOW_OPEN &&
               !(shares && sfx_unpacker_at_block(unpacker));
    }
    next->status = unpacker->status;
    return fetched;
}

static void *work(void *argument) {
    worker *self = argument;
    sfx_ring *ring = self->ring;
    for (;;) {
        pthread_mutex_lock(&ring->turn);
        slot *next = claim_slot(ring);
        size_t fetched = next == NULL ? 0 : take_turn(self, next);
        pthread_mutex_unlock(&ring->turn);
        if (next == NULL) {
            return NULL;
        }
        if (fetched > 0) {
            sfx_flow flow = {self->blocks, fetched, next->bytes, ring->slot_size};
            next->status.state = sfx_bgzf_decode(&self->decoder, &flow);
            next->size = ring->slot_size - flow.out_left;
        }
        pthread_mutex_lock(&ring->mutex);
        next->ready = true;
        pthread_mutex_unlock(&ring->mutex);
        pthread_cond_signal(&ring->slot_ready);
    }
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

static bool start_workers(sfx_ring *ring, uint32_t count) {
    const sfx_decoder *model = &ring->unpacker->decoder;
    for (; ring->started < count; ring->started++) {
        worker *next = &ring->workers[ring->started];
        size_t blocks_at = (ring->slot_count + ring->started) * ring->slot_size;
        *next = (worker){.ring = ring,
                         .blocks = count > 1 ? ring->memory + blocks_at : NULL,
                         .decoder = {.job = ring->job,
                                     .allowance = model->allowance,
                                     .zlib_only = model->zlib_only}};
        if (!sfx_thread_start(ring->job, &next->thread, work, next)) {
            return false;
        }
    }
    return true;
}

sfx_ring *sfx_ring_start(sfx_unpacker *unpacker, uint32_t threads) {
    sfx_job *job = unpacker->stored.job;
    uint64_t workers = sfx_unpacker_at_block(unpacker) ? sfx_min(threads, MAX_WORKERS) : 1;
    sfx_ring *ring = sfx_alloc(job, sizeof *ring);
    if (ring == NULL) {
        return NULL;
    }
    ring->job = job;
    ring->unpacker = unpacker;
    ring->slot_size = 2 * unpacker->stored.capacity;
    ring->slot_count = (uint32_t)sfx_max(LEAST_SLOTS, 2 * workers);
    ring->memory =
        sfx_alloc(job, (ring->slot_count + (workers > 1 ? workers : 0)) * ring->slot_size);
    init_locks(ring);
    for (uint32_t i = 0; ring->memory != NULL && i < ring->slot_count; i++) {
        ring->slots[i].bytes = ring->memory + i * ring->slot_size;
    }
    if (ring->memory == NULL || !start_workers(ring, (uint32_t)workers)) {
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
    for (uint32_t i = 0; i < ring->started; i++) {
        pthread_join(ring->workers[i].thread, NULL);
        sfx_decoder_close(&ring->workers[i].decoder);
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
    slot *next = &ring->slots[ring->released % ring->slot_count];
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
    bool wake = ring->claimed - ++ring->released <= ring->slot_count / 2;
    pthread_mutex_unlock(&ring->mutex);
    if (wake) {
        pthread_cond_signal(&ring->slots_free);
    }
    ring->current = NULL;
    ring->at = 0;
}

size_t sfx_ring_read(sfx_ring *ring, uint8_t *out, size_t size, sfx_unpack_status *status) {
    if (ring->current == NULL) {
        ring->current = await_slot(ring);
    }
    if (ring->current == NULL) {
        return 0;
    }
    size = sfx_min(size, ring->current->size - ring->at);
    memcpy(out, ring->current->bytes + ring->at, size);
    ring->at += size;
    if (ring->at == ring->current->size) {
        *status = ring->current->status;
        release_slot(ring);
    }
    return size;
}
