/* An aligner's files are the same on every way through a build. Whatever fails and whenever, the
 * prefix never holds files of two builds, and a rerun finishes the new set.
 * tests/cli/test_aligners.sh compares the files with the tools' own. */
#include "io/base/folder.h"
#include "tests/support/generate.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"
#include "tests/support/trial.h"

#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { BOTH_BWA = SFX_FORMAT_BWA | SFX_FORMAT_BWA_MEM2, ALIGNERS = BOTH_BWA | SFX_FORMAT_BOWTIE2 };

/* The trial's `right` and `old` are folders here, with the files of the prefix `index`. */
static void build_plainly(trial *self, const sample *input, test_path *folder) {
    sfx_build_options options = {
        .size = sizeof options, .threads = 1, .formats = self->options.formats};
    *folder = temp_folder();
    REQUIRE(sfx_build(path_in(folder->text, "index").text, input->paths, input->path_count,
                      &options, NULL) == SFX_OK);
}

static void open_trial(trial *self, trial_path path, uint64_t formats) {
    trial_open(self, path, 2);
    self->options.flags = 0;
    self->options.formats = formats;
    build_plainly(self, &self->input, &self->right);
    build_plainly(self, &self->old_input, &self->old);
}

static void reset(trial *self) {
    remove_path(self->parent.text);
    sfx_folder_empty(self->scratch.text);
    if ((self->options.flags & SFX_BUILD_FORCE) != 0) {
        copy_folder(self->old.text, self->parent.text);
    } else {
        REQUIRE(sfx_folder_create(&(sfx_job){0}, self->parent.text, 0777));
    }
}

static void check_finished(const trial *self) {
    CHECK(same_files(self->parent.text, self->right.text));
    CHECK_EQUAL(count_entries(self->scratch.text), 0);
}

static bool is_copy(const char *path, const char *folder) {
    uint64_t sizes[2] = {0};
    test_path other = path_in(folder, sfx_path_name(path));
    uint8_t *ours = read_file(path, &sizes[0]);
    uint8_t *theirs = read_file(other.text, &sizes[1]);
    bool same = sizes[0] == sizes[1] && memcmp(ours, theirs, sizes[0]) == 0;
    free(ours);
    free(theirs);
    return same;
}

typedef struct {
    const trial *build;
    bool all_old;
    bool all_new;
    uint64_t files;
} files_found;

static bool note_file(void *context, const char *path) {
    files_found *found = context;
    if (sfx_status_of(path).regular && strstr(path, ".suffice-lock") == NULL) {
        found->all_old &= is_copy(path, found->build->old.text);
        found->all_new &= is_copy(path, found->build->right.text);
        found->files++;
    }
    return true;
}

/* Bowtie 2 opens its .1 file first, and bwa its .bwt. */
static void check_unmixed(const trial *self) {
    files_found found = {self, true, true, 0};
    REQUIRE(sfx_folder_each(self->parent.text, note_file, &found));
    CHECK(found.all_old || found.all_new);
    bool is_bowtie2 = self->options.formats == SFX_FORMAT_BOWTIE2;
    if (path_exists(path_in(self->parent.text, is_bowtie2 ? "index.1.bt2" : "index.bwt").text)) {
        CHECK_EQUAL(found.files, count_entries(self->right.text));
    }
}

static sfx_tuning random_tuning(rng *random) {
    sfx_tuning tuning = {.entry_bytes = 4 + rng_below(random, 2),
                         .frame_rows = UINT64_C(1) << rng_below(random, 9),
                         .window = UINT64_C(4) << rng_below(random, 5),
                         .partition_records = rng_one_in(random, 2) ? 100 : 0,
                         .twins = 1 + rng_below(random, 2),
                         .prefix_bits = 2 * rng_below(random, 5),
                         .doubling_rounds = rng_below(random, 3),
                         .vector_level = (sfx_vector_level)rng_below(random, 3),
                         .whole_text = rng_one_in(random, 3)};
    if (tuning.whole_text && rng_one_in(random, 2)) {
        tuning.sorter_records = 200;
        tuning.text_window = 64;
    }
    return tuning;
}

static void every_path_writes_the_same_files(void) {
    for (uint64_t seed = 0; seed < (is_sanitized() ? 24 : 80); seed++) {
        rng random = {seed};
        sample_kind kind = (sample_kind)(seed % SAMPLE_KINDS);
        bool is_bowtie2 = seed % 5 == 0 && kind != SAMPLE_GAPPED;
        test_context("seed %" PRIu64 ", %s", seed, sample_kind_name(kind));
        trial self = {
            .input = sample_generate(kind, SFX_ALPHABET_DNA, rng_skewed(&random, 1, 3000), seed),
            .options = {.size = sizeof self.options,
                        .flags = seed % 7 == 0 ? SFX_BUILD_NO_VERIFY : 0,
                        .threads = 1 + (uint32_t)rng_below(&random, 3),
                        .shards = 1 + (uint32_t)rng_below(&random, 9),
                        .formats = is_bowtie2 ? ALIGNERS : 2 * (1 + rng_below(&random, 3))},
            .tuning = random_tuning(&random),
            .parent = temp_folder(),
            .scratch = temp_folder()};
        self.index = path_in(self.parent.text, "index");
        sample_write(&self.input, temp_folder().text);
        build_plainly(&self, &self.input, &self.right);
        CHECK_EQUAL(trial_build(&self), SFX_OK);
        check_finished(&self);
        remove_path(self.parent.text);
        remove_path(self.right.text);
        trial_close(&self);
    }
}

static void kill_self(void) {
    raise(SIGKILL);
}

/* False if the build had fewer steps. */
static bool killed_at(trial *self, uint64_t step) {
    reset(self);
    pid_t child = fork();
    REQUIRE(child >= 0);
    if (child == 0) {
        self->tuning.failing_step = step;
        self->tuning.on_failing_step = kill_self;
        _exit((int)trial_build(self));
    }
    int status = 0;
    REQUIRE(waitpid(child, &status, 0) == child);
    CHECK(WIFSIGNALED(status) || WEXITSTATUS(status) == SFX_OK);
    return WIFSIGNALED(status);
}

/* The hook takes no context. */
static _Atomic uint64_t steps_taken;

static void count_step(void) {
    steps_taken++;
}

static uint64_t count_steps(trial *self) {
    reset(self);
    steps_taken = 0;
    self->tuning.on_step = count_step;
    REQUIRE(trial_build(self) == SFX_OK);
    self->tuning.on_step = NULL;
    return steps_taken;
}

static bool failed_at(trial *self, uint64_t step) {
    uint64_t open_files = count_entries("/proc/self/fd");
    reset(self);
    self->tuning.failing_step = step;
    sfx_status status = trial_build(self);
    self->tuning.failing_step = 0;
    CHECK(status == SFX_OK || status == SFX_ERROR_SYSTEM || status == SFX_ERROR_MEMORY);
    CHECK_EQUAL(count_entries("/proc/self/fd"), open_files);
    return status != SFX_OK;
}

/* Stops a build at each of its last steps, which publish, and at every `stride`th before them. */
static void interrupt(trial_path path, uint64_t formats, uint64_t flags, uint64_t stride,
                      bool (*stopped_at)(trial *self, uint64_t step)) {
    enum { LAST_STEPS = 22 };
    trial self;
    open_trial(&self, path, formats);
    self.options.flags = flags;
    uint64_t steps = count_steps(&self);
    /* The paths on disk have many steps of each kind. */
    stride *=
        (uint64_t)(is_sanitized() ? 7 : 1) * (path >= TRIAL_DOUBLING && seed_factor() == 1 ? 3 : 1);
    for (uint64_t step = 1; step <= steps;
         step += step + LAST_STEPS >= steps ? (is_sanitized() ? 3 : 1)
                                            : sfx_min(stride, steps - LAST_STEPS - step)) {
        test_context("path %d, step %" PRIu64 " of %" PRIu64, path, step, steps);
        if (stopped_at(&self, step)) {
            check_unmixed(&self);
            CHECK_EQUAL(trial_build(&self), SFX_OK);
        }
        check_finished(&self);
    }
    trial_close(&self);
}

static void a_kill_never_leaves_a_mixed_set(void) {
    interrupt(TRIAL_SAMPLE, SFX_FORMAT_BWA, SFX_BUILD_FORCE, 3, killed_at);
    interrupt(TRIAL_ON_DISK, SFX_FORMAT_BWA, 0, 37, killed_at);
    interrupt(TRIAL_DOUBLING, SFX_FORMAT_BOWTIE2, SFX_BUILD_FORCE, 41, killed_at);
}

static void nor_does_a_failure(void) {
    interrupt(TRIAL_SAMPLE, SFX_FORMAT_BWA, SFX_BUILD_FORCE, 1, failed_at);
    interrupt(TRIAL_ON_DISK, SFX_FORMAT_BWA, 0, 29, failed_at);
    interrupt(TRIAL_SAMPLE_DC3, SFX_FORMAT_BOWTIE2, 0, 31, failed_at);
}

/* One bit of memory flips, in the text or in the first frame. */
static struct {
    sfx_tamper_point point;
    uint64_t bit;
} flip;

static void flip_bit(sfx_tamper_point point, uint64_t first_rank, void *memory) {
    if (point == flip.point && first_rank == 0) {
        ((uint8_t *)memory)[flip.bit / 8] ^= (uint8_t)(1 << flip.bit % 8);
    }
}

static void wrong_rows_are_not_published(void) {
    static const struct {
        sfx_tamper_point point;
        uint64_t bit;
    } faults[] = {
        {SFX_TAMPER_TEXT, 40},      {SFX_TAMPER_POSITIONS, 0}, {SFX_TAMPER_POSITIONS, 3 * 64 + 1},
        {SFX_TAMPER_PRECEDING, 33}, {SFX_TAMPER_FRAME, 62},    {SFX_TAMPER_FRAME, 64 + 2}};
    trial self;
    open_trial(&self, TRIAL_SAMPLE, BOTH_BWA);
    self.options.flags = SFX_BUILD_FORCE;
    self.tuning.frame_rows = 32;
    for (size_t i = 0; i < SFX_COUNT_OF(faults); i++) {
        test_context("fault %zu", i);
        reset(&self);
        flip.point = faults[i].point;
        flip.bit = faults[i].bit;
        self.tuning.tamper = flip_bit;
        CHECK_EQUAL(trial_build(&self), SFX_ERROR_INDEX);
        CHECK(is_copy(path_in(self.parent.text, "index.bwt").text, self.old.text));
        self.tuning.tamper = NULL;
        CHECK_EQUAL(trial_build(&self), SFX_OK);
        check_finished(&self);
    }
    trial_close(&self);
}

/* The hook takes no context, and runs on any thread. As soon as the file has bytes, it changes the
 * last of them in place: the ones before may not be written yet. */
static test_path victim;
static atomic_bool is_damaged;

static void damage_victim(void) {
    uint64_t size = sfx_status_of(victim.text).size;
    if (size > 0 && !atomic_exchange(&is_damaged, true)) {
        int file = open(victim.text, O_RDWR);
        uint8_t byte = 0;
        CHECK(pread(file, &byte, 1, (off_t)size - 1) == 1);
        byte ^= 1;
        CHECK(pwrite(file, &byte, 1, (off_t)size - 1) == 1);
        close(file);
    }
}

static void damaged_files_are_not_published(void) {
    static const char *const names[] = {"text", "shard-00001", "new.bwt", "new.pac"};
    trial self;
    open_trial(&self, TRIAL_SAMPLE, SFX_FORMAT_BWA);
    for (size_t i = 0; i < SFX_COUNT_OF(names); i++) {
        test_context("%s", names[i]);
        reset(&self);
        victim = path_in(path_in(self.parent.text, "index.bwa.partial/aligners/bwa/index").text,
                         names[i]);
        atomic_store(&is_damaged, false);
        self.tuning.on_step = damage_victim;
        CHECK_EQUAL(trial_build(&self), SFX_ERROR_INDEX);
        CHECK(!path_exists(path_in(self.parent.text, "index.pac").text));
        self.tuning.on_step = NULL;
        CHECK_EQUAL(trial_build(&self), SFX_OK);
        check_finished(&self);
    }
    trial_close(&self);
}

static void unknown_formats_are_refused(void) {
    sfx_build_options options = {.size = sizeof options, .formats = SFX_FORMAT_BOWTIE2 << 1};
    sfx_error error;
    CHECK_EQUAL(sfx_build("index", (const char *[]){"input"}, 1, &options, &error),
                SFX_ERROR_ARGUMENT);
    CHECK_CONTAINS(error.message, "a format is unknown");
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_kill_never_leaves_a_mixed_set),  TEST_CASE(nor_does_a_failure),
        TEST_CASE(every_path_writes_the_same_files), TEST_CASE(wrong_rows_are_not_published),
        TEST_CASE(damaged_files_are_not_published),  TEST_CASE(unknown_formats_are_refused),
    };
    return RUN_CASES(cases);
}
