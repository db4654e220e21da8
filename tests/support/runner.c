#include "tests/support/runner.h"

#include <CUnit/Basic.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PRINTED_FAILURES = 20 };

static char context[1024];

void test_context(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
}

static void clear_context(void) {
    context[0] = '\0';
}

/* Counts an assertion with CUnit, and returns whether it held. */
__attribute__((format(printf, 4, 5))) static bool record(bool holds, const char *file, int line,
                                                         const char *format, ...) {
    if (holds) {
        return CU_assertImplementation(CU_TRUE, (unsigned)line, "", file, "", CU_FALSE);
    }
    if (CU_get_number_of_failures() < MAX_PRINTED_FAILURES) {
        char problem[1024];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(problem, sizeof problem, format, arguments);
        va_end(arguments);
        char message[sizeof problem + sizeof context + 8];
        snprintf(message, sizeof message, "%s%s%s", problem, context[0] == '\0' ? "" : " -- ",
                 context);
        CU_assertImplementation(CU_FALSE, (unsigned)line, message, file, "", CU_FALSE);
    }
    return false;
}

bool check_true(bool holds, const char *what, const char *file, int line) {
    return record(holds, file, line, "%s is false", what);
}

bool check_equal(uint64_t actual, uint64_t expected, const char *what, const char *file, int line) {
    return record(actual == expected, file, line, "%s is %" PRIu64 ", not %" PRIu64, what, actual,
                  expected);
}

bool check_string(const char *actual, const char *expected, const char *what, const char *file,
                  int line) {
    return record(strcmp(actual, expected) == 0, file, line, "%s is \"%.400s\", not \"%.400s\"",
                  what, actual, expected);
}

bool check_contains(const char *actual, const char *part, const char *what, const char *file,
                    int line) {
    return record(strstr(actual, part) != NULL, file, line, "%s is \"%.400s\", without \"%.400s\"",
                  what, actual, part);
}

bool check_array(const uint64_t *actual, const uint64_t *expected, uint64_t count, const char *what,
                 const char *file, int line) {
    for (uint64_t i = 0; i < count; i++) {
        if (actual[i] != expected[i]) {
            return record(false, file, line, "%s[%" PRIu64 "] is %" PRIu64 ", not %" PRIu64, what,
                          i, actual[i], expected[i]);
        }
    }
    return true;
}

void abandon_case(const char *what, const char *file, int line) {
    /* A fuzz target runs outside any case. */
    if (CU_get_current_test() == NULL) {
        fprintf(stderr, "%s:%d: %s is false\n", file, line, what);
        abort();
    }
    check_true(false, what, file, line);
    CU_assertImplementation(CU_FALSE, (unsigned)line, "the case ends here", file, "", CU_TRUE);
    abort();
}

uint64_t seed_factor(void) {
    const char *text = getenv("TEST_SEEDS");
    return text == NULL ? 1 : strtoull(text, NULL, 10);
}

bool is_sanitized(void) {
    return getenv("SUFFICE_SANITIZED") != NULL;
}

void *test_alloc(uint64_t count, size_t size) {
    void *memory = calloc(count == 0 ? 1 : count, size);
    REQUIRE(memory != NULL);
    return memory;
}

int run_cases(const char *suite_name, const test_case *cases, size_t count) {
    if (CU_initialize_registry() != CUE_SUCCESS) {
        return EXIT_FAILURE;
    }
    const char *only = getenv("TEST_ONLY");
    CU_pSuite suite =
        CU_add_suite_with_setup_and_teardown(suite_name, NULL, NULL, clear_context, NULL);
    bool ok = suite != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        if (only == NULL || strstr(cases[i].name, only) != NULL) {
            ok = CU_add_test(suite, cases[i].name, cases[i].run) != NULL;
        }
    }
    CU_basic_set_mode(CU_BRM_VERBOSE);
    ok = ok && CU_basic_run_tests() == CUE_SUCCESS && CU_get_number_of_failure_records() == 0;
    CU_cleanup_registry();
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
