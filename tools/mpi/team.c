#include "mpi/team.h"

#include <limits.h>
#include <mpi.h>
#include <time.h>

enum { BUSY_TESTS = 1000, NAP_NANOSECONDS = 200000, PIECE_BYTES = 1 << 30 };

/* MPI_Wait spins. A rank may wait for minutes, on a core that another rank's threads can use. */
static int await(MPI_Request *request, uint64_t bytes) {
    int done = 0;
    int status = MPI_SUCCESS;
    for (uint64_t tests = 0; status == MPI_SUCCESS && !done; tests++) {
        status = MPI_Request_get_status(*request, &done, MPI_STATUS_IGNORE);
        if (!done && tests > BUSY_TESTS + bytes / 1024) {
            nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
        }
    }
    return status;
}

/* MPI counts in ints, so much data goes a member and a piece at a time. */
static int broadcast_each(uint8_t *data, const uint64_t *bounds, int members) {
    int status = MPI_SUCCESS;
    for (int member = 0; member < members; member++) {
        uint64_t end = bounds[member + 1];
        for (uint64_t at = bounds[member]; at < end && status == MPI_SUCCESS; at += PIECE_BYTES) {
            int size = end - at < PIECE_BYTES ? (int)(end - at) : PIECE_BYTES;
            status = MPI_Bcast(data + at, size, MPI_BYTE, member, MPI_COMM_WORLD);
        }
    }
    return status;
}

static int share(void *context, void *data, const uint64_t *bounds) {
    (void)context;
    int members = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &members);
    if (bounds[members] > INT_MAX) {
        return broadcast_each(data, bounds, members);
    }
    int sizes[SFX_MAX_MEMBERS];
    int offsets[SFX_MAX_MEMBERS];
    for (int member = 0; member < members; member++) {
        sizes[member] = (int)(bounds[member + 1] - bounds[member]);
        offsets[member] = (int)bounds[member];
    }
    MPI_Request request = MPI_REQUEST_NULL;
    int status = MPI_Iallgatherv(MPI_IN_PLACE, 0, MPI_BYTE, data, sizes, offsets, MPI_BYTE,
                                 MPI_COMM_WORLD, &request);
    status = status == MPI_SUCCESS ? await(&request, bounds[members]) : status;
    return status == MPI_SUCCESS ? MPI_Wait(&request, MPI_STATUS_IGNORE) : status;
}

sfx_team world_team(void) {
    int rank = 0;
    int ranks = 0;
    int neighbours = 0;
    MPI_Comm node;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &neighbours);
    MPI_Comm_free(&node);
    return (sfx_team){.size = sizeof(sfx_team),
                      .member = (uint32_t)rank,
                      .members = (uint32_t)ranks,
                      .on_this_node = (uint32_t)neighbours,
                      .share = share};
}

uint32_t world_greatest(uint32_t value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_UINT32_T, MPI_MAX, MPI_COMM_WORLD);
    return value;
}
