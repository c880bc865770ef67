/* Recovery delivers every intact block, and says exactly what was lost. */

#include <string.h>

#include "pipes.h"

enum { BLOCKS = 5, BLOCK_LENGTH = 400 };

typedef struct {
    layout layout;
    buffer content, stream;
    size_t ends[BLOCKS];
} blocks;

static void for_each_content(void (*check)(const blocks *)) {
    const layout layouts[] = {BOOLS, MIXED, BYTES};
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        describe("layout %d", layouts[i]);
        int is_bytes = layouts[i] == BYTES;
        blocks made = {.layout = layouts[i]};
        made.content = is_bytes ? random_prose(i, BLOCKS * BLOCK_LENGTH) : random_events(i, BLOCKS * BLOCK_LENGTH, 0.9);
        made.stream = encoded_in_blocks(new_encoder(), is_bytes ? BYTES : BOOLS, made.content, BLOCK_LENGTH, made.ends);
        check(&made);
    }
}

/* Whether the input is written or opened, recovery must report this one loss. */
static void check_loss(const blocks *made, buffer input, uint64_t start, uint64_t count) {
    buffer expected = slice(made->content, 0, count == UNKNOWN_COUNT ? start : made->content.size);
    if (count != UNKNOWN_COUNT) memset(expected.data + start, 0, count);
    gizmo_decoder *d = decoder_with(GIZMO_PARAM_RECOVER, 1);
    const outcome results[] = {run_decoder(d, (plan){made->layout, 13, GIZMO_LSB_FIRST}, input),
                               drain_decoder(opened(d, input), IN_BULK(made->layout))};
    for (size_t i = 0; i < COUNT_OF(results); i++) {
        CHECK_SAME(completed(results[i]), expected);
        CHECK_EQUAL(results[i].losses, 1);
        CHECK_EQUAL(results[i].lost_start, start);
        CHECK_EQUAL(results[i].lost_count, count);
    }
}

/* The stream, with the bytes from `start` to `end` replaced. */
static buffer spliced(buffer stream, size_t start, size_t end, buffer replacement) {
    return joined(joined(slice(stream, 0, start), replacement), slice(stream, end, stream.size));
}

static void check_flips(const blocks *made) {
    for (size_t block = 0; block < BLOCKS; block++) {
        buffer input = slice(made->stream, 0, made->stream.size);
        input.data[made->ends[block] - 6] ^= 0x10;
        check_loss(made, input, block * BLOCK_LENGTH, BLOCK_LENGTH);
    }
}

TEST(a_flipped_bit_costs_its_block) {
    for_each_content(check_flips);
}

static void check_missing_bytes(const blocks *made) {
    buffer input = spliced(made->stream, made->ends[1] - 5, made->ends[1] + 5, from_hex(""));
    check_loss(made, input, BLOCK_LENGTH, 2 * BLOCK_LENGTH);
}

TEST(missing_bytes_cost_the_blocks_that_they_touch) {
    for_each_content(check_missing_bytes);
}

static void check_inserted_bytes(const blocks *made) {
    buffer noise = joined(from_hex("f962f967"), random_bytes(1, 50));
    check_loss(made, spliced(made->stream, made->ends[2], made->ends[2], noise), 3 * BLOCK_LENGTH, 0);
}

TEST(bytes_inserted_between_blocks_cost_nothing) {
    for_each_content(check_inserted_bytes);
}

static void check_missing_end(const blocks *made) {
    check_loss(made, slice(made->stream, 0, made->ends[3] - 1), 3 * BLOCK_LENGTH, UNKNOWN_COUNT);
}

TEST(without_the_end_only_the_start_of_the_loss_is_known) {
    for_each_content(check_missing_end);
}

static void check_intact(const blocks *made) {
    gizmo_decoder *d = decoder_with(GIZMO_PARAM_RECOVER, 1);
    outcome result = run_decoder(d, IN_BULK(made->layout), made->stream);
    CHECK_SAME(completed(result), made->content);
    CHECK_EQUAL(result.losses, 0);
    CHECK(is_unknown(d, GIZMO_INFO_LOST_START));
}

TEST(an_intact_stream_loses_nothing) {
    for_each_content(check_intact);
}

static void check_forgetting(const blocks *made) {
    gizmo_decoder *d = decoder_with(GIZMO_PARAM_RECOVER, 1);
    buffer input = slice(made->stream, 0, made->ends[0]), result;
    CHECK_EQUAL(run_decoder(d, IN_BULK(made->layout), input).losses, 1);
    CHECK_OK(gizmo_decoder_reset(d));
    CHECK(is_unknown(d, GIZMO_INFO_LOST_START));
    CHECK_EQUAL(run_decoder(d, IN_BULK(made->layout), input).losses, 1);
    /* One call has no way to report a loss. It is refused, but resets the handle like any other. */
    CHECK_EQUAL(gizmo_decode_bools(d, input.data, input.size, &result.data, &result.size), GIZMO_ERROR_STATE);
    CHECK(is_unknown(d, GIZMO_INFO_LOST_START));
}

TEST(a_reset_forgets_the_loss) {
    for_each_content(check_forgetting);
}
