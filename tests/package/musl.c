/* Prints the message for a failed system call, as a C library other than glibc words it. */
#include "io/base/job.h"

#include <errno.h>
#include <stdio.h>

int main(void) {
    sfx_job job = {0};
    errno = ENOSPC;
    sfx_record_errno(&job, "file", "write");
    puts(job.error.message);
    return 0;
}
