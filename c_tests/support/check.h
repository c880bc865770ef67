/* Declaring tests, checking inside them, and cleaning up after them. */

#ifndef CHECK_H
#define CHECK_H

#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* A test registers itself, so that none can be left off a list. */
#define TEST(name)                                                   \
    static void name(void);                                          \
    __attribute__((constructor)) static void register_##name(void) { \
        register_test(__FILE__, #name, name);                        \
    }                                                                \
    static void name(void)

/* A check that fails ends its test. */
#define CHECK(condition) CHECK_EQUAL(!!(condition), 1)
#define CHECK_EQUAL(actual, expected) \
    check_equal(__FILE__, __LINE__, #actual, (uint64_t)(actual), (uint64_t)(expected))
#define CHECK_OK(call) CHECK_EQUAL(call, GIZMO_OK)

void register_test(const char *file, const char *name, void (*run)(void));
void check_equal(const char *file, int line, const char *text, uint64_t actual, uint64_t expected);

/* Names the case in hand, for the report of a failure. */
__attribute__((format(printf, 1, 2))) void describe(const char *format, ...);

/* Has `release(resource)` called when the test ends, and returns `resource`. */
void *defer(void (*release)(void *), void *resource);

/* Runs a test on this thread. One that checks nothing has failed. */
int passes(void (*run)(void));

#endif
