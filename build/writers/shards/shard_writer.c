/* The ring of frame buffers between the sorting threads and the thread that writes. */
#include "build/writers/shards/shard_writer.h"

#include "build/writers/shards/shard_file.h"
#include "io/base/memory.h"
#include "io/base/thread.h"

#include <pthread.h>

enum {
    SPARE_FRAMES = 40, /* what two threads make in 20 ms, to ride out a pause of the disk */
    MEMORY_PER_BATCHED_FRAME = 24 << 20,
};

typedef struct {
    sfx_encoded_frame frame;
    bool ready;
} slot;

struct sfx_frame_ring {
    sfx_job *job;
    const sfx_shard_writer *task;
    const sfx_output *output;
    slot *slots;
    uint64_t slot_count;
    uint8_t *buffers;

    pthread_t thread;
    pthread_mutex_t mutex;
    pthread_cond_t batch_ready;
    pthread_cond_t slots_free;
    /* The batch that is next to be written. */
    uint64_t batch_begin;
    uint64_t batch_end;
};

uint64_t sfx_choose_write_batch(uint64_t memory) {
    return sfx_clamp(memory / MEMORY_PER_BATCHED_FRAME, 2, SFX_MAX_BATCH);
}

/* One batch is written while the next fills, and each thread works on a frame. */
sfx_sink_memory sfx_shard_sink_memory(const sfx_output *output, uint64_t write_batch) {
    const sfx_facts *facts = &output->settings->facts;
    uint64_t each = output->format->frame_room(output) + sizeof(slot);
    return (sfx_sink_memory){.fixed = 2 * write_batch * each,
                             .per_thread = each,
                             .spare = sfx_min(SPARE_FRAMES, sfx_frame_count(facts) / 16) * each};
}

static slot *slot_of(const sfx_frame_ring *self, uint64_t frame) {
    return &self->slots[frame % self->slot_count];
}

static bool batch_is_ready(const sfx_frame_ring *self) {
    bool ready = true;
    for (uint64_t frame = self->batch_begin; ready && frame < self->batch_end; frame++) {
        ready = slot_of(self, frame)->ready;
    }
    return ready;
}

static void wake_all(sfx_frame_ring *self) {
    pthread_mutex_lock(&self->mutex);
    pthread_cond_broadcast(&self->batch_ready);
    pthread_cond_broadcast(&self->slots_free);
    pthread_mutex_unlock(&self->mutex);
}

/* Frees the last batch's slots, and waits for the frames after it, up to `end`. */
static bool await_batch(sfx_frame_ring *self, uint64_t end) {
    pthread_mutex_lock(&self->mutex);
    for (; self->batch_begin < self->batch_end; self->batch_begin++) {
        slot_of(self, self->batch_begin)->ready = false;
    }
    self->batch_end = sfx_min(self->batch_begin + self->output->write_batch, end);
    pthread_cond_broadcast(&self->slots_free);
    while (sfx_ok(self->job) && !batch_is_ready(self)) {
        pthread_cond_wait(&self->batch_ready, &self->mutex);
    }
    pthread_mutex_unlock(&self->mutex);
    return sfx_ok(self->job) && self->batch_begin < end;
}

static void write_shard(sfx_frame_ring *self, uint64_t shard) {
    uint64_t end = sfx_shard_first_frame(&self->output->settings->facts, shard + 1);
    sfx_shard_file file;
    if (sfx_shard_file_open(&file, self->output, shard)) {
        while (await_batch(self, end)) {
            const sfx_encoded_frame *batch[SFX_MAX_BATCH];
            for (uint64_t frame = self->batch_begin; frame < self->batch_end; frame++) {
                batch[frame - self->batch_begin] = &slot_of(self, frame)->frame;
            }
            sfx_shard_file_append(&file, batch, self->batch_end - self->batch_begin);
        }
        sfx_shard_file_finish(&file);
    }
    sfx_shard_file_close(&file);
}

static void *write_shards(void *argument) {
    sfx_frame_ring *self = argument;
    for (uint64_t shard = self->task->first_shard;
         shard < self->task->end_shard && sfx_ok(self->job); shard++) {
        write_shard(self, shard);
    }
    wake_all(self);
    return NULL;
}

static void release(sfx_frame_ring *self) {
    pthread_mutex_destroy(&self->mutex);
    pthread_cond_destroy(&self->batch_ready);
    pthread_cond_destroy(&self->slots_free);
    sfx_free(self->job, self->slots);
    sfx_free(self->job, self->buffers);
    sfx_free(self->job, self);
}

/* NULL on failure. */
static sfx_frame_ring *open_ring(const sfx_shard_writer *task, uint64_t spare) {
    const sfx_output *output = task->output;
    const sfx_settings *settings = output->settings;
    sfx_job *job = output->staging->job;
    sfx_frame_ring *self = sfx_alloc(job, sizeof *self);
    if (self == NULL) {
        return NULL;
    }
    uint64_t first_frame = sfx_shard_first_frame(&settings->facts, task->first_shard);
    uint64_t room = output->format->frame_room(output);
    sfx_sink_memory least = sfx_shard_sink_memory(output, output->write_batch);
    *self =
        (sfx_frame_ring){.job = job,
                         .task = task,
                         .output = output,
                         .slot_count = (least.fixed + spare) / least.per_thread + settings->threads,
                         .mutex = PTHREAD_MUTEX_INITIALIZER,
                         .batch_ready = PTHREAD_COND_INITIALIZER,
                         .slots_free = PTHREAD_COND_INITIALIZER,
                         .batch_begin = first_frame,
                         .batch_end = first_frame};
    self->slots = sfx_alloc(job, self->slot_count * sizeof(slot));
    self->buffers = sfx_alloc(job, self->slot_count * room);
    for (uint64_t i = 0; sfx_ok(job) && i < self->slot_count; i++) {
        self->slots[i].frame.bytes = self->buffers + i * room;
    }
    if (!sfx_ok(job) || !sfx_thread_start(job, &self->thread, write_shards, self)) {
        release(self);
        return NULL;
    }
    return self;
}

/* Waits for room in the ring. Once the job has failed it only wakes the threads that wait. */
static void take_frame(void *context, const sfx_rows *rows) {
    sfx_frame_ring *self = ((sfx_shard_writer *)context)->ring;
    const sfx_output *output = self->output;
    const sfx_facts *facts = &output->settings->facts;
    uint64_t frame = rows->first_rank >> facts->frame_shift;
    pthread_mutex_lock(&self->mutex);
    while (sfx_ok(self->job) && frame >= self->batch_begin + self->slot_count) {
        pthread_cond_wait(&self->slots_free, &self->mutex);
    }
    pthread_mutex_unlock(&self->mutex);
    if (!sfx_ok(self->job)) {
        wake_all(self);
        return;
    }
    slot *place = slot_of(self, frame);
    const sfx_tuning *tuning = &output->settings->tuning;
    sfx_tamper(tuning, SFX_TAMPER_POSITIONS, rows->first_rank, rows->positions);
    sfx_tamper(tuning, SFX_TAMPER_PRECEDING, rows->first_rank, rows->preceding);
    sfx_tamper(tuning, SFX_TAMPER_LCP, rows->first_rank, rows->lcps);
    uint64_t wrong = output->format->encode(output, rows, &place->frame);
    sfx_rows checked = *rows;
    checked.preceding = facts->verified ? rows->preceding : NULL;
    sfx_partial_check_of(&place->frame.check, &checked, &output->secrets);
    if (wrong != SFX_ROWS_RIGHT) {
        sfx_blame_row(self->job, facts, wrong);
        wake_all(self);
        return;
    }
    pthread_mutex_lock(&self->mutex);
    place->ready = true;
    if (batch_is_ready(self)) {
        pthread_cond_signal(&self->batch_ready);
    }
    pthread_mutex_unlock(&self->mutex);
}

static bool find_next_shards(sfx_shard_writer *task) {
    uint64_t shards = task->output->settings->facts.shards;
    uint64_t shard = task->end_shard;
    while (shard < shards && !task->wanted[shard]) {
        shard++;
    }
    task->first_shard = shard;
    while (shard < shards && task->wanted[shard]) {
        shard++;
    }
    task->end_shard = shard;
    return task->first_shard < shards;
}

static bool next_run(void *context, uint64_t spare, sfx_frame_run *run) {
    sfx_shard_writer *task = context;
    const sfx_facts *facts = &task->output->settings->facts;
    if (task->ring != NULL) {
        wake_all(task->ring);
        pthread_join(task->ring->thread, NULL);
        release(task->ring);
    }
    bool more = sfx_ok(task->output->staging->job) && find_next_shards(task);
    task->ring = more ? open_ring(task, spare) : NULL;
    *run = (sfx_frame_run){sfx_shard_first_frame(facts, task->first_shard),
                           sfx_shard_first_frame(facts, task->end_shard)};
    return task->ring != NULL;
}

sfx_row_sink sfx_shard_sink(sfx_shard_writer *writer) {
    return (sfx_row_sink){next_run, take_frame, writer};
}
