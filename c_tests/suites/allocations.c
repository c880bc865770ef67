/* Any allocation may fail, and a reused handle needs none. */

#include <string.h>

#include "heap.h"
#include "reference.h"
#include "samples.h"

/* Some work on fresh handles. It returns GIZMO_OK only once it has checked its result. */
typedef gizmo_status job(gizmo_encoder *e, gizmo_decoder *d, const sample *given);

/* Refuses `count` allocations from number `first` on. Returns whether the job came that far. */
static int is_disturbed(job *work, const sample *given, size_t first, size_t count) {
    describe("codec %d, layout %d, refusing %zu from allocation %zu", given->codec, given->layout, count, first);
    heap_watch();
    heap_refuse(first, count);
    gizmo_encoder *e = gizmo_encoder_new();
    gizmo_decoder *d = gizmo_decoder_new();
    gizmo_status status = e && d ? work(e, d, given) : GIZMO_ERROR_MEMORY;
    int was_refused = heap_so_far().refusals > 0;
    /* A write that has taken something reports that instead, and the next asks again. */
    int may_succeed = !was_refused || count == 1;
    if (status != GIZMO_OK || !may_succeed) CHECK_EQUAL(status, GIZMO_ERROR_MEMORY);
    CHECK(was_refused || status == GIZMO_OK);
    if (e && d && status != GIZMO_OK && count == 1) {
        CHECK_OK(gizmo_encoder_reset(e));
        CHECK_OK(gizmo_decoder_reset(d));
        CHECK_OK(work(e, d, given));
    }
    gizmo_encoder_free(e);
    gizmo_decoder_free(d);
    CHECK_EQUAL(heap_stop().live_blocks, 0);
    return was_refused;
}

static void fail_each_allocation(job *work, const sample *given) {
    size_t first = 0;
    while (is_disturbed(work, given, first, SIZE_MAX)) is_disturbed(work, given, first++, 1);
    /* More than the two handles, or the refusals are not reaching the library. */
    CHECK(first > 2);
}

static gizmo_status expect(outcome result, buffer expected) {
    if (result.status != GIZMO_END) return result.status;
    CHECK_SAME(result.output, expected);
    return GIZMO_OK;
}

static gizmo_status encode(gizmo_encoder *e, gizmo_decoder *d, const sample *given) {
    (void)d;
    CHECK_OK(gizmo_encoder_set(e, given->param, given->value));
    plan how = {given->layout, 512, GIZMO_LSB_FIRST};
    return expect(run_encoder(e, how, given->content, gizmo_encoder_finish), given->stream);
}

static gizmo_status decode(gizmo_encoder *e, gizmo_decoder *d, const sample *given) {
    (void)e;
    return expect(run_decoder(d, (plan){given->layout, 512, GIZMO_LSB_FIRST}, given->stream), given->content);
}

static void check_streaming(const sample *given) {
    fail_each_allocation(encode, given);
    fail_each_allocation(decode, given);
}

TEST(every_codec_survives_each_failure) {
    for_each_codec(check_streaming);
}

TEST(every_layout_survives_each_failure_in_both_formats) {
    sample classic = classic_sample(), framed = classic;
    framed.codec = SPLIT_RICE;
    framed.value = GIZMO_FORMAT_FRAMED;
    framed.stream = encoded(new_encoder(), IN_BULK(BOOLS), framed.content);
    for (layout kind = BOOLS; kind < BYTES; kind++) {
        classic.layout = framed.layout = kind;
        check_streaming(&classic);
        check_streaming(&framed);
    }
}

enum { BLOCKS = 4, BLOCK_LENGTH = 500, LENGTH = BLOCKS * BLOCK_LENGTH };

static sample sample_in_blocks(layout kind, size_t *ends) {
    sample made = {.layout = kind};
    made.content = kind == BYTES ? random_prose(1, LENGTH) : streaky_events(1, LENGTH, 40);
    made.stream = encoded_in_blocks(new_encoder(), kind, made.content, BLOCK_LENGTH, ends);
    return made;
}

static gizmo_status flush_blocks(gizmo_encoder *e, gizmo_decoder *d, const sample *given) {
    (void)d;
    size_t size = 0;
    for (size_t done = 0; done < LENGTH; done += BLOCK_LENGTH) {
        buffer part = slice(given->content, done, done + BLOCK_LENGTH);
        outcome block = run_encoder(e, IN_BULK(given->layout), part, gizmo_encoder_flush);
        if (block.status != GIZMO_OK) return block.status;
        size += block.output.size;
    }
    return expect(run_encoder(e, IN_BULK(given->layout), from_hex(""), gizmo_encoder_finish),
                  slice(given->stream, size, given->stream.size));
}

static gizmo_status seek(gizmo_encoder *e, gizmo_decoder *d, const sample *given) {
    (void)e;
    gizmo_status status = gizmo_decoder_open(d, given->stream.data, given->stream.size);
    if (status == GIZMO_OK) status = gizmo_decoder_seek(d, LENGTH - 1);
    if (status == GIZMO_OK) status = gizmo_decoder_seek(d, 123);
    if (status != GIZMO_OK) return status;
    return expect(drain_decoder(d, IN_BULK(given->layout)), slice(given->content, 123, given->content.size));
}

static gizmo_status recover(gizmo_encoder *e, gizmo_decoder *d, const sample *given) {
    CHECK_OK(gizmo_decoder_set(d, GIZMO_PARAM_RECOVER, 1));
    return decode(e, d, given);
}

TEST(flushes_seeks_and_recovery_survive_each_failure) {
    const layout layouts[] = {BOOLS, BYTES};
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        size_t ends[BLOCKS];
        sample given = sample_in_blocks(layouts[i], ends);
        fail_each_allocation(flush_blocks, &given);
        fail_each_allocation(seek, &given);
        given.stream.data[ends[1] - 6] ^= 1;
        memset(given.content.data + BLOCK_LENGTH, 0, BLOCK_LENGTH);
        fail_each_allocation(recover, &given);
    }
    sample classic = classic_sample();
    fail_each_allocation(seek, &classic);
}

/* Encodes and decodes in one call each, in the sample's layout. */
static gizmo_status in_one_call(gizmo_encoder *e, gizmo_decoder *d, const sample *given) {
    buffer content = given->content, stream, bytes = {NULL, 0};
    numbers values = given->layout == RUNS ? runs_of(content) : positions_of(content), decoded = {NULL, 0};
    uint64_t length;
    gizmo_status status;
    switch (given->layout) {
    case BITS:
        status = gizmo_encode_bits(e, bits_of(content, GIZMO_LSB_FIRST).data, content.size, &stream.data, &stream.size);
        if (status == GIZMO_OK) status = gizmo_decode_bits(d, stream.data, stream.size, &bytes.data, &bytes.size);
        break;
    case RUNS:
        status = gizmo_encode_runs(e, values.data, values.count, &stream.data, &stream.size);
        if (status == GIZMO_OK) status = gizmo_decode_runs(d, stream.data, stream.size, &decoded.data, &decoded.count);
        break;
    case POSITIONS:
        status = gizmo_encode_positions(e, values.data, values.count, content.size, &stream.data, &stream.size);
        if (status != GIZMO_OK) break;
        status = gizmo_decode_positions(d, stream.data, stream.size, &decoded.data, &decoded.count, &length);
        break;
    case BYTES:
        status = gizmo_compress(NULL, content.data, content.size, &stream.data, &stream.size);
        if (status == GIZMO_OK) status = gizmo_decompress(NULL, stream.data, stream.size, &bytes.data, &bytes.size);
        break;
    default:
        status = gizmo_encode_bools(NULL, content.data, content.size, &stream.data, &stream.size);
        if (status == GIZMO_OK) status = gizmo_decode_bools(NULL, stream.data, stream.size, &bytes.data, &bytes.size);
    }
    if (status == GIZMO_OK) CHECK(decoded.data ? decoded.count == values.count : bytes.size == content.size);
    gizmo_free(stream.data);
    gizmo_free(bytes.data);
    gizmo_free(decoded.data);
    return status;
}

static gizmo_status without_handles(gizmo_encoder *e, gizmo_decoder *d, const sample *given) {
    (void)e, (void)d;
    buffer events = {NULL, 0};
    numbers runs;
    gizmo_code code;
    uint64_t parameter;
    gizmo_status status = gizmo_rle(given->content.data, given->content.size, &runs.data, &runs.count);
    if (status == GIZMO_OK) status = gizmo_code_cheapest(runs.data, runs.count, &code, &parameter);
    if (status == GIZMO_OK) status = gizmo_unrle(runs.data, runs.count, 0, &events.data, &events.size);
    if (status == GIZMO_OK) CHECK_SAME(events, given->content);
    gizmo_free(runs.data);
    gizmo_free(events.data);
    return status;
}

TEST(the_one_call_functions_survive_each_failure) {
    const layout layouts[] = {BOOLS, BITS, RUNS, POSITIONS, BYTES};
    sample given = {.content = joined(random_events(1, 1000, 0.9), events_of("0"))};
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        given.layout = layouts[i];
        fail_each_allocation(in_one_call, &given);
    }
    fail_each_allocation(without_handles, &given);
}

static size_t allocations_for_messages(gizmo_encoder *e, gizmo_decoder *d) {
    heap_watch();
    for (int message = 0; message < 50; message++) {
        buffer events = random_events(message, 1000, ROULETTE);
        CHECK_SAME(completed(run_decoder(d, IN_BULK(BOOLS), encoded(e, IN_BULK(BOOLS), events))), events);
    }
    return heap_stop().requests;
}

TEST(short_classic_messages_on_reused_handles_allocate_nothing) {
    gizmo_encoder *const encoders[] = {classic_encoder(5), classic_encoder(GIZMO_EXPONENT_AUTO)};
    for (size_t i = 0; i < COUNT_OF(encoders); i++) {
        gizmo_decoder *d = new_decoder();
        /* The buffers grow to suit the largest message, and then stay. */
        CHECK(allocations_for_messages(encoders[i], d) > 0);
        CHECK_EQUAL(allocations_for_messages(encoders[i], d), 0);
    }
}
