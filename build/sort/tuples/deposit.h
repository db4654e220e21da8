/* One filling of a set of partitions by all threads of a process. A thread gathers a few records
 * for each partition in trays of its own. It empties a full tray into the partition's buffer, which
 * all threads share so that it can be large. Whoever fills a buffer swaps it for a spare one, and
 * writes it while the others go on. */
#ifndef SFX_BUILD_TUPLES_DEPOSIT_H
#define SFX_BUILD_TUPLES_DEPOSIT_H

#include "build/sort/tuples/disk_partitions.h"

typedef struct sfx_deposit sfx_deposit;

/* One thread's way in. */
typedef struct {
    sfx_deposit *deposit;
    uint64_t thread;
    sfx_batch *tuples;
} sfx_feed;

/* The partitions for which `memory` gives appends of `size` bytes. */
uint64_t sfx_parts_for_appends(const sfx_workspace *space, uint64_t memory, uint64_t size);

/* For at most `count` records. NULL on failure. */
sfx_deposit *sfx_deposit_open(sfx_partitions *set, uint64_t memory, uint64_t count);

/* Writes what is left, and adds the deposit to the set's table: in a shared set, every member's. */
SFX_MUST_USE bool sfx_deposit_seal(sfx_deposit *deposit);

/* Accepts NULL. */
void sfx_deposit_close(sfx_deposit *deposit);

sfx_feed sfx_deposit_feed(sfx_deposit *deposit, uint64_t thread);

/* Each takes a batch to its trays: the feed's own tuples, which it empties; or records. */
void sfx_feed_tuples(sfx_feed feed);
void sfx_feed_records(sfx_feed feed, const sfx_batch *records);

#endif
