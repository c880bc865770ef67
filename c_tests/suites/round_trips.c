/* Events come back as they went in, in both formats, however the calls are cut. */

#include "reference.h"
#include "samples.h"

static const uint64_t FORMATS[] = {GIZMO_FORMAT_FRAMED, GIZMO_FORMAT_CLASSIC};

static void for_each_format(void (*check)(gizmo_encoder *)) {
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        describe("format %d", (int)FORMATS[i]);
        check(encoder_with(GIZMO_PARAM_FORMAT, FORMATS[i]));
    }
}

static void check_plan(gizmo_encoder *e, gizmo_decoder *d, plan how, buffer events) {
    CHECK_OK(gizmo_encoder_reset(e));
    CHECK_OK(gizmo_decoder_reset(d));
    CHECK_OK(gizmo_encoder_set(e, GIZMO_PARAM_BIT_ORDER, how.bit_order));
    CHECK_OK(gizmo_decoder_set(d, GIZMO_PARAM_BIT_ORDER, how.bit_order));
    buffer stream = encoded(e, how, events);
    CHECK_SAME(stream, encoded(e, IN_BULK(BOOLS), events));
    CHECK_SAME(completed(run_decoder(d, how, stream)), events);
    CHECK_EQUAL(info(d, GIZMO_INFO_LENGTH), events.size);
    CHECK_EQUAL(info(d, GIZMO_INFO_TRUES), trues_in(events, 0, events.size));
}

static void check_random_plans(gizmo_encoder *e) {
    const double probabilities[] = {0, 0.001, 0.05, 0.5, 0.8, ROULETTE, 0.999, 1};
    gizmo_decoder *d = new_decoder();
    for (uint64_t round = 0; round < 3 * BYTES * COUNT_OF(probabilities); round++) {
        uint64_t seed = round;
        size_t count = next_random(&seed) % 6000;
        plan how = {(layout)(round % BYTES), 1 + next_random(&seed) % 3000, next_random(&seed) % 2};
        double probability = probabilities[round / BYTES % COUNT_OF(probabilities)];
        describe("round %d", (int)round);
        check_plan(e, d, how, round % 5 ? random_events(seed, count, probability) : streaky_events(seed, count, 200));
    }
}

TEST(random_events_in_every_layout) {
    for_each_format(check_random_plans);
}

static void check_single_steps(gizmo_encoder *e) {
    gizmo_decoder *d = new_decoder();
    for (layout kind = BOOLS; kind < BYTES; kind++) {
        for (int order = GIZMO_LSB_FIRST; order <= GIZMO_MSB_FIRST; order++) {
            check_plan(e, d, (plan){kind, 1, order}, random_events(kind, 400, 0.9));
        }
    }
}

TEST(one_event_and_one_byte_at_a_time) {
    for_each_format(check_single_steps);
}

static void check_short_lengths(gizmo_encoder *e) {
    gizmo_decoder *d = new_decoder();
    for (size_t count = 1; count <= 200; count++) {
        describe("%zu events", count);
        buffer events = random_events(count, count, 0.7);
        check_plan(e, d, (plan){BOOLS, count, GIZMO_LSB_FIRST}, events);
        check_plan(e, d, (plan){BITS, count, count % 2}, events);
    }
}

TEST(buffers_that_end_anywhere_in_a_vector) {
    for_each_format(check_short_lengths);
}

static void check_long_stream(gizmo_encoder *e) {
    /* Enough to fill a block, and a handle's output. */
    buffer events = random_events(1, POWER_OF_TWO(22) + 12345, 0.9);
    buffer stream = encoded(e, (plan){BOOLS, 1 << 20, GIZMO_LSB_FIRST}, events);
    CHECK_SAME(completed(run_decoder(new_decoder(), (plan){BOOLS, 1 << 18, GIZMO_LSB_FIRST}, stream)), events);
}

TEST(more_than_a_handle_holds_at_once) {
    for_each_format(check_long_stream);
}

static void check_sample(const sample *given) {
    gizmo_decoder *d = new_decoder();
    layout first = given->layout, last = first == BYTES ? BYTES : MIXED;
    for (layout kind = first; kind <= last; kind++) {
        plan how = {kind, 7, GIZMO_LSB_FIRST};
        CHECK_SAME(encoded(encoder_with(given->param, given->value), how, given->content), given->stream);
        CHECK_SAME(completed(run_decoder(d, how, given->stream)), given->content);
        CHECK_SAME(completed(drain_decoder(opened(d, given->stream), IN_BULK(kind))), given->content);
    }
}

TEST(every_codec_in_every_layout) {
    for_each_codec(check_sample);
}

static void check_inversion(gizmo_encoder *e) {
    buffer events = random_events(1, 3000, 0.1);
    buffer stream = encoded(e, IN_BULK(BOOLS), inverted(events));
    gizmo_decoder *d = decoder_with(GIZMO_PARAM_INVERT, 1);
    CHECK_OK(gizmo_encoder_reset(e));
    CHECK_OK(gizmo_encoder_set(e, GIZMO_PARAM_INVERT, 1));
    for (layout kind = BOOLS; kind < BYTES; kind++) {
        CHECK_SAME(encoded(e, IN_BULK(kind), events), stream);
        CHECK_SAME(completed(run_decoder(d, IN_BULK(kind), stream)), events);
        CHECK_EQUAL(info(d, GIZMO_INFO_TRUES), trues_in(events, 0, events.size));
    }
}

TEST(inversion_swaps_the_events_at_one_handle) {
    for_each_format(check_inversion);
}

static void check_tiny_streams(gizmo_encoder *e) {
    const char *const digits[] = {"", "0", "1", "11"};
    gizmo_decoder *d = new_decoder();
    for (size_t i = 0; i < COUNT_OF(digits); i++) {
        for (layout kind = BOOLS; kind < BYTES; kind++) check_plan(e, d, IN_BULK(kind), events_of(digits[i]));
    }
    CHECK_EQUAL(completed(run_decoder(d, IN_BULK(BYTES), encoded(e, IN_BULK(BOOLS), events_of("")))).size, 0);
}

TEST(no_events_a_false_a_true_and_two_trues_stay_apart) {
    for_each_format(check_tiny_streams);
}

/* Finishes the stream, and decodes it. */
static buffer events_written(gizmo_encoder *e) {
    buffer stream = completed(run_encoder(e, IN_BULK(BOOLS), events_of(""), gizmo_encoder_finish));
    return completed(run_decoder(new_decoder(), IN_BULK(BOOLS), stream));
}

static void check_padding(gizmo_encoder *e) {
    size_t taken;
    CHECK_OK(gizmo_encoder_write_bits(e, from_hex("ff").data, 0, 3, &taken));
    CHECK_SAME(events_written(e), events_of("111"));
}

TEST(padding_bits_never_count) {
    for_each_format(check_padding);
}

static void check_truth(gizmo_encoder *e) {
    buffer bytes = filled_with(0, 256);
    for (size_t i = 0; i < bytes.size; i++) bytes.data[i] = (uint8_t)i;
    size_t taken;
    uint64_t repeated;
    CHECK_OK(gizmo_encoder_write_bools(e, bytes.data, bytes.size, &taken));
    CHECK_OK(gizmo_encoder_write_repeat(e, 0x80, 2, &repeated));
    CHECK_SAME(events_written(e), joined(events_of("0"), filled_with(1, 257)));
}

TEST(every_byte_but_zero_is_true) {
    for_each_format(check_truth);
}

static void check_trailing_falses(gizmo_encoder *e) {
    buffer events = filled_with(0, 1000);
    events.data[5] = 1;
    size_t taken;
    uint64_t repeated;
    CHECK_OK(gizmo_encoder_write_positions(e, NUMBERS(5).data, 1, &taken));
    CHECK_OK(gizmo_encoder_write_repeat(e, 0, 994, &repeated));
    CHECK_SAME(events_written(e), events);
}

TEST(falses_after_the_last_position_survive) {
    for_each_format(check_trailing_falses);
}

static void check_open_run(gizmo_encoder *e) {
    gizmo_decoder *d = opened(new_decoder(), encoded(e, IN_BULK(BOOLS), events_of("1100111")));
    numbers runs = NUMBERS(9, 9, 9);
    size_t filled;
    CHECK_OK(gizmo_decoder_read_runs(d, runs.data, runs.count, &filled));
    CHECK_SAME(bytes_of(numbers_of(runs.data, filled)), bytes_of(NUMBERS(2, 0)));
    CHECK_EQUAL(gizmo_decoder_read_runs(d, runs.data, runs.count, &filled), GIZMO_ERROR_OPEN_RUN);
    CHECK_SAME(completed(drain_decoder(d, IN_BULK(BOOLS))), events_of("111"));
}

TEST(an_open_run_is_an_error_only_as_a_run) {
    for_each_format(check_open_run);
}
