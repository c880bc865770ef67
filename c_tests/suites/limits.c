/* The limits on output, memory and length. */

#include "heap.h"
#include "samples.h"

enum { MIB = 1 << 20 };

static gizmo_status decode_whole(gizmo_decoder *d, layout kind, buffer stream) {
    buffer result;
    gizmo_status status = (kind == BYTES ? gizmo_decompress : gizmo_decode_bools)(
        d, stream.data, stream.size, &result.data, &result.size);
    gizmo_free(result.data);
    return status;
}

static void check_output_limit(const sample *given) {
    size_t length = given->content.size;
    gizmo_decoder *enough = decoder_with(GIZMO_PARAM_MAX_OUTPUT, length);
    gizmo_decoder *one_short = decoder_with(GIZMO_PARAM_MAX_OUTPUT, length - 1);
    CHECK_SAME(completed(run_decoder(enough, IN_BULK(given->layout), given->stream)), given->content);
    outcome result = run_decoder(one_short, IN_BULK(given->layout), given->stream);
    CHECK_EQUAL(result.status, GIZMO_ERROR_LIMIT);
    CHECK_SAME(result.output, slice(given->content, 0, length - 1));
    CHECK_OK(decode_whole(enough, given->layout, given->stream));
    CHECK_EQUAL(decode_whole(one_short, given->layout, given->stream), GIZMO_ERROR_LIMIT);
}

TEST(output_may_reach_the_limit_but_not_pass_it) {
    sample classic = classic_sample();
    check_output_limit(&classic);
    for_each_codec(check_output_limit);
}

TEST(a_vast_run_is_refused_before_its_result_is_allocated) {
    gizmo_encoder *const encoders[] = {new_encoder(), classic_encoder(60)};
    for (size_t i = 0; i < COUNT_OF(encoders); i++) {
        buffer stream;
        CHECK_OK(gizmo_encode_runs(encoders[i], NUMBERS(POWER_OF_TWO(60)).data, 1, &stream.data, &stream.size));
        stream = adopted(stream.data, stream.size);
        gizmo_decoder *capped = decoder_with(GIZMO_PARAM_MAX_OUTPUT, MIB);
        heap_watch();
        CHECK_EQUAL(decode_whole(capped, BOOLS, stream), GIZMO_ERROR_LIMIT);
        CHECK_EQUAL(decode_whole(NULL, BOOLS, stream), GIZMO_ERROR_LIMIT);
        CHECK(heap_stop().largest_request < MIB);
    }
}

#if SIZE_MAX == UINT32_MAX
TEST(a_count_that_does_not_fit_size_t_is_a_limit) {
    buffer stream, bits;
    CHECK_OK(gizmo_encode_runs(NULL, NUMBERS(UINT32_MAX).data, 1, &stream.data, &stream.size));
    stream = adopted(stream.data, stream.size);
    heap_watch();
    CHECK_EQUAL(gizmo_decode_bits(NULL, stream.data, stream.size, &bits.data, &bits.size), GIZMO_ERROR_LIMIT);
    CHECK_EQUAL(decode_whole(decoder_with(GIZMO_PARAM_MAX_OUTPUT, UINT64_MAX - 1), BOOLS, stream), GIZMO_ERROR_LIMIT);
    CHECK(heap_stop().largest_request < MIB);
}
#endif

TEST(what_is_skipped_is_not_output) {
    sample given = classic_sample();
    gizmo_decoder *d = opened(decoder_with(GIZMO_PARAM_MAX_OUTPUT, 10), given.stream);
    CHECK_OK(gizmo_decoder_seek(d, given.content.size - 10));
    CHECK_EQUAL(completed(drain_decoder(d, IN_BULK(BOOLS))).size, 10);
}

TEST(unrle_has_a_limit) {
    buffer events;
    CHECK_OK(gizmo_unrle(NUMBERS(9).data, 1, 10, &events.data, &events.size));
    CHECK_EQUAL(adopted(events.data, events.size).size, 10);
    CHECK_EQUAL(gizmo_unrle(NUMBERS(10).data, 1, 10, &events.data, &events.size), GIZMO_ERROR_LIMIT);
    CHECK_EQUAL(gizmo_unrle(NUMBERS(POWER_OF_TWO(30)).data, 1, 0, &events.data, &events.size), GIZMO_ERROR_LIMIT);
    CHECK_EQUAL(gizmo_unrle(NUMBERS(UINT64_MAX, 1).data, 2, 0, &events.data, &events.size), GIZMO_ERROR_LIMIT);
}

TEST(a_block_over_the_memory_limit_is_refused_before_it_is_allocated) {
    buffer stream = encoded(encoder_with(GIZMO_PARAM_CODEC, GIZMO_CODEC_RLE), IN_BULK(BYTES), filled_with(0, MIB));
    gizmo_decoder *d = decoder_with(GIZMO_PARAM_MAX_MEMORY, MIB / 2);
    heap_watch();
    CHECK_EQUAL(run_decoder(d, IN_BULK(BYTES), stream).status, GIZMO_ERROR_LIMIT);
    CHECK(heap_stop().largest_request <= MIB / 2);
}

TEST(a_stream_stops_short_of_2_to_the_64_events) {
    gizmo_encoder *const encoders[] = {new_encoder(), classic_encoder(63)};
    for (size_t i = 0; i < COUNT_OF(encoders); i++) {
        uint64_t repeated, trues;
        size_t taken;
        CHECK_EQUAL(gizmo_encoder_write_runs(encoders[i], NUMBERS(UINT64_MAX).data, 1, &taken), GIZMO_ERROR_LIMIT);
        CHECK_OK(gizmo_encoder_write_repeat(encoders[i], 1, UINT64_MAX, &repeated));
        CHECK_EQUAL(repeated, UINT64_MAX);
        CHECK_EQUAL(gizmo_encoder_write_repeat(encoders[i], 0, 1, &repeated), GIZMO_ERROR_LIMIT);
        CHECK_EQUAL(gizmo_encoder_write_bools(encoders[i], events_of("1").data, 1, &taken), GIZMO_ERROR_LIMIT);
        buffer stream = completed(run_encoder(encoders[i], IN_BULK(BOOLS), events_of(""), gizmo_encoder_finish));
        CHECK_OK(gizmo_decoder_skip(opened(new_decoder(), stream), UINT64_MAX, &repeated, &trues));
        CHECK_EQUAL(trues, UINT64_MAX);
    }
}
