#include "check.h"

#include <inttypes.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

#include "heap.h"

typedef struct cleanup {
    void (*release)(void *);
    void *resource;
    struct cleanup *next;
} cleanup;

static __thread jmp_buf on_failure;
static __thread cleanup *cleanups;
static __thread int has_checked;
static __thread char description[200];

void check_equal(const char *file, int line, const char *text, uint64_t actual, uint64_t expected) {
    has_checked = 1;
    if (actual != expected) {
        printf("%s:%d: %s is %" PRId64 ", not %" PRId64 ". %s\n", file, line, text, (int64_t)actual,
               (int64_t)expected, description);
        longjmp(on_failure, 1);
    }
}

void describe(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(description, sizeof description, format, arguments);
    va_end(arguments);
}

void *defer(void (*release)(void *), void *resource) {
    cleanup *newest = own_resize(NULL, sizeof *newest);
    *newest = (cleanup){release, resource, cleanups};
    cleanups = newest;
    return resource;
}

int passes(void (*run)(void)) {
    volatile int has_passed = 0;
    has_checked = 0;
    description[0] = '\0';
    if (setjmp(on_failure) == 0) {
        run();
        has_passed = has_checked;
    }
    while (cleanups) {
        cleanup *newest = cleanups;
        cleanups = newest->next;
        newest->release(newest->resource);
        own_free(newest);
    }
    return has_passed;
}
