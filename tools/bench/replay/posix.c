/* Threads, locks and conditions, on the replay's clocks. A lock's first byte says if it is held. */
#include "bench/replay/clocks.h"

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved */

EXPORTED int pthread_create(pthread_t *handle, const pthread_attr_t *attributes,
                            void *(*run)(void *), void *argument) {
    return start_core(handle, attributes, run, argument);
}

EXPORTED int pthread_join(pthread_t handle, void **result) {
    return join_core(handle, result);
}

enum { FREE, HELD, AWAITED };

EXPORTED int pthread_mutex_lock(pthread_mutex_t *mutex) {
    uint8_t *state = (uint8_t *)mutex;
    catch_up_now_and_then();
    while (*state != FREE) {
        *state = AWAITED;
        await(mutex);
    }
    *state = HELD;
    return 0;
}

EXPORTED int pthread_mutex_unlock(pthread_mutex_t *mutex) {
    uint8_t *state = (uint8_t *)mutex;
    if (*state == AWAITED) {
        announce(mutex);
    }
    *state = FREE;
    return 0;
}

EXPORTED int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex) {
    pthread_mutex_unlock(mutex);
    await(condition);
    return pthread_mutex_lock(mutex);
}

/* No time runs out: the waits that have a limit have it only to poll. */
EXPORTED int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                                    const struct timespec *until) {
    (void)until;
    return pthread_cond_wait(condition, mutex);
}

EXPORTED int pthread_cond_broadcast(pthread_cond_t *condition) {
    announce(condition);
    return 0;
}

EXPORTED int pthread_cond_signal(pthread_cond_t *condition) {
    return pthread_cond_broadcast(condition);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
