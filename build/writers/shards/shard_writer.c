/* The ring of frame buffers between the sorting threads and those that write. */
#include "build/writers/shards/shard_writer.h"

#include "build/writers/shards/shard_file.h"
#include "io/base/memory.h"
#include "io/base/thread.h"

#include <pthread.h>

enum {
    SPARE_FRAMES = 40, /* what two threads make in 20 ms, to ride out a pause of the disk */
    MEMORY_PER_BATCHED_FRAME = 24 << 20,
    OPEN_SHARDS = 2, /* one is synced while the next is written */
    THREADS_PER_WRITER = 8,
    MOST_WRITERS = 16,
};

typedef struct {
    sfx_encoded_frame frame;
    uint64_t number; /* of the frame that it holds, or takes next */
    bool ready;
} slot;

typedef struct {
    sfx_shard_file file;
    uint64_t unwritten; /* frames */
    bool is_open;
} open_shard;

struct sfx_frame_ring {
    sfx_job *job;
    const sfx_shard_writer *task;
    const sfx_output *output;
    slot *slots;
    uint64_t slot_count;
    uint8_t *buffers;
    pthread_t writers[MOST_WRITERS];
    uint64_t writer_count;
    open_shard shards[OPEN_SHARDS];

    pthread_mutex_t placing; /* held by the writer that has the next batch; taken first */
    uint64_t shard;          /* of that batch */
    pthread_mutex_t mutex;
    pthread_cond_t can_place;
    pthread_cond_t slots_free;
    uint64_t batch_begin;
    uint64_t batch_end;
};

uint64_t sfx_choose_write_batch(uint64_t memory) {
    return sfx_clamp(memory / MEMORY_PER_BATCHED_FRAME, 2, SFX_MAX_BATCH);
}

static uint64_t second_shard_memory(const sfx_facts *facts) {
    return facts->shards > 1 ? SFX_SHARD_FILE_MEMORY + sizeof(open_shard) : 0;
}

/* One batch is written while the next fills, and each thread works on a frame. */
sfx_sink_memory sfx_shard_sink_memory(const sfx_output *output, uint64_t write_batch) {
    const sfx_facts *facts = &output->settings->facts;
    uint64_t each = output->format->frame_room(output) + sizeof(slot);
    uint64_t spare = sfx_max(SPARE_FRAMES, UINT64_C(4) * output->settings->threads);
    return (sfx_sink_memory){.fixed = 2 * write_batch * each + second_shard_memory(facts),
                             .per_thread = each,
                             .spare = sfx_min(spare, sfx_frame_count(facts) / 16) * each};
}

static slot *slot_of(const sfx_frame_ring *self, uint64_t frame) {
    return &self->slots[frame % self->slot_count];
}

static bool batch_is_ready(const sfx_frame_ring *self) {
    bool ready = true;
    for (uint64_t frame = self->batch_begin; ready && frame < self->batch_end; frame++) {
        ready = slot_of(self, frame)->ready && slot_of(self, frame)->number == frame;
    }
    return ready;
}

static void wake_all(sfx_frame_ring *self) {
    pthread_mutex_lock(&self->mutex);
    pthread_cond_broadcast(&self->can_place);
    pthread_cond_broadcast(&self->slots_free);
    pthread_mutex_unlock(&self->mutex);
}

static bool begin_shard(sfx_frame_ring *self, open_shard *shard, uint64_t frames) {
    pthread_mutex_lock(&self->mutex);
    while (sfx_ok(self->job) && shard->is_open) {
        pthread_cond_wait(&self->can_place, &self->mutex);
    }
    bool ok = sfx_ok(self->job);
    if (ok) {
        shard->is_open = true;
        shard->unwritten = frames;
    }
    pthread_mutex_unlock(&self->mutex);
    return ok && sfx_shard_file_open(&shard->file, self->output, self->shard);
}

/* Waits for the frames after the last batch, up to `end`. */
static bool await_batch(sfx_frame_ring *self, uint64_t end, sfx_frame_batch *batch) {
    pthread_mutex_lock(&self->mutex);
    self->batch_end = sfx_min(self->batch_begin + self->output->write_batch, end);
    while (sfx_ok(self->job) && !batch_is_ready(self)) {
        pthread_cond_wait(&self->can_place, &self->mutex);
    }
    for (batch->count = 0; self->batch_begin < self->batch_end; self->batch_begin++) {
        batch->frames[batch->count++] = &slot_of(self, self->batch_begin)->frame;
    }
    pthread_mutex_unlock(&self->mutex);
    return sfx_ok(self->job);
}

/* Returns the batch's shard, or NULL when there is no more to do. */
static open_shard *place_batch(sfx_frame_ring *self, sfx_frame_batch *batch) {
    const sfx_facts *facts = &self->output->settings->facts;
    if (self->shard == self->task->end_shard || !sfx_ok(self->job)) {
        return NULL;
    }
    open_shard *shard = &self->shards[self->shard % OPEN_SHARDS];
    uint64_t first = sfx_shard_first_frame(facts, self->shard);
    uint64_t end = sfx_shard_first_frame(facts, self->shard + 1);
    if ((self->batch_begin == first && !begin_shard(self, shard, end - first)) ||
        !await_batch(self, end, batch)) {
        return NULL;
    }
    sfx_shard_file_place(&shard->file, batch);
    self->shard += self->batch_begin == end;
    return shard;
}

/* Frees a written batch's slots, and finishes the shard if that was its last. */
static void end_batch(sfx_frame_ring *self, open_shard *shard, const sfx_frame_batch *batch) {
    pthread_mutex_lock(&self->mutex);
    for (uint64_t i = 0; i < batch->count; i++) {
        slot *written = (slot *)batch->frames[i];
        written->ready = false;
        written->number += self->slot_count;
    }
    bool is_last = (shard->unwritten -= batch->count) == 0;
    pthread_cond_broadcast(&self->slots_free);
    pthread_mutex_unlock(&self->mutex);
    if (is_last) {
        sfx_shard_file_finish(&shard->file);
        sfx_shard_file_close(&shard->file);
        pthread_mutex_lock(&self->mutex);
        shard->is_open = false;
        pthread_cond_signal(&self->can_place);
        pthread_mutex_unlock(&self->mutex);
    }
}

static void *write_batches(void *argument) {
    sfx_frame_ring *self = argument;
    for (;;) {
        sfx_frame_batch batch;
        pthread_mutex_lock(&self->placing);
        open_shard *shard = place_batch(self, &batch);
        pthread_mutex_unlock(&self->placing);
        if (shard != NULL) {
            sfx_shard_file_write(&shard->file, &batch);
            end_batch(self, shard, &batch);
        }
        if (shard == NULL || !sfx_ok(self->job)) {
            wake_all(self);
            return NULL;
        }
    }
}

/* One is enough, so only the first must start. */
static bool start_writers(sfx_frame_ring *self) {
    uint64_t shards = self->task->end_shard - self->task->first_shard;
    uint64_t wanted =
        sfx_min(sfx_min(shards, OPEN_SHARDS) + self->output->settings->threads / THREADS_PER_WRITER,
                MOST_WRITERS);
    while (self->writer_count < wanted &&
           sfx_thread_start(self->writer_count == 0 ? self->job : &(sfx_job){0},
                            &self->writers[self->writer_count], write_batches, self)) {
        self->writer_count++;
    }
    return self->writer_count > 0;
}

static void close_ring(sfx_frame_ring *self) {
    wake_all(self);
    for (uint64_t i = 0; i < self->writer_count; i++) {
        pthread_join(self->writers[i], NULL);
    }
    for (size_t i = 0; i < OPEN_SHARDS; i++) {
        if (self->shards[i].is_open) {
            sfx_shard_file_close(&self->shards[i].file);
        }
    }
    pthread_mutex_destroy(&self->placing);
    pthread_mutex_destroy(&self->mutex);
    pthread_cond_destroy(&self->can_place);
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

    *self = (sfx_frame_ring){.job = job,
                             .task = task,
                             .output = output,
                             .slot_count = 2 * output->write_batch + settings->threads +
                                           spare / (room + sizeof(slot)),
                             .placing = PTHREAD_MUTEX_INITIALIZER,
                             .shard = task->first_shard,
                             .mutex = PTHREAD_MUTEX_INITIALIZER,
                             .can_place = PTHREAD_COND_INITIALIZER,
                             .slots_free = PTHREAD_COND_INITIALIZER,
                             .batch_begin = first_frame,
                             .batch_end = first_frame};
    self->slots = sfx_alloc(job, self->slot_count * sizeof(slot));
    self->buffers = sfx_alloc(job, self->slot_count * room);
    for (uint64_t i = 0; sfx_ok(job) && i < self->slot_count; i++) {
        slot_of(self, first_frame + i)->frame.bytes = self->buffers + i * room;
        slot_of(self, first_frame + i)->number = first_frame + i;
    }
    if (!sfx_ok(job) || !start_writers(self)) {
        close_ring(self);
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
    while (sfx_ok(self->job) && slot_of(self, frame)->number != frame) {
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
        pthread_cond_signal(&self->can_place);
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
        close_ring(task->ring);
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
