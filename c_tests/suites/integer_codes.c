/* The integer codes. */

#include "handles.h"
#include "reference.h"

typedef struct {
    gizmo_code code;
    uint64_t parameter;
} coding;

static const coding CODINGS[] = {
    {GIZMO_CODE_UNARY, 0}, {GIZMO_CODE_RICE, 0},    {GIZMO_CODE_RICE, 5},  {GIZMO_CODE_RICE, 63},
    {GIZMO_CODE_GOLOMB, 1}, {GIZMO_CODE_GOLOMB, 25}, {GIZMO_CODE_GOLOMB, UINT64_MAX},
    {GIZMO_CODE_GAMMA, 0}, {GIZMO_CODE_STEP, 0},    {GIZMO_CODE_STEP_GAMMA, 0},
};

static uint64_t length_of(coding how, numbers values) {
    uint64_t bits;
    CHECK_OK(gizmo_code_length(how.code, how.parameter, values.data, values.count, &bits));
    return bits;
}

static gizmo_status encode(coding how, numbers values, uint8_t padding, buffer out, size_t *filled) {
    return gizmo_code_encode(how.code, how.parameter, values.data, values.count, padding, out.data, out.size, filled);
}

static gizmo_status decode(coding how, buffer data, numbers values, uint64_t *bits) {
    return gizmo_code_decode(how.code, how.parameter, data.data, data.size, values.data, values.count, bits);
}

/* Also checks that a byte less is too little, both ways. */
static buffer round_trip(coding how, numbers values, uint8_t padding) {
    uint64_t length = length_of(how, values), bits;
    buffer data = random_bytes(1, (length + 7) / 8);
    numbers decoded = {(uint64_t *)random_bytes(2, bytes_of(values).size).data, values.count};
    size_t filled;
    CHECK_EQUAL(encode(how, values, padding, slice(data, 1, data.size), &filled), GIZMO_ERROR_LIMIT);
    CHECK_OK(encode(how, values, padding, data, &filled));
    CHECK_EQUAL(filled, data.size);
    CHECK_OK(decode(how, data, decoded, &bits));
    CHECK_EQUAL(bits, length);
    CHECK_SAME(bytes_of(decoded), bytes_of(values));
    CHECK_EQUAL(decode(how, slice(data, 0, data.size - 1), decoded, &bits), GIZMO_ERROR_TRUNCATED);
    return data;
}

TEST(each_code_has_its_bit_patterns) {
    const struct {
        coding how;
        uint64_t value;
        const char *bits;
    } cases[] = {
        {{GIZMO_CODE_UNARY, 0}, 0, "0"},
        {{GIZMO_CODE_UNARY, 0}, 3, "1110"},
        {{GIZMO_CODE_RICE, 4}, 20, "100100"},
        {{GIZMO_CODE_GOLOMB, 25}, 6, "00110"},
        {{GIZMO_CODE_GOLOMB, 25}, 32, "1001110"},
        {{GIZMO_CODE_GAMMA, 0}, 1, "0"},
        {{GIZMO_CODE_GAMMA, 0}, 4, "11000"},
        {{GIZMO_CODE_GAMMA, 0}, 9, "1110001"},
        {{GIZMO_CODE_STEP, 0}, 2, "10"},
        {{GIZMO_CODE_STEP, 0}, 3, "1100"},
        {{GIZMO_CODE_STEP, 0}, 10, "11111101"},
        {{GIZMO_CODE_STEP_GAMMA, 0}, 9, "1100001"},
        {{GIZMO_CODE_STEP_GAMMA, 0}, 129, "1111010000001"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        describe("case %zu", i);
        buffer bits = events_of(cases[i].bits);
        CHECK_EQUAL(length_of(cases[i].how, NUMBERS(cases[i].value)), bits.size);
        for (uint8_t padding = 0; padding <= 1; padding++) {
            buffer padded = joined(bits, filled_with(padding, -bits.size % 8));
            CHECK_SAME(round_trip(cases[i].how, NUMBERS(cases[i].value), padding), bits_of(padded, GIZMO_MSB_FIRST));
        }
    }
}

TEST(every_code_round_trips_and_none_beats_the_cheapest) {
    numbers values = runs_of(random_events(1, 20000, ROULETTE));
    for (size_t i = 0; i < values.count; i++) values.data[i]++;
    coding cheapest;
    CHECK_OK(gizmo_code_cheapest(values.data, values.count, &cheapest.code, &cheapest.parameter));
    CHECK_EQUAL(cheapest.code, GIZMO_CODE_GOLOMB);
    for (size_t i = 0; i < COUNT_OF(CODINGS); i++) {
        describe("coding %zu", i);
        round_trip(CODINGS[i], values, i % 2);
        CHECK(length_of(cheapest, values) <= length_of(CODINGS[i], values));
    }
}

TEST(the_largest_value_round_trips) {
    const coding codings[] = {{GIZMO_CODE_RICE, 63}, {GIZMO_CODE_GOLOMB, UINT64_MAX},
                              {GIZMO_CODE_GAMMA, 0}, {GIZMO_CODE_STEP_GAMMA, 0}};
    for (size_t i = 0; i < COUNT_OF(codings); i++) round_trip(codings[i], NUMBERS(UINT64_MAX, 1), 0);
}

TEST(unknown_codes_and_parameters_are_refused) {
    const coding refused[] = {{0, 0}, {GIZMO_CODE_STEP_GAMMA + 1, 0}, {GIZMO_CODE_RICE, 64},
                              {GIZMO_CODE_RICE, 256}, {GIZMO_CODE_GOLOMB, 0}, {GIZMO_CODE_UNARY, 1}};
    numbers values = NUMBERS(1);
    buffer data = filled_with(0, 16);
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        describe("coding %zu", i);
        uint64_t bits;
        size_t filled;
        CHECK_EQUAL(gizmo_code_length(refused[i].code, refused[i].parameter, values.data, 1, &bits),
                    GIZMO_ERROR_ARGUMENT);
        CHECK_EQUAL(encode(refused[i], values, 0, data, &filled), GIZMO_ERROR_ARGUMENT);
        CHECK_EQUAL(decode(refused[i], data, values, &bits), GIZMO_ERROR_ARGUMENT);
    }
}

TEST(what_a_code_cannot_express_is_an_error) {
    const coding gamma = {GIZMO_CODE_GAMMA, 0}, step_gamma = {GIZMO_CODE_STEP_GAMMA, 0};
    buffer out = filled_with(0, 16);
    uint64_t bits;
    size_t filled;
    CHECK_EQUAL(encode(gamma, NUMBERS(0), 0, out, &filled), GIZMO_ERROR_ARGUMENT);
    CHECK_EQUAL(encode(step_gamma, NUMBERS(0), 0, out, &filled), GIZMO_ERROR_ARGUMENT);
    CHECK_EQUAL(encode(gamma, NUMBERS(1), 2, out, &filled), GIZMO_ERROR_ARGUMENT);
    CHECK_EQUAL(gizmo_code_length(GIZMO_CODE_UNARY, 0, NUMBERS(UINT64_MAX).data, 1, &bits), GIZMO_ERROR_LIMIT);
    CHECK_EQUAL(decode(gamma, joined(filled_with(0xff, 8), out), NUMBERS(0), &bits), GIZMO_ERROR_CORRUPT);
}
