/* What is particular to the framed format, while it is intact. */

#include "pipes.h"

static buffer stream_of_runs(numbers runs) {
    buffer stream;
    CHECK_OK(gizmo_encode_runs(NULL, runs.data, runs.count, &stream.data, &stream.size));
    return adopted(stream.data, stream.size);
}

static void check_runs(buffer stream, numbers expected) {
    numbers runs;
    CHECK_OK(gizmo_decode_runs(NULL, stream.data, stream.size, &runs.data, &runs.count));
    CHECK_SAME(adopted(runs.data, bytes_of(runs).size), bytes_of(expected));
}

TEST(one_vast_run_among_short_ones_costs_little) {
    uint64_t runs[1001];
    for (size_t i = 0; i < 1000; i++) runs[i] = 1;
    runs[1000] = POWER_OF_TWO(40);
    buffer stream = stream_of_runs((numbers){runs, COUNT_OF(runs)});
    CHECK(stream.size < 400);
    check_runs(stream, (numbers){runs, COUNT_OF(runs)});
}

TEST(vast_runs_have_exact_totals) {
    numbers runs = NUMBERS(POWER_OF_TWO(32), POWER_OF_TWO(63));
    buffer stream = stream_of_runs(runs);
    gizmo_decoder *d = opened(new_decoder(), stream);
    CHECK_EQUAL(info(d, GIZMO_INFO_TRUES), POWER_OF_TWO(32) + POWER_OF_TWO(63));
    CHECK_EQUAL(info(d, GIZMO_INFO_LENGTH), POWER_OF_TWO(32) + POWER_OF_TWO(63) + 2);
    check_runs(stream, runs);
}

TEST(all_that_was_written_decodes_after_a_flush) {
    /* Before any write, twice in a row, and in mid-run. */
    const char *const parts[] = {"", "", "0111", "", "1110", "1"};
    const plan byte_by_byte = {BOOLS, 1, GIZMO_LSB_FIRST};
    gizmo_encoder *e = new_encoder();
    gizmo_decoder *d = new_decoder();
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        outcome flushed = run_encoder(e, byte_by_byte, events_of(parts[i]), gizmo_encoder_flush);
        CHECK_OK(flushed.status);
        outcome decoded = feed_decoder(d, byte_by_byte, flushed.output);
        CHECK_OK(decoded.status);
        CHECK_SAME(decoded.output, events_of(parts[i]));
    }
    buffer end = completed(run_encoder(e, byte_by_byte, events_of(""), gizmo_encoder_finish));
    CHECK_OK(feed_decoder(d, byte_by_byte, end).status);
    CHECK_OK(gizmo_decoder_finish(d));
    CHECK_EQUAL(completed(drain_decoder(d, byte_by_byte)).size, 0);
}

TEST(joined_streams_decode_as_one) {
    buffer first = random_events(1, 900, 0.2), second = streaky_events(2, 700, 30);
    buffer input = joined(encoded_in_blocks(new_encoder(), BOOLS, first, 300, NULL),
                          joined(encoded(new_encoder(), IN_BULK(BOOLS), events_of("")),
                                 encoded(new_encoder(), IN_BULK(BOOLS), second)));
    for (layout kind = BOOLS; kind < BYTES; kind++) {
        CHECK_SAME(completed(run_decoder(new_decoder(), IN_BULK(kind), input)), joined(first, second));
    }
}

TEST(the_best_level_is_smaller) {
    buffer events = random_events(1, 20000, 0.25);
    buffer best = encoded(encoder_with(GIZMO_PARAM_LEVEL, GIZMO_LEVEL_BEST), IN_BULK(BOOLS), events);
    CHECK(best.size < encoded(new_encoder(), IN_BULK(BOOLS), events).size);
    CHECK_SAME(completed(run_decoder(new_decoder(), IN_BULK(BOOLS), best)), events);
}

TEST(a_stream_tells_its_format_content_and_hint) {
    for (uint64_t hint = GIZMO_HINT_NONE; hint <= GIZMO_HINT_ROARING64; hint++) {
        buffer stream = encoded(encoder_with(GIZMO_PARAM_HINT, hint), IN_BULK(BOOLS), events_of("0110"));
        gizmo_decoder *d = new_decoder();
        size_t count;
        CHECK_OK(gizmo_decoder_write(d, stream.data, stream.size, &count));
        CHECK_EQUAL(info(d, GIZMO_INFO_FORMAT), GIZMO_FORMAT_FRAMED);
        CHECK(is_unknown(d, GIZMO_INFO_EXPONENT));
        CHECK_OK(gizmo_decoder_read_bytes(d, NULL, 0, &count));
        CHECK_EQUAL(info(d, GIZMO_INFO_CONTENT), GIZMO_CONTENT_EVENTS);
        CHECK_EQUAL(info(d, GIZMO_INFO_HINT), hint);
    }
}

TEST(a_stream_tells_its_width_unless_it_is_for_an_old_reader) {
    buffer events = events_of("0110100");
    gizmo_encoder *e = encoder_with(GIZMO_PARAM_WIDTH, 3);
    buffer stream = encoded(e, IN_BULK(BOOLS), events);
    CHECK(is_unknown(new_decoder(), GIZMO_INFO_WIDTH));
    CHECK_EQUAL(info(opened(new_decoder(), stream), GIZMO_INFO_WIDTH), 3);
    CHECK_SAME(completed(run_decoder(new_decoder(), IN_BULK(BOOLS), stream)), events);

    CHECK_OK(gizmo_encoder_reset(e));
    CHECK_OK(gizmo_encoder_set(e, GIZMO_PARAM_COMPATIBILITY, GIZMO_COMPATIBILITY_0_1));
    stream = encoded(e, IN_BULK(BOOLS), events);
    CHECK_EQUAL(info(opened(new_decoder(), stream), GIZMO_INFO_WIDTH), 0);
    CHECK_EQUAL(info(opened(new_decoder(), from_hex("0407")), GIZMO_INFO_WIDTH), 0);
}

TEST(a_true_past_32_bits_is_left_for_a_wider_read) {
    const uint32_t narrow[] = {7, UINT32_MAX};
    uint32_t found[4];
    uint64_t wide;
    size_t count;
    gizmo_encoder *e = new_encoder();
    CHECK_OK(gizmo_encoder_write_positions32(e, narrow, 2, &count));
    CHECK_EQUAL(count, 2);
    CHECK_EQUAL(gizmo_encoder_write_positions32(e, narrow, 1, &count), GIZMO_ERROR_ARGUMENT);
    CHECK_EQUAL(gizmo_encoder_write_positions32(e, NULL, 1, &count), GIZMO_ERROR_ARGUMENT);
    buffer stream = completed(run_encoder(e, IN_BULK(BOOLS), events_of("01"), gizmo_encoder_finish));

    gizmo_decoder *d = opened(new_decoder(), stream);
    CHECK_EQUAL(gizmo_decoder_read_positions32(d, NULL, 1, &count), GIZMO_ERROR_ARGUMENT);
    CHECK_OK(gizmo_decoder_read_positions32(d, found, COUNT_OF(found), &count));
    CHECK_SAME(copy_of(found, count * sizeof *found), copy_of(narrow, sizeof narrow));
    CHECK_EQUAL(gizmo_decoder_read_positions32(d, found, COUNT_OF(found), &count), GIZMO_ERROR_LIMIT);
    CHECK_OK(gizmo_decoder_read_positions(d, &wide, 1, &count));
    CHECK_EQUAL(wide, POWER_OF_TWO(32) + 1);
    CHECK_EQUAL(gizmo_decoder_read_positions32(d, found, COUNT_OF(found), &count), GIZMO_END);
}
