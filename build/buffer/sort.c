/* The sample path from a buffer to the caller's arrays. */
#include "suffice/sort.h"

#include "build/buffer/text.h"
#include "build/rows/induction/partial_check.h"
#include "build/sampled/path.h"
#include "build/state/resources.h"
#include "io/base/memory.h"
#include "io/base/thread.h"

#define KNOWN_FLAGS (SFX_SORT_NO_VERIFY | SFX_SORT_TERMINATED)
#define NO_LIMIT (UINT64_C(1) << 60)

/* A thread is worth starting for this many bytes. */
enum { BYTES_PER_THREAD = 1 << 14 };

typedef struct {
    sfx_buffer buffer;
    void *sa;
    void *lcp;
    bool wide;
} request;

typedef struct {
    sfx_job job;
    request asked;
    sfx_settings settings;
    sfx_sampled sampled;
    sfx_secrets secrets;
    uint8_t *checks; /* the used part of each frame's */
    uint64_t check_size;
    uint64_t runs;
    uint64_t added_rank; /* of a terminator that is not the caller's, or past the last */
} sorting;

SFX_HOT static void copy_entries(void *array, bool wide, uint64_t at, const uint64_t *values,
                                 uint64_t count) {
    if (wide) {
        memcpy((int64_t *)array + at, values, count * sizeof *values);
        return;
    }
    for (uint64_t i = 0; i < count; i++) {
        ((int32_t *)array)[at + i] = (int32_t)values[i];
    }
}

/* The row after a terminator's has an LCP of 0, so leaving that out changes no other. */
static void copy_array(const sorting *self, void *array, const sfx_rows *rows,
                       const uint64_t *values) {
    uint64_t first = rows->first_rank;
    uint64_t before = sfx_min(rows->count, sfx_max(self->added_rank, first) - first);
    uint64_t after = sfx_min(rows->count, before + (self->added_rank >= first));
    if (before > 0) {
        copy_entries(array, self->asked.wide, first, values, before);
    }
    if (after < rows->count) {
        copy_entries(array, self->asked.wide, first + after - 1, values + after,
                     rows->count - after);
    }
}

/* All frames are one run. */
static bool next_run(void *context, uint64_t spare, sfx_frame_run *run) {
    (void)spare;
    sorting *self = context;
    *run = (sfx_frame_run){0, sfx_frame_count(&self->settings.facts)};
    return self->runs++ == 0;
}

static void take_rows(void *context, const sfx_rows *rows) {
    sorting *self = context;
    if (!sfx_ok(&self->job)) {
        return;
    }
    uint64_t frame = rows->first_rank >> self->settings.facts.frame_shift;
    sfx_partial_check check;
    sfx_partial_check_of(&check, rows, &self->secrets);
    memcpy(self->checks + frame * self->check_size, &check, self->check_size);
    copy_array(self, self->asked.sa, rows, rows->positions);
    if (self->asked.lcp != NULL) {
        copy_array(self, self->asked.lcp, rows, rows->lcps);
    }
}

static bool rank_sample(sorting *self) {
    sfx_job *job = &self->job;
    bool fits = false;
    self->check_size = sfx_partial_check_size(&self->settings.facts);
    uint64_t checks = sfx_frame_count(&self->settings.facts) * self->check_size;
    if (checks + SFX_MIB <= sfx_memory_left(job)) {
        self->checks = sfx_alloc(job, checks);
    }
    if (!sfx_progress(job, "sample", 0, 0) || !sfx_sampled_count(&self->sampled, &fits)) {
        return false;
    }
    if (self->sampled.fewest_marks > SFX_MAX_MARKS) {
        return sfx_fail(job, SFX_ERROR_MEMORY,
                        "the text is too long and repetitive to sort in memory; build an index");
    }
    if (!fits || self->checks == NULL) {
        /* The marks may not have been counted, and genomes have some more than expected. */
        uint64_t marks = self->sampled.fewest_marks + self->sampled.fewest_marks / 4;
        uint64_t needed = sfx_sampled_memory(&self->settings, marks);
        return sfx_fail(job, SFX_ERROR_MEMORY, "sorting this text takes a budget of at least %s",
                        sfx_format_size(needed + checks + SFX_MIB).text);
    }
    sfx_membership *alone = sfx_alloc(job, sizeof *alone);
    bool ranked =
        alone != NULL && sfx_team_join(alone, job, NULL) && sfx_sampled_rank(&self->sampled, alone);
    sfx_free(job, alone);
    return ranked;
}

/* Not inlined, so that its stack is free while rows are sorted. */
__attribute__((noinline)) static bool join_checks(sorting *self) {
    const sfx_facts *facts = &self->settings.facts;
    sfx_partial_check all = {0};
    sfx_partial_check next = {0};
    for (uint64_t frame = 0; frame < sfx_frame_count(facts); frame++) {
        memcpy(&next, self->checks + frame * self->check_size, self->check_size);
        sfx_partial_check_append(&all, &next);
    }
    return sfx_partial_check_is_whole(&all, facts) ||
           sfx_fail(&self->job, SFX_ERROR_INDEX, SFX_NEW_ARRAYS_WRONG);
}

static bool sort_rows(sorting *self) {
    const sfx_facts *facts = &self->settings.facts;
    bool added = facts->suffixes > self->asked.buffer.length;
    self->added_rank = added ? facts->segments - 1 : facts->suffixes;

    return sfx_draw_secrets(&self->secrets, &self->job) &&
           sfx_sampled_sort(&self->sampled, &(sfx_row_sink){next_run, take_rows, self}) &&
           join_checks(self);
}

static bool check_request(sorting *self, uint64_t flags) {
    const request *asked = &self->asked;
    const char *problem = NULL;
    if ((flags & ~(uint64_t)KNOWN_FLAGS) != 0) {
        problem = "a flag is unknown to this release";
    } else if (asked->buffer.length > 0 && (asked->buffer.bytes == NULL || asked->sa == NULL)) {
        problem = "the text and SA must not be NULL";
    } else if (asked->buffer.length >= SFX_MAX_SUFFIXES) {
        problem = "the text is past the limit of 2^40 symbols";
    } else if (!asked->wide && asked->buffer.length > INT32_MAX) {
        problem = "a text of 2^31 bytes or more needs sfx_suffix_array64";
    }
    return problem == NULL || sfx_fail(&self->job, SFX_ERROR_ARGUMENT, "%s", problem);
}

static void run(sorting *self, const sfx_sort_options *options) {
    sfx_job *job = &self->job;
    sfx_settings *settings = &self->settings;
    sfx_buffer *buffer = &self->asked.buffer;
    job->progress = options->progress;
    job->context = options->context;
    job->memory_limit = options->memory != 0 ? options->memory : NO_LIMIT;
    buffer->terminated = (options->flags & SFX_SORT_TERMINATED) != 0;
    uint64_t threads = options->threads != 0 ? options->threads : sfx_allowed_threads();
    uint64_t busy =
        sfx_min(buffer->length / BYTES_PER_THREAD, job->memory_limit / SFX_MEMORY_PER_THREAD);
    settings->threads =
        sfx_possible_threads((uint32_t)sfx_clamp(busy, 1, sfx_min(threads, SFX_MAX_THREADS)));
    settings->facts.verified = (options->flags & SFX_SORT_NO_VERIFY) == 0;
    self->sampled = (sfx_sampled){.job = job, .settings = settings};
    if (sfx_pack_buffer(&self->sampled.text, &settings->facts, job, buffer, settings->threads)) {
        sfx_lay_out(settings, 1);
        if (rank_sample(self)) {
            sort_rows(self);
        }
    }
    sfx_sampled_close(&self->sampled);
    sfx_free(job, self->checks);
    sfx_threads_release(settings->threads);
}

static sfx_status sort(request asked, const sfx_sort_options *given, sfx_error *error) {
    sorting self = {.asked = asked};
    sfx_sort_options options;
    if (sfx_import_options(&self.job, &options, sizeof options, given) &&
        check_request(&self, options.flags) && asked.buffer.length > 0) {
        run(&self, &options);
    }
    return sfx_job_result(&self.job, error);
}

sfx_status sfx_suffix_array(const uint8_t *text, uint64_t length, int32_t *sa, int32_t *lcp,
                            const sfx_sort_options *options, sfx_error *error) {
    return sort((request){{text, length, false}, sa, lcp, false}, options, error);
}

sfx_status sfx_suffix_array64(const uint8_t *text, uint64_t length, int64_t *sa, int64_t *lcp,
                              const sfx_sort_options *options, sfx_error *error) {
    return sort((request){{text, length, false}, sa, lcp, true}, options, error);
}
