/* Pairs of measurements. */

#include <math.h>
#include <string.h>

#include "heap.h"
#include "pipes.h"

#define PAIR_BYTES (2 * sizeof(double))

static double *random_pairs(size_t pairs) {
    double *xy = (double *)filled_with(0, pairs * PAIR_BYTES).data;
    uint64_t seed = pairs;
    for (size_t i = 0; i < 2 * pairs; i++) xy[i] = (double)(next_random(&seed) % 2000000) / 1e4 - 100;
    return xy;
}

static buffer quantized(const double *xy, size_t pairs) {
    buffer stream;
    CHECK_OK(gizmo_quantize_pairs(xy, pairs, 0.01, &stream.data, &stream.size));
    return adopted(stream.data, stream.size);
}

/* The status of a call that must fail, and so leave no result. */
static gizmo_status refusal(buffer stream, uint64_t max_pairs) {
    double stale, *xy = &stale;
    size_t pairs = 1;
    gizmo_status status = gizmo_restore_pairs(stream.data, stream.size, max_pairs, &xy, &pairs);
    CHECK(xy == NULL && pairs == 0);
    return status;
}

TEST(every_pair_is_restored_within_the_bound) {
    const size_t counts[] = {0, 1, 2, 3, 3001};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        double *xy = random_pairs(counts[i]), *near;
        buffer stream = quantized(xy, counts[i]);
        size_t pairs;
        CHECK_OK(gizmo_restore_pairs(stream.data, stream.size, counts[i], &near, &pairs));
        CHECK_EQUAL(pairs, counts[i]);
        near = (double *)adopted(near, pairs * PAIR_BYTES).data;
        for (size_t at = 0; at < 2 * pairs; at += 2) {
            double across = xy[at] - near[at], up = xy[at + 1] - near[at + 1];
            CHECK(across * across + up * up <= 0.01 * 0.01);
        }
    }
}

TEST(a_pair_that_cannot_be_kept_is_refused_and_a_handle_names_it) {
    const double values[] = {NAN, INFINITY, -1e300}, bounds[] = {0, -1, NAN, INFINITY};
    gizmo_encoder *e = new_encoder();
    double *xy = random_pairs(9);
    buffer stream = quantized(xy, 9);
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        CHECK_EQUAL(gizmo_quantize_pairs(xy, 9, bounds[i], &stream.data, &stream.size), GIZMO_ERROR_ARGUMENT);
        CHECK(stream.data == NULL && stream.size == 0);
    }
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        xy[15] = values[i];
        CHECK_EQUAL(gizmo_quantize_pairs(xy, 9, 1, &stream.data, &stream.size), GIZMO_ERROR_ARGUMENT);
        CHECK_EQUAL(gizmo_encode_pairs(e, xy, 9, 1, &stream.data, &stream.size), GIZMO_ERROR_ARGUMENT);
        CHECK(strstr(gizmo_encoder_error(e), "pair 7,"));
    }
    CHECK_OK(gizmo_encode_pairs(e, xy, 7, 0.01, &stream.data, &stream.size));
    CHECK_SAME(adopted(stream.data, stream.size), quantized(xy, 7));
    CHECK_EQUAL(gizmo_encode_pairs(classic_encoder(3), xy, 7, 1, &stream.data, &stream.size), GIZMO_ERROR_STATE);
}

TEST(null_pointers_and_impossible_counts_are_refused) {
    double *xy = random_pairs(1), *near;
    buffer stream = quantized(NULL, 0), out;
    size_t pairs;
    CHECK_EQUAL(gizmo_quantize_pairs(NULL, 1, 1, &out.data, &out.size), GIZMO_ERROR_ARGUMENT);
    CHECK_EQUAL(gizmo_quantize_pairs(xy, SIZE_MAX / 2 + 2, 1, &out.data, &out.size), GIZMO_ERROR_ARGUMENT);
    CHECK_EQUAL(gizmo_quantize_pairs(xy, 1, 1, NULL, &out.size), GIZMO_ERROR_ARGUMENT);
    CHECK_EQUAL(gizmo_quantize_pairs(xy, 1, 1, &out.data, NULL), GIZMO_ERROR_ARGUMENT);
    CHECK_EQUAL(gizmo_restore_pairs(NULL, 1, 0, &near, &pairs), GIZMO_ERROR_ARGUMENT);
    CHECK_EQUAL(gizmo_restore_pairs(stream.data, stream.size, 0, NULL, &pairs), GIZMO_ERROR_ARGUMENT);
    CHECK_EQUAL(gizmo_restore_pairs(stream.data, stream.size, 0, &near, NULL), GIZMO_ERROR_ARGUMENT);
}

TEST(limits_damage_and_other_contents_are_refused) {
    buffer stream = quantized(random_pairs(50), 50), bytes;
    gizmo_decoder *d = decoder_with(GIZMO_PARAM_MAX_OUTPUT, 49);
    double *near;
    size_t pairs;
    CHECK_EQUAL(refusal(stream, 49), GIZMO_ERROR_LIMIT);
    CHECK_EQUAL(gizmo_decode_pairs(d, stream.data, stream.size, &near, &pairs), GIZMO_ERROR_LIMIT);
    CHECK(strstr(gizmo_decoder_error(d), "pairs"));
    CHECK_EQUAL(info(opened(new_decoder(), stream), GIZMO_INFO_CONTENT), GIZMO_CONTENT_PAIRS);
    CHECK_EQUAL(gizmo_decompress(NULL, stream.data, stream.size, &bytes.data, &bytes.size), GIZMO_ERROR_STATE);
    CHECK_EQUAL(refusal(encoded(new_encoder(), IN_BULK(BOOLS), events_of("01")), 0), GIZMO_ERROR_STATE);
    CHECK_EQUAL(refusal(from_text("text"), 0), GIZMO_ERROR_FORMAT);
    CHECK_EQUAL(refusal(slice(stream, 0, stream.size - 1), 0), GIZMO_ERROR_TRUNCATED);
    stream.data[40] ^= 1;
    CHECK_EQUAL(refusal(stream, 0), GIZMO_ERROR_CORRUPT);
}

TEST(pairs_survive_each_failure_to_allocate) {
    double *xy = random_pairs(500);
    size_t first = 0;
    for (int was_refused = 1; was_refused; first++) {
        buffer stream;
        double *near = NULL;
        size_t pairs;
        heap_watch();
        heap_refuse(first, SIZE_MAX);
        gizmo_status status = gizmo_quantize_pairs(xy, 500, 0.01, &stream.data, &stream.size);
        if (status == GIZMO_OK) status = gizmo_restore_pairs(stream.data, stream.size, 0, &near, &pairs);
        gizmo_free(near);
        gizmo_free(stream.data);
        heap_usage usage = heap_stop();
        was_refused = usage.refusals > 0;
        CHECK_EQUAL(status, was_refused ? GIZMO_ERROR_MEMORY : GIZMO_OK);
        CHECK_EQUAL(usage.live_blocks, 0);
    }
    CHECK(first > 5);
}
