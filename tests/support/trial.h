/* A build that tests interrupt, beside the index that it must end in. */
#ifndef SFX_TESTS_TRIAL_H
#define SFX_TESTS_TRIAL_H

#include "build/tuning.h"
#include "tests/support/sample.h"

/* The ways through a build, each forced on a small text. */
typedef enum {
    TRIAL_SAMPLE,
    TRIAL_SAMPLE_DC3, /* with the sample's ties settled by DC3 on disk, and documents */
    TRIAL_DOUBLING,   /* of the whole text, with synced checkpoints */
    TRIAL_ON_DISK,    /* the default for the whole text, with tiny sorters and windows */
    TRIAL_PATHS
} trial_path;

typedef struct {
    sample input;
    sample old_input;
    sfx_build_options options;
    sfx_tuning tuning;
    sfx_build_report report; /* of the last build that succeeded */
    sfx_error error;
    test_path right; /* the index of `input` */
    test_path old;   /* the index of `old_input` */
    test_path parent;
    test_path index; /* alone in `parent` */
    test_path partial;
    test_path scratch;
} trial;

void trial_open(trial *self, trial_path path, uint32_t shards);
void trial_close(trial *self);

/* Leaves `parent` empty, or under SFX_BUILD_FORCE with the old index. */
void trial_reset(trial *self);

sfx_status trial_build(trial *self);

/* Checks that the index is right, and that nothing else is left. */
void trial_check_finished(const trial *self);

/* Whether the index is as `trial_reset` left it. */
bool trial_is_untouched(const trial *self);

bool trial_ran(const trial *self, const char *phase);

#endif
