/* Searches patterns in parallel. A thread takes a numbered batch, and prints its rows once all
 * earlier batches are printed. Until then it buffers them, and waits if they grow too many, so
 * memory is bounded whatever the number of hits. */
#include "cli/patterns/bulk.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* A search with differences takes a thousand times as long, so it comes in smaller batches. */
enum { INEXACT_BATCH = 16, MOST_PENDING = 8 << 20 };

typedef struct {
    cli_search search;
    cli_answer answer;
    size_t batch_size;
    size_t most_pending;

    pthread_mutex_t reading;
    sfx_patterns *source;
    uint64_t taken;
    uint64_t patterns; /* in the batches taken */
    bool exhausted;

    pthread_mutex_t mutex;
    pthread_cond_t turn_passed;
    uint64_t turn;
    /* Only the thread whose turn it is touches these. */
    cli_output *output;
    cli_status status;
} pool;

typedef struct {
    pool *pool;
    uint64_t number;
    cli_batch batch;
    cli_output rows;
    size_t pending_size;
    char pending[];
} worker;

/* Returns whether it is the worker's turn; with `wait`, once it is. */
static bool has_turn(const worker *self, bool wait) {
    pool *all = self->pool;
    pthread_mutex_lock(&all->mutex);
    while (wait && all->turn != self->number) {
        pthread_cond_wait(&all->turn_passed, &all->mutex);
    }
    bool ours = all->turn == self->number;
    pthread_mutex_unlock(&all->mutex);
    return ours;
}

static void pass_turn(pool *all) {
    pthread_mutex_lock(&all->mutex);
    all->turn++;
    pthread_cond_broadcast(&all->turn_passed);
    pthread_mutex_unlock(&all->mutex);
}

static int take_rows(void *context, const char *bytes, size_t size) {
    worker *self = context;
    pool *all = self->pool;
    if (!has_turn(self, self->pending_size + size > all->most_pending)) {
        memcpy(self->pending + self->pending_size, bytes, size);
        self->pending_size += size;
        return 0;
    }
    if (all->status != CLI_DONE) {
        return ECANCELED;
    }
    cli_put_bytes(all->output, self->pending, self->pending_size);
    cli_put_bytes(all->output, bytes, size);
    self->pending_size = 0;
    return all->output->failure;
}

/* A file tells how far it has been read, and a pipe only how many patterns came. */
static void show_progress(pool *all) {
    uint64_t done;
    uint64_t total;
    sfx_patterns_progress(all->source, &done, &total);
    cli_query_progress(all->search.query, "patterns searched", total == 0 ? all->patterns : done,
                       total);
}

/* False if there are no more batches. Else `*status` tells whether this one was read whole. */
static bool take_batch(worker *self, sfx_status *status, sfx_error *error) {
    pool *all = self->pool;
    pthread_mutex_lock(&all->reading);
    bool taken = !all->exhausted;
    if (taken) {
        show_progress(all);
        self->number = all->taken++;
        *status = cli_read_batch(all->source, &self->batch, all->batch_size, error);
        all->patterns += self->batch.count;
        all->exhausted = *status != SFX_OK || self->batch.count == 0;
    }
    pthread_mutex_unlock(&all->reading);
    return taken;
}

static void work(worker *self) {
    pool *all = self->pool;
    sfx_error error;
    bool going = true;
    for (sfx_status status; going && take_batch(self, &status, &error);) {
        sfx_status answered = all->answer(&all->search, &self->batch, &self->rows, &error);
        status = answered == SFX_OK || answered == SFX_CANCELLED ? status : answered;
        has_turn(self, true);
        cli_output_flush(&self->rows);
        if (all->status == CLI_DONE) {
            all->status = cli_outcome(status, &error);
        }
        if (self->batch.is_awaited) {
            cli_output_flush(all->output);
        }
        going = all->status == CLI_DONE && cli_output_ok(all->output);
        pass_turn(all);
    }
}

/* Returns false if there is no memory for a worker. */
static bool run_worker(pool *all) {
    worker *self = calloc(1, sizeof *self + all->most_pending);
    if (self == NULL) {
        return false;
    }
    self->pool = all;
    self->rows.divert = take_rows;
    self->rows.context = self;
    work(self);
    cli_batch_free(&self->batch);
    free(self);
    return true;
}

cli_status cli_answer_in_bulk(const cli_search *search, cli_answer answer, sfx_patterns *source) {
    const cli_call *call = search->query->call;
    pool all = {.search = *search,
                .answer = answer,
                .batch_size = search->options.mismatches + search->options.edits > 0
                                  ? INEXACT_BATCH
                                  : CLI_BATCH_PATTERNS,
                .reading = PTHREAD_MUTEX_INITIALIZER,
                .source = source,
                .mutex = PTHREAD_MUTEX_INITIALIZER,
                .turn_passed = PTHREAD_COND_INITIALIZER,
                .output = &search->query->output};
    bool one_batch = !search->has_file && call->operand_count <= all.batch_size + 1;
    int threads = one_batch ? 1 : (int)sfx_possible_threads(cli_threads(call));
    /* Each thread's share of the memory is halved between sorting hits and holding rows. */
    uint64_t share = search->options.memory / (uint64_t)threads / 2;
    all.search.options.memory = share + 1;
    all.most_pending = threads == 1 ? 0 : (share > MOST_PENDING ? MOST_PENDING : share);
    bool worked = false;
#pragma omp parallel num_threads(threads) reduction(|| : worked)
    worked = run_worker(&all);
    if (!worked) {
        return cli_out_of_memory("the rows");
    }
    return all.status;
}
