/* A job is one call into a library: its memory budget, its I/O counters, its callbacks and its
 * first failure. Internal functions return false after recording the failure here, from any
 * thread. A failure is sticky, so a loop of writes may check once, with sfx_ok, at its end. */
#ifndef SFX_IO_JOB_H
#define SFX_IO_JOB_H

#include "io/base/bits.h"
#include "suffice/base.h"

#include <pthread.h>
#include <stdatomic.h>

#define SFX_PRINTF(format_at) __attribute__((format(printf, (format_at), (format_at) + 1)))

/* An amount in use, and the most it has been. */
typedef struct {
    _Atomic uint64_t now;
    _Atomic uint64_t peak;
} sfx_gauge;

typedef struct {
    atomic_bool failed;
    sfx_error error;

    uint64_t memory_limit; /* for sfx_alloc; 0 for none */
    sfx_gauge memory;
    const char *scratch_folder;
    sfx_gauge scratch;
    uint64_t dirty_limit; /* on written pages that are not yet on the disk; 0 for none */
    _Atomic uint64_t bytes_read;
    _Atomic uint64_t bytes_written;

    sfx_log_callback log;
    sfx_progress_callback progress;
    void *context;

    atomic_bool has_reported;
    struct {
        const char *phase;
        uint64_t done;
        uint64_t total;
        double time;
        pthread_t thread;
    } reported; /* last */

    uint64_t failing_step; /* tests: the allocation or file operation that fails, from 1 */
    void (*on_failing_step)(void);
    void (*on_step)(void); /* tests: called at every step */
    bool polls_eagerly;
    _Atomic uint64_t steps;
} sfx_job;

static inline bool sfx_ok(const sfx_job *job) {
    return !atomic_load_explicit(&job->failed, memory_order_relaxed);
}

void sfx_record_failure(sfx_job *job, sfx_status status, const char *format, ...) SFX_PRINTF(3);

/* Records a failure, unless there is one already, and is false. */
#define sfx_fail(...) (sfx_record_failure(__VA_ARGS__), false)

/* The same for errno: "PATH: cannot ACTION: REASON". */
#define sfx_fail_errno(job, path, action) (sfx_record_errno(job, path, action), false)
void sfx_record_errno(sfx_job *job, const char *path, const char *action);

/* The same where the system has refused `bytes` of memory or of addresses, 0 if that is few or
 * unknown. Under `ulimit -v`, the message names the limit and one that would do. */
#define sfx_fail_memory(job, bytes) (sfx_record_no_memory(job, bytes), false)
void sfx_record_no_memory(sfx_job *job, uint64_t bytes);

/* Hands the job's outcome to the caller of a public function. */
sfx_status sfx_job_result(const sfx_job *job, sfx_error *error);

/* Counts a step that can fail. True, with errno set to `code`, when a test wants it to. */
bool sfx_step_fails(sfx_job *job, int code);

void sfx_log(sfx_job *job, sfx_log_level level, const char *format, ...) SFX_PRINTF(3);

/* Reports progress, from the calling thread only. False once the job has failed or is cancelled. */
bool sfx_progress(sfx_job *job, const char *phase, uint64_t done, uint64_t total);

/* For long loops, on any thread: repeats the last report now and then, so that the caller can
 * cancel. It answers as sfx_progress does. */
bool sfx_poll(sfx_job *job);

/* Returns the new amount. */
uint64_t sfx_gauge_add(sfx_gauge *gauge, uint64_t amount);

/* A size as users type it, rounded up: "576M". */
typedef struct {
    char text[24];
} sfx_size_text;
sfx_size_text sfx_format_size(uint64_t bytes);

/* Copies a caller's structure that starts with its size into ours, which may be newer or older.
 * Members that we do not know must be zero. */
bool sfx_import_options(sfx_job *job, void *ours, size_t our_size, const void *theirs);

/* The other way: fills as much of the caller's structure as both sides know. */
void sfx_export_result(void *theirs, const void *ours, size_t our_size);

#endif
