/* Loads the library with dlopen, uses up the heap, and then makes each thread's first call. The loader
 * allocates a thread's local storage when it is first used, and aborts if it cannot. */

#define _XOPEN_SOURCE 700

#include <dlfcn.h>
#include <gizmo.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#define DECLARE(name) static __typeof__(name) *loaded_##name;
#define LOAD(name) *(void **)&loaded_##name = dlsym(library, #name);
#define EACH_FUNCTION(DO) \
    DO(gizmo_best_exponent) DO(gizmo_compress) DO(gizmo_decode_bools) DO(gizmo_decoder_new) \
    DO(gizmo_encode_bools) DO(gizmo_encoder_finish) DO(gizmo_encoder_free) DO(gizmo_encoder_new)

EACH_FUNCTION(DECLARE)

static const uint8_t input[] = {4, 15};
static gizmo_encoder *to_use, *to_free;

static int compresses(void) {
    uint8_t *out;
    size_t size;
    return loaded_gizmo_compress(NULL, input, sizeof input, &out, &size) == GIZMO_ERROR_MEMORY;
}

static int encodes(void) {
    uint8_t *out;
    size_t size;
    return loaded_gizmo_encode_bools(NULL, input, sizeof input, &out, &size) == GIZMO_ERROR_MEMORY;
}

static int decodes(void) {
    uint8_t *out;
    size_t size;
    return loaded_gizmo_decode_bools(NULL, input, sizeof input, &out, &size) == GIZMO_ERROR_MEMORY;
}

static int makes_handles(void) { return !loaded_gizmo_encoder_new() && !loaded_gizmo_decoder_new(); }

static int uses_a_handle(void) { return loaded_gizmo_encoder_finish(to_use) == GIZMO_ERROR_MEMORY; }

static int needs_no_memory(void) {
    uint32_t exponent;
    return loaded_gizmo_best_exponent(36.0 / 37, &exponent) == GIZMO_OK && exponent == 5;
}

/* The last, since it gives memory back. */
static int frees_a_handle(void) {
    loaded_gizmo_encoder_free(to_free);
    return 1;
}

static int (*const calls[])(void) = {compresses,    encodes,         decodes,       makes_handles,
                                     uses_a_handle, needs_no_memory, frees_a_handle};
enum { CALLS = sizeof calls / sizeof *calls };

static struct turn {
    pthread_t thread;
    pthread_barrier_t start;
    int is_right;
} turns[CALLS];

static void *volatile hoard;

static void use_up_the_heap(void) {
    for (size_t size = 1 << 20; size; size = size > 1024 ? size / 2 : size - 1) {
        while ((hoard = malloc(size))) {}
    }
}

static void *take_turn(void *argument) {
    struct turn *turn = argument;
    pthread_barrier_wait(&turn->start);
    use_up_the_heap();
    turn->is_right = calls[turn - turns]();
    return NULL;
}

int main(int argc, char **argv) {
    void *library = dlopen(argv[argc - 1], RTLD_NOW);
    if (!library) return fputs(dlerror(), stderr), EXIT_FAILURE;
    EACH_FUNCTION(LOAD)
    to_use = loaded_gizmo_encoder_new();
    to_free = loaded_gizmo_encoder_new();
    for (int i = 0; i < CALLS; i++) {
        pthread_barrier_init(&turns[i].start, NULL, 2);
        if (pthread_create(&turns[i].thread, NULL, take_turn, &turns[i])) return EXIT_FAILURE;
    }
    if (setrlimit(RLIMIT_AS, &(struct rlimit){1 << 20, 1 << 20})) return EXIT_FAILURE;
    int status = EXIT_SUCCESS;
    for (int i = 0; i < CALLS; i++) {
        pthread_barrier_wait(&turns[i].start);
        pthread_join(turns[i].thread, NULL);
        if (!turns[i].is_right) status = EXIT_FAILURE, fprintf(stderr, "call %d had the wrong outcome\n", i);
    }
    return status;
}
