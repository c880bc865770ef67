/* Random access: open, seek, skip and the totals. */

#include "pipes.h"
#include "reference.h"

enum { BLOCKS = 12, BLOCK_LENGTH = 500, LENGTH = BLOCKS * BLOCK_LENGTH };

static void for_each_kind_of_input(void (*check)(buffer input, buffer events)) {
    buffer events = joined(random_events(1, LENGTH / 2, 0.9), streaky_events(2, LENGTH / 2, 60));
    describe("framed");
    check(encoded_in_blocks(new_encoder(), BOOLS, events, BLOCK_LENGTH, NULL), events);
    describe("joined streams");
    check(joined(encoded(new_encoder(), IN_BULK(BOOLS), slice(events, 0, BLOCK_LENGTH)),
                 encoded_in_blocks(new_encoder(), BOOLS, slice(events, BLOCK_LENGTH, LENGTH), BLOCK_LENGTH, NULL)),
          events);
    describe("classic");
    check(classic_stream_of(events, 3), events);
}

static void check_seeks(buffer input, buffer events) {
    gizmo_decoder *d = opened(new_decoder(), input);
    uint64_t seed = 1;
    for (int round = 0; round < 30; round++) {
        size_t position = round % 3 ? next_random(&seed) % LENGTH : next_random(&seed) % BLOCKS * BLOCK_LENGTH;
        CHECK_OK(gizmo_decoder_seek(d, position));
        CHECK_EQUAL(info(d, GIZMO_INFO_POSITION), position);
        CHECK_SAME(completed(drain_decoder(d, IN_BULK((layout)(round % REPEATS)))), slice(events, position, LENGTH));
    }
}

TEST(reading_goes_on_from_any_position) {
    for_each_kind_of_input(check_seeks);
}

static void check_range(gizmo_decoder *d, buffer events, size_t start, size_t end) {
    uint64_t skipped, trues;
    CHECK_OK(gizmo_decoder_seek(d, start));
    CHECK_OK(gizmo_decoder_skip(d, end - start, &skipped, &trues));
    CHECK_EQUAL(skipped, end - start);
    CHECK_EQUAL(trues, trues_in(events, start, end));
}

static void check_counts(buffer input, buffer events) {
    gizmo_decoder *plain = opened(new_decoder(), input);
    gizmo_decoder *inverting = opened(decoder_with(GIZMO_PARAM_INVERT, 1), input);
    buffer opposites = inverted(events);
    uint64_t seed = 2;
    for (int round = 0; round < 60; round++) {
        size_t start = next_random(&seed) % LENGTH, end = start + 1 + next_random(&seed) % (LENGTH - start);
        check_range(plain, events, start, end);
        check_range(inverting, opposites, start, end);
    }
}

TEST(a_seek_and_a_skip_count_the_trues_of_a_range) {
    for_each_kind_of_input(check_counts);
}

static void check_the_end(buffer input, buffer events) {
    gizmo_decoder *d = opened(new_decoder(), input);
    uint64_t skipped, trues;
    CHECK_OK(gizmo_decoder_seek(d, 700));
    CHECK_EQUAL(gizmo_decoder_seek(d, LENGTH + 1), GIZMO_ERROR_ARGUMENT);
    CHECK_EQUAL(gizmo_decoder_seek(d, UINT64_MAX), GIZMO_ERROR_ARGUMENT);
    CHECK_SAME(completed(drain_decoder(d, IN_BULK(BOOLS))), slice(events, 700, LENGTH));
    CHECK_OK(gizmo_decoder_seek(d, LENGTH));
    CHECK_EQUAL(gizmo_decoder_skip(d, 1, &skipped, &trues), GIZMO_END);
    CHECK_EQUAL(skipped, 0);
}

TEST(a_seek_may_reach_the_end_but_not_pass_it) {
    for_each_kind_of_input(check_the_end);
}

static void check_skip_while_writing(buffer input, buffer events) {
    gizmo_decoder *d = new_decoder();
    uint64_t all_skipped = 0, all_trues = 0, skipped, trues;
    for (size_t done = 0, taken; done < input.size; done += taken) {
        CHECK_OK(gizmo_decoder_write(d, input.data + done, 1, &taken));
        CHECK_OK(gizmo_decoder_skip(d, UINT64_MAX, &skipped, &trues));
        all_skipped += skipped;
        all_trues += trues;
    }
    CHECK_EQUAL(all_skipped, LENGTH);
    CHECK_EQUAL(all_trues, trues_in(events, 0, LENGTH));
}

TEST(a_skip_needs_no_open) {
    for_each_kind_of_input(check_skip_while_writing);
}

static void check_totals(buffer input, buffer events) {
    gizmo_decoder *d = opened(new_decoder(), input);
    if (info(d, GIZMO_INFO_FORMAT) == GIZMO_FORMAT_CLASSIC) {
        CHECK(is_unknown(d, GIZMO_INFO_LENGTH) && is_unknown(d, GIZMO_INFO_TRUES));
        completed(drain_decoder(d, IN_BULK(BOOLS)));
    }
    CHECK_EQUAL(info(d, GIZMO_INFO_LENGTH), LENGTH);
    CHECK_EQUAL(info(d, GIZMO_INFO_TRUES), trues_in(events, 0, LENGTH));
}

TEST(framed_totals_are_known_at_once_and_classic_ones_at_the_end) {
    for_each_kind_of_input(check_totals);
}

TEST(a_count_reads_only_the_blocks_at_its_ends) {
    buffer events = random_events(3, LENGTH, 0.9);
    size_t ends[BLOCKS];
    buffer stream = encoded_in_blocks(new_encoder(), BOOLS, events, BLOCK_LENGTH, ends);
    /* A decoder that looked at any other block but the first would now fail. */
    for (size_t block = 1; block < BLOCKS; block++) stream.data[ends[block] - 6] ^= block != 3 && block != 9;
    gizmo_decoder *d = opened(new_decoder(), stream);
    check_range(d, events, 3 * BLOCK_LENGTH + 17, 9 * BLOCK_LENGTH + 123);
    CHECK_EQUAL(gizmo_decoder_seek(d, 5 * BLOCK_LENGTH + 1), GIZMO_ERROR_CORRUPT);
}
