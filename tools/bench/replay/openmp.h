/* What gcc's code calls of OpenMP's runtime, as far as suffice needs it. */
#ifndef SFX_BENCH_REPLAY_OPENMP_H
#define SFX_BENCH_REPLAY_OPENMP_H

#include "bench/replay/clocks.h"

typedef void (*region_function)(void *data);

/* NOLINTBEGIN(readability-identifier-naming) */
EXPORTED int omp_get_thread_num(void);
EXPORTED int omp_get_num_threads(void);
EXPORTED void GOMP_parallel(region_function run, void *data, uint32_t threads, uint32_t flags);
EXPORTED void GOMP_barrier(void);
EXPORTED bool GOMP_single_start(void);
EXPORTED void GOMP_task(region_function run, void *data, void (*copy)(void *, void *), int64_t size,
                        int64_t alignment, bool deferred);
EXPORTED void GOMP_taskwait(void);

EXPORTED bool GOMP_loop_ull_dynamic_start(bool up, uint64_t begin, uint64_t end, uint64_t step,
                                          uint64_t chunk, uint64_t *first, uint64_t *stop);
EXPORTED bool GOMP_loop_ull_dynamic_next(uint64_t *first, uint64_t *stop);
EXPORTED bool GOMP_loop_ull_nonmonotonic_dynamic_start(bool up, uint64_t begin, uint64_t end,
                                                       uint64_t step, uint64_t chunk,
                                                       uint64_t *first, uint64_t *stop);
EXPORTED bool GOMP_loop_ull_nonmonotonic_dynamic_next(uint64_t *first, uint64_t *stop);
EXPORTED bool GOMP_loop_nonmonotonic_dynamic_start(uint64_t begin, uint64_t end, uint64_t step,
                                                   uint64_t chunk, uint64_t *first, uint64_t *stop);
EXPORTED bool GOMP_loop_nonmonotonic_dynamic_next(uint64_t *first, uint64_t *stop);
EXPORTED void GOMP_parallel_loop_nonmonotonic_dynamic(region_function run, void *data,
                                                      uint32_t threads, uint64_t begin,
                                                      uint64_t end, uint64_t step, uint64_t chunk,
                                                      uint32_t flags);
EXPORTED void GOMP_loop_end(void);
EXPORTED void GOMP_loop_end_nowait(void);
/* NOLINTEND(readability-identifier-naming) */

#endif
