/* Calls out of order are refused, and do no harm. */

#include "pipes.h"
#include "reference.h"

#define CHECK_OUT_OF_PLACE(call) CHECK_EQUAL(call, GIZMO_ERROR_STATE)

static gizmo_status write_in(gizmo_encoder *e, layout kind) {
    return run_encoder(e, IN_BULK(kind), events_of("10"), gizmo_encoder_flush).status;
}

TEST(parameters_are_set_before_the_first_write) {
    gizmo_encoder *e = new_encoder();
    gizmo_decoder *d = new_decoder();
    CHECK_OK(write_in(e, BOOLS));
    CHECK_OK(feed_decoder(d, IN_BULK(BOOLS), from_hex("04")).status);
    CHECK_OUT_OF_PLACE(gizmo_encoder_set(e, GIZMO_PARAM_INVERT, 1));
    CHECK_OUT_OF_PLACE(gizmo_decoder_set(d, GIZMO_PARAM_INVERT, 1));
    CHECK_OK(gizmo_encoder_reset(e));
    CHECK_OK(gizmo_decoder_reset(d));
    CHECK_OK(gizmo_encoder_set(e, GIZMO_PARAM_INVERT, 1));
    CHECK_OK(gizmo_decoder_set(d, GIZMO_PARAM_INVERT, 1));
}

TEST(a_finished_encoder_takes_nothing_more) {
    gizmo_encoder *e = classic_encoder(4);
    CHECK_OK(gizmo_encoder_finish(e));
    for (layout kind = BOOLS; kind <= BYTES; kind++) CHECK_OUT_OF_PLACE(write_in(e, kind));
    CHECK_OUT_OF_PLACE(gizmo_encoder_flush(e));
    CHECK_SAME(completed(run_encoder(e, IN_BULK(BOOLS), events_of(""), gizmo_encoder_finish)), from_hex("0407"));
    CHECK_EQUAL(completed(run_encoder(e, IN_BULK(BOOLS), events_of(""), gizmo_encoder_finish)).size, 0);
}

TEST(a_finished_decoder_takes_nothing_more) {
    gizmo_decoder *d = new_decoder();
    buffer stream = classic_stream_of(events_of("101"), 2);
    size_t taken;
    CHECK_OK(gizmo_decoder_write(d, stream.data, stream.size, &taken));
    CHECK_OK(gizmo_decoder_finish(d));
    CHECK_OK(gizmo_decoder_finish(d));
    CHECK_OUT_OF_PLACE(gizmo_decoder_write(d, stream.data, 1, &taken));
    CHECK_SAME(completed(drain_decoder(d, IN_BULK(BOOLS))), events_of("101"));
    CHECK_EQUAL(completed(drain_decoder(d, IN_BULK(BOOLS))).size, 0);
}

TEST(bytes_and_events_do_not_mix) {
    gizmo_encoder *events = new_encoder(), *bytes = new_encoder();
    gizmo_encoder *with_codec = encoder_with(GIZMO_PARAM_CODEC, GIZMO_CODEC_RLE);
    CHECK_OK(write_in(events, BOOLS));
    CHECK_OK(write_in(bytes, BYTES));
    CHECK_OUT_OF_PLACE(write_in(events, BYTES));
    for (layout kind = BOOLS; kind < BYTES; kind++) {
        CHECK_OUT_OF_PLACE(write_in(bytes, kind));
        CHECK_OUT_OF_PLACE(write_in(with_codec, kind));
    }
    CHECK_OK(write_in(bytes, BYTES));
    CHECK_OK(gizmo_encoder_reset(events));
    CHECK_OK(write_in(events, BYTES));
}

TEST(the_classic_format_holds_no_bytes) {
    gizmo_encoder *e = classic_encoder(GIZMO_EXPONENT_AUTO);
    CHECK_OUT_OF_PLACE(write_in(e, BYTES));
    CHECK_OK(gizmo_encoder_set(e, GIZMO_PARAM_CODEC, GIZMO_CODEC_RLE));
    CHECK_OUT_OF_PLACE(gizmo_encoder_finish(e));
}

TEST(input_is_written_or_opened_but_not_both) {
    buffer stream = encoded(new_encoder(), IN_BULK(BOOLS), events_of("101"));
    gizmo_decoder *written = new_decoder(), *borrowing = opened(new_decoder(), stream);
    size_t taken;
    CHECK_OK(gizmo_decoder_write(written, stream.data, stream.size, &taken));
    CHECK_OUT_OF_PLACE(gizmo_decoder_open(written, stream.data, stream.size));
    CHECK_OUT_OF_PLACE(gizmo_decoder_open(borrowing, stream.data, stream.size));
    CHECK_OUT_OF_PLACE(gizmo_decoder_write(borrowing, stream.data, stream.size, &taken));
    CHECK_OUT_OF_PLACE(gizmo_decoder_seek(written, 0));
    CHECK_OUT_OF_PLACE(gizmo_decoder_seek(opened(decoder_with(GIZMO_PARAM_RECOVER, 1), stream), 0));
    CHECK_SAME(drain_decoder(written, IN_BULK(BOOLS)).output, completed(drain_decoder(borrowing, IN_BULK(BOOLS))));
}

TEST(a_new_or_reset_decoder_knows_only_its_position) {
    gizmo_decoder *d = new_decoder();
    for (int round = 0; round < 2; round++) {
        CHECK_EQUAL(info(d, GIZMO_INFO_POSITION), 0);
        for (gizmo_info question = GIZMO_INFO_FORMAT; question <= GIZMO_INFO_LOST_COUNT; question++) {
            CHECK_EQUAL(is_unknown(d, question), question != GIZMO_INFO_POSITION);
        }
        completed(run_decoder(d, IN_BULK(BOOLS), classic_stream_of(events_of("101"), 2)));
        CHECK_OK(gizmo_decoder_reset(d));
    }
}

TEST(handles_that_are_never_read_stop_taking) {
    buffer events = random_events(1, 1 << 16, 0.5);
    buffer runs_of_zero = filled_with(0, 1 << 16);
    gizmo_encoder *e = classic_encoder(63);
    gizmo_decoder *d = new_decoder();
    size_t encoder_took = 1, decoder_took = 1;
    for (int call = 0; call < 64; call++) {
        CHECK_OK(gizmo_encoder_write_bools(e, events.data, events.size, &encoder_took));
        CHECK_OK(gizmo_decoder_write(d, runs_of_zero.data, runs_of_zero.size, &decoder_took));
    }
    CHECK_EQUAL(encoder_took, 0);
    CHECK_EQUAL(decoder_took, 0);
}
