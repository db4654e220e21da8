/* A job for calling io/ directly, with a scratch folder and a record of its warnings. */
#ifndef SFX_TESTS_JOB_H
#define SFX_TESTS_JOB_H

#include "io/base/job.h"
#include "tests/support/files.h"

typedef struct {
    sfx_job job;
    test_path folder; /* for scratch, and for the test's own files */
    uint64_t warnings;
    char last_warning[1024];
} test_job;

void test_job_start(test_job *self);

/* Checks that all memory and scratch were given back, and removes the folder. */
void test_job_end(test_job *self);

#endif
