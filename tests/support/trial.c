#include "tests/support/trial.h"

#include "io/base/folder.h"
#include "tests/support/generate.h"
#include "tests/support/runner.h"

static void choose_path(trial *self, trial_path path) {
    static const sfx_tuning tunings[] = {
        [TRIAL_SAMPLE] = {.partition_records = 1000, .inverse_entries = 100},
        [TRIAL_SAMPLE_DC3] = {.window = 8, .doubling_rounds = 1, .sorter_records = 150},
        [TRIAL_DOUBLING] = {.sorter_records = 160, .fan_out = 4, .syncs_checkpoints = true},
        [TRIAL_ON_DISK] = {
            .whole_text = true, .sorter_records = 90, .fan_out = 4, .text_window = 64}};
    self->tuning = tunings[path];
    self->input = path == TRIAL_SAMPLE ? sample_generate(SAMPLE_GAPPED, SFX_ALPHABET_DNA, 3000, 1)
                                       : sample_generate(SAMPLE_PERIODIC, SFX_ALPHABET_DNA, 150, 2);
    self->options.flags = path == TRIAL_SAMPLE_DC3 ? SFX_BUILD_DOCUMENTS : 0;
    self->options.algorithm = path == TRIAL_DOUBLING ? SFX_ALGORITHM_DOUBLING : SFX_ALGORITHM_AUTO;
}

static void build_plainly(const trial *self, const sample *input, const char *index) {
    sfx_build_options options = {.size = sizeof options,
                                 .flags = self->options.flags & SFX_BUILD_DOCUMENTS,
                                 .memory = SFX_MIN_MEMORY,
                                 .threads = 1,
                                 .shards = self->options.shards};
    REQUIRE(sfx_build(index, input->paths, input->path_count, &options, NULL) == SFX_OK);
}

void trial_open(trial *self, trial_path path, uint32_t shards) {
    *self = (trial){.old_input = sample_generate(SAMPLE_TINY, SFX_ALPHABET_DNA, 1, 2),
                    .options = {.size = sizeof self->options,
                                .memory = 2 * SFX_MIN_MEMORY,
                                .threads = 1,
                                .shards = shards},
                    .right = path_in(temp_folder().text, "right"),
                    .old = path_in(temp_folder().text, "old"),
                    .parent = temp_folder(),
                    .scratch = temp_folder()};
    choose_path(self, path);
    self->index = path_in(self->parent.text, "index");
    self->partial = path_in(self->parent.text, "index.partial");
    self->options.scratch = self->scratch.text;
    sample_write(&self->input, temp_folder().text);
    sample_write(&self->old_input, temp_folder().text);
    build_plainly(self, &self->input, self->right.text);
    build_plainly(self, &self->old_input, self->old.text);
}

void trial_close(trial *self) {
    sample_free(&self->input);
    sample_free(&self->old_input);
}

static bool replaces(const trial *self) {
    return (self->options.flags & SFX_BUILD_FORCE) != 0;
}

void trial_reset(trial *self) {
    remove_path(self->index.text);
    remove_path(self->partial.text);
    sfx_folder_empty(self->scratch.text);
    if (replaces(self)) {
        copy_folder(self->old.text, self->index.text);
    }
}

sfx_status trial_build(trial *self) {
    self->report.size = sizeof self->report;
    self->options.report = &self->report;
    self->error = (sfx_error){0};
    return sfx_build_tuned(self->index.text, self->input.paths, self->input.path_count,
                           &self->options, &self->tuning, &self->error);
}

void trial_check_finished(const trial *self) {
    CHECK(same_files(self->index.text, self->right.text));
    CHECK_EQUAL(count_entries(self->parent.text), 1);
    CHECK_EQUAL(count_entries(self->scratch.text), 0);
}

bool trial_is_untouched(const trial *self) {
    return replaces(self) ? same_files(self->index.text, self->old.text)
                          : !path_exists(self->index.text);
}

bool trial_ran(const trial *self, const char *phase) {
    bool ran = false;
    for (uint64_t i = 0; i < self->report.phase_count; i++) {
        ran = ran || strcmp(self->report.phases[i].name, phase) == 0;
    }
    return ran;
}
