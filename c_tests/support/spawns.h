/* Stands between the library and POSIX threads, to count the threads that it starts and to refuse them. */

#ifndef SPAWNS_H
#define SPAWNS_H

#include <stddef.h>

typedef struct {
    size_t requests;
    /* Those started and not yet joined: now, and at most. */
    size_t alive, most_alive;
} spawn_usage;

/* Counts from zero until the test ends, and refuses every `nth` request, or none for 0.
 * The test itself must start no thread. */
void spawns_watch(size_t nth);
spawn_usage spawns_so_far(void);

#endif
