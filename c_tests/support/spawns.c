/* As in heap.c, the library's calls are bound to these definitions, which hand on to the next in line. */

#define _GNU_SOURCE
#include "spawns.h"

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>

#include "check.h"

static int is_watching;
static size_t refused_nth;
static spawn_usage usage;

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
    static int (*next)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    if (!next) *(void **)&next = dlsym(RTLD_NEXT, "pthread_create");
    if (!is_watching) return next(thread, attributes, run, argument);
    usage.requests++;
    if (refused_nth && usage.requests % refused_nth == 0) return EAGAIN;
    int status = next(thread, attributes, run, argument);
    if (status == 0 && ++usage.alive > usage.most_alive) usage.most_alive = usage.alive;
    return status;
}

int pthread_join(pthread_t thread, void **result) {
    static int (*next)(pthread_t, void **);
    if (!next) *(void **)&next = dlsym(RTLD_NEXT, "pthread_join");
    if (is_watching) usage.alive--;
    return next(thread, result);
}

static void stop_watching(void *unused) {
    (void)unused;
    is_watching = 0;
}

void spawns_watch(size_t nth) {
    usage = (spawn_usage){0};
    refused_nth = nth;
    is_watching = 1;
    defer(stop_watching, NULL);
}

spawn_usage spawns_so_far(void) {
    return usage;
}
