#include "io/base/machine.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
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

/* getrusage would also count the program that started this one. */
uint64_t sfx_machine_peak_resident(void) {
    static const char key[] = "VmHWM:";
    uint64_t peak = 0;
    FILE *status = fopen("/proc/self/status", "re");
    if (status == NULL) {
        return 0;
    }
    for (char line[256]; fgets(line, sizeof line, status) != NULL;) {
        if (strncmp(line, key, strlen(key)) == 0) {
            peak = 1024 * strtoull(line + strlen(key), NULL, 10);
        }
    }
    fclose(status);
    return peak;
}

double sfx_machine_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
