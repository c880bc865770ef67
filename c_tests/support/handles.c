#include "handles.h"

static void free_encoder(void *e) {
    gizmo_encoder_free(e);
}

static void free_decoder(void *d) {
    gizmo_decoder_free(d);
}

gizmo_encoder *new_encoder(void) {
    gizmo_encoder *e = gizmo_encoder_new();
    CHECK(e);
    return defer(free_encoder, e);
}

gizmo_encoder *encoder_with(gizmo_param param, uint64_t value) {
    gizmo_encoder *e = new_encoder();
    CHECK_OK(gizmo_encoder_set(e, param, value));
    return e;
}

gizmo_encoder *classic_encoder(uint64_t exponent) {
    gizmo_encoder *e = encoder_with(GIZMO_PARAM_FORMAT, GIZMO_FORMAT_CLASSIC);
    CHECK_OK(gizmo_encoder_set(e, GIZMO_PARAM_EXPONENT, exponent));
    return e;
}

gizmo_decoder *new_decoder(void) {
    gizmo_decoder *d = gizmo_decoder_new();
    CHECK(d);
    return defer(free_decoder, d);
}

gizmo_decoder *decoder_with(gizmo_param param, uint64_t value) {
    gizmo_decoder *d = new_decoder();
    CHECK_OK(gizmo_decoder_set(d, param, value));
    return d;
}

gizmo_decoder *opened(gizmo_decoder *d, buffer stream) {
    CHECK_OK(gizmo_decoder_reset(d));
    CHECK_OK(gizmo_decoder_open(d, stream.data, stream.size));
    return d;
}

static void release_bitmap(void *b) { gizmo_bitmap_free(b); }

gizmo_bitmap *new_bitmap(void) { return defer(release_bitmap, gizmo_bitmap_new()); }

uint64_t info(const gizmo_decoder *d, gizmo_info question) {
    uint64_t answer;
    CHECK_OK(gizmo_decoder_get(d, question, &answer));
    return answer;
}

int is_unknown(const gizmo_decoder *d, gizmo_info question) {
    uint64_t answer;
    return gizmo_decoder_get(d, question, &answer) == GIZMO_ERROR_STATE;
}

buffer adopted(void *result, size_t size) {
    buffer copy = copy_of(result, size);
    gizmo_free(result);
    return copy;
}
