/* Runs a table of CUnit cases as a program:
 *
 *   int main(void) {
 *       static const test_case cases[] = {TEST_CASE(reads_gzip), TEST_CASE(refuses_digits)};
 *       return RUN_CASES(cases);
 *   }
 *
 * With TEST_ONLY=WORD in the environment, only the cases whose names hold WORD run. */
#ifndef SFX_TESTS_RUNNER_H
#define SFX_TESTS_RUNNER_H

#include <CUnit/CUnit.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name;
    void (*run)(void);
} test_case;

#define TEST_CASE(function)                                                                        \
    { #function, function }

/* Returns the exit status. */
#define RUN_CASES(cases) run_cases(__FILE__, cases, sizeof(cases) / sizeof((cases)[0]))
int run_cases(const char *suite_name, const test_case *cases, size_t count);

/* Says what the case is trying now, such as a seed. A check that fails prints it. */
void test_context(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Assertions that print the values and the context, and return whether they held. */
#define CHECK(condition) check_true(condition, #condition, __FILE__, __LINE__)
#define CHECK_EQUAL(actual, expected)                                                              \
    check_equal((uint64_t)(actual), (uint64_t)(expected), #actual, __FILE__, __LINE__)
#define CHECK_STRING(actual, expected) check_string(actual, expected, #actual, __FILE__, __LINE__)
#define CHECK_CONTAINS(actual, part) check_contains(actual, part, #actual, __FILE__, __LINE__)
#define CHECK_ARRAY(actual, expected, count)                                                       \
    check_array(actual, expected, count, #actual, __FILE__, __LINE__)

/* Ends the case unless the condition holds. */
#define REQUIRE(condition) ((condition) ? (void)0 : abandon_case(#condition, __FILE__, __LINE__))

bool check_true(bool holds, const char *what, const char *file, int line);
bool check_equal(uint64_t actual, uint64_t expected, const char *what, const char *file, int line);
bool check_string(const char *actual, const char *expected, const char *what, const char *file,
                  int line);
bool check_contains(const char *actual, const char *part, const char *what, const char *file,
                    int line);
bool check_array(const uint64_t *actual, const uint64_t *expected, uint64_t count, const char *what,
                 const char *file, int line);
_Noreturn void abandon_case(const char *what, const char *file, int line);

/* The sanitizers slow a test down several times, so the longest tests then try fewer cases. */
bool is_sanitized(void);

/* TEST_SEEDS from the environment, or 1: how many times the usual cases to try. */
uint64_t seed_factor(void);

/* Zeroed memory, to be given to free. Never NULL. */
void *test_alloc(uint64_t count, size_t size);

#endif
