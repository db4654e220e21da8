/* Starts background threads and timers, and finds by trial how many OpenMP could start. */
#include "io/base/thread.h"

#include "io/base/machine.h"

#include <ctype.h>
#include <errno.h>
#include <omp.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define OWN_STACK SFX_MIB
#define LEAST_STACK (160 * SFX_KIB)

/* Stacks may take this part of the addresses that a limit leaves. */
enum { STACKS_SHARE = 4, MOST_THREADS = 4096, NANOSECONDS = 1000000000 };

/* Returns 0 or an errno. A new thread inherits the mask of signals. */
static int create(pthread_t *thread, uint64_t stack_size, void *(*run)(void *), void *argument) {
    pthread_attr_t attributes;
    int problem = pthread_attr_init(&attributes);
    if (problem != 0) {
        return problem;
    }
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_attr_setstacksize(&attributes, stack_size);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    problem = pthread_create(thread, &attributes, run, argument);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return problem;
}

/* Under OMP_PROC_BIND the caller has one place, and a new thread inherits that. */
static void allow_all_places(pthread_t thread) {
    cpu_set_t all;
    CPU_ZERO(&all);
    for (int place = 0; place < omp_get_num_places(); place++) {
        int processors[CPU_SETSIZE];
        int count = omp_get_place_num_procs(place);
        if (count > CPU_SETSIZE) {
            return;
        }
        omp_get_place_proc_ids(place, processors);
        for (int i = 0; i < count; i++) {
            CPU_SET((size_t)processors[i], &all);
        }
    }
    pthread_setaffinity_np(thread, sizeof all, &all);
}

typedef struct {
    void *(*run)(void *);
    void *argument;
} task;

static void *run_unbound(void *context) {
    task own = *(task *)context;
    free(context);
    if (omp_get_proc_bind() != omp_proc_bind_false) {
        allow_all_places(pthread_self());
    }
    return own.run(own.argument);
}

bool sfx_thread_start(sfx_job *job, pthread_t *thread, void *(*run)(void *), void *argument) {
    task *handed = malloc(sizeof *handed);
    if (handed != NULL) {
        *handed = (task){run, argument};
    }
    if (handed != NULL && create(thread, OWN_STACK, run_unbound, handed) == 0) {
        return true;
    }
    free(handed);
    return sfx_machine_addresses_left() < 2 * OWN_STACK
               ? sfx_fail_memory(job, OWN_STACK)
               : sfx_fail(job, SFX_ERROR_SYSTEM,
                          "cannot start a thread; `ulimit -u` or the job may limit their number");
}

void sfx_threads_release(uint32_t threads) {
    /* Before gcc 9, libgomp has no way to do it. LLVM's runtime survives a fork as it is. */
#if !defined(__clang__) && __GNUC__ >= 9
    if (threads > 1) {
        omp_pause_resource(omp_pause_soft, omp_get_initial_device());
    }
#endif
    (void)threads;
}

/* A size as OpenMP reads it, in K unless it names a unit; 0 if there is none. */
static uint64_t stack_size_in(const char *name) {
    static const char units[] = "BKMG";
    const char *text = getenv(name);
    char *end = NULL;
    uint64_t amount = text == NULL ? 0 : strtoull(text, &end, 10);
    if (amount == 0) {
        return 0;
    }
    end += strspn(end, " \t");
    const char *unit = strchr(units, *end == '\0' ? 'K' : toupper((unsigned char)*end));
    uint64_t shift = unit == NULL ? 0 : 10 * (uint64_t)(unit - units);
    return unit == NULL ? 0 : sfx_min(amount, UINT64_MAX / 2 >> shift) << shift;
}

uint64_t sfx_openmp_stack_size(void) {
    size_t size = stack_size_in("OMP_STACKSIZE");
    size = size != 0 ? size : stack_size_in("GOMP_STACKSIZE");
    pthread_attr_t defaults;
    if (size == 0 && pthread_attr_init(&defaults) == 0) {
        pthread_attr_getstacksize(&defaults, &size);
        pthread_attr_destroy(&defaults);
    }
    return sfx_max(size, 1);
}

static void *pass_gate(void *gate) {
    pthread_mutex_lock(gate);
    pthread_mutex_unlock(gate);
    return NULL;
}

/* Starts threads as OpenMP would, all alive at once, and returns how many that worked for. */
static uint32_t try_threads(uint32_t wanted, uint64_t stack_size) {
    pthread_t threads[MOST_THREADS];
    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    uint32_t started = 0;
    pthread_mutex_lock(&gate);
    while (started < wanted && create(&threads[started], stack_size, pass_gate, &gate) == 0) {
        started++;
    }
    pthread_mutex_unlock(&gate);
    for (uint32_t i = 0; i < started; i++) {
        pthread_join(threads[i], NULL);
    }
    pthread_mutex_destroy(&gate);
    return started;
}

uint32_t sfx_possible_threads(uint32_t wanted) {
    uint64_t stack_size = wanted > 1 ? sfx_openmp_stack_size() : 0;
    if (stack_size < LEAST_STACK) {
        return 1;
    }
    uint64_t affordable = sfx_machine_addresses_left() / STACKS_SHARE / stack_size;
    uint32_t others = (uint32_t)sfx_min(sfx_min(wanted, MOST_THREADS) - 1, affordable);
    uint32_t started = try_threads(others, stack_size);
    /* At a limit, half is left for background threads, and for those that OpenMP starts anew before
     * their forerunners are gone. */
    return 1 + (started < others ? started / 2 : started);
}

static void *run_timer(void *context) {
    sfx_timer *timer = context;
    pthread_mutex_lock(&timer->lock);
    for (bool going = true; going && !timer->stopping;) {
        struct timespec until = {0};
        clock_gettime(CLOCK_MONOTONIC, &until);
        int64_t nanoseconds = until.tv_nsec + (int64_t)timer->milliseconds * (NANOSECONDS / 1000);
        until.tv_sec += nanoseconds / NANOSECONDS;
        until.tv_nsec = nanoseconds % NANOSECONDS;
        going = pthread_cond_timedwait(&timer->wake, &timer->lock, &until) != ETIMEDOUT ||
                timer->tick(timer->context);
    }
    pthread_mutex_unlock(&timer->lock);
    return NULL;
}

bool sfx_timer_start(sfx_timer *timer, sfx_job *job) {
    pthread_condattr_t steady;
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&timer->wake, &steady);
    pthread_condattr_destroy(&steady);
    pthread_mutex_init(&timer->lock, NULL);
    timer->stopping = false;
    timer->process = sfx_thread_start(job, &timer->thread, run_timer, timer) ? getpid() : 0;
    return timer->process != 0;
}

void sfx_timer_stop(sfx_timer *timer) {
    if (timer->process == getpid()) {
        pthread_mutex_lock(&timer->lock);
        timer->stopping = true;
        pthread_cond_signal(&timer->wake);
        pthread_mutex_unlock(&timer->lock);
        pthread_join(timer->thread, NULL);
        pthread_cond_destroy(&timer->wake);
        pthread_mutex_destroy(&timer->lock);
    }
    timer->process = 0;
}
