/* Handles are independent of each other, and of the thread that made them. */

#include <glob.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "samples.h"

enum { THREADS = 4 };

#ifdef __SANITIZE_ADDRESS__
/* The sanitizer gives every variable room of its own, which doubles the frames. */
enum { STACK_SIZE = 1 << 20 };
#else
/* The smallest default among common C libraries: musl's. */
enum { STACK_SIZE = 128 << 10 };
#endif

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

static void release_paths(void *paths) { globfree(paths); }

static buffer from_file(const char *path) {
    buffer room = filled_with(0, 1 << 16);
    FILE *file = fopen(path, "rb");
    CHECK(file);
    size_t size = fread(room.data, 1, room.size, file);
    fclose(file);
    return slice(room, 0, size);
}

/* The stream that this encoder makes of another's content. */
static buffer recoded(gizmo_encoder *e, buffer stream) {
    gizmo_bitmap *b = new_bitmap();
    uint8_t *bytes, *result;
    double *xy;
    size_t count, size;
    if (gizmo_bitmap_open(b, stream.data, stream.size) == GIZMO_OK) {
        CHECK_OK(gizmo_combine(e, GIZMO_OP_OR, &b, 1, &result, &size));
    } else if (gizmo_decompress(NULL, stream.data, stream.size, &bytes, &count) == GIZMO_OK) {
        CHECK_OK(gizmo_compress(e, defer(gizmo_free, bytes), count, &result, &size));
    } else {
        CHECK_OK(gizmo_restore_pairs(stream.data, stream.size, 0, &xy, &count));
        CHECK_OK(gizmo_encode_pairs(e, defer(gizmo_free, xy), count, 0.5, &result, &size));
    }
    return adopted(result, size);
}

/* They hold what leads to each codec, and to each that nests in another. */
static void recode_the_golden_streams(void) {
    static glob_t paths;
    CHECK_EQUAL(glob("../tests/golden/*.gzm", 0, NULL, &paths), 0);
    defer(release_paths, &paths);
    CHECK_EQUAL(glob("../tests/golden/pairs/track.gzm", GLOB_APPEND, NULL, &paths), 0);
    gizmo_encoder *e = new_encoder(), *best = encoder_with(GIZMO_PARAM_LEVEL, GIZMO_LEVEL_BEST);
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        const char *path = paths.gl_pathv[i];
        if (strstr(path, "/bad-") || strstr(path, "/unsupported-")) continue;
        describe("%s", path);
        buffer stream = from_file(path);
        CHECK_SAME(recoded(e, recoded(best, stream)), recoded(e, stream));
    }
}

TEST(every_golden_stream_is_decoded_and_encoded_on_a_small_stack) {
    run_on_threads(recode_the_golden_streams, 1);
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
