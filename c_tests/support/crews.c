#include "crews.h"

gizmo_encoder *threaded_encoder(uint64_t codec, uint64_t threads) {
    gizmo_encoder *e = encoder_with(GIZMO_PARAM_THREADS, threads);
    CHECK_OK(gizmo_encoder_set(e, GIZMO_PARAM_CODEC, codec));
    CHECK_OK(gizmo_encoder_set(e, GIZMO_PARAM_BLOCK_SIZE, CREW_BLOCK));
    return e;
}

buffer crew_content(void) {
    return random_prose(1, CREW_BLOCKS * CREW_BLOCK);
}

void occupy_encoder(gizmo_encoder *e, buffer content) {
    size_t taken;
    CHECK_OK(gizmo_encoder_write_bytes(e, content.data, 3 * CREW_BLOCK + 1, &taken));
    CHECK_EQUAL(taken, 3 * CREW_BLOCK + 1);
}

void occupy_decoder(gizmo_decoder *d, buffer stream) {
    uint8_t byte;
    size_t filled;
    CHECK_OK(gizmo_decoder_read_bytes(opened(d, stream), &byte, 1, &filled));
}
