/* Allocates from the heap or by mapping, and charges each block to the job's budget. */
#include "io/base/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define LARGE_BLOCK (64 * SFX_KIB)
#define HUGE_PAGE (2 * SFX_MIB)
#define CACHE_LINE UINT64_C(64)
#define BEYOND_ANY_MACHINE (UINT64_C(1) << 60) /* and far from overflow */

/* A process that does nothing is resident at about 3 MiB, and a thread's stack stays under 160 KiB.
 * The rest is margin for the C library's heap and the kernel's lazy page counts. */
#define PROCESS_OVERHEAD (5 * SFX_MIB)
#define THREAD_OVERHEAD (192 * SFX_KIB)

/* AddressSanitizer guards only the heap. */
#if defined(__SANITIZE_ADDRESS__)
#include <sanitizer/asan_interface.h>
#define MAP_LARGE_BLOCKS false
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define MAP_LARGE_BLOCKS true
#endif

/* Stands just before every block. */
typedef struct {
    void *base;
    uint64_t size;
    bool mapped;
} block_header;

/* Maps a block so that the part after the first page can be made of huge pages. */
static uint8_t *map_block(block_header *header, uint64_t page) {
    uint64_t size = header->size;
    uint64_t slack = size > HUGE_PAGE ? HUGE_PAGE : 0;
    uint8_t *raw =
        mmap(NULL, size + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (raw == MAP_FAILED) {
        return NULL;
    }
    if (slack == 0) {
        return header->base = raw;
    }
    uint64_t skipped = (HUGE_PAGE - ((uintptr_t)raw + page) % HUGE_PAGE) % HUGE_PAGE;
    if (skipped > 0) {
        munmap(raw, skipped);
    }
    munmap(raw + skipped + size, slack - skipped);
    madvise(raw + skipped, size, MADV_HUGEPAGE);
    return header->base = raw + skipped;
}

/* Returns the aligned start. Unlike memset, calloc leaves fresh pages untouched. */
static uint8_t *heap_block(block_header *header, uint64_t alignment) {
    uint8_t *base = header->base = calloc(1, header->size + alignment);
    if (base == NULL) {
        return NULL;
    }
    uint64_t skipped = (alignment - (uintptr_t)base % alignment) % alignment;
    ASAN_POISON_MEMORY_REGION(base + skipped + header->size, alignment - skipped);
    return base + skipped;
}

void *sfx_alloc(sfx_job *job, uint64_t bytes) {
    bool large = bytes >= LARGE_BLOCK;
    uint64_t lead = large ? (uint64_t)sysconf(_SC_PAGESIZE) : CACHE_LINE;
    block_header header = {.mapped = large && MAP_LARGE_BLOCKS};
    uint64_t wanted = sfx_min(bytes, BEYOND_ANY_MACHINE);
    header.size = lead + (header.mapped ? sfx_round_up(wanted, lead) : wanted);

    uint8_t *start = NULL;
    uint64_t used = sfx_gauge_add(&job->memory, header.size);
    if (job->memory_limit != 0 && used > job->memory_limit) {
        sfx_record_failure(job, SFX_ERROR_MEMORY, "the memory budget is at least %s too small",
                           sfx_format_size(used - job->memory_limit).text);
    } else if (!sfx_step_fails(job, ENOMEM)) {
        start = header.mapped ? map_block(&header, lead) : heap_block(&header, lead);
    }
    if (start == NULL) {
        atomic_fetch_sub(&job->memory.now, header.size);
        sfx_record_no_memory(job, bytes);
        return NULL;
    }
    uint8_t *memory = start + lead;
    memcpy(memory - sizeof header, &header, sizeof header);
    return memory;
}

void *sfx_alloc_for_threads(sfx_job *job, uint64_t bytes, uint32_t threads) {
    volatile uint8_t *memory = sfx_alloc(job, bytes);
    if (memory != NULL && bytes > HUGE_PAGE && threads > 1) {
#pragma omp parallel for num_threads(threads) schedule(dynamic, HUGE_PAGE / SFX_PAGE)
        for (uint64_t at = 0; at < bytes; at += SFX_PAGE) {
            memory[at] = 0;
        }
    }
    return (void *)memory;
}

void sfx_free(sfx_job *job, const void *memory) {
    if (memory == NULL) {
        return;
    }
    block_header header;
    memcpy(&header, (const uint8_t *)memory - sizeof header, sizeof header);
    if (header.mapped) {
        munmap(header.base, header.size);
    } else {
        free(header.base);
    }
    atomic_fetch_sub(&job->memory.now, header.size);
}

uint64_t sfx_memory_left(const sfx_job *job) {
    uint64_t limit = job->memory_limit == 0 ? UINT64_MAX : job->memory_limit;
    return limit - sfx_min(limit, atomic_load(&job->memory.now));
}

uint64_t sfx_memory_overhead(uint32_t threads) {
    return PROCESS_OVERHEAD + threads * THREAD_OVERHEAD;
}

void sfx_memory_set_limit(sfx_job *job, uint64_t resident, uint32_t threads) {
    uint64_t reserved = sfx_memory_overhead(threads) + resident / SFX_BYTES_PER_TABLE_BYTE;
    job->memory_limit = sfx_max(1, resident - sfx_min(resident, reserved));
}

uint64_t sfx_memory_resident_for(uint64_t limit, uint32_t threads) {
    uint64_t pages = limit + sfx_memory_overhead(threads);
    return pages + (pages - 1) / (SFX_BYTES_PER_TABLE_BYTE - 1);
}
