/* Lets threads that work on numbered pieces pass through one stretch of code in the pieces' order.
 * Threads must start on the pieces in order, and every piece must take its turn. */
#ifndef SFX_IO_TURNS_H
#define SFX_IO_TURNS_H

#include <pthread.h>
#include <stdint.h>

/* A piece's waiting place follows from its number, so passing a turn wakes few threads. */
enum { SFX_WAITING_PLACES = 61 };

typedef struct {
    pthread_mutex_t mutex;
    pthread_cond_t passed[SFX_WAITING_PLACES];
    uint64_t next;
} sfx_turns;

/* The first turn is that of piece 0. */
void sfx_turns_open(sfx_turns *turns);
void sfx_turns_close(sfx_turns *turns);

void sfx_take_turn(sfx_turns *turns, uint64_t piece);
void sfx_pass_turn(sfx_turns *turns, uint64_t next_piece);

#endif
