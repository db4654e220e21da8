/* Small indexes for damaging, which between them have every section and every shape of frame. */
#ifndef SFX_TESTS_SPECIMENS_H
#define SFX_TESTS_SPECIMENS_H

#include "tests/support/image.h"

/* The first is the smallest. It has two shards, and documents. */
enum { SPECIMENS = 8 };

image specimen_of(uint64_t number);

#endif
