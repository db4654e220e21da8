/* Which shards are there already, and which are this process's to write. */
#ifndef SFX_BUILD_SHARDS_INVENTORY_H
#define SFX_BUILD_SHARDS_INVENTORY_H

#include "build/state/team.h"
#include "build/writers/format.h"

/* All zeros is an empty one. */
/* The threads that check files at once. Each has one open. */
enum { SFX_MOST_READERS = 8 };

typedef struct {
    uint8_t *mine;    /* a flag for each shard */
    uint64_t missing; /* among those that were looked at, by any member */
    uint64_t first_missing;
    uint64_t reused;
} sfx_shard_list;

typedef struct {
    const sfx_output *output;
    sfx_membership *team;
    uint64_t first;
    uint64_t end;
    bool trusts_times; /* reads only the tables of a shard that has not been written to since */
} sfx_shard_range;

/* Checks the finished shards in the range, and deals the others out among the team.
 * Free the list even if this fails. */
SFX_MUST_USE bool sfx_shard_list_make(sfx_shard_list *list, const sfx_shard_range *range);
void sfx_shard_list_free(sfx_shard_list *list, sfx_job *job);

/* Fails unless every shard is the file that its state vouches for. Frames are read again where that
 * is cheap, from the page cache, or where the file has been written to since. */
SFX_MUST_USE bool sfx_confirm_shards(const sfx_output *output);

#endif
