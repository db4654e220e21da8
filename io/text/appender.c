/* Passes a ring of buffers from the thread that fills them to those that write them. */
#include "io/text/appender.h"

#include "io/base/memory.h"
#include "io/base/thread.h"

enum { THREADS_PER_WRITER = 8, MOST_WRITERS = 4, MOST_BUFFERS = 2 * MOST_WRITERS + 2 };
enum { BUFFER_SIZE = SFX_APPENDED_AT_ONCE + SFX_APPENDER_OVERFLOW };

/* Sending pages to the disk takes time too, so the writers do it, this much at a time. */
#define SYNCED_AT_ONCE (2 * SFX_MIB)

struct sfx_appender {
    sfx_container_writer *writer;
    uint8_t *buffers;
    uint32_t buffer_count;
    uint32_t most_writers;
    uint32_t started;
    pthread_t writers[MOST_WRITERS];

    pthread_mutex_t turn; /* guards the container's writer, and is taken before the other */
    pthread_mutex_t mutex;
    pthread_cond_t buffer_sent;
    pthread_cond_t buffer_free;
    uint64_t sent;    /* buffers so far */
    uint64_t claimed; /* by writers */
    bool is_full[MOST_BUFFERS];
    bool closing;
};

static uint8_t *buffer_at(const sfx_appender *self, uint64_t number) {
    return self->buffers + number % self->buffer_count * BUFFER_SIZE;
}

uint8_t *sfx_appender_buffer(const sfx_appender *appender) {
    return buffer_at(appender, appender->sent);
}

/* False when no more will come. */
static bool claim_buffer(sfx_appender *self, uint64_t *number) {
    pthread_mutex_lock(&self->mutex);
    while (self->claimed == self->sent && !self->closing) {
        pthread_cond_wait(&self->buffer_sent, &self->mutex);
    }
    bool has_one = self->claimed < self->sent;
    *number = self->claimed;
    self->claimed += has_one;
    pthread_mutex_unlock(&self->mutex);
    return has_one;
}

static void write_buffer(const sfx_appender *self, uint64_t number, uint64_t offset) {
    const sfx_file *file = &self->writer->container.file;
    if (sfx_ok(file->job) &&
        sfx_file_write_at(file, offset, buffer_at(self, number), SFX_APPENDED_AT_ONCE) &&
        offset % SYNCED_AT_ONCE == 0 && offset >= 2 * SYNCED_AT_ONCE) {
        sfx_file_start_sync(file, offset - 2 * SYNCED_AT_ONCE, SYNCED_AT_ONCE);
    }
}

static bool write_next(sfx_appender *self) {
    uint64_t number = 0;
    uint64_t offset = 0;
    pthread_mutex_lock(&self->turn);
    bool has_one = claim_buffer(self, &number);
    if (has_one) {
        offset =
            sfx_writer_reserve_for(self->writer, buffer_at(self, number), SFX_APPENDED_AT_ONCE);
    }
    pthread_mutex_unlock(&self->turn);
    if (has_one) {
        write_buffer(self, number, offset);
        pthread_mutex_lock(&self->mutex);
        self->is_full[number % self->buffer_count] = false;
        pthread_mutex_unlock(&self->mutex);
        pthread_cond_signal(&self->buffer_free);
    }
    return has_one;
}

static void *write_all(void *appender) {
    while (write_next(appender)) {
    }
    return NULL;
}

sfx_appender *sfx_appender_open(sfx_container_writer *writer, uint32_t threads) {
    sfx_appender *self = sfx_alloc(writer->job, sizeof *self);
    if (self == NULL) {
        return NULL;
    }
    self->writer = writer;
    self->most_writers =
        threads > 1 ? (uint32_t)sfx_min(1 + threads / THREADS_PER_WRITER, MOST_WRITERS) : 0;
    self->buffer_count = threads > 1 ? 2 * self->most_writers + 2 : 1;
    self->buffers = sfx_alloc(writer->job, (uint64_t)self->buffer_count * BUFFER_SIZE);
    if (self->buffers == NULL) {
        sfx_free(writer->job, self);
        return NULL;
    }
    pthread_mutex_init(&self->turn, NULL);
    pthread_mutex_init(&self->mutex, NULL);
    pthread_cond_init(&self->buffer_sent, NULL);
    pthread_cond_init(&self->buffer_free, NULL);
    return self;
}

void sfx_appender_close(sfx_appender *appender, uint64_t size) {
    if (appender == NULL) {
        return;
    }
    pthread_mutex_lock(&appender->mutex);
    appender->closing = true;
    pthread_mutex_unlock(&appender->mutex);
    pthread_cond_signal(&appender->buffer_sent);
    for (uint32_t i = 0; i < appender->started; i++) {
        pthread_join(appender->writers[i], NULL);
    }
    sfx_writer_append(appender->writer, sfx_appender_buffer(appender), size);
    pthread_cond_destroy(&appender->buffer_sent);
    pthread_cond_destroy(&appender->buffer_free);
    pthread_mutex_destroy(&appender->turn);
    pthread_mutex_destroy(&appender->mutex);
    sfx_free(appender->writer->job, appender->buffers);
    sfx_free(appender->writer->job, appender);
}

/* Each of the first buffers starts a writer, so a short section starts none. */
void sfx_appender_send(sfx_appender *appender, uint64_t overflow) {
    sfx_job *job = appender->writer->job;
    const uint8_t *rest = sfx_appender_buffer(appender) + SFX_APPENDED_AT_ONCE;
    pthread_mutex_lock(&appender->mutex);
    appender->is_full[appender->sent++ % appender->buffer_count] = true;
    pthread_mutex_unlock(&appender->mutex);
    pthread_cond_signal(&appender->buffer_sent);
    if (appender->started < appender->most_writers && sfx_ok(job)) {
        appender->started +=
            sfx_thread_start(job, &appender->writers[appender->started], write_all, appender);
    }
    if (appender->started == 0) {
        write_next(appender);
    }
    pthread_mutex_lock(&appender->mutex);
    while (appender->is_full[appender->sent % appender->buffer_count]) {
        pthread_cond_wait(&appender->buffer_free, &appender->mutex);
    }
    pthread_mutex_unlock(&appender->mutex);
    memcpy(sfx_appender_buffer(appender), rest, overflow);
}
