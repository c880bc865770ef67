/* Stands between the library and malloc, to count its allocations and to refuse them. */

#ifndef HEAP_H
#define HEAP_H

#include <stddef.h>

typedef struct {
    size_t requests, refusals, largest_request;
    /* Blocks granted less blocks freed. */
    long live_blocks;
} heap_usage;

/* Starts counting from zero. Until heap_stop, only this thread and the library's own may run. */
void heap_watch(void);
/* Refuses `count` requests, from the one numbered `first` since heap_watch. */
void heap_refuse(size_t first, size_t count);
heap_usage heap_so_far(void);
heap_usage heap_stop(void);

/* The tests' own memory, which is neither counted nor refused. */
void *own_resize(void *block, size_t size);
void own_free(void *block);

#endif
