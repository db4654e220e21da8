/* Asks an index that may be damaged every kind of query. The answers can be wrong, but each call
 * must end, touch nothing outside the index's sections, and give numbers that other calls accept.
 * Anything else ends the case. */
#ifndef SFX_TESTS_QUESTIONS_H
#define SFX_TESTS_QUESTIONS_H

#include "suffice/query.h"

void ask_everything(const sfx_index *index, uint64_t seed);

#endif
