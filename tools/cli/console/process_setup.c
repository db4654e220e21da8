/* Ignores the signals of failed writes, and keeps threads' stacks and heaps small. */
#include "cli/console/process_setup.h"

#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>

enum { THREAD_STACK = 2 << 20 };

/* By default a thread's stack is as large as `ulimit -s`, which clusters often set to gigabytes. */
static void use_small_stacks(void) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, THREAD_STACK);
        pthread_setattr_default_np(&attributes);
        pthread_attr_destroy(&attributes);
    }
}

/* glibc reserves 64M of addresses for the heap of each thread, and `ulimit -v` counts them. */
static void share_one_heap_if_limited(void) {
#if defined(M_ARENA_MAX)
    struct rlimit addresses;
    if (getrlimit(RLIMIT_AS, &addresses) == 0 && addresses.rlim_cur != RLIM_INFINITY) {
        mallopt(M_ARENA_MAX, 1);
    }
#endif
}

void cli_set_up_process(void) {
    /* A closed pipe and a limit on file size then show as failed writes. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    use_small_stacks();
    share_one_heap_if_limited();
}
