/* One run of a build, as the steps of pipeline.c see it. */
#ifndef SFX_BUILD_RUN_BUILDER_H
#define SFX_BUILD_RUN_BUILDER_H

#include "build/run/origin.h"
#include "build/sampled/path.h"
#include "build/state/resources.h"
#include "build/whole/path.h"
#include "build/writers/shards/inventory.h"

/* What is left for a run to do. */
enum {
    SFX_DUE_START = 1 << 0,
    SFX_DUE_SAMPLE = 1 << 1,
    SFX_DUE_SORT = 1 << 2,
    SFX_DUE_SEED = 1 << 3,
    SFX_DUE_REFINE = 1 << 4,
    SFX_DUE_LCP = 1 << 5,
    SFX_DUE_WITNESS = 1 << 6,
    SFX_DUE_WRITE = 1 << 7,
    SFX_DUE_FINISH = 1 << 8,
    SFX_DUE_DOCUMENTS = 1 << 9
};

typedef struct {
    sfx_job job;
    const char *index;
    sfx_build_options options;
    const sfx_tuning *tuning;
    sfx_resources resources;
    sfx_membership team;
    sfx_staging staging;
    sfx_origin origin;
    /* One of each for every text that is to be sorted. */
    sfx_settings all_settings[SFX_MOST_TEXTS];
    sfx_output outputs[SFX_MOST_TEXTS];
    size_t output_count;
    uint64_t memory_limit; /* the most that the forecast has left any of them */

    /* The text that is being worked on. */
    sfx_settings *settings;
    sfx_output *output;
    sfx_shard_list shards;
    uint32_t due;
    sfx_sampled sampled;
    sfx_whole whole;

    sfx_build_report report;
} sfx_builder;

static inline bool sfx_builder_has(const sfx_builder *self, uint64_t flag) {
    return (self->options.flags & flag) != 0;
}

static inline void sfx_builder_turn_to(sfx_builder *self, size_t text) {
    self->output = &self->outputs[text];
    self->settings = self->output->settings;
    sfx_turn_to(self->output);
}

/* start.c: checks the arguments and claims the resources; and finds or reads the texts. */
SFX_MUST_USE bool sfx_builder_set_up(sfx_builder *self);
SFX_MUST_USE bool sfx_builder_read(sfx_builder *self);

/* planner.c: sets `due`, from the stage, the budget and what earlier runs have left. */
SFX_MUST_USE bool sfx_builder_plan(sfx_builder *self);

/* finish.c */
SFX_MUST_USE bool sfx_builder_join(sfx_builder *self);
SFX_MUST_USE bool sfx_builder_publish(sfx_builder *self);

#endif
