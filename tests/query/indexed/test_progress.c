/* Queries that can run long report their progress, and can be cancelled before they find a hit. */
#include "query/indexed/search/request.h"
#include "suffice/mem.h"
#include "tests/query/indexed/fixture.h"

enum { LENGTH = 20000, PATTERNS = 300 };

typedef struct {
    uint64_t stop_at; /* the call that cancels, from 1; 0 for none */
    uint64_t calls;
    uint64_t done;
    uint64_t total;
} watcher;

typedef sfx_status (*question)(const fixture *self, watcher *seen);

static int watch(void *context, const char *phase, uint64_t done, uint64_t total) {
    watcher *self = context;
    CHECK(phase[0] != '\0' && self->done <= done && done <= total);
    self->done = done;
    self->total = total;
    return ++self->calls == self->stop_at;
}

static fixture run_of_a(void) {
    sample input = {.alphabet = SFX_ALPHABET_DNA};
    memset(sample_extend(&input, LENGTH), 'A', LENGTH);
    return fixture_of(input, 1, (sfx_tuning){0});
}

static void check_question(question ask, uint64_t total) {
    fixture self = run_of_a();
    watcher whole = {0};
    CHECK_EQUAL(ask(&self, &whole), SFX_OK);
    CHECK(whole.calls >= 2 && whole.done > 0);
    CHECK_EQUAL(whole.total, total);
    watcher stopped = {.stop_at = 2};
    CHECK_EQUAL(ask(&self, &stopped), SFX_CANCELLED);
    CHECK_EQUAL(stopped.calls, 2);
    fixture_free(&self);
}

static sfx_status count_with(const fixture *self, watcher *seen, uint64_t mismatches) {
    sfx_string patterns[PATTERNS];
    uint64_t counts[PATTERNS];
    for (size_t i = 0; i < PATTERNS; i++) {
        patterns[i] = (sfx_string){"CGCGGC", 6};
    }
    sfx_match_options options = {
        .size = sizeof options, .mismatches = mismatches, .progress = watch, .context = seen};
    return sfx_count_many(self->index, patterns, PATTERNS, &options, counts, NULL);
}

static sfx_status count_exact(const fixture *self, watcher *seen) {
    return count_with(self, seen, 0);
}

static sfx_status count_inexact(const fixture *self, watcher *seen) {
    return count_with(self, seen, 1);
}

/* This is sfx_find_mems underneath. */
static sfx_status compare(const fixture *self, watcher *seen) {
    static char query[LENGTH];
    static uint64_t statistics[LENGTH];
    memset(query, 'C', LENGTH);
    sfx_statistics_options options = {
        .size = sizeof options, .threads = 1, .progress = watch, .context = seen};
    return sfx_matching_statistics(self->index, query, LENGTH, &options, statistics, NULL);
}

static sfx_status preload(const fixture *self, watcher *seen) {
    sfx_open_options options = {sizeof options, SFX_OPEN_PRELOAD, watch, seen};
    sfx_index *index;
    sfx_status status = sfx_index_open(self->path.text, &options, &index, NULL);
    CHECK_EQUAL(index != NULL, status == SFX_OK);
    sfx_index_close(index);
    return status;
}

static void long_calls_report_and_stop(void) {
    check_question(count_exact, PATTERNS);
    check_question(count_inexact, PATTERNS);
    check_question(compare, LENGTH);
    check_question(preload, SFX_PART_FIRST_SHARD + 1);
}

static bool take_keys(void *total, const uint64_t *keys, uint64_t count) {
    (void)keys;
    *(uint64_t *)total += count;
    return true;
}

static bool visit_hits(sfx_request *request, void *total) {
    return sfx_visit_keys(request, take_keys, total);
}

/* The job polls eagerly, so that no time has to pass. */
static void the_search_for_one_pattern_stops_midway(void) {
    fixture self = run_of_a();
    for (uint64_t mismatches = 0; mismatches <= 4; mismatches++) {
        watcher seen = {.stop_at = 3};
        sfx_match_options options = {
            .size = sizeof options, .mismatches = mismatches, .progress = watch, .context = &seen};
        sfx_request request;
        uint64_t hits = 0;
        REQUIRE(sfx_request_open(&request, self.index, &options, visit_hits, &hits));
        request.job.polls_eagerly = true;
        CHECK(!sfx_request_patterns(&request, &(sfx_string){"AAAA", 4}, 1));
        CHECK_EQUAL(sfx_request_close(&request, NULL), SFX_CANCELLED);
        CHECK(hits < LENGTH / 2);
    }
    fixture_free(&self);
}

static void options_of_an_earlier_release_end_early(void) {
    fixture self = run_of_a();
    watcher seen = {.stop_at = 1};
    sfx_match_options options = {
        .size = offsetof(sfx_match_options, progress), .progress = watch, .context = &seen};
    uint64_t count;
    CHECK_EQUAL(sfx_count(self.index, "AA", 2, &options, &count, NULL), SFX_OK);
    CHECK_EQUAL(count, LENGTH - 1);
    CHECK_EQUAL(seen.calls, 0);
    fixture_free(&self);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(long_calls_report_and_stop),
                                      TEST_CASE(the_search_for_one_pattern_stops_midway),
                                      TEST_CASE(options_of_an_earlier_release_end_early)};
    return RUN_CASES(cases);
}
