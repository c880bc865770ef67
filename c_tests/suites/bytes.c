/* The codecs for ordinary bytes. */

#include <string.h>

#include "samples.h"

static const uint64_t CODECS[] = {GIZMO_CODEC_LZ77, GIZMO_CODEC_BWT, GIZMO_CODEC_RLE};
enum { BLOCK_SIZE = 5000 };

static void for_each_encoder(void (*check)(gizmo_encoder *)) {
    for (size_t i = 0; i < COUNT_OF(CODECS); i++) {
        describe("codec %d", (int)CODECS[i]);
        gizmo_encoder *e = encoder_with(GIZMO_PARAM_CODEC, CODECS[i]);
        CHECK_OK(gizmo_encoder_set(e, GIZMO_PARAM_BLOCK_SIZE, BLOCK_SIZE));
        check(e);
    }
}

static buffer round_trip(gizmo_encoder *e, size_t step, buffer bytes) {
    plan how = {BYTES, step, GIZMO_LSB_FIRST};
    buffer stream = encoded(e, how, bytes);
    CHECK_SAME(completed(run_decoder(new_decoder(), how, stream)), bytes);
    return stream;
}

static void check_prose(gizmo_encoder *e) {
    buffer prose = random_prose(1, 2 * BLOCK_SIZE + 77);
    buffer stream = round_trip(e, 4096, prose);
    CHECK(stream.size < prose.size * 3 / 4);
    CHECK_SAME(round_trip(e, 1, prose), stream);
}

TEST(prose_shrinks_to_the_same_bytes_however_it_is_cut) {
    for_each_encoder(check_prose);
}

static void check_traps(gizmo_encoder *e) {
    const char *const texts[] = {"", "a", "aa", "xyz1122", "xyz1112", "mmiissiissiippii"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        round_trip(e, 64, from_text(texts[i]));
        /* With something to gain, the block is not merely stored. */
        round_trip(e, 64, joined(filled_with(0, 200), from_text(texts[i])));
    }
}

TEST(short_texts_and_runs_of_two) {
    for_each_encoder(check_traps);
}

static void check_noise(gizmo_encoder *e) {
    buffer noise = random_bytes(1, BLOCK_SIZE + 1);
    CHECK(round_trip(e, 4096, noise).size <= noise.size + 64);
}

TEST(noise_grows_by_the_framing_alone) {
    for_each_encoder(check_noise);
}

static void check_seeks(gizmo_encoder *e) {
    buffer prose = random_prose(2, 3 * BLOCK_SIZE), room = filled_with(0, 100);
    gizmo_decoder *d = opened(new_decoder(), encoded(e, IN_BULK(BYTES), prose));
    CHECK_EQUAL(info(d, GIZMO_INFO_CONTENT), GIZMO_CONTENT_BYTES);
    CHECK_EQUAL(info(d, GIZMO_INFO_LENGTH), prose.size);
    const size_t positions[] = {2 * BLOCK_SIZE + 5, 0, BLOCK_SIZE - 50, BLOCK_SIZE};
    for (size_t i = 0; i < COUNT_OF(positions); i++) {
        uint64_t skipped, trues;
        size_t filled;
        CHECK_OK(gizmo_decoder_seek(d, positions[i]));
        CHECK_OK(gizmo_decoder_skip(d, 10, &skipped, &trues));
        CHECK(skipped == 10 && trues == 0);
        CHECK_OK(gizmo_decoder_read_bytes(d, room.data, room.size, &filled));
        CHECK_SAME(room, slice(prose, positions[i] + 10, positions[i] + 10 + room.size));
    }
}

TEST(bytes_can_be_sought_and_skipped) {
    for_each_encoder(check_seeks);
}

TEST(the_level_picks_the_codec_unless_one_is_set) {
    buffer prose = random_prose(3, 1000);
    gizmo_encoder *e = encoder_with(GIZMO_PARAM_LEVEL, GIZMO_LEVEL_BEST);
    CHECK_EQUAL(round_trip(new_encoder(), 4096, prose).data[TAG_OFFSET] & CODEC_MASK, LZ77);
    CHECK_EQUAL(round_trip(e, 4096, prose).data[TAG_OFFSET] & CODEC_MASK, BWT);
    CHECK_OK(gizmo_encoder_reset(e));
    CHECK_OK(gizmo_encoder_set(e, GIZMO_PARAM_CODEC, GIZMO_CODEC_RLE));
    CHECK_EQUAL(round_trip(e, 4096, prose).data[TAG_OFFSET] & CODEC_MASK, RLE);
}

TEST(the_wrong_read_says_what_the_stream_holds_and_loses_nothing) {
    buffer content = events_of("0110");
    gizmo_decoder *d = opened(new_decoder(), encoded(new_encoder(), IN_BULK(BYTES), content));
    for (layout kind = BOOLS; kind < REPEATS; kind++) {
        CHECK_EQUAL(drain_decoder(d, IN_BULK(kind)).status, GIZMO_ERROR_STATE);
        CHECK(strstr(gizmo_decoder_error(d), "holds bytes"));
    }
    CHECK_SAME(completed(drain_decoder(d, IN_BULK(BYTES))), content);

    opened(d, encoded(new_encoder(), IN_BULK(BOOLS), content));
    CHECK_EQUAL(drain_decoder(d, IN_BULK(BYTES)).status, GIZMO_ERROR_STATE);
    CHECK(strstr(gizmo_decoder_error(d), "holds events"));
    CHECK_SAME(completed(drain_decoder(d, IN_BULK(BOOLS))), content);
}
