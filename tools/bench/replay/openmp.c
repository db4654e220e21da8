/* A runtime for OpenMP on the replay's clocks. There is one team at a time, and loops count up. */
#include "bench/replay/openmp.h"

#include "bench/replay/trace.h"

#include <stdlib.h>
#include <string.h>

typedef struct task {
    struct task *next;
    struct task *parent;
    uint64_t children; /* that are not finished */
    bool finished;
    region_function run;
    _Alignas(64) uint8_t data[];
} task;

typedef struct {
    uint64_t next, end, stride;
} loop;

/* Threads pass without waiting from one loop into the next, but through few. */
enum { LOOPS = 16 };

static struct {
    uint64_t started; /* threads, beside the first */
    uint64_t regions;
    region_function run;
    void *data;
    uint64_t size;
    uint64_t arrived;
    uint64_t barriers;
    uint64_t constructs; /* loops and singles that some thread has begun */
    loop loops[LOOPS];
    task *queue;
    task **queue_end;
    uint64_t tasks; /* that are not finished */
} team = {.size = 1, .queue_end = &team.queue};

static _Thread_local uint64_t number;
static _Thread_local uint64_t constructs;
static _Thread_local task *current;

int omp_get_thread_num(void) {
    return (int)number;
}

int omp_get_num_threads(void) {
    return (int)team.size;
}

static void run_task(task *next) {
    task *outer = current;
    current = next;
    next->run(next->data);
    current = outer;
    catch_up();
    next->finished = true;
    team.tasks--;
    task *parent = next->parent;
    if (--parent->children == 0 && parent->finished) {
        free(parent);
    }
    if (next->children == 0) {
        free(next);
    }
    announce(&team.queue);
}

/* Runs the first waiting task, or the first child of `parent`, or else waits for news. */
static void help(const task *parent) {
    task **link = &team.queue;
    while (*link != NULL && parent != NULL && (*link)->parent != parent) {
        link = &(*link)->next;
    }
    task *next = *link;
    if (next == NULL) {
        await(&team.queue);
        return;
    }
    *link = next->next;
    team.queue_end = next->next == NULL ? link : team.queue_end;
    run_task(next);
}

void GOMP_task(region_function run, void *data, void (*copy)(void *, void *), int64_t size,
               int64_t alignment, bool deferred) {
    (void)alignment;
    task *made = aligned_alloc(64, sizeof *made + ((uint64_t)size + 63) / 64 * 64);
    if (made == NULL) {
        abort();
    }
    *made = (task){.parent = current, .run = run};
    if (copy != NULL) {
        copy(made->data, data);
    } else {
        memcpy(made->data, data, (uint64_t)size);
    }
    current->children++;
    team.tasks++;
    if (!deferred) {
        run_task(made);
        return;
    }
    catch_up();
    *team.queue_end = made;
    team.queue_end = &made->next;
    announce(&team.queue);
}

void GOMP_taskwait(void) {
    for (catch_up(); current->children > 0;) {
        help(current);
    }
}

void GOMP_barrier(void) {
    catch_up();
    uint64_t barrier = team.barriers;
    team.arrived++;
    while (team.barriers == barrier && (team.arrived < team.size || team.tasks > 0)) {
        help(NULL);
    }
    if (team.barriers == barrier) {
        team.arrived = 0;
        team.barriers++;
        announce(&team.queue);
    }
}

/* A team of one counts as serial. */
static void take_part(uint64_t begun) {
    task implicit = {0};
    current = &implicit;
    constructs = begun;
    this_core()->in_team = team.size > 1;
    team.run(team.data);
    GOMP_barrier();
    this_core()->in_team = false;
    current = NULL;
}

static uint64_t begun_by_all;

static void *serve(void *unused) {
    (void)unused;
    static uint64_t numbered;
    number = ++numbered;
    for (uint64_t seen = 0;;) {
        while (seen == team.regions) {
            await(&team.regions);
        }
        seen = team.regions;
        if (number < team.size) {
            take_part(begun_by_all);
        }
    }
    return NULL;
}

static void run_region(region_function run, void *data, uint64_t threads, uint64_t begun) {
    for (pthread_t thread; team.started + 1 < threads; team.started++) {
        if (start_core(&thread, NULL, serve, NULL) != 0) {
            abort();
        }
    }
    trace_begin();
    team.run = run;
    team.data = data;
    team.size = threads;
    team.constructs = begun_by_all = begun;
    team.regions++;
    announce(&team.regions);
    take_part(begun);
    team.size = 1;
    trace_end(run, threads);
}

void GOMP_parallel(region_function run, void *data, uint32_t threads, uint32_t flags) {
    (void)flags;
    run_region(run, data, threads, 0);
}

bool GOMP_single_start(void) {
    catch_up();
    bool is_first = ++constructs > team.constructs;
    team.constructs += is_first;
    return is_first;
}

bool GOMP_loop_ull_dynamic_next(uint64_t *first, uint64_t *stop) {
    catch_up();
    loop *own = &team.loops[constructs % LOOPS];
    *first = own->next;
    *stop = own->next = own->end - own->next < own->stride ? own->end : own->next + own->stride;
    return *first < *stop;
}

bool GOMP_loop_ull_dynamic_start(bool up, uint64_t begin, uint64_t end, uint64_t step,
                                 uint64_t chunk, uint64_t *first, uint64_t *stop) {
    (void)up;
    if (GOMP_single_start()) {
        team.loops[constructs % LOOPS] = (loop){begin, end > begin ? end : begin, step * chunk};
    }
    return GOMP_loop_ull_dynamic_next(first, stop);
}

bool GOMP_loop_ull_nonmonotonic_dynamic_start(bool up, uint64_t begin, uint64_t end, uint64_t step,
                                              uint64_t chunk, uint64_t *first, uint64_t *stop) {
    return GOMP_loop_ull_dynamic_start(up, begin, end, step, chunk, first, stop);
}

bool GOMP_loop_ull_nonmonotonic_dynamic_next(uint64_t *first, uint64_t *stop) {
    return GOMP_loop_ull_dynamic_next(first, stop);
}

bool GOMP_loop_nonmonotonic_dynamic_start(uint64_t begin, uint64_t end, uint64_t step,
                                          uint64_t chunk, uint64_t *first, uint64_t *stop) {
    return GOMP_loop_ull_dynamic_start(true, begin, end, step, chunk, first, stop);
}

bool GOMP_loop_nonmonotonic_dynamic_next(uint64_t *first, uint64_t *stop) {
    return GOMP_loop_ull_dynamic_next(first, stop);
}

void GOMP_parallel_loop_nonmonotonic_dynamic(region_function run, void *data, uint32_t threads,
                                             uint64_t begin, uint64_t end, uint64_t step,
                                             uint64_t chunk, uint32_t flags) {
    (void)flags;
    team.loops[1] = (loop){begin, end, step * chunk};
    run_region(run, data, threads, 1);
}

void GOMP_loop_end(void) {
    GOMP_barrier();
}

void GOMP_loop_end_nowait(void) {
}
