/* The bitmap handle, and combining. */

#include <string.h>

#include "heap.h"
#include "reference.h"
#include "samples.h"

static const gizmo_operation operations[] = {GIZMO_OP_AND, GIZMO_OP_OR, GIZMO_OP_XOR, GIZMO_OP_AND_NOT};

static gizmo_bitmap *bitmap_of(buffer stream) {
    gizmo_bitmap *b = new_bitmap();
    CHECK_OK(gizmo_bitmap_open(b, stream.data, stream.size));
    return b;
}

static buffer in_blocks(buffer events, size_t block_length) {
    return encoded_in_blocks(new_encoder(), BOOLS, events, block_length, NULL);
}

static uint64_t answer(const gizmo_bitmap *b, gizmo_info question) {
    uint64_t value;
    CHECK_OK(gizmo_bitmap_get(b, question, &value));
    return value;
}

static void check_questions(gizmo_bitmap *b, buffer events) {
    uint64_t trues = trues_in(events, 0, events.size), next = 0, found, seed = 1, positions[200];
    uint8_t answers[COUNT_OF(positions)];
    gizmo_status status = GIZMO_END;
    CHECK_EQUAL(answer(b, GIZMO_INFO_LENGTH), events.size);
    CHECK_EQUAL(answer(b, GIZMO_INFO_TRUES), trues);
    for (size_t i = 0; i < COUNT_OF(positions); i++) positions[i] = next_random(&seed) % (events.size + 20);
    CHECK_OK(gizmo_bitmap_contains(b, positions, COUNT_OF(positions), answers));
    for (size_t i = 0; i < COUNT_OF(positions); i++) {
        CHECK_EQUAL(answers[i], positions[i] < events.size && events.data[positions[i]]);
    }
    for (size_t position = events.size + 2; position-- > 0;) {
        if (position < events.size && events.data[position]) {
            status = GIZMO_OK;
            next = position;
            trues--;
        }
        if (position > 300 && position + 300 < events.size && position % 97) continue;
        CHECK_OK(gizmo_bitmap_rank(b, position, &found));
        CHECK_EQUAL(found, trues);
        CHECK_EQUAL(gizmo_bitmap_next(b, position, &found), status);
        CHECK_EQUAL(found, next);
        CHECK_EQUAL(gizmo_bitmap_select(b, trues, &found), status);
        CHECK_EQUAL(found, next);
    }
}

static void check_sample(const sample *given) {
    gizmo_bitmap *b = new_bitmap();
    gizmo_status status = gizmo_bitmap_open(b, given->stream.data, given->stream.size);
    CHECK_EQUAL(status, given->layout == BYTES ? GIZMO_ERROR_STATE : GIZMO_OK);
    if (status == GIZMO_OK) check_questions(b, given->content);
    else CHECK(strstr(gizmo_bitmap_error(b), "holds bytes"));
}

TEST(every_event_codec_answers) {
    for_each_codec(check_sample);
}

TEST(one_handle_answers_for_joined_streams_within_any_budget) {
    buffer first = random_events(1, 2000, 0.1), second = streaky_events(2, 1500, 60);
    buffer streams[] = {joined(in_blocks(first, 250), in_blocks(second, 300)), in_blocks(second, 100)};
    gizmo_bitmap *b = bitmap_of(streams[0]);
    check_questions(b, joined(first, second));
    CHECK_OK(gizmo_bitmap_set(b, GIZMO_PARAM_MAX_MEMORY, 0));
    check_questions(b, joined(first, second));
    CHECK_OK(gizmo_bitmap_open(b, streams[1].data, streams[1].size));
    check_questions(b, second);
}

static buffer combined(gizmo_operation op, const buffer *inputs, size_t count, size_t length) {
    buffer result = filled_with(0, length);
    for (size_t at = 0; at < length; at++) {
        size_t trues = 0;
        for (size_t i = 0; i < count; i++) trues += at < inputs[i].size && inputs[i].data[at];
        result.data[at] = op == GIZMO_OP_AND   ? trues == count
                          : op == GIZMO_OP_OR  ? trues > 0
                          : op == GIZMO_OP_XOR ? trues % 2 == 1
                                               : trues == 1 && at < inputs[0].size && inputs[0].data[at];
    }
    return result;
}

TEST(a_combination_is_the_stream_of_its_events) {
    buffer events[4] = {random_events(1, 3000, 0.5), streaky_events(2, 2100, 50), random_events(3, 2500, 0.97)};
    gizmo_bitmap *inputs[4];
    for (size_t i = 0; i < 3; i++) inputs[i] = bitmap_of(in_blocks(events[i], events[i].size / (6 - i)));
    events[3] = events[1];
    inputs[3] = inputs[1];
    for (size_t round = 0; round < 4 * COUNT_OF(operations); round++) {
        gizmo_operation op = operations[round % 4];
        size_t count = round / 4 + 1, size;
        gizmo_encoder *e = round % 3 ? NULL : encoder_with(GIZMO_PARAM_WIDTH, 30);
        buffer expected = combined(op, events, count, 3000);
        uint8_t *stream;
        uint64_t trues;
        describe("operation %u of %zu", (unsigned)op, count);
        CHECK_OK(gizmo_combine_count(op, inputs, count, &trues));
        CHECK_EQUAL(trues, trues_in(expected, 0, expected.size));
        CHECK_OK(gizmo_combine(e, op, inputs, count, &stream, &size));
        buffer result = adopted(stream, size);
        CHECK_SAME(result, encoded(e ? e : new_encoder(), IN_BULK(BOOLS), expected));
    }
}

TEST(a_fault_is_told_by_the_input_that_has_it) {
    buffer events = random_events(1, 3000, 0.5), damaged = in_blocks(events, 1000);
    damaged.data[damaged.size / 2] ^= 1;
    gizmo_bitmap *inputs[] = {bitmap_of(in_blocks(events, 750)), bitmap_of(damaged)};
    gizmo_encoder *e = new_encoder();
    uint8_t *stream;
    size_t size;
    uint64_t trues;
    CHECK_EQUAL(gizmo_combine_count(GIZMO_OP_AND, inputs, 2, &trues), GIZMO_ERROR_CORRUPT);
    CHECK(!*gizmo_bitmap_error(inputs[0]) && strstr(gizmo_bitmap_error(inputs[1]), "checksum"));
    CHECK_EQUAL(gizmo_combine(e, GIZMO_OP_OR, inputs, 2, &stream, &size), GIZMO_ERROR_CORRUPT);
    CHECK(!stream && !size && strstr(gizmo_encoder_error(e), "checksum"));
    CHECK_EQUAL(gizmo_bitmap_rank(inputs[1], 1500, &trues), GIZMO_ERROR_CORRUPT);
    CHECK_OK(gizmo_bitmap_rank(inputs[1], 2500, &trues));
    CHECK_EQUAL(trues, trues_in(events, 0, 2500));
}

TEST(a_failed_open_leaves_no_stream) {
    buffer stream = in_blocks(events_of("0110"), 2), classic = classic_sample().stream;
    gizmo_bitmap *b = bitmap_of(stream);
    uint64_t value = 0;
    uint8_t is_true;
    CHECK_EQUAL(gizmo_bitmap_open(b, classic.data, classic.size), GIZMO_ERROR_FORMAT);
    CHECK(strstr(gizmo_bitmap_error(b), "classic"));
    CHECK_EQUAL(gizmo_bitmap_open(b, stream.data, stream.size - 1), GIZMO_ERROR_TRUNCATED);
    CHECK_EQUAL(gizmo_bitmap_get(b, GIZMO_INFO_LENGTH, &value), GIZMO_ERROR_STATE);
    CHECK_EQUAL(gizmo_bitmap_contains(b, &value, 1, &is_true), GIZMO_ERROR_STATE);
    CHECK_EQUAL(gizmo_bitmap_select(b, 0, &value), GIZMO_ERROR_STATE);
    CHECK_EQUAL(gizmo_combine_count(GIZMO_OP_OR, &b, 1, &value), GIZMO_ERROR_STATE);
}

TEST(a_refused_argument_leaves_the_bitmap_usable) {
    gizmo_bitmap *b = bitmap_of(in_blocks(events_of("0110"), 2)), *with_null[] = {b, NULL};
    uint64_t value = 0;
    uint8_t *stream, is_true;
    size_t size;
    const gizmo_status refusals[] = {
        gizmo_bitmap_set(NULL, GIZMO_PARAM_MAX_MEMORY, 0),
        gizmo_bitmap_set(b, GIZMO_PARAM_INVERT, 1),
        gizmo_bitmap_open(NULL, &is_true, 1),
        gizmo_bitmap_open(b, NULL, 1),
        gizmo_bitmap_get(NULL, GIZMO_INFO_LENGTH, &value),
        gizmo_bitmap_get(b, GIZMO_INFO_POSITION, &value),
        gizmo_bitmap_get(b, GIZMO_INFO_LENGTH, NULL),
        gizmo_bitmap_contains(NULL, &value, 1, &is_true),
        gizmo_bitmap_contains(b, NULL, 1, &is_true),
        gizmo_bitmap_contains(b, &value, 1, NULL),
        gizmo_bitmap_rank(NULL, 0, &value),
        gizmo_bitmap_rank(b, 0, NULL),
        gizmo_bitmap_select(b, 0, NULL),
        gizmo_bitmap_next(b, 0, NULL),
        gizmo_combine_count(0, &b, 1, &value),
        gizmo_combine_count(GIZMO_OP_OR, &b, 0, &value),
        gizmo_combine_count(GIZMO_OP_OR, NULL, 1, &value),
        gizmo_combine_count(GIZMO_OP_OR, with_null, 2, &value),
        gizmo_combine_count(GIZMO_OP_OR, &b, 1, NULL),
        gizmo_combine(NULL, GIZMO_OP_OR, &b, 1, NULL, &size),
        gizmo_combine(NULL, GIZMO_OP_OR, &b, 1, &stream, NULL),
    };
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        describe("call %zu", i);
        CHECK_EQUAL(refusals[i], GIZMO_ERROR_ARGUMENT);
    }
    CHECK_OK(gizmo_bitmap_contains(b, NULL, 0, NULL));
    CHECK(*gizmo_bitmap_error(NULL));
    gizmo_bitmap_free(NULL);
    check_questions(b, events_of("0110"));
}

/* Opens, asks and combines. It returns GIZMO_OK only once it has checked the results. */
static gizmo_status work(gizmo_bitmap *const *inputs, const buffer *streams, buffer expected) {
    uint8_t *stream = NULL;
    size_t size;
    uint64_t position;
    gizmo_status status = GIZMO_OK;
    for (size_t i = 0; i < 2 && status == GIZMO_OK; i++) {
        status = gizmo_bitmap_open(inputs[i], streams[i].data, streams[i].size);
        if (status == GIZMO_OK) status = gizmo_bitmap_select(inputs[i], 1, &position);
    }
    if (status == GIZMO_OK) status = gizmo_combine(NULL, GIZMO_OP_XOR, inputs, 2, &stream, &size);
    if (status == GIZMO_OK) CHECK_SAME(((buffer){stream, size}), expected);
    gizmo_free(stream);
    return status;
}

TEST(bitmaps_survive_each_failed_allocation) {
    buffer events[] = {joined(random_events(1, 900, 0.5), streaky_events(2, 30000, 9000)),
                       streaky_events(3, 31000, 9000)};
    buffer streams[] = {in_blocks(events[0], 10300), in_blocks(events[1], 15500)};
    buffer expected = encoded(new_encoder(), IN_BULK(BOOLS), combined(GIZMO_OP_XOR, events, 2, 31000));
    size_t first = 0;
    for (int was_refused = 1; was_refused; first++) {
        describe("refusing allocation %zu", first);
        heap_watch();
        heap_refuse(first, 1);
        gizmo_bitmap *inputs[] = {gizmo_bitmap_new(), gizmo_bitmap_new()};
        if (inputs[0] && inputs[1]) {
            gizmo_status status = work(inputs, streams, expected);
            was_refused = heap_so_far().refusals > 0;
            CHECK_EQUAL(status, was_refused ? GIZMO_ERROR_MEMORY : GIZMO_OK);
            if (was_refused) CHECK_OK(work(inputs, streams, expected));
        }
        gizmo_bitmap_free(inputs[0]);
        gizmo_bitmap_free(inputs[1]);
        CHECK_EQUAL(heap_stop().live_blocks, 0);
    }
    CHECK(first > 10);
}
