/* Asks the kernel and OpenMP about processors, memory, limits and the time. */
#include "io/base/machine.h"

#include "io/base/bits.h"

#include <fcntl.h>
#include <omp.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

sfx_vector_level sfx_machine_vector_level(void) {
#if defined(__x86_64__)
    if (!__builtin_cpu_supports("popcnt") || !__builtin_cpu_supports("bmi2")) {
        return SFX_VECTOR_NONE;
    }
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw")) {
        return SFX_VECTOR_AVX512;
    }
    if (__builtin_cpu_supports("avx2")) {
        return SFX_VECTOR_AVX2;
    }
#endif
    return SFX_VECTOR_NONE;
}

uint32_t sfx_machine_processors(void) {
    int64_t count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (uint32_t)count : 1;
}

/* Under OMP_PROC_BIND this thread's own mask is one place, and only OpenMP knows the first mask. */
uint32_t sfx_machine_mask(void) {
    return (uint32_t)omp_get_num_procs();
}

uint64_t sfx_machine_memory(void) {
    return (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
}

/* A size in /proc/self/status, or 0. It allocates nothing, since memory may have run out. */
static uint64_t own_size(const char *key) {
    char status[8192] = "";
    int descriptor = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return 0;
    }
    const char *line = read(descriptor, status, sizeof status - 1) > 0 ? strstr(status, key) : NULL;
    close(descriptor);
    return line == NULL ? 0 : SFX_KIB * strtoull(line + strlen(key), NULL, 10);
}

/* getrusage would also count the program that started this one. */
uint64_t sfx_machine_peak_resident(void) {
    return own_size("\nVmHWM:");
}

uint64_t sfx_machine_addresses_used(void) {
    return own_size("\nVmSize:");
}

uint64_t sfx_machine_limit(int resource) {
    struct rlimit limit;
    bool set = getrlimit((uint32_t)resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return set ? limit.rlim_cur : UINT64_MAX;
}

static uint64_t left_under(int resource, const char *key) {
    uint64_t limit = sfx_machine_limit(resource);
    return limit == UINT64_MAX ? limit : limit - sfx_min(limit, own_size(key));
}

uint64_t sfx_machine_addresses_left(void) {
    return sfx_min(left_under(RLIMIT_AS, "\nVmSize:"), left_under(RLIMIT_DATA, "\nVmData:"));
}

double sfx_machine_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
