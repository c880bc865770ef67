/* What is particular to the classic format. */

#include "heap.h"
#include "pipes.h"
#include "reference.h"

TEST(every_exponent_matches_the_reference) {
    gizmo_decoder *d = new_decoder();
    for (unsigned exponent = 0; exponent <= 63; exponent++) {
        describe("exponent %u", exponent);
        buffer events = random_events(exponent, 2000 + exponent, exponent % 2 ? ROULETTE : 0.8);
        buffer stream = classic_stream_of(events, exponent);
        CHECK_SAME(encoded(classic_encoder(exponent), IN_BULK(BOOLS), events), stream);
        CHECK_SAME(completed(run_decoder(d, IN_BULK(BOOLS), stream)), events);
        CHECK_EQUAL(info(d, GIZMO_INFO_FORMAT), GIZMO_FORMAT_CLASSIC);
        CHECK_EQUAL(info(d, GIZMO_INFO_EXPONENT), exponent);
    }
}

TEST(the_automatic_exponent_suits_the_events) {
    gizmo_encoder *e = classic_encoder(GIZMO_EXPONENT_AUTO);
    buffer nine_in_ten = random_events(1, 60000, 0.9), coin_tosses = random_events(2, 20000, 0.5);
    CHECK_SAME(encoded(e, IN_BULK(BOOLS), nine_in_ten), classic_stream_of(nine_in_ten, 3));
    CHECK_SAME(encoded(e, IN_BULK(BOOLS), coin_tosses), classic_stream_of(coin_tosses, 0));
}

TEST(the_last_false_is_held_back_until_more_follows) {
    gizmo_decoder *d = new_decoder();
    /* With exponent 7, a short run is one byte. */
    CHECK_SAME(feed_decoder(d, IN_BULK(BOOLS), from_hex("0702")).output, events_of("11"));
    CHECK_SAME(feed_decoder(d, IN_BULK(BOOLS), from_hex("01")).output, events_of("01"));
    CHECK_OK(gizmo_decoder_finish(d));
    CHECK_SAME(completed(drain_decoder(d, IN_BULK(BOOLS))), events_of(""));
}

TEST(a_kept_terminator_comes_with_its_run) {
    gizmo_decoder *d = decoder_with(GIZMO_PARAM_KEEP_TERMINATOR, 1);
    CHECK_SAME(feed_decoder(d, IN_BULK(BOOLS), from_hex("0702")).output, events_of("110"));
    CHECK_SAME(feed_decoder(d, IN_BULK(BOOLS), from_hex("01")).output, events_of("10"));
}

TEST(a_flush_hands_over_whole_bytes_and_changes_none) {
    gizmo_encoder *e = classic_encoder(4);
    buffer events = events_of("1101110");
    buffer stream = classic_stream_of(events, 4);
    CHECK_SAME(run_encoder(e, IN_BULK(BOOLS), events, gizmo_encoder_flush).output, slice(stream, 0, 2));
    CHECK_SAME(completed(run_encoder(e, IN_BULK(BOOLS), events_of(""), gizmo_encoder_finish)),
               slice(stream, 2, stream.size));
}

TEST(a_stream_without_a_whole_last_run_is_truncated) {
    const buffer streams[] = {from_hex("05"), joined(from_hex("05"), filled_with(0xff, 64)),
                              from_hex("0800"), from_hex("0407ff"), from_hex("0400")};
    for (size_t i = 0; i < COUNT_OF(streams); i++) {
        describe("stream %zu", i);
        CHECK_EQUAL(run_decoder(new_decoder(), IN_BULK(BOOLS), streams[i]).status, GIZMO_ERROR_TRUNCATED);
    }
}

TEST(the_runs_before_a_truncation_are_delivered) {
    outcome result = run_decoder(decoder_with(GIZMO_PARAM_KEEP_TERMINATOR, 1), IN_BULK(BOOLS), from_hex("070201ff"));
    CHECK_EQUAL(result.status, GIZMO_ERROR_TRUNCATED);
    CHECK_SAME(result.output, events_of("11010"));
}

TEST(a_run_or_a_total_past_64_bits_is_corrupt) {
    const char *const streams[] = {"3fc0000000000000003f", "3f800000000000000040000000000000003f"};
    for (size_t i = 0; i < COUNT_OF(streams); i++) {
        gizmo_decoder *d = opened(new_decoder(), from_hex(streams[i]));
        uint64_t skipped, trues;
        gizmo_status status;
        while ((status = gizmo_decoder_skip(d, UINT64_MAX, &skipped, &trues)) == GIZMO_OK) CHECK(skipped > 0);
        CHECK_EQUAL(status, GIZMO_ERROR_CORRUPT);
    }
}

TEST(a_run_of_gigabytes_of_ones_passes_in_bounded_memory) {
    enum { SHORT_RUNS = 1000, MIB = 1 << 20 };
    gizmo_encoder *e = classic_encoder(0);
    gizmo_decoder *d = new_decoder();
    uint64_t runs[SHORT_RUNS + 1], skipped, trues;
    for (size_t i = 0; i < SHORT_RUNS; i++) runs[i] = 1;
    runs[SHORT_RUNS] = POWER_OF_TWO(40);
    buffer room = filled_with(0, 16384);
    size_t done = 0, taken, filled;
    heap_watch();
    /* The whole is 128 GiB. A few times the bound on memory is enough to show that it holds. */
    for (size_t size = 0; size < 4 * MIB; size += filled) {
        CHECK_OK(gizmo_encoder_write_runs(e, runs + done, COUNT_OF(runs) - done, &taken));
        done += taken;
        CHECK_OK(gizmo_encoder_read(e, room.data, room.size, &filled));
        CHECK(filled > 0);
        for (size_t fed = 0; fed < filled; fed += taken) {
            CHECK_OK(gizmo_decoder_write(d, room.data + fed, filled - fed, &taken));
            CHECK_OK(gizmo_decoder_skip(d, UINT64_MAX, &skipped, &trues));
        }
    }
    CHECK(heap_stop().largest_request <= MIB);
    CHECK_SAME(room, filled_with(0xff, room.size));
}
