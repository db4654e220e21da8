/* Turns, by one lock and a few conditions. */
#include "io/base/turns.h"

void sfx_turns_open(sfx_turns *turns) {
    pthread_mutex_init(&turns->mutex, NULL);
    for (size_t i = 0; i < SFX_WAITING_PLACES; i++) {
        pthread_cond_init(&turns->passed[i], NULL);
    }
    turns->next = 0;
}

void sfx_turns_close(sfx_turns *turns) {
    pthread_mutex_destroy(&turns->mutex);
    for (size_t i = 0; i < SFX_WAITING_PLACES; i++) {
        pthread_cond_destroy(&turns->passed[i]);
    }
}

void sfx_take_turn(sfx_turns *turns, uint64_t piece) {
    pthread_mutex_lock(&turns->mutex);
    while (turns->next != piece) {
        pthread_cond_wait(&turns->passed[piece % SFX_WAITING_PLACES], &turns->mutex);
    }
}

void sfx_pass_turn(sfx_turns *turns, uint64_t next_piece) {
    turns->next = next_piece;
    pthread_cond_broadcast(&turns->passed[next_piece % SFX_WAITING_PLACES]);
    pthread_mutex_unlock(&turns->mutex);
}
