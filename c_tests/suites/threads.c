/* Handles are independent of each other, and of the thread that made them. */

#include <pthread.h>

#include "samples.h"

/* The smallest default among common C libraries: musl's. */
enum { THREADS = 4, STACK_SIZE = 128 << 10 };

typedef struct {
    pthread_t thread;
    void (*work)(void);
    int has_passed;
} worker;

static void *run_worker(void *argument) {
    worker *self = argument;
    self->has_passed = passes(self->work);
    return NULL;
}

static void run_on_threads(void (*work)(void), size_t count) {
    worker workers[THREADS];
    pthread_attr_t attributes;
    CHECK_EQUAL(pthread_attr_init(&attributes), 0);
    CHECK_EQUAL(pthread_attr_setstacksize(&attributes, STACK_SIZE), 0);
    size_t started = 0, passed = 0;
    for (; started < count; started++) {
        workers[started].work = work;
        if (pthread_create(&workers[started].thread, &attributes, run_worker, &workers[started]) != 0) break;
    }
    for (size_t i = 0; i < started; i++) passed += pthread_join(workers[i].thread, NULL) == 0 && workers[i].has_passed;
    pthread_attr_destroy(&attributes);
    CHECK_EQUAL(passed, count);
}

static void check_sample(const sample *given) {
    gizmo_encoder *e = encoder_with(given->param, given->value);
    gizmo_decoder *d = new_decoder();
    for (int round = 0; round < 5; round++) {
        CHECK_SAME(encoded(e, IN_BULK(given->layout), given->content), given->stream);
        CHECK_SAME(completed(run_decoder(d, IN_BULK(given->layout), given->stream)), given->content);
        CHECK_EQUAL(run_decoder(d, IN_BULK(given->layout), from_text("text")).status, GIZMO_ERROR_FORMAT);
    }
}

static void use_every_codec(void) {
    sample classic = classic_sample();
    check_sample(&classic);
    for_each_codec(check_sample);
}

TEST(threads_with_small_stacks_use_their_own_handles_at_once) {
    run_on_threads(use_every_codec, THREADS);
}

static gizmo_decoder *handed_over;

static void read_the_rest(void) {
    CHECK_SAME(feed_decoder(handed_over, IN_BULK(BOOLS), from_hex("01")).output, events_of("01"));
}

TEST(a_handle_may_move_to_another_thread_in_mid_stream) {
    handed_over = new_decoder();
    CHECK_SAME(feed_decoder(handed_over, IN_BULK(BOOLS), from_hex("0702")).output, events_of("11"));
    run_on_threads(read_the_rest, 1);
    CHECK_EQUAL(info(handed_over, GIZMO_INFO_POSITION), 4);
}
