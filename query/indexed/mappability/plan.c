/* Gives the threads their windows of the index, and divides the rest of a budget in the store. */
#include "query/indexed/mappability/plan.h"

#include "io/base/blocks.h"
#include "io/base/memory.h"
#include "io/base/thread.h"
#include "io/base/trail.h"

#define THREAD_MEMORY ((uint64_t)SFX_TRAIL_WINDOWS * SFX_TRAIL_WINDOW + SFX_MIB / 2)
#define LEAST_STORE_MEMORY (2 * SFX_MIB)
#define LARGEST_CHUNK (32 * SFX_KIB)

enum {
    PIECE_FRAMES = 32,       /* several windows, so that few are mapped by two threads */
    LEAST_BUCKET_SHIFT = 16, /* such a bucket is loaded within the cache */
    USUAL_BUCKETS = 1024,    /* a thread can append to so many within the cache */
};

/* A word and a bit for each position, and a chunk to read into. */
static uint64_t loader_memory(uint64_t bucket_shift) {
    return (UINT64_C(65) << bucket_shift) / 8 + LARGEST_CHUNK;
}

/* Half of the memory at most goes to loading, and half to the chunks that are being filled. Where
 * that leaves too few buckets for the text, it takes several passes. */
static void divide_store(sfx_track_plan *plan, uint64_t length, uint64_t memory) {
    uint64_t most_buckets = sfx_max(memory / 2 / plan->threads / SFX_MAX_BLOCK, 1);
    uint64_t shift = sfx_clamp(sfx_bit_width(length / sfx_min(most_buckets, USUAL_BUCKETS)),
                               LEAST_BUCKET_SHIFT, SFX_MAX_BUCKET_SHIFT);
    while (shift > LEAST_BUCKET_SHIFT && loader_memory(shift) > memory / 2) {
        shift--;
    }
    plan->bucket_shift = shift;
    plan->buckets = sfx_min(sfx_ceil_div(length, UINT64_C(1) << shift), most_buckets);
    plan->loaders = (uint32_t)sfx_clamp(memory / 4 / loader_memory(shift), 1, plan->threads);

    uint64_t open_chunks = plan->buckets * plan->threads;
    uint64_t chunk = LARGEST_CHUNK;
    while (chunk > SFX_MAX_BLOCK && open_chunks * chunk > memory / 8) {
        chunk /= 2;
    }
    plan->chunk_words = chunk / sizeof(uint64_t);
    memory -= sfx_min(memory, plan->loaders * loader_memory(shift) +
                                  open_chunks * (chunk + sizeof(uint64_t)));

    uint64_t covered = sfx_min(length, plan->buckets << shift);
    plan->table_size = sfx_min(covered, memory / 8 * 7);
    plan->kept_chunks =
        sfx_min((memory - plan->table_size) / chunk, covered / (plan->chunk_words - 1));
}

static sfx_track_plan plan_for(const sfx_index *index, uint64_t memory, uint32_t threads) {
    sfx_track_plan plan = {.threads = threads, .piece_rows = sfx_first_rank(index, PIECE_FRAMES)};
    memory -= sfx_min(memory, threads * THREAD_MEMORY);
    divide_store(&plan, sfx_forward_length(&index->facts), sfx_max(memory, LEAST_STORE_MEMORY));
    return plan;
}

/* A further pass costs more than a thread saves, so threads are given up to avoid one. */
sfx_track_plan sfx_plan_track(const sfx_index *index, uint64_t memory, uint32_t threads) {
    memory = memory != 0 ? memory : sfx_allowed_memory();
    /* Opening the index has left a window of it resident. */
    memory -= sfx_min(memory, sfx_memory_overhead(0) + SFX_TRAIL_WINDOW +
                                  memory / SFX_BYTES_PER_TABLE_BYTE);
    uint64_t wanted = sfx_min(threads != 0 ? threads : sfx_allowed_threads(),
                              sfx_ceil_div(index->frames, PIECE_FRAMES));
    threads = sfx_possible_threads((uint32_t)sfx_clamp(memory / 4 * 3 / THREAD_MEMORY, 1, wanted));
    sfx_track_plan plan = plan_for(index, memory, threads);
    while (plan.threads > 1 &&
           plan.buckets << plan.bucket_shift < sfx_forward_length(&index->facts)) {
        plan = plan_for(index, memory, plan.threads - 1);
    }
    return plan;
}
