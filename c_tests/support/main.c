/* Runs the suites whose files are named, and prints "ok NAME" or "FAILED NAME" for each test.
 * With no arguments it prints the kernels that the library has chosen. */

#include <gizmo.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "heap.h"

typedef struct {
    const char *file, *name;
    void (*run)(void);
} test;

static test tests[512];
static size_t test_count;

void register_test(const char *file, const char *name, void (*run)(void)) {
    if (test_count == COUNT_OF(tests)) {
        fputs("there are more tests than main.c has room for\n", stderr);
        exit(EXIT_FAILURE);
    }
    tests[test_count++] = (test){file, name, run};
}

static int suite_passes(const char *file) {
    size_t ran = 0, passed = 0;
    for (size_t i = 0; i < test_count; i++) {
        if (strcmp(tests[i].file, file) == 0) {
            int has_passed = passes(tests[i].run);
            /* A test that failed may have left allocations being refused. */
            heap_stop();
            printf("%s %s: %s\n", has_passed ? "ok" : "FAILED", file, tests[i].name);
            ran++;
            passed += has_passed;
        }
    }
    if (ran == 0) printf("FAILED %s: the suite ran nothing\n", file);
    return ran > 0 && passed == ran;
}

int main(int argc, char **argv) {
    int status = EXIT_SUCCESS;
    /* A crash must not take the names of the tests before it along. */
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (argc == 1) puts(gizmo_kernels_string());
    for (int i = 1; i < argc; i++) {
        if (!suite_passes(argv[i])) status = EXIT_FAILURE;
    }
    return status;
}
