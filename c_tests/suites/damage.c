/* Faults in the data: each has its own error, after all that is good has been delivered. */

#include <stdio.h>
#include <string.h>

#include "samples.h"

enum { BLOCKS = 3, BLOCK_LENGTH = 200 };

static int is_fault(gizmo_status status) {
    return status == GIZMO_ERROR_FORMAT || status == GIZMO_ERROR_UNSUPPORTED ||
           status == GIZMO_ERROR_CORRUPT || status == GIZMO_ERROR_TRUNCATED;
}

static gizmo_status status_of(buffer input) {
    return run_decoder(new_decoder(), IN_BULK(BOOLS), input).status;
}

static buffer small_stream(void) {
    return encoded(new_encoder(), IN_BULK(BOOLS), random_events(1, 120, 0.9));
}

TEST(no_input_is_truncated) {
    CHECK_EQUAL(status_of(from_hex("")), GIZMO_ERROR_TRUNCATED);
    CHECK_EQUAL(drain_decoder(opened(new_decoder(), from_hex("")), IN_BULK(BOOLS)).status, GIZMO_ERROR_TRUNCATED);
}

TEST(foreign_input_is_not_a_stream) {
    CHECK_EQUAL(status_of(from_hex("4000")), GIZMO_ERROR_FORMAT);
    CHECK_EQUAL(status_of(from_text("plain text")), GIZMO_ERROR_FORMAT);
}

TEST(a_decoder_can_insist_on_a_format) {
    gizmo_decoder *framed = decoder_with(GIZMO_PARAM_FORMAT, GIZMO_FORMAT_FRAMED);
    gizmo_decoder *classic = decoder_with(GIZMO_PARAM_FORMAT, GIZMO_FORMAT_CLASSIC);
    CHECK_EQUAL(run_decoder(framed, IN_BULK(BOOLS), from_hex("0407")).status, GIZMO_ERROR_FORMAT);
    CHECK_EQUAL(run_decoder(classic, IN_BULK(BOOLS), small_stream()).status, GIZMO_ERROR_FORMAT);
    CHECK_EQUAL(run_decoder(framed, IN_BULK(BOOLS), small_stream()).status, GIZMO_END);
    CHECK_EQUAL(run_decoder(classic, IN_BULK(BOOLS), from_hex("0407")).status, GIZMO_END);
}

TEST(a_newer_version_or_codec_is_unsupported) {
    buffer version = small_stream(), codec = small_stream();
    version.data[DESCRIPTOR_OFFSET] = 0xf0;
    codec.data[TAG_OFFSET] |= 15;
    reseal(version);
    reseal(codec);
    CHECK_EQUAL(status_of(version), GIZMO_ERROR_UNSUPPORTED);
    CHECK_EQUAL(status_of(codec), GIZMO_ERROR_UNSUPPORTED);
}

TEST(runs_that_overshoot_their_block_are_corrupt) {
    buffer stream = encoded(new_encoder(), IN_BULK(BOOLS), joined(filled_with(1, 119), events_of("0")));
    CHECK_EQUAL(stream.data[LENGTH_OFFSET]--, 120);
    reseal(stream);
    CHECK_EQUAL(status_of(stream), GIZMO_ERROR_CORRUPT);
}

TEST(every_prefix_gives_its_whole_blocks_and_is_truncated) {
    buffer events = random_events(1, BLOCKS * BLOCK_LENGTH, 0.9);
    size_t ends[BLOCKS], whole_blocks = 0;
    buffer stream = encoded_in_blocks(new_encoder(), BOOLS, events, BLOCK_LENGTH, ends);
    gizmo_decoder *d = new_decoder();
    for (size_t size = 0; size < stream.size; size++) {
        describe("%zu bytes", size);
        whole_blocks += whole_blocks < BLOCKS && size == ends[whole_blocks];
        buffer prefix = slice(stream, 0, size);
        const outcome results[] = {run_decoder(d, IN_BULK(BOOLS), prefix),
                                   drain_decoder(opened(d, prefix), IN_BULK(BOOLS))};
        for (size_t i = 0; i < COUNT_OF(results); i++) {
            CHECK_EQUAL(results[i].status, GIZMO_ERROR_TRUNCATED);
            CHECK_SAME(results[i].output, slice(events, 0, whole_blocks * BLOCK_LENGTH));
        }
    }
}

static buffer with_bit_flipped(buffer stream, size_t bit) {
    buffer damaged = slice(stream, 0, stream.size);
    damaged.data[bit / 8] ^= 1 << bit % 8;
    return damaged;
}

static void check_cuts_and_flips(const sample *given) {
    gizmo_decoder *d = new_decoder();
    plan how = {given->layout, 256, GIZMO_LSB_FIRST};
    for (size_t size = 0; size < given->stream.size; size++) {
        describe("codec %d cut to %zu bytes", given->codec, size);
        CHECK_EQUAL(run_decoder(d, how, slice(given->stream, 0, size)).status, GIZMO_ERROR_TRUNCATED);
    }
    for (size_t bit = 0; bit < 8 * given->stream.size; bit++) {
        describe("codec %d with bit %zu flipped", given->codec, bit);
        outcome result = run_decoder(d, how, with_bit_flipped(given->stream, bit));
        CHECK(is_fault(result.status));
        CHECK_EQUAL(result.output.size, 0);
    }
}

TEST(no_cut_or_flipped_bit_goes_unnoticed) {
    for_each_codec(check_cuts_and_flips);
}

static void check_nonsense(const sample *given) {
    gizmo_decoder *d = decoder_with(GIZMO_PARAM_MAX_OUTPUT, 2 * given->content.size);
    for (size_t byte = LENGTH_OFFSET; byte < given->stream.size - CHECKSUM_SIZE; byte++) {
        describe("codec %d with byte %zu changed", given->codec, byte);
        buffer damaged = with_bit_flipped(given->stream, 8 * byte + byte % 8);
        reseal(damaged);
        outcome result = drain_decoder(opened(d, damaged), IN_BULK(given->layout));
        /* The change may have made another valid stream. */
        CHECK(is_fault(result.status) || result.status == GIZMO_END || result.status == GIZMO_ERROR_LIMIT);
    }
}

TEST(nonsense_under_a_good_checksum_does_no_harm) {
    for_each_codec(check_nonsense);
}

TEST(a_fault_names_its_offset_and_stays_until_a_reset) {
    buffer events = random_events(1, BLOCKS * BLOCK_LENGTH, 0.9);
    size_t ends[BLOCKS], count;
    buffer stream = encoded_in_blocks(new_encoder(), BOOLS, events, BLOCK_LENGTH, ends);
    gizmo_decoder *d = new_decoder();
    CHECK_EQUAL(strlen(gizmo_decoder_error(d)), 0);
    outcome result = feed_decoder(d, IN_BULK(BOOLS), with_bit_flipped(stream, 8 * ends[1] - 1));
    CHECK_EQUAL(result.status, GIZMO_ERROR_CORRUPT);
    CHECK_SAME(result.output, slice(events, 0, BLOCK_LENGTH));

    char offset[40];
    snprintf(offset, sizeof offset, "at byte %zu:", ends[0]);
    CHECK(strstr(gizmo_decoder_error(d), offset));
    CHECK(strstr(gizmo_decoder_error(d), "checksum"));

    uint64_t skipped, trues;
    CHECK_EQUAL(drain_decoder(d, IN_BULK(RUNS)).status, GIZMO_ERROR_CORRUPT);
    CHECK_EQUAL(gizmo_decoder_skip(d, 1, &skipped, &trues), GIZMO_ERROR_CORRUPT);
    CHECK_EQUAL(gizmo_decoder_write(d, stream.data, stream.size, &count), GIZMO_ERROR_CORRUPT);
    CHECK_EQUAL(gizmo_decoder_finish(d), GIZMO_ERROR_CORRUPT);
    CHECK_SAME(completed(run_decoder(d, IN_BULK(BOOLS), stream)), events);
}

TEST(nothing_may_follow_the_last_stream) {
    outcome result = run_decoder(new_decoder(), IN_BULK(BOOLS), joined(small_stream(), from_text("more")));
    CHECK(is_fault(result.status));
    CHECK_EQUAL(result.output.size, 120);
}
