/* Decides when a mapped index gets read-ahead, which fetches up to megabytes around each missing
 * page. That is wasted on one query, which touches a few scattered pages, and essential to a scan
 * or a batch. Which of the two is running shows only with time. So read-ahead starts off, and a
 * thread watches the process's count of major faults, which costs the queries nothing. */
#include "query/indexed/index/paging.h"

#include "io/base/memory.h"
#include "io/base/thread.h"

#include <sys/mman.h>
#include <sys/resource.h>

#define PRELOAD_PIECE SFX_MIB

enum {
    FEW_FAULTS = 128, /* one exact query takes up to a few dozen */
    LOOK_EVERY = 10   /* milliseconds: about as long as a solid-state disk takes for those */
};

struct sfx_pager {
    const sfx_index *index;
    long faults_before;
    sfx_timer timer;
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

static bool watch(void *context) {
    const sfx_pager *pager = context;
    bool few = major_faults() - pager->faults_before <= FEW_FAULTS;
    if (!few) {
        restore_read_ahead(pager->index);
    }
    return few;
}

sfx_pager *sfx_pager_start(const sfx_index *index) {
    sfx_job job = {0};
    sfx_pager *pager = sfx_alloc(&job, sizeof *pager);
    if (pager != NULL) {
        *pager = (sfx_pager){index, major_faults(), {watch, pager, .milliseconds = LOOK_EVERY}};
        if (sfx_timer_start(&pager->timer, &job)) {
            return pager;
        }
    }
    sfx_free(&job, pager);
    restore_read_ahead(index);
    return NULL;
}

void sfx_pager_stop(sfx_pager *pager) {
    if (pager != NULL) {
        sfx_timer_stop(&pager->timer);
        sfx_free(&(sfx_job){0}, pager);
    }
}
