#include "build/writers/shards/shard_writer.h"

#include "build/rows/heads.h"
#include "build/writers/shards/shard_file.h"
#include "io/base/memory.h"
#include "io/base/thread.h"

#include <pthread.h>

typedef struct {
    sfx_encoded_frame frame;
    bool ready;
} slot;

struct sfx_shard_writer {
    sfx_job *job;
    sfx_shard_task task;
    sfx_frame_shape shape;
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

bool sfx_next_shards(sfx_shard_task *task) {
    uint64_t shards = task->plan->facts.shards;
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

/* One batch is written while the next fills. */
static uint64_t slots_for(const sfx_plan *plan) {
    return 2 * plan->write_batch + plan->threads;
}

uint64_t sfx_spare_frame_memory(const sfx_plan *plan) {
    return sfx_frame_shape_of(&plan->facts).max_size + sizeof(slot);
}

uint64_t sfx_shard_writer_memory(const sfx_plan *plan) {
    return slots_for(plan) * sfx_spare_frame_memory(plan);
}

static slot *slot_of(const sfx_shard_writer *self, uint64_t frame) {
    return &self->slots[frame % self->slot_count];
}

static bool batch_is_ready(const sfx_shard_writer *self) {
    bool ready = true;
    for (uint64_t frame = self->batch_begin; ready && frame < self->batch_end; frame++) {
        ready = slot_of(self, frame)->ready;
    }
    return ready;
}

static void wake_all(sfx_shard_writer *self) {
    pthread_mutex_lock(&self->mutex);
    pthread_cond_broadcast(&self->batch_ready);
    pthread_cond_broadcast(&self->slots_free);
    pthread_mutex_unlock(&self->mutex);
}

/* Frees the last batch's slots, and waits for the frames after it, up to `end`. */
static bool await_batch(sfx_shard_writer *self, uint64_t end) {
    pthread_mutex_lock(&self->mutex);
    for (; self->batch_begin < self->batch_end; self->batch_begin++) {
        slot_of(self, self->batch_begin)->ready = false;
    }
    self->batch_end = sfx_min(self->batch_begin + self->task.plan->write_batch, end);
    pthread_cond_broadcast(&self->slots_free);
    while (sfx_ok(self->job) && !batch_is_ready(self)) {
        pthread_cond_wait(&self->batch_ready, &self->mutex);
    }
    pthread_mutex_unlock(&self->mutex);
    return sfx_ok(self->job) && self->batch_begin < end;
}

static void write_shard(sfx_shard_writer *self, uint64_t shard) {
    uint64_t end = sfx_shard_first_frame(&self->task.plan->facts, shard + 1);
    sfx_shard_file file;
    if (sfx_shard_file_open(&file, self->job, &self->task.plan->facts, self->task.staging, shard)) {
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
    sfx_shard_writer *self = argument;
    for (uint64_t shard = self->task.first_shard; shard < self->task.end_shard && sfx_ok(self->job);
         shard++) {
        write_shard(self, shard);
    }
    wake_all(self);
    return NULL;
}

static void release(sfx_shard_writer *self) {
    pthread_mutex_destroy(&self->mutex);
    pthread_cond_destroy(&self->batch_ready);
    pthread_cond_destroy(&self->slots_free);
    sfx_free(self->job, self->slots);
    sfx_free(self->job, self->buffers);
    sfx_free(self->job, self);
}

sfx_shard_writer *sfx_shard_writer_open(sfx_job *job, const sfx_shard_task *task) {
    sfx_shard_writer *self = sfx_alloc(job, sizeof *self);
    if (self == NULL) {
        return NULL;
    }
    uint64_t first_frame = sfx_shard_first_frame(&task->plan->facts, task->first_shard);
    *self = (sfx_shard_writer){.job = job,
                               .task = *task,
                               .shape = sfx_frame_shape_of(&task->plan->facts),
                               .slot_count = slots_for(task->plan) + task->spare_frames,
                               .mutex = PTHREAD_MUTEX_INITIALIZER,
                               .batch_ready = PTHREAD_COND_INITIALIZER,
                               .slots_free = PTHREAD_COND_INITIALIZER,
                               .batch_begin = first_frame,
                               .batch_end = first_frame};
    self->slots = sfx_alloc(job, self->slot_count * sizeof(slot));
    self->buffers = sfx_alloc(job, self->slot_count * self->shape.max_size);
    for (uint64_t i = 0; sfx_ok(job) && i < self->slot_count; i++) {
        self->slots[i].frame.bytes = self->buffers + i * self->shape.max_size;
    }
    if (!sfx_ok(job) || !sfx_thread_start(job, &self->thread, write_shards, self)) {
        release(self);
        return NULL;
    }
    return self;
}

void sfx_shard_writer_put(sfx_shard_writer *writer, const sfx_rows *rows) {
    const sfx_facts *facts = &writer->task.plan->facts;
    uint64_t frame = rows->first_rank >> facts->frame_shift;
    pthread_mutex_lock(&writer->mutex);
    while (sfx_ok(writer->job) && frame >= writer->batch_begin + writer->slot_count) {
        pthread_cond_wait(&writer->slots_free, &writer->mutex);
    }
    pthread_mutex_unlock(&writer->mutex);
    if (!sfx_ok(writer->job)) {
        wake_all(writer);
        return;
    }
    slot *place = slot_of(writer, frame);
    uint64_t wrong = sfx_encode_frame(&place->frame, writer->task.plan, &writer->shape, rows,
                                      &writer->task.secrets);
    if (wrong != SFX_ROWS_RIGHT) {
        sfx_blame_row(writer->job, facts, wrong);
        wake_all(writer);
        return;
    }
    pthread_mutex_lock(&writer->mutex);
    place->ready = true;
    if (batch_is_ready(writer)) {
        pthread_cond_signal(&writer->batch_ready);
    }
    pthread_mutex_unlock(&writer->mutex);
}

bool sfx_shard_writer_close(sfx_shard_writer *writer) {
    if (writer == NULL) {
        return false;
    }
    sfx_job *job = writer->job;
    wake_all(writer);
    pthread_join(writer->thread, NULL);
    release(writer);
    return sfx_ok(job);
}
