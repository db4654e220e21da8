/* Hands one baton from thread to thread, and reports at the end. */
#include "bench/replay/clocks.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define WAKING_SECONDS 5e-6
#define LEEWAY_SECONDS 50e-6

enum { MOST_CORES = 1100 };

static core cores[MOST_CORES];
static uint64_t core_count;
static _Thread_local core *own;
static double work_of_ended;
static double last_catching_up;

static double seconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static core *add_core(void) {
    uint64_t i = 0;
    while (i < core_count && cores[i].in_use) {
        i++;
    }
    if (i == MOST_CORES) {
        return NULL;
    }
    core_count += i == core_count;
    cores[i] = (core){.in_use = true};
    sem_init(&cores[i].baton, 0, 0);
    return &cores[i];
}

core *this_core(void) {
    own = own != NULL ? own : add_core();
    double used = seconds(CLOCK_THREAD_CPUTIME_ID);
    own->time += used - own->used;
    own->work += used - own->used;
    own->work_in_teams += own->in_team ? used - own->used : 0;
    own->used = used;
    return own;
}

double work_in_teams(void) {
    double work = 0;
    for (const core *one = cores; one < cores + core_count; one++) {
        work += one->in_use ? one->work_in_teams : 0;
    }
    return work;
}

static core *earliest(void) {
    core *first = NULL;
    for (core *one = cores; one < cores + core_count; one++) {
        if (one->in_use && one->awaited == NULL && (first == NULL || one->time < first->time)) {
            first = one;
        }
    }
    if (first == NULL) {
        fputs("replay: all threads wait\n", stderr);
        abort();
    }
    return first;
}

static void take_baton(core *self) {
    while (sem_wait(&self->baton) != 0 && errno == EINTR) {
    }
    self->used = seconds(CLOCK_THREAD_CPUTIME_ID);
}

void catch_up(void) {
    core *self = this_core();
    core *next = earliest();
    if (next != self) {
        sem_post(&next->baton);
        take_baton(self);
    }
    last_catching_up = seconds(CLOCK_MONOTONIC);
}

void catch_up_now_and_then(void) {
    if (seconds(CLOCK_MONOTONIC) > last_catching_up + LEEWAY_SECONDS) {
        catch_up();
    }
}

void await(const void *event) {
    this_core()->awaited = event;
    catch_up();
}

void announce(const void *event) {
    double arrival = 0;
    for (core *one = cores; one < cores + core_count; one++) {
        if (one->in_use && one->awaited == event) {
            arrival = arrival > 0 ? arrival : this_core()->time + WAKING_SECONDS;
            one->awaited = NULL;
            one->time = one->time > arrival ? one->time : arrival;
        }
    }
}

static void *run_core(void *argument) {
    core *self = own = argument;
    take_baton(self);
    void *result = self->run(self->argument);
    this_core()->run = NULL;
    announce(self);
    self->awaited = &core_count; /* for ever */
    sem_post(&earliest()->baton);
    return result;
}

/* C has no cast from an object to a function. */
static void find_real(const char *name, void *function) {
    void *address = dlsym(RTLD_NEXT, name);
    memcpy(function, &address, sizeof address);
}

int start_core(pthread_t *handle, const pthread_attr_t *attributes, void *(*run)(void *),
               void *argument) {
    int (*create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *) = NULL;
    find_real("pthread_create", &create);
    double now = this_core()->time;
    core *child = add_core();
    if (child == NULL) {
        return EAGAIN;
    }
    child->time = now;
    child->run = run;
    child->argument = argument;
    int status = create(handle, attributes, run_core, child);
    child->in_use = status == 0;
    child->handle = *handle;
    return status;
}

int join_core(pthread_t handle, void **result) {
    int (*join)(pthread_t, void **) = NULL;
    find_real("pthread_join", &join);
    core *child = cores + 1;
    while (!child->in_use || !pthread_equal(child->handle, handle)) {
        child++;
    }
    while (child->run != NULL) {
        await(child);
    }
    core *self = this_core();
    self->time = self->time > child->time ? self->time : child->time;
    work_of_ended += child->work;
    child->in_use = false;
    return join(handle, result);
}

/* One line: the work of all threads, the first thread's outside teams, the time that all took, and
 * the greatest and the least share of the teams' work that one thread did. */
__attribute__((destructor)) static void report(void) {
    const core *first = this_core();
    const char *path = getenv("REPLAY_REPORT");
    double work = work_of_ended;
    double in_teams = work_in_teams();
    double most = 0;
    double least = first->work_in_teams;
    for (const core *one = cores; one < cores + core_count; one++) {
        work += one->in_use ? one->work : 0;
        if (one->in_use && one->work_in_teams > 0) {
            most = one->work_in_teams > most ? one->work_in_teams : most;
            least = one->work_in_teams < least ? one->work_in_teams : least;
        }
    }
    FILE *out = path != NULL && in_teams > 0 ? fopen(path, "w") : NULL;
    if (out != NULL) {
        fprintf(out, "%.6f %.6f %.6f %.6f %.6f\n", work, first->work - first->work_in_teams,
                first->time, most / in_teams, least / in_teams);
        fclose(out);
    }
}
