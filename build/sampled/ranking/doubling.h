/* Prefix doubling over a string of names whose ranks fit in memory. */
#ifndef SFX_BUILD_RANKING_DOUBLING_H
#define SFX_BUILD_RANKING_DOUBLING_H

#include "io/base/job.h"
#include "io/base/machine.h"

/* Suffixes of the string, sorted by their first `reach` names. Those that are still equal form a
 * group, and each member's rank is the place where its group begins. The last name is unique. */
typedef struct {
    uint64_t count;
    uint64_t reach;
    uint64_t *order; /* by place: the suffix, in the low 32 bits; only groups' members need be */
    uint32_t *ranks; /* by suffix */
    uint8_t *tied;   /* by place: 1 if in the group of the place before; then a 0 */
    uint32_t threads;
    uint64_t *scratch;
    uint64_t scratch_records; /* for each thread */
    sfx_vector_level vector_level;
} sfx_groups;

/* Doubles the reach, and returns how many places are still tied. */
uint64_t sfx_double_groups(sfx_groups *groups);

#endif
