/* All memory comes from the job's budget. Large blocks are mappings of their own, so that freeing
 * one lowers the resident size at once. */
#ifndef SFX_IO_MEMORY_H
#define SFX_IO_MEMORY_H

#include "io/base/job.h"

/* A page takes 8 bytes of page table, which a batch job is charged for. */
enum { SFX_PAGE = 4096, SFX_BYTES_PER_TABLE_BYTE = SFX_PAGE / 8 };

/* Zeroed memory, aligned to a page from 64 KiB up and to a cache line below. NULL on failure. */
SFX_MUST_USE void *sfx_alloc(sfx_job *job, uint64_t bytes);

/* The same for an array that all threads are about to write at random. They share out its first
 * touches, which would otherwise fall to whichever thread is ahead, and to that one's NUMA node. */
SFX_MUST_USE void *sfx_alloc_for_threads(sfx_job *job, uint64_t bytes, uint32_t threads);

/* Accepts NULL. */
void sfx_free(sfx_job *job, const void *memory);

/* What sfx_alloc can still give. */
uint64_t sfx_memory_left(const sfx_job *job);

/* Sets the budget so that the whole process stays within `resident` bytes: it leaves room for
 * page tables, code, libraries and the stacks of `threads` threads. */
void sfx_memory_set_limit(sfx_job *job, uint64_t resident, uint32_t threads);

/* The least `resident` that gives a budget of `limit`. */
uint64_t sfx_memory_resident_for(uint64_t limit, uint32_t threads);

/* The room that sfx_memory_set_limit leaves, page tables apart. */
uint64_t sfx_memory_overhead(uint32_t threads);

#endif
