/* The ranks of MPI_COMM_WORLD as the builder's team. */
#ifndef SFX_MPI_TEAM_H
#define SFX_MPI_TEAM_H

#include "suffice/build.h"

/* All ranks call these together. */
sfx_team world_team(void);
uint32_t world_greatest(uint32_t value);

#endif
