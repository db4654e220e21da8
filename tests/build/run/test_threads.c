/* A call's threads do not outlive it, and background threads are not bound to the caller's core. */
#include "io/base/thread.h"
#include "suffice/build.h"
#include "suffice/mem.h"
#include "suffice/sort.h"
#include "tests/support/runner.h"
#include "tests/support/sample.h"

#include <omp.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LETTERS = 1 << 17, THREADS = 3, PATIENCE_SECONDS = 60 };

static sample input;
static test_path folder;

static bool sort_buffer(void) {
    const sample_record *record = &input.records[0];
    int32_t *sa = test_alloc(record->length, sizeof *sa);
    sfx_sort_options options = {.size = sizeof options, .threads = THREADS};
    sfx_status status = sfx_suffix_array(record->letters, record->length, sa, NULL, &options, NULL);
    free(sa);
    return status == SFX_OK;
}

static bool build_index(void) {
    sfx_build_options options = {
        .size = sizeof options, .flags = SFX_BUILD_FORCE, .threads = THREADS};
    return sfx_build(folder.text, input.paths, input.path_count, &options, NULL) == SFX_OK;
}

static bool verify_index(void) {
    sfx_verify_options options = {.size = sizeof options, .threads = THREADS};
    return sfx_verify(folder.text, &options, NULL) == SFX_OK;
}

static int pass_over(void *context, const sfx_mem *mem) {
    (void)context;
    (void)mem;
    return 0;
}

static bool find_mems(void) {
    const sample_record *record = &input.records[0];
    sfx_mem_options options = {.size = sizeof options, .threads = THREADS};
    sfx_string query = {(const char *)record->letters, record->length};
    sfx_index *index = NULL;
    bool found = sfx_index_open(folder.text, NULL, &index, NULL) == SFX_OK &&
                 sfx_find_mems(index, &query, 1, &options, pass_over, NULL, NULL) == SFX_OK;
    sfx_index_close(index);
    return found;
}

static bool succeeds_in_child(bool (*call)(void)) {
    pid_t child = fork();
    REQUIRE(child >= 0);
    if (child == 0) {
        alarm(PATIENCE_SECONDS);
        _exit(!call());
    }
    int status = 0;
    return waitpid(child, &status, 0) == child && status == 0;
}

static void a_forked_child_can_sort(void) {
    bool (*const calls[])(void) = {sort_buffer, build_index, verify_index, find_mems};
    input = (sample){.alphabet = SFX_ALPHABET_DNA};
    uint8_t *letters = sample_extend(&input, LETTERS);
    for (uint64_t i = 0; i < LETTERS; i++) {
        letters[i] = (uint8_t) "ACGT"[sfx_mix(i) % 4];
    }
    sample_write(&input, temp_folder().text);
    folder = path_in(temp_folder().text, "index");
    for (size_t i = 0; i < SFX_COUNT_OF(calls); i++) {
        test_context("call %zu", i);
        CHECK(calls[i]());
        CHECK(succeeds_in_child(sort_buffer));
    }
    sample_free(&input);
}

static sfx_index *inherited;

static bool close_inherited(void) {
    sfx_index_close(inherited);
    return true;
}

static void a_forked_child_can_close_an_index(void) {
    sfx_open_options options = {.size = sizeof options, .flags = SFX_OPEN_ON_DEMAND};
    REQUIRE(sfx_index_open(SFX_GOLDEN_DIR "/v1", &options, &inherited, NULL) == SFX_OK);
    CHECK(succeeds_in_child(close_inherited));
    sfx_index_close(inherited);
}

static void *count_cores(void *count) {
    cpu_set_t cores;
    *(int *)count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 0;
    return NULL;
}

static void background_threads_have_every_core(void) {
    int own = 0;
    int background = 0;
    pthread_t thread;
#pragma omp parallel num_threads(1)
    count_cores(&own);
    REQUIRE(sfx_thread_start(&(sfx_job){0}, &thread, count_cores, &background));
    pthread_join(thread, NULL);
    CHECK_EQUAL(own, 1);
    CHECK_EQUAL(background, omp_get_num_procs());
}

/* OpenMP reads its variables before main. */
int main(int argc, char **argv) {
    if (argc == 1) {
        setenv("OMP_PROC_BIND", "true", 1);
        setenv("OMP_PLACES", "threads", 1);
        return execl("/proc/self/exe", argv[0], "bound", (char *)NULL);
    }
    static const test_case cases[] = {
        TEST_CASE(a_forked_child_can_sort),
        TEST_CASE(a_forked_child_can_close_an_index),
        TEST_CASE(background_threads_have_every_core),
    };
    return RUN_CASES(cases);
}
