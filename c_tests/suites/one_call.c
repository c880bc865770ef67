/* The functions that take or give a whole buffer. */

#include <string.h>

#include "pipes.h"
#include "reference.h"

/* These must give the streaming functions' bytes. `e` may be null. */
static void check_encoders(gizmo_encoder *e, int order, buffer events, buffer expected) {
    numbers runs = runs_of(events), positions = positions_of(events);
    buffer stream;
    CHECK_OK(gizmo_encode_bools(e, events.data, events.size, &stream.data, &stream.size));
    CHECK_SAME(adopted(stream.data, stream.size), expected);
    CHECK_OK(gizmo_encode_bits(e, bits_of(events, order).data, events.size, &stream.data, &stream.size));
    CHECK_SAME(adopted(stream.data, stream.size), expected);
    CHECK_OK(gizmo_encode_runs(e, runs.data, runs.count, &stream.data, &stream.size));
    CHECK_SAME(adopted(stream.data, stream.size), expected);
    CHECK_OK(gizmo_encode_positions(e, positions.data, positions.count, events.size, &stream.data, &stream.size));
    CHECK_SAME(adopted(stream.data, stream.size), expected);
}

static void check_decoders(gizmo_decoder *d, int order, buffer stream, buffer events) {
    buffer bytes;
    numbers values;
    uint64_t length;
    CHECK_OK(gizmo_decode_bools(d, stream.data, stream.size, &bytes.data, &bytes.size));
    CHECK_SAME(adopted(bytes.data, bytes.size), events);
    CHECK_OK(gizmo_decode_bits(d, stream.data, stream.size, &bytes.data, &bytes.size));
    CHECK_SAME(adopted(bytes.data, (bytes.size + 7) / 8), bits_of(events, order));
    CHECK_EQUAL(bytes.size, events.size);
    CHECK_OK(gizmo_decode_runs(d, stream.data, stream.size, &values.data, &values.count));
    CHECK_SAME(adopted(values.data, bytes_of(values).size), bytes_of(runs_of(events)));
    CHECK_OK(gizmo_decode_positions(d, stream.data, stream.size, &values.data, &values.count, &length));
    CHECK_SAME(adopted(values.data, bytes_of(values).size), bytes_of(positions_of(events)));
    CHECK_EQUAL(length, events.size);
}

/* They end in a false, so that they can be runs too. */
static buffer closed_events(size_t count) {
    buffer events = random_events(count, count, 0.9);
    if (count > 0) events.data[count - 1] = 0;
    return events;
}

static const size_t COUNTS[] = {0, 1, 8, 67, 20001};

TEST(without_a_handle_the_defaults_apply) {
    for (size_t i = 0; i < COUNT_OF(COUNTS); i++) {
        buffer events = closed_events(COUNTS[i]), stream = encoded(new_encoder(), IN_BULK(BOOLS), events);
        check_encoders(NULL, GIZMO_LSB_FIRST, events, stream);
        check_decoders(NULL, GIZMO_LSB_FIRST, stream, events);
    }
}

TEST(a_handle_lends_its_parameters_whatever_it_was_doing) {
    gizmo_encoder *e = classic_encoder(3);
    gizmo_decoder *d = decoder_with(GIZMO_PARAM_BIT_ORDER, GIZMO_MSB_FIRST);
    CHECK_OK(gizmo_encoder_set(e, GIZMO_PARAM_BIT_ORDER, GIZMO_MSB_FIRST));
    for (size_t i = 0; i < COUNT_OF(COUNTS); i++) {
        buffer events = closed_events(COUNTS[i]), stream = classic_stream_of(events, 3);
        CHECK_OK(run_encoder(e, IN_BULK(BOOLS), events_of("101"), gizmo_encoder_flush).status);
        CHECK_EQUAL(feed_decoder(d, IN_BULK(BOOLS), from_text("text")).status, GIZMO_ERROR_FORMAT);
        check_encoders(e, GIZMO_MSB_FIRST, events, stream);
        check_decoders(d, GIZMO_MSB_FIRST, stream, events);
    }
}

TEST(bytes_compress_and_decompress) {
    for (size_t i = 0; i < COUNT_OF(COUNTS); i++) {
        buffer prose = random_prose(i, COUNTS[i]), stream, bytes;
        CHECK_OK(gizmo_compress(NULL, prose.data, prose.size, &stream.data, &stream.size));
        stream = adopted(stream.data, stream.size);
        CHECK_SAME(stream, encoded(new_encoder(), IN_BULK(BYTES), prose));
        CHECK_OK(gizmo_decompress(NULL, stream.data, stream.size, &bytes.data, &bytes.size));
        CHECK_SAME(adopted(bytes.data, bytes.size), prose);
    }
}

TEST(a_failed_decode_leaves_no_result_and_a_full_message) {
    buffer stream = encoded(new_encoder(), IN_BULK(BOOLS), events_of("0111")), bytes = stream;
    numbers runs = NUMBERS(1);
    gizmo_decoder *d = new_decoder();
    CHECK_EQUAL(gizmo_decode_bools(d, stream.data, stream.size - 1, &bytes.data, &bytes.size), GIZMO_ERROR_TRUNCATED);
    CHECK(bytes.data == NULL && bytes.size == 0);
    CHECK(strstr(gizmo_decoder_error(d), "truncated stream at byte"));
    CHECK_EQUAL(gizmo_decode_runs(d, stream.data, stream.size, &runs.data, &runs.count), GIZMO_ERROR_OPEN_RUN);
    CHECK(runs.data == NULL && runs.count == 0);
    CHECK_EQUAL(gizmo_decompress(d, stream.data, stream.size, &bytes.data, &bytes.size), GIZMO_ERROR_STATE);
}

TEST(a_failed_encode_leaves_no_result_and_no_half_stream) {
    gizmo_encoder *e = new_encoder();
    buffer stream = from_hex("00"), events = events_of("01");
    CHECK_EQUAL(gizmo_encode_positions(e, NUMBERS(10).data, 1, 10, &stream.data, &stream.size), GIZMO_ERROR_ARGUMENT);
    CHECK(stream.data == NULL && stream.size == 0);
    /* The fault comes late, once the encoder has taken some. */
    numbers positions = positions_of(filled_with(1, 50000));
    positions.data[positions.count - 1] = 0;
    CHECK_EQUAL(gizmo_encode_positions(e, positions.data, positions.count, 50000, &stream.data, &stream.size),
                GIZMO_ERROR_ARGUMENT);
    CHECK(strstr(gizmo_encoder_error(e), "position"));
    CHECK_SAME(completed(run_encoder(e, IN_BULK(BOOLS), events, gizmo_encoder_finish)),
               encoded(new_encoder(), IN_BULK(BOOLS), events));
}

TEST(rle_and_unrle_are_inverses) {
    buffer events = events_of("11111111110011111111110"), restored;
    numbers expected = NUMBERS(10, 0, 10), runs;
    CHECK_OK(gizmo_rle(events.data, events.size, &runs.data, &runs.count));
    CHECK_SAME(adopted(runs.data, bytes_of(runs).size), bytes_of(expected));
    CHECK_OK(gizmo_unrle(expected.data, expected.count, 0, &restored.data, &restored.size));
    CHECK_SAME(adopted(restored.data, restored.size), events);
}

TEST(rle_refuses_no_events_and_an_open_run) {
    numbers runs;
    CHECK_EQUAL(gizmo_rle(NULL, 0, &runs.data, &runs.count), GIZMO_ERROR_ARGUMENT);
    CHECK_EQUAL(gizmo_rle(events_of("101").data, 3, &runs.data, &runs.count), GIZMO_ERROR_OPEN_RUN);
}
