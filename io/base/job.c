/* Keeps a job's first failure as a message, and passes its log and progress to the caller. */
#include "io/base/job.h"

#include "io/base/machine.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/resource.h>

#define SECONDS_BETWEEN_POLLS 0.1

/* For buffers, stacks and the heap, beside what has been mapped and what was refused. */
#define WORKING_ADDRESSES (64 * SFX_MIB)

const char *sfx_version(void) {
    return SFX_VERSION;
}

void sfx_record_failure(sfx_job *job, sfx_status status, const char *format, ...) {
    if (atomic_exchange(&job->failed, true)) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    job->error.status = status;
    vsnprintf(job->error.message, sizeof job->error.message, format, arguments);
    va_end(arguments);
}

void sfx_record_errno(sfx_job *job, const char *path, const char *action) {
    char buffer[128] = "unknown error";
    /* glibc's returns the text, which need not be in the buffer. POSIX's, as in musl, fills it. */
#if defined(__GLIBC__)
    const char *reason = strerror_r(errno, buffer, sizeof buffer);
#else
    const char *reason = buffer;
    strerror_r(errno, buffer, sizeof buffer);
#endif
    sfx_record_failure(job, SFX_ERROR_SYSTEM, "%s: cannot %s: %s", path, action, reason);
}

void sfx_record_no_memory(sfx_job *job, uint64_t bytes) {
    uint64_t limit = sfx_machine_limit(RLIMIT_AS);
    uint64_t needed = sfx_machine_addresses_used() + sfx_min(bytes, UINT64_MAX / 2);
    needed = sfx_round_up(needed + WORKING_ADDRESSES, SFX_MIB);
    if (needed > limit) {
        sfx_record_failure(job, SFX_ERROR_MEMORY,
                           "ulimit -v allows %s of addresses, and this needs about %s: raise it, "
                           "as by `ulimit -v %" PRIu64 "`",
                           sfx_format_size(limit).text, sfx_format_size(needed).text,
                           needed / SFX_KIB);
    }
    sfx_record_failure(job, SFX_ERROR_MEMORY,
                       "the system refused %s%smemory; try a smaller --memory",
                       bytes == 0 ? "" : sfx_format_size(bytes).text, bytes == 0 ? "" : " of ");
}

/* A budget that is too small may be the default under this limit. */
static void name_address_limit(sfx_error *error) {
    uint64_t limit = error->status == SFX_ERROR_MEMORY ? sfx_machine_limit(RLIMIT_AS) : UINT64_MAX;
    size_t used = strlen(error->message);
    if (limit != UINT64_MAX && strstr(error->message, "ulimit -v") == NULL) {
        snprintf(error->message + used, sizeof error->message - used,
                 "; ulimit -v allows %s, and should be twice the budget",
                 sfx_format_size(limit).text);
    }
}

sfx_status sfx_job_result(const sfx_job *job, sfx_error *error) {
    if (sfx_ok(job)) {
        return SFX_OK;
    }
    if (error != NULL) {
        *error = job->error;
        name_address_limit(error);
    }
    return job->error.status;
}

bool sfx_step_fails(sfx_job *job, int code) {
    if (job->on_step != NULL) {
        job->on_step();
    }
    if (job->failing_step == 0 || atomic_fetch_add(&job->steps, 1) + 1 != job->failing_step) {
        return false;
    }
    if (job->on_failing_step != NULL) {
        job->on_failing_step();
    }
    errno = code;
    return true;
}

void sfx_log(sfx_job *job, sfx_log_level level, const char *format, ...) {
    if (job->log == NULL) {
        return;
    }
    char message[sizeof job->error.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    job->log(job->context, level, message);
}

static bool report(sfx_job *job) {
    job->reported.time = sfx_machine_seconds();
    if (sfx_ok(job) && job->progress(job->context, job->reported.phase, job->reported.done,
                                     job->reported.total) != 0) {
        return sfx_fail(job, SFX_CANCELLED, "stopped on request");
    }
    return sfx_ok(job);
}

bool sfx_progress(sfx_job *job, const char *phase, uint64_t done, uint64_t total) {
    if (job->progress == NULL) {
        return sfx_ok(job);
    }
    if (!atomic_load(&job->has_reported)) {
        job->reported.thread = pthread_self();
        atomic_store(&job->has_reported, true);
    }
    job->reported.phase = phase;
    job->reported.done = done;
    job->reported.total = total;
    return report(job);
}

bool sfx_poll(sfx_job *job) {
    bool due =
        atomic_load(&job->has_reported) && pthread_equal(pthread_self(), job->reported.thread) &&
        (job->polls_eagerly || sfx_machine_seconds() - job->reported.time >= SECONDS_BETWEEN_POLLS);
    return due ? report(job) : sfx_ok(job);
}

uint64_t sfx_gauge_add(sfx_gauge *gauge, uint64_t amount) {
    uint64_t now = atomic_fetch_add(&gauge->now, amount) + amount;
    uint64_t peak = atomic_load(&gauge->peak);
    while (peak < now && !atomic_compare_exchange_weak(&gauge->peak, &peak, now)) {
    }
    return now;
}

sfx_size_text sfx_format_size(uint64_t bytes) {
    static const char units[] = "KMGT";
    size_t unit = 0;
    uint64_t amount = sfx_ceil_div(bytes, SFX_KIB);
    while (units[unit + 1] != '\0' && amount >= 1024 && (amount >= 10240 || amount % 1024 == 0)) {
        amount = sfx_ceil_div(amount, 1024);
        unit++;
    }
    sfx_size_text size;
    snprintf(size.text, sizeof size.text, "%" PRIu64 "%c", amount, units[unit]);
    return size;
}

bool sfx_import_options(sfx_job *job, void *ours, size_t our_size, const void *theirs) {
    memset(ours, 0, our_size);
    if (theirs == NULL) {
        return true;
    }
    size_t their_size = sfx_load64(theirs);
    if (their_size < sizeof(size_t)) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT, "set the options' `size` to their sizeof");
    }
    for (size_t at = our_size; at < their_size; at++) {
        if (((const uint8_t *)theirs)[at] != 0) {
            return sfx_fail(job, SFX_ERROR_ARGUMENT, "an option needs a release after %s",
                            sfx_version());
        }
    }
    memcpy(ours, theirs, sfx_min(our_size, their_size));
    return true;
}

void sfx_export_result(void *theirs, const void *ours, size_t our_size) {
    size_t their_size = theirs == NULL ? 0 : sfx_load64(theirs);
    if (their_size > sizeof(size_t)) {
        uint8_t *members = (uint8_t *)theirs + sizeof(size_t);
        memset(members, 0, their_size - sizeof(size_t));
        memcpy(members, (const uint8_t *)ours + sizeof(size_t),
               sfx_min(our_size, their_size) - sizeof(size_t));
    }
}
