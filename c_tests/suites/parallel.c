/* GIZMO_PARAM_THREADS. ThreadSanitizer runs this suite. */

#include "crews.h"
#include "spawns.h"

static buffer stream_of(buffer content) {
    return encoded(threaded_encoder(GIZMO_CODEC_LZ77, 1), IN_BULK(BYTES), content);
}

TEST(every_byte_codec_gives_the_same_with_as_many_threads_as_were_asked_for) {
    buffer content = crew_content();
    for (uint64_t codec = GIZMO_CODEC_LZ77; codec <= GIZMO_CODEC_RLE; codec++) {
        spawns_watch(0);
        buffer stream = encoded(threaded_encoder(codec, 1), IN_BULK(BYTES), content), result;
        CHECK_SAME(completed(run_decoder(new_decoder(), IN_BULK(BYTES), stream)), content);
        CHECK_EQUAL(spawns_so_far().requests, 0);

        CHECK_SAME(encoded(threaded_encoder(codec, 3), IN_BULK(BYTES), content), stream);
        CHECK_OK(gizmo_compress(threaded_encoder(codec, 3), content.data, content.size, &result.data, &result.size));
        CHECK_SAME(adopted(result.data, result.size), stream);
        CHECK_EQUAL(spawns_so_far().most_alive, 3);

        spawns_watch(0);
        gizmo_decoder *d = decoder_with(GIZMO_PARAM_THREADS, 3);
        CHECK_SAME(completed(run_decoder(d, IN_BULK(BYTES), stream)), content);
        CHECK_OK(gizmo_decompress(d, stream.data, stream.size, &result.data, &result.size));
        CHECK_SAME(adopted(result.data, result.size), content);
        CHECK_EQUAL(spawns_so_far().most_alive, 3);
        CHECK_EQUAL(spawns_so_far().alive, 0);
    }
}

TEST(blocks_of_events_are_the_same_with_threads) {
    /* Each position adds two streaks, so these fill two blocks and start a third. */
    enum { COUNT = 160000 };
    uint64_t *positions = (uint64_t *)(void *)filled_with(0, COUNT * sizeof(uint64_t)).data, seed = 1, length;
    for (size_t i = 1; i < COUNT; i++) positions[i] = positions[i - 1] + (next_random(&seed) % 4 ? 70 : 333);
    buffer streams[2];
    numbers found;
    spawns_watch(0);
    for (size_t i = 0; i < 2; i++) {
        CHECK_OK(gizmo_encode_positions(encoder_with(GIZMO_PARAM_THREADS, 1 + i), positions, COUNT,
                                        positions[COUNT - 1] + 1, &streams[i].data, &streams[i].size));
        streams[i] = adopted(streams[i].data, streams[i].size);
    }
    CHECK_SAME(streams[1], streams[0]);
    CHECK_EQUAL(spawns_so_far().most_alive, 2);

    spawns_watch(0);
    CHECK_OK(gizmo_decode_positions(decoder_with(GIZMO_PARAM_THREADS, 2), streams[0].data, streams[0].size,
                                    &found.data, &found.count, &length));
    CHECK_SAME(adopted(found.data, bytes_of(found).size), bytes_of((numbers){positions, COUNT}));
    CHECK_EQUAL(spawns_so_far().most_alive, 2);
}

TEST(a_thread_that_cannot_start_is_no_error) {
    buffer content = crew_content(), stream = stream_of(content);
    for (size_t nth = 1; nth <= 2; nth++) {
        spawns_watch(nth);
        CHECK_SAME(encoded(threaded_encoder(GIZMO_CODEC_LZ77, 3), IN_BULK(BYTES), content), stream);
        CHECK_SAME(completed(run_decoder(decoder_with(GIZMO_PARAM_THREADS, 3), IN_BULK(BYTES), stream)), content);
        CHECK(spawns_so_far().requests > CREW_BLOCKS);
    }
}

TEST(a_flush_a_reset_and_a_free_each_end_the_threads) {
    buffer content = crew_content(), stream = stream_of(content);
    spawns_watch(0);
    gizmo_encoder *e = gizmo_encoder_new();
    CHECK_OK(gizmo_encoder_set(e, GIZMO_PARAM_THREADS, 3));
    CHECK_OK(gizmo_encoder_set(e, GIZMO_PARAM_BLOCK_SIZE, CREW_BLOCK));
    gizmo_status (*const ends[])(gizmo_encoder *) = {gizmo_encoder_reset, gizmo_encoder_flush};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        occupy_encoder(e, content);
        CHECK_EQUAL(spawns_so_far().alive, 3);
        CHECK_OK(ends[i](e));
        CHECK_EQUAL(spawns_so_far().alive, 0);
    }
    CHECK_OK(gizmo_encoder_reset(e));
    occupy_encoder(e, content);
    gizmo_encoder_free(e);
    CHECK_EQUAL(spawns_so_far().alive, 0);

    gizmo_decoder *d = gizmo_decoder_new();
    CHECK_OK(gizmo_decoder_set(d, GIZMO_PARAM_THREADS, 3));
    occupy_decoder(d, stream);
    CHECK_EQUAL(spawns_so_far().alive, 3);
    CHECK_OK(gizmo_decoder_reset(d));
    CHECK_EQUAL(spawns_so_far().alive, 0);
    occupy_decoder(d, stream);
    gizmo_decoder_free(d);
    CHECK_EQUAL(spawns_so_far().alive, 0);
}

TEST(a_seek_starts_no_thread) {
    buffer content = crew_content();
    gizmo_decoder *d = opened(decoder_with(GIZMO_PARAM_THREADS, 3), stream_of(content));
    spawns_watch(0);
    CHECK_OK(gizmo_decoder_seek(d, CREW_BLOCK + 5));
    CHECK_EQUAL(spawns_so_far().requests, 0);
    CHECK_SAME(completed(drain_decoder(d, IN_BULK(BYTES))), slice(content, CREW_BLOCK + 5, content.size));
}

TEST(the_memory_limit_covers_the_blocks_of_all_threads) {
    buffer content = crew_content(), stream = stream_of(content);
    /* Within a factor of two of what one block needs. */
    uint64_t least = 1;
    while (run_decoder(decoder_with(GIZMO_PARAM_MAX_MEMORY, least), IN_BULK(BYTES), stream).status != GIZMO_END) {
        least *= 2;
    }
    for (uint64_t times = 1; times <= 16; times *= 2) {
        gizmo_decoder *d = decoder_with(GIZMO_PARAM_THREADS, 4);
        CHECK_OK(gizmo_decoder_set(d, GIZMO_PARAM_MAX_MEMORY, times * least));
        spawns_watch(0);
        CHECK_SAME(completed(drain_decoder(opened(d, stream), IN_BULK(BYTES))), content);
        CHECK(spawns_so_far().most_alive + 1 < 2 * times + (times == 1));
    }
    CHECK_EQUAL(spawns_so_far().most_alive, 4);
}
