#include "tests/support/job.h"

#include "tests/support/runner.h"

#include <stdio.h>

static void note_warning(void *context, sfx_log_level level, const char *message) {
    test_job *self = context;
    if (level == SFX_LOG_WARNING) {
        self->warnings++;
        snprintf(self->last_warning, sizeof self->last_warning, "%s", message);
    }
}

void test_job_start(test_job *self) {
    *self = (test_job){.job = {.log = note_warning, .context = self}, .folder = temp_folder()};
    self->job.scratch_folder = self->folder.text;
}

void test_job_end(test_job *self) {
    CHECK_EQUAL(atomic_load(&self->job.memory.now), 0);
    CHECK_EQUAL(atomic_load(&self->job.scratch.now), 0);
    remove_path(self->folder.text);
}
