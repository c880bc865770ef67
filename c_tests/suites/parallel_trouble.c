/* GIZMO_PARAM_THREADS when a fork copies a handle without its threads, and when memory runs out. */

#include <sys/wait.h>
#include <unistd.h>

#include "crews.h"
#include "heap.h"

static buffer content, stream;
static gizmo_encoder *e;
static gizmo_decoder *d;

static void check_in_child(void (*work)(void)) {
    int status;
    pid_t child = fork();
    if (child == 0) {
        /* A child that hangs is ended by the signal. */
        alarm(120);
        _exit(!passes(work));
    }
    CHECK_EQUAL(waitpid(child, &status, 0), child);
    CHECK_EQUAL(status, 0);
}

static void prepare(void) {
    content = crew_content();
    e = threaded_encoder(GIZMO_CODEC_BWT, 3);
    d = decoder_with(GIZMO_PARAM_THREADS, 3);
    stream = encoded(e, IN_BULK(BYTES), content);
    CHECK_OK(gizmo_encoder_reset(e));
}

static void finish_the_stream(void) {
    buffer rest = slice(content, 3 * CREW_BLOCK + 1, content.size);
    buffer whole = completed(run_encoder(e, IN_BULK(BYTES), rest, gizmo_encoder_finish));
    CHECK_SAME(completed(run_decoder(d, IN_BULK(BYTES), whole)), content);
}

static void start_afresh(void) {
    CHECK_EQUAL(gizmo_encoder_finish(e), GIZMO_ERROR_STATE);
    CHECK_EQUAL(gizmo_encoder_finish(e), GIZMO_ERROR_STATE);
    CHECK_SAME(encoded(e, IN_BULK(BYTES), content), stream);
}

TEST(a_child_cannot_finish_a_stream_whose_blocks_are_with_the_parent) {
    prepare();
    occupy_encoder(e, content);
    check_in_child(start_afresh);
    finish_the_stream();
}

TEST(a_child_carries_on_after_a_flush) {
    prepare();
    occupy_encoder(e, content);
    CHECK_OK(gizmo_encoder_flush(e));
    check_in_child(finish_the_stream);
}

static void read_the_rest(void) {
    CHECK_SAME(completed(drain_decoder(d, IN_BULK(BYTES))), slice(content, 1, content.size));
}

TEST(a_child_carries_on_decoding) {
    prepare();
    occupy_decoder(d, stream);
    check_in_child(read_the_rest);
    read_the_rest();
}

TEST(any_allocation_may_fail_on_any_thread) {
    buffer content = filled_with('a', 3 * CREW_BLOCK);
    buffer expected = encoded(threaded_encoder(GIZMO_CODEC_RLE, 1), IN_BULK(BYTES), content);
    size_t first = 0;
    for (int was_refused = 1; was_refused; first++) {
        for (int is_lasting = 0; is_lasting <= 1; is_lasting++) {
            buffer stream, bytes = {NULL, 0};
            gizmo_encoder *e = threaded_encoder(GIZMO_CODEC_RLE, 2);
            gizmo_decoder *d = decoder_with(GIZMO_PARAM_THREADS, 2);
            describe("refusing from allocation %zu", first);
            heap_watch();
            heap_refuse(first, is_lasting ? SIZE_MAX : 1);
            gizmo_status status = gizmo_compress(e, content.data, content.size, &stream.data, &stream.size);
            if (status == GIZMO_OK) status = gizmo_decompress(d, stream.data, stream.size, &bytes.data, &bytes.size);
            was_refused = heap_stop().refusals > 0;
            if (stream.data) CHECK_SAME(adopted(stream.data, stream.size), expected);
            if (status == GIZMO_OK) CHECK_SAME(adopted(bytes.data, bytes.size), content);
            CHECK(status == GIZMO_OK || (was_refused && status == GIZMO_ERROR_MEMORY));
        }
    }
    CHECK(first > 10);
}
