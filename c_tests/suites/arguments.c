/* Null pointers, impossible counts, and unknown parameters and values. */

#include <string.h>

#include "pipes.h"

#define CHECK_REFUSED(call) CHECK_EQUAL(call, GIZMO_ERROR_ARGUMENT)

/* Valid arguments, to stand beside the one that is not. */
static uint8_t byte, *bytes;
static uint64_t value, other_value, *values;
static size_t count;
static gizmo_code code;

TEST(a_null_handle_is_refused) {
    CHECK_REFUSED(gizmo_encoder_reset(NULL));
    CHECK_REFUSED(gizmo_encoder_set(NULL, GIZMO_PARAM_INVERT, 0));
    CHECK_REFUSED(gizmo_encoder_write_repeat(NULL, 1, 1, &value));
    CHECK_REFUSED(gizmo_encoder_flush(NULL));
    CHECK_REFUSED(gizmo_encoder_finish(NULL));
    CHECK(strlen(gizmo_encoder_error(NULL)) > 0);
    gizmo_encoder_free(NULL);

    CHECK_REFUSED(gizmo_decoder_reset(NULL));
    CHECK_REFUSED(gizmo_decoder_set(NULL, GIZMO_PARAM_INVERT, 0));
    CHECK_REFUSED(gizmo_decoder_get(NULL, GIZMO_INFO_POSITION, &value));
    CHECK_REFUSED(gizmo_decoder_finish(NULL));
    CHECK_REFUSED(gizmo_decoder_skip(NULL, 1, &value, &other_value));
    CHECK_REFUSED(gizmo_decoder_open(NULL, &byte, 1));
    CHECK_REFUSED(gizmo_decoder_seek(NULL, 0));
    CHECK(strlen(gizmo_decoder_error(NULL)) > 0);
    gizmo_decoder_free(NULL);
    gizmo_free(NULL);
}

/* For a function of a handle, an array, its count, and a place for a count. */
#define CHECK_POINTERS(function, handle, item)                  \
    do {                                                        \
        CHECK_OK(function(handle, NULL, 0, &count));            \
        CHECK_REFUSED(function(NULL, &item, 1, &count));        \
        CHECK_REFUSED(function(handle, &item, 1, NULL));        \
        CHECK_REFUSED(function(handle, &item, SIZE_MAX, &count)); \
        count = 1;                                              \
        CHECK_REFUSED(function(handle, NULL, 1, &count));       \
        CHECK_EQUAL(count, 0);                                  \
    } while (0)

/* These start at bit 3, so that a length of SIZE_MAX overflows. */
static gizmo_status write_bits(gizmo_encoder *e, const uint8_t *bits, size_t length, size_t *taken) {
    return gizmo_encoder_write_bits(e, bits, 3, length, taken);
}

static gizmo_status read_bits(gizmo_decoder *d, uint8_t *bits, size_t length, size_t *filled) {
    return gizmo_decoder_read_bits(d, bits, 3, length, filled);
}

TEST(an_encoder_refuses_bad_pointers_and_stays_usable) {
    gizmo_encoder *e = new_encoder();
    CHECK_EQUAL(strlen(gizmo_encoder_error(e)), 0);
    CHECK_POINTERS(gizmo_encoder_write_bools, e, byte);
    CHECK_POINTERS(write_bits, e, byte);
    CHECK_POINTERS(gizmo_encoder_write_runs, e, value);
    CHECK_POINTERS(gizmo_encoder_write_positions, e, value);
    CHECK_POINTERS(gizmo_encoder_write_bytes, e, byte);
    CHECK_POINTERS(gizmo_encoder_read, e, byte);
    CHECK_REFUSED(gizmo_encoder_write_repeat(e, 1, 1, NULL));
    CHECK(strstr(gizmo_encoder_error(e), "null"));
    CHECK_SAME(completed(run_encoder(e, IN_BULK(BOOLS), events_of("01"), gizmo_encoder_finish)),
               encoded(new_encoder(), IN_BULK(BOOLS), events_of("01")));
}

TEST(a_decoder_refuses_bad_pointers_and_stays_usable) {
    gizmo_decoder *d = new_decoder();
    CHECK_POINTERS(gizmo_decoder_write, d, byte);
    CHECK_REFUSED(gizmo_decoder_open(d, NULL, 1));
    buffer stream = encoded(new_encoder(), IN_BULK(BOOLS), events_of("01"));
    CHECK_OK(gizmo_decoder_open(d, stream.data, stream.size));
    CHECK_POINTERS(gizmo_decoder_read_bools, d, byte);
    CHECK_POINTERS(read_bits, d, byte);
    CHECK_POINTERS(gizmo_decoder_read_runs, d, value);
    CHECK_POINTERS(gizmo_decoder_read_positions, d, value);
    CHECK_POINTERS(gizmo_decoder_read_bytes, d, byte);
    CHECK_REFUSED(gizmo_decoder_skip(d, 1, NULL, &value));
    CHECK_REFUSED(gizmo_decoder_skip(d, 1, &value, NULL));
    CHECK_REFUSED(gizmo_decoder_get(d, GIZMO_INFO_POSITION, NULL));
    CHECK_SAME(completed(drain_decoder(d, IN_BULK(BOOLS))), events_of("01"));
    CHECK_OK(gizmo_decoder_open(new_decoder(), NULL, 0));
}

/* For a one-call function of a handle, an array, its count, and places for a result and its count. */
#define CHECK_ONE_CALL(function, item, result, status_when_empty)                 \
    do {                                                                          \
        CHECK_EQUAL(function(NULL, NULL, 0, &result, &count), status_when_empty); \
        gizmo_free(result);                                                       \
        CHECK_REFUSED(function(NULL, NULL, 1, &result, &count));                  \
        CHECK(result == NULL && count == 0);                                      \
        CHECK_REFUSED(function(NULL, &item, 1, NULL, &count));                    \
        CHECK_REFUSED(function(NULL, &item, 1, &result, NULL));                   \
    } while (0)

#define ENCODE_POSITIONS(e, items, n, result, size) gizmo_encode_positions(e, items, n, 9, result, size)
#define DECODE_POSITIONS(d, items, n, result, size) gizmo_decode_positions(d, items, n, result, size, &value)
#define RLE(unused, items, n, result, size) gizmo_rle(items, n, result, size)
#define UNRLE(unused, items, n, result, size) gizmo_unrle(items, n, 0, result, size)

TEST(the_one_call_functions_refuse_null_pointers) {
    CHECK_ONE_CALL(gizmo_encode_bools, byte, bytes, GIZMO_OK);
    CHECK_ONE_CALL(gizmo_encode_bits, byte, bytes, GIZMO_OK);
    CHECK_ONE_CALL(gizmo_encode_runs, value, bytes, GIZMO_OK);
    CHECK_ONE_CALL(ENCODE_POSITIONS, value, bytes, GIZMO_OK);
    CHECK_ONE_CALL(gizmo_compress, byte, bytes, GIZMO_OK);

    CHECK_ONE_CALL(gizmo_decode_bools, byte, bytes, GIZMO_ERROR_TRUNCATED);
    CHECK_ONE_CALL(gizmo_decode_bits, byte, bytes, GIZMO_ERROR_TRUNCATED);
    CHECK_ONE_CALL(gizmo_decode_runs, byte, values, GIZMO_ERROR_TRUNCATED);
    CHECK_ONE_CALL(DECODE_POSITIONS, byte, values, GIZMO_ERROR_TRUNCATED);
    CHECK_REFUSED(gizmo_decode_positions(NULL, &byte, 1, &values, &count, NULL));
    CHECK_ONE_CALL(gizmo_decompress, byte, bytes, GIZMO_ERROR_TRUNCATED);

    CHECK_ONE_CALL(RLE, byte, values, GIZMO_ERROR_ARGUMENT);
    CHECK_ONE_CALL(UNRLE, value, bytes, GIZMO_OK);
    CHECK_REFUSED(gizmo_best_exponent(0.5, NULL));
}

TEST(the_integer_codes_refuse_null_pointers) {
    CHECK_OK(gizmo_code_length(GIZMO_CODE_UNARY, 0, NULL, 0, &value));
    CHECK_REFUSED(gizmo_code_length(GIZMO_CODE_UNARY, 0, NULL, 1, &value));
    CHECK_REFUSED(gizmo_code_length(GIZMO_CODE_UNARY, 0, &value, 1, NULL));

    CHECK_OK(gizmo_code_encode(GIZMO_CODE_UNARY, 0, NULL, 0, 0, NULL, 0, &count));
    CHECK_REFUSED(gizmo_code_encode(GIZMO_CODE_UNARY, 0, NULL, 1, 0, &byte, 1, &count));
    CHECK_REFUSED(gizmo_code_encode(GIZMO_CODE_UNARY, 0, &value, 1, 0, NULL, 1, &count));
    CHECK_REFUSED(gizmo_code_encode(GIZMO_CODE_UNARY, 0, &value, 1, 0, &byte, 1, NULL));

    CHECK_OK(gizmo_code_decode(GIZMO_CODE_UNARY, 0, NULL, 0, NULL, 0, &value));
    CHECK_REFUSED(gizmo_code_decode(GIZMO_CODE_UNARY, 0, NULL, 1, &other_value, 1, &value));
    CHECK_REFUSED(gizmo_code_decode(GIZMO_CODE_UNARY, 0, &byte, 1, NULL, 1, &value));
    CHECK_REFUSED(gizmo_code_decode(GIZMO_CODE_UNARY, 0, &byte, 1, &other_value, 1, NULL));

    CHECK_OK(gizmo_code_cheapest(NULL, 0, &code, &value));
    CHECK_REFUSED(gizmo_code_cheapest(NULL, 1, &code, &value));
    CHECK_REFUSED(gizmo_code_cheapest(&other_value, 1, NULL, &value));
    CHECK_REFUSED(gizmo_code_cheapest(&other_value, 1, &code, NULL));
}

TEST(each_handle_takes_only_its_own_parameters_and_their_values) {
    enum { ENCODER = 1, DECODER = 2 };
    const struct {
        gizmo_param param;
        uint64_t highest;
        int handles;
    } params[] = {
        {GIZMO_PARAM_FORMAT, GIZMO_FORMAT_CLASSIC, ENCODER | DECODER},
        {GIZMO_PARAM_EXPONENT, 63, ENCODER},
        {GIZMO_PARAM_LEVEL, GIZMO_LEVEL_BEST, ENCODER},
        {GIZMO_PARAM_CODEC, GIZMO_CODEC_RLE, ENCODER},
        {GIZMO_PARAM_BLOCK_SIZE, GIZMO_MAX_BLOCK_SIZE, ENCODER},
        {GIZMO_PARAM_BIT_ORDER, GIZMO_MSB_FIRST, ENCODER | DECODER},
        {GIZMO_PARAM_INVERT, 1, ENCODER | DECODER},
        {GIZMO_PARAM_KEEP_TERMINATOR, 1, DECODER},
        {GIZMO_PARAM_MAX_OUTPUT, UINT64_MAX, DECODER},
        {GIZMO_PARAM_MAX_MEMORY, UINT64_MAX, DECODER},
        {GIZMO_PARAM_HINT, GIZMO_HINT_ROARING64, ENCODER},
        {GIZMO_PARAM_RECOVER, 1, DECODER},
        {GIZMO_PARAM_WIDTH, UINT64_MAX, ENCODER},
        {GIZMO_PARAM_COMPATIBILITY, GIZMO_COMPATIBILITY_0_1, ENCODER},
        {GIZMO_PARAM_THREADS, UINT64_MAX, ENCODER | DECODER},
        {0, 0, 0},
        {UINT32_MAX, 0, 0},
    };
    for (size_t i = 0; i < COUNT_OF(params); i++) {
        gizmo_param param = params[i].param;
        uint64_t highest = params[i].highest;
        int handles = params[i].handles;
        gizmo_encoder *e = new_encoder();
        gizmo_decoder *d = new_decoder();
        describe("parameter %u", (unsigned)param);
        CHECK_EQUAL(gizmo_encoder_set(e, param, highest), handles & ENCODER ? GIZMO_OK : GIZMO_ERROR_ARGUMENT);
        CHECK_EQUAL(gizmo_decoder_set(d, param, highest), handles & DECODER ? GIZMO_OK : GIZMO_ERROR_ARGUMENT);
        if (highest == UINT64_MAX) continue;
        /* The second would be valid if it were cut to 32 bits or fewer. */
        const uint64_t refused[] = {highest + 1, highest + POWER_OF_TWO(32)};
        for (size_t j = 0; j < COUNT_OF(refused); j++) {
            CHECK_REFUSED(gizmo_encoder_set(e, param, refused[j]));
            CHECK_REFUSED(gizmo_decoder_set(d, param, refused[j]));
        }
    }
    CHECK_REFUSED(gizmo_encoder_set(new_encoder(), GIZMO_PARAM_FORMAT, GIZMO_FORMAT_AUTO));
    CHECK_REFUSED(gizmo_encoder_set(new_encoder(), GIZMO_PARAM_BLOCK_SIZE, 0));
}

TEST(an_unknown_question_is_refused) {
    CHECK_REFUSED(gizmo_decoder_get(new_decoder(), 0, &value));
    CHECK_REFUSED(gizmo_decoder_get(new_decoder(), UINT32_MAX, &value));
}

TEST(positions_must_rise) {
    gizmo_encoder *e = new_encoder();
    CHECK_OK(gizmo_encoder_write_positions(e, NUMBERS(2).data, 1, &count));
    CHECK_REFUSED(gizmo_encoder_write_positions(e, NUMBERS(2).data, 1, &count));
    CHECK_OK(gizmo_encoder_write_repeat(e, 0, 2, &value));
    CHECK_REFUSED(gizmo_encoder_write_positions(e, NUMBERS(4).data, 1, &count));
    CHECK_OK(gizmo_encoder_write_positions(e, NUMBERS(5).data, 1, &count));
    CHECK_SAME(completed(run_encoder(e, IN_BULK(BOOLS), events_of(""), gizmo_encoder_finish)),
               encoded(new_encoder(), IN_BULK(BOOLS), events_of("001001")));
}
