/* Read-ahead fetches up to megabytes around each missing page. That is wasted on one query, which
 * touches a few scattered pages, and essential to a scan or a batch. Which of the two a caller has
 * in mind shows only as it runs. So the pager starts without read-ahead, and a thread watches the
 * process's count of major faults, which costs the queries nothing. */
#include "query/index/paging.h"

#include "io/base/memory.h"

#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>

#define PRELOAD_PIECE SFX_MIB

enum {
    FEW_FAULTS = 128,      /* one exact query takes up to a few dozen */
    SMALL_STACK = 1 << 18, /* above every platform's least */
    LOOK_EVERY = 10000000, /* nanoseconds: about as long as a solid-state disk takes for those */
    ONE_SECOND = 1000000000
};

struct sfx_pager {
    const sfx_index *index;
    long faults_before;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t wake;
    bool stopping;
};

bool sfx_preload(const sfx_container *container) {
    const sfx_file *file = &container->file;
    uint64_t size = container->identity.size;
    uint8_t *piece = sfx_alloc(file->job, sfx_min(size, PRELOAD_PIECE));
    for (uint64_t at = 0; sfx_poll(file->job) && at < size; at += PRELOAD_PIECE) {
        sfx_file_read_at(file, at, piece, sfx_min(size - at, PRELOAD_PIECE));
    }
    sfx_free(file->job, piece);
    return sfx_ok(file->job);
}

void sfx_set_read_ahead(const sfx_mapping *mapping, bool wanted) {
    madvise((void *)mapping->bytes, mapping->size, wanted ? MADV_NORMAL : MADV_RANDOM);
}

static void restore_read_ahead(const sfx_index *index) {
    for (uint64_t part = 0; part < index->part_count; part++) {
        sfx_set_read_ahead(&index->parts[part], true);
    }
}

static long major_faults(void) {
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_majflt;
}

static struct timespec next_look(void) {
    struct timespec time = {0};
    clock_gettime(CLOCK_REALTIME, &time);
    time.tv_nsec += LOOK_EVERY;
    time.tv_sec += time.tv_nsec / ONE_SECOND;
    time.tv_nsec %= ONE_SECOND;
    return time;
}

static void *watch(void *context) {
    sfx_pager *pager = context;
    pthread_mutex_lock(&pager->lock);
    while (!pager->stopping && major_faults() - pager->faults_before <= FEW_FAULTS) {
        struct timespec until = next_look();
        pthread_cond_timedwait(&pager->wake, &pager->lock, &until);
    }
    if (!pager->stopping) {
        restore_read_ahead(pager->index);
    }
    pthread_mutex_unlock(&pager->lock);
    return NULL;
}

/* The thread takes none of the caller's signals. */
static bool start_thread(sfx_pager *pager) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    pthread_attr_setstacksize(&attributes, SMALL_STACK);
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(&pager->thread, &attributes, watch, pager) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

sfx_pager *sfx_pager_start(const sfx_index *index) {
    sfx_job job = {0};
    sfx_pager *pager = sfx_alloc(&job, sizeof *pager);
    if (pager != NULL) {
        *pager = (sfx_pager){.index = index,
                             .faults_before = major_faults(),
                             .lock = PTHREAD_MUTEX_INITIALIZER,
                             .wake = PTHREAD_COND_INITIALIZER};
        if (start_thread(pager)) {
            return pager;
        }
    }
    sfx_free(&job, pager);
    restore_read_ahead(index);
    return NULL;
}

void sfx_pager_stop(sfx_pager *pager) {
    if (pager == NULL) {
        return;
    }
    pthread_mutex_lock(&pager->lock);
    pager->stopping = true;
    pthread_cond_signal(&pager->wake);
    pthread_mutex_unlock(&pager->lock);
    pthread_join(pager->thread, NULL);
    pthread_cond_destroy(&pager->wake);
    pthread_mutex_destroy(&pager->lock);
    sfx_free(&(sfx_job){0}, pager);
}
