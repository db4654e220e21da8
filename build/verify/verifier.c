/* Sets up a verification's budget, scratch and random numbers, and tallies the positions. */
#include "build/verify/verifier.h"

#include "build/state/resources.h"
#include "io/base/folder.h"
#include "io/base/thread.h"

#include <stdlib.h>

/* The folder that holds the subject, unless that is a pipe or, as often, not ours to write in. Many
 * systems keep /tmp in memory, and /var/tmp on a disk. */
static const char *fallback_scratch(const char *subject, sfx_path *folder) {
    if (realpath(subject, folder->text) != NULL) {
        *strrchr(folder->text, '/') = '\0';
        if (sfx_scratch_problem(folder->text) == NULL) {
            return folder->text;
        }
    }
    bool better = sfx_scratch_problem("/tmp") != NULL && sfx_scratch_problem("/var/tmp") == NULL;
    return better ? "/var/tmp" : "/tmp";
}

bool sfx_verifier_open(sfx_verifier *self, const char *subject, const sfx_verify_options *options,
                       const sfx_tuning *tuning) {
    sfx_job *job = &self->job;
    sfx_verify_options ours;
    if (!sfx_import_options(job, &ours, sizeof ours, options)) {
        return false;
    }
    job->log = ours.log;
    job->progress = ours.progress;
    job->context = ours.context;
    job->failing_step = tuning->failing_step;
    self->position_product = self->rank_product = 1;
    sfx_path folder;
    sfx_resources resources = {.memory = ours.memory,
                               .threads = ours.threads,
                               .scratch = ours.scratch,
                               .fallback = fallback_scratch(subject, &folder)};
    if (!sfx_claim_resources(&resources, job) || !sfx_draw_secrets(&self->secrets, job) ||
        !sfx_folder_create_private(job, resources.scratch, &self->scratch)) {
        return false;
    }
    job->scratch_folder = self->scratch.text;
    bool opened = sfx_workspace_open(&self->space, job, tuning, resources.threads);
    self->space.phase = "verify";
    return opened;
}

sfx_status sfx_verifier_close(sfx_verifier *self, sfx_error *error) {
    sfx_threads_release(self->space.threads);
    sfx_workspace_close(&self->space);
    if (self->job.scratch_folder != NULL) {
        sfx_folder_remove(self->job.scratch_folder);
    }
    return sfx_job_result(&self->job, error);
}

void sfx_verifier_notice_scratch(sfx_verifier *self, const sfx_facts *facts) {
    sfx_notice_scratch_in_memory(&self->job, sfx_stream_scratch(facts));
}

void sfx_verifier_tally(sfx_verifier *self, const sfx_rows *rows) {
    uint64_t point = self->secrets.point;
    sfx_multiply_into(&self->position_product, sfx_product_of(point, rows->positions, rows->count));
    sfx_multiply_into(&self->rank_product,
                      sfx_product_of_range(point, rows->first_rank, rows->count));
}

bool sfx_verifier_check_tally(sfx_verifier *self, const char *path, const char *verdict) {
    return self->position_product == self->rank_product ||
           sfx_fail(&self->job, SFX_ERROR_INDEX, "%s: %s: SA does not hold every position once",
                    path, verdict);
}
