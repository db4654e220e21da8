/* Bounds on what a planned build will take. */
#ifndef SFX_BUILD_RUN_FORECAST_H
#define SFX_BUILD_RUN_FORECAST_H

#include "build/writers/format.h"

/* The build that is planned. */
typedef struct {
    const sfx_output *output;
    bool whole_text;
    bool has_team;       /* whose sorters all lie beside the index */
    uint64_t marks;      /* of the sample, if there is one */
    uint64_t budget;     /* resident, for the whole process */
    uint64_t other_disk; /* that the build's other texts will take */
    bool dry_run;
    bool checks_disk;
} sfx_plan;

/* Adds the plan and its forecast to the report, and lowers the job's budget to that. Too little
 * disk is a failure; in a dry run, a warning. */
SFX_MUST_USE bool sfx_forecast(sfx_job *job, const sfx_plan *plan, sfx_build_report *report);

#endif
