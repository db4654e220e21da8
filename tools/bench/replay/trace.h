/* Tells where a replay loses time. If REPLAY_TRACE names a file, each OpenMP region adds a line to
 * it: its function's address for addr2line, the serial seconds before it, its seconds, and those
 * that its threads were idle on average. */
#ifndef SFX_BENCH_REPLAY_TRACE_H
#define SFX_BENCH_REPLAY_TRACE_H

#include "bench/replay/openmp.h"

void trace_begin(void);
void trace_end(region_function run, uint64_t threads);

#endif
