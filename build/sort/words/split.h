/* Splits an array of words around a value, in place. */
#ifndef SFX_BUILD_WORDS_SPLIT_H
#define SFX_BUILD_WORDS_SPLIT_H

#include <stdint.h>

/* Moves the words up to `bound` to the front, and returns how many they are. */
uint64_t sfx_move_to_front(uint64_t *words, uint64_t count, uint64_t bound);

/* The same inside an OpenMP team, as tasks of at least `piece` words. */
uint64_t sfx_move_to_front_shared(uint64_t *words, uint64_t count, uint64_t bound, uint64_t piece);

#endif
