/* Predicts a program's time on as many cores as it has threads, from a run on one.
 *
 * This library is preloaded, and takes the place of OpenMP's runtime and of the waiting in POSIX
 * threads. Only one thread runs at a time. Each has a clock that advances by the processor time
 * that it uses, and wherever threads meet, the one whose clock is earliest goes on. So every task's
 * measured time is replayed in the order, and with the waits, that separate cores would give. The
 * disk, the memory's bandwidth and contention for locks cost nothing here. */
#ifndef SFX_BENCH_REPLAY_CLOCKS_H
#define SFX_BENCH_REPLAY_CLOCKS_H

#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>
#include <stdint.h>

#define EXPORTED __attribute__((visibility("default")))

typedef struct {
    double time;
    double work;
    double work_in_teams;
    double used;         /* its processor time when the clock was last set */
    const void *awaited; /* NULL while it can run */
    bool in_team;
    bool in_use;
    sem_t baton;
    pthread_t handle;
    void *(*run)(void *);
    void *argument;
} core;

/* With its clock brought up to date. */
core *this_core(void);

/* Of all threads so far. */
double work_in_teams(void);

/* Lets threads with earlier clocks catch up. The second is for places that are passed very often,
 * and lets a thread get a little ahead. */
void catch_up(void);
void catch_up_now_and_then(void);

/* Any address can be waited for. */
void await(const void *event);
void announce(const void *event);

/* As pthread_create and pthread_join. */
int start_core(pthread_t *handle, const pthread_attr_t *attributes, void *(*run)(void *),
               void *argument);
int join_core(pthread_t handle, void **result);

#endif
