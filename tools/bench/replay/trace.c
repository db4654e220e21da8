/* Keeps the regions' times in memory until the program ends, so that tracing costs them nothing. */
#include "bench/replay/trace.h"

#include <dlfcn.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_REGIONS = 1 << 16 };

typedef struct {
    region_function run;
    double begin, end, idle;
} region;

static region regions[MOST_REGIONS];
static uint64_t region_count;
static double begin;
static double work_before;

void trace_begin(void) {
    begin = this_core()->time;
    work_before = work_in_teams();
}

void trace_end(region_function run, uint64_t threads) {
    double end = this_core()->time;
    if (threads > 1 && region_count < MOST_REGIONS) {
        double busy = (work_in_teams() - work_before) / (double)threads;
        regions[region_count++] = (region){run, begin, end, end - begin - busy};
    }
}

static uint64_t offset_of(region_function run) {
    const char *address = NULL;
    memcpy(&address, &run, sizeof address);
    Dl_info file;
    return dladdr(address, &file) != 0 ? (uint64_t)(address - (const char *)file.dli_fbase) : 0;
}

__attribute__((destructor)) static void write_trace(void) {
    double finish = this_core()->time;
    const char *path = getenv("REPLAY_TRACE");
    FILE *out = path != NULL && region_count > 0 ? fopen(path, "w") : NULL;
    if (out == NULL) {
        return;
    }
    double end = 0;
    for (const region *one = regions; one < regions + region_count; one++) {
        fprintf(out, "0x%" PRIx64 " %.6f %.6f %.6f\n", offset_of(one->run), one->begin - end,
                one->end - one->begin, one->idle);
        end = one->end;
    }
    fprintf(out, "0x0 %.6f 0 0\n", finish - end);
    fclose(out);
}
