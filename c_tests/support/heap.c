/* The dynamic linker binds the library's calls to these definitions. They hand on to the next in
 * line, so Valgrind and AddressSanitizer still see every block. */

#define _GNU_SOURCE
#include "heap.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>

static void *(*next_malloc)(size_t);
static void *(*next_calloc)(size_t, size_t);
static void *(*next_realloc)(void *, size_t);
static int (*next_posix_memalign)(void **, size_t, size_t);
static void (*next_free)(void *);

static int is_watching;
static size_t first_refused, refused_count;
static heap_usage usage;

/* ISO C has no cast from an object pointer to a function pointer. */
#define FIND(name) (*(void **)&next_##name = dlsym(RTLD_NEXT, #name))

#define ADD(counter, amount) __atomic_fetch_add(&(counter), amount, __ATOMIC_RELAXED)

/* All at the first allocation, since dlsym may itself call free. */
static void find_next_in_line(void) {
    if (next_malloc) return;
    FIND(malloc);
    FIND(calloc);
    FIND(realloc);
    FIND(posix_memalign);
    FIND(free);
}

static int grants(size_t size, int is_new_block) {
    find_next_in_line();
    if (!is_watching) return 1;
    size_t number = ADD(usage.requests, 1);
    if (size > usage.largest_request) usage.largest_request = size;
    if (number >= first_refused && number - first_refused < refused_count) {
        ADD(usage.refusals, 1);
        errno = ENOMEM;
        return 0;
    }
    ADD(usage.live_blocks, is_new_block);
    return 1;
}

void *malloc(size_t size) {
    return grants(size, 1) ? next_malloc(size) : NULL;
}

void *calloc(size_t count, size_t size) {
    return grants(count * size, 1) ? next_calloc(count, size) : NULL;
}

void *realloc(void *block, size_t size) {
    return grants(size, block == NULL) ? next_realloc(block, size) : NULL;
}

int posix_memalign(void **block, size_t alignment, size_t size) {
    return grants(size, 1) ? next_posix_memalign(block, alignment, size) : ENOMEM;
}

void free(void *block) {
    if (!block) return;
    if (is_watching) ADD(usage.live_blocks, -1);
    own_free(block);
}

void heap_watch(void) {
    usage = (heap_usage){0};
    refused_count = 0;
    is_watching = 1;
}

void heap_refuse(size_t first, size_t count) {
    first_refused = first;
    refused_count = count;
}

heap_usage heap_so_far(void) {
    return usage;
}

heap_usage heap_stop(void) {
    is_watching = 0;
    return usage;
}

void *own_resize(void *block, size_t size) {
    find_next_in_line();
    void *resized = next_realloc(block, size);
    if (!resized && size > 0) abort();
    return resized;
}

void own_free(void *block) {
    next_free(block);
}
