/* Threads. Loops run on OpenMP's, and work in the background on threads that start here.
 *
 * libgomp ends the process if it cannot start a thread, and hangs in a child that was forked while
 * it had some. So a call into a library asks sfx_possible_threads how many it can have, and gives
 * them back with sfx_threads_release before it returns. */
#ifndef SFX_IO_THREAD_H
#define SFX_IO_THREAD_H

#include "io/base/job.h"

/* Starts a thread that takes no signals, has a small stack whatever `ulimit -s` says, and may run
 * on any of the process's cores, even where OpenMP has bound the caller to one. */
SFX_MUST_USE bool sfx_thread_start(sfx_job *job, pthread_t *thread, void *(*run)(void *),
                                   void *argument);

/* Ends the idle OpenMP threads of a call that was given `threads`. */
void sfx_threads_release(uint32_t threads);

/* The bytes of stack that OpenMP gives a thread. */
uint64_t sfx_openmp_stack_size(void);

/* A thread that calls a function at intervals. All zeros is a stopped one. */
typedef struct {
    bool (*tick)(void *context); /* false ends the thread */
    void *context;
    uint64_t milliseconds;
    pid_t process; /* that has the thread: a forked child does not */
    bool stopping;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t wake;
} sfx_timer;

/* Set the members up to `milliseconds` first. */
SFX_MUST_USE bool sfx_timer_start(sfx_timer *timer, sfx_job *job);
void sfx_timer_stop(sfx_timer *timer);

#endif
