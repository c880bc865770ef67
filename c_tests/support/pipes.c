#include "pipes.h"

#include <string.h>

#include "heap.h"
#include "reference.h"

/* Output so far, in memory that grows. */
typedef struct {
    outcome result;
    size_t capacity;
    uint64_t seed;
} collector;

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static uint8_t *extend(collector *all, size_t count) {
    buffer *output = &all->result.output;
    output->size += count;
    if (output->size >= all->capacity) {
        all->capacity = 2 * output->size + 1;
        output->data = own_resize(output->data, all->capacity);
    }
    return output->data + output->size - count;
}

static void append_repeat(collector *all, uint8_t event, size_t count) {
    memset(extend(all, count), event, count);
}

static outcome collected(collector *all, gizmo_status status) {
    uint8_t *grown = all->result.output.data;
    all->result.output = copy_of(grown, all->result.output.size);
    all->result.status = status;
    own_free(grown);
    return all->result;
}

static layout next_layout(plan how, collector *all) {
    return how.layout == MIXED ? (layout)(next_random(&all->seed) % MIXED) : how.layout;
}

static void check_count(gizmo_status status, size_t count, size_t most) {
    CHECK(count <= (status == GIZMO_OK ? most : 0));
}

static gizmo_status write_streak(gizmo_encoder *e, buffer part, size_t *taken) {
    uint64_t length = 1, repeated;
    while (length < part.size && part.data[length] == part.data[0]) length++;
    gizmo_status status = gizmo_encoder_write_repeat(e, part.data[0], length, &repeated);
    *taken = repeated;
    return status;
}

static gizmo_status write_bits(gizmo_encoder *e, buffer part, size_t first_bit, int order, size_t *taken) {
    buffer bits = random_bytes(first_bit, (first_bit + part.size + 7) / 8);
    for (size_t i = 0; i < part.size; i++) set_bit(bits.data, first_bit + i, order, part.data[i]);
    return gizmo_encoder_write_bits(e, bits.data, first_bit, part.size, taken);
}

static gizmo_status write_runs(gizmo_encoder *e, buffer part, size_t *taken) {
    numbers runs = runs_of(part);
    if (runs.count == 0) return write_streak(e, part, taken);
    size_t count;
    gizmo_status status = gizmo_encoder_write_runs(e, runs.data, runs.count, &count);
    check_count(status, count, runs.count);
    for (*taken = 0; count > 0; count--) *taken += runs.data[count - 1] + 1;
    return status;
}

static gizmo_status write_positions(gizmo_encoder *e, buffer part, size_t start, size_t *taken) {
    numbers positions = positions_of(part);
    if (positions.count == 0) return write_streak(e, part, taken);
    for (size_t i = 0; i < positions.count; i++) positions.data[i] += start;
    size_t count;
    gizmo_status status = gizmo_encoder_write_positions(e, positions.data, positions.count, &count);
    check_count(status, count, positions.count);
    *taken = count > 0 ? positions.data[count - 1] + 1 - start : 0;
    return status;
}

/* `taken` counts events or bytes, whatever the layout. */
static gizmo_status write_part(gizmo_encoder *e, layout kind, int order, buffer part, size_t start,
                               size_t *taken) {
    switch (kind) {
    case BITS: return write_bits(e, part, start % 19, order, taken);
    case RUNS: return write_runs(e, part, taken);
    case POSITIONS: return write_positions(e, part, start, taken);
    case REPEATS: return write_streak(e, part, taken);
    case BYTES: return gizmo_encoder_write_bytes(e, part.data, part.size, taken);
    default: return gizmo_encoder_write_bools(e, part.data, part.size, taken);
    }
}

static gizmo_status read_stream(gizmo_encoder *e, buffer room, collector *all) {
    for (;;) {
        size_t filled;
        gizmo_status status = gizmo_encoder_read(e, room.data, room.size, &filled);
        check_count(status, filled, room.size);
        if (filled == 0) return status;
        memcpy(extend(all, filled), room.data, filled);
    }
}

outcome run_encoder(gizmo_encoder *e, plan how, buffer content, gizmo_status (*end)(gizmo_encoder *)) {
    collector all = {0};
    buffer room = filled_with(0, how.step);
    gizmo_status status = GIZMO_OK;
    for (size_t done = 0, taken; done < content.size && status == GIZMO_OK; done += taken) {
        layout kind = next_layout(how, &all);
        /* One streak is all that a repeat takes, so it needs no copy. */
        buffer part = {content.data + done, least(how.step, content.size - done)};
        if (kind != REPEATS) part = slice(part, 0, part.size);
        status = write_part(e, kind, how.bit_order, part, done, &taken);
        check_count(status, taken, part.size);
        size_t size_before = all.result.output.size;
        if (status == GIZMO_OK) status = read_stream(e, room, &all);
        CHECK(status != GIZMO_OK || taken > 0 || all.result.output.size > size_before);
    }
    if (status == GIZMO_OK) status = end(e);
    if (status == GIZMO_OK) status = read_stream(e, room, &all);
    return collected(&all, status);
}

static gizmo_status read_bits(gizmo_decoder *d, plan how, collector *all, size_t *filled) {
    size_t first_bit = next_random(&all->seed) % 19;
    buffer before = random_bytes(all->seed, (first_bit + how.step + 7) / 8);
    buffer bits = slice(before, 0, before.size);
    gizmo_status status = gizmo_decoder_read_bits(d, bits.data, first_bit, how.step, filled);
    check_count(status, *filled, how.step);
    uint8_t *events = extend(all, *filled);
    for (size_t i = 0; i < *filled; i++) {
        events[i] = get_bit(bits.data, first_bit + i, how.bit_order);
        set_bit(before.data, first_bit + i, how.bit_order, events[i]);
    }
    /* The bits that it did not fill are as they were. */
    CHECK_SAME(bits, before);
    return status;
}

static gizmo_status read_runs(gizmo_decoder *d, numbers room, collector *all, size_t *filled) {
    gizmo_status status = gizmo_decoder_read_runs(d, room.data, room.count, filled);
    check_count(status, *filled, room.count);
    for (size_t i = 0; i < *filled; i++) {
        append_repeat(all, 1, room.data[i]);
        append_repeat(all, 0, 1);
    }
    return status;
}

static gizmo_status read_positions(gizmo_decoder *d, numbers room, collector *all, size_t *filled) {
    uint64_t next = info(d, GIZMO_INFO_POSITION);
    gizmo_status status = gizmo_decoder_read_positions(d, room.data, room.count, filled);
    check_count(status, *filled, room.count);
    for (size_t i = 0; i < *filled; i++) {
        CHECK(room.data[i] >= next);
        append_repeat(all, 0, room.data[i] - next);
        append_repeat(all, 1, 1);
        next = room.data[i] + 1;
    }
    append_repeat(all, 0, info(d, status == GIZMO_LOST ? GIZMO_INFO_LOST_START : GIZMO_INFO_POSITION) - next);
    return status;
}

/* Room for one read of each kind. */
typedef struct {
    buffer bytes;
    numbers values;
} rooms;

static rooms rooms_for(plan how) {
    /* They are left unwritten, so that Valgrind sees any output that depends on what they held. */
    uint8_t *bytes = defer(own_free, own_resize(NULL, how.step));
    uint64_t *values = defer(own_free, own_resize(NULL, how.step * sizeof *values));
    return (rooms){{bytes, how.step}, {values, how.step}};
}

static gizmo_status read_part(gizmo_decoder *d, plan how, rooms room, collector *all, size_t *filled) {
    layout kind = next_layout(how, all);
    if (kind == BITS) return read_bits(d, how, all, filled);
    if (kind == POSITIONS) return read_positions(d, room.values, all, filled);
    if (kind == RUNS) {
        gizmo_status status = read_runs(d, room.values, all, filled);
        if (status != GIZMO_ERROR_OPEN_RUN) return status;
    }
    gizmo_status status = (kind == BYTES ? gizmo_decoder_read_bytes : gizmo_decoder_read_bools)(
        d, room.bytes.data, room.bytes.size, filled);
    check_count(status, *filled, room.bytes.size);
    memcpy(extend(all, *filled), room.bytes.data, *filled);
    return status;
}

static void note_loss(const gizmo_decoder *d, collector *all) {
    outcome *result = &all->result;
    result->losses++;
    result->lost_start = info(d, GIZMO_INFO_LOST_START);
    result->lost_count = is_unknown(d, GIZMO_INFO_LOST_COUNT) ? UNKNOWN_COUNT : info(d, GIZMO_INFO_LOST_COUNT);
    if (result->lost_count != UNKNOWN_COUNT) append_repeat(all, 0, result->lost_count);
}

static gizmo_status read_content(gizmo_decoder *d, plan how, rooms room, collector *all) {
    for (;;) {
        size_t filled;
        gizmo_status status = read_part(d, how, room, all, &filled);
        if (status == GIZMO_LOST) note_loss(d, all);
        else if (filled == 0) return status;
    }
}

static outcome pump_decoder(gizmo_decoder *d, plan how, buffer input, int should_finish) {
    collector all = {0};
    rooms room = rooms_for(how);
    gizmo_status status = GIZMO_OK;
    for (size_t done = 0, taken; done < input.size && status == GIZMO_OK; done += taken) {
        buffer part = slice(input, done, least(done + how.step, input.size));
        status = gizmo_decoder_write(d, part.data, part.size, &taken);
        check_count(status, taken, part.size);
        /* All that could be read has been, so there is room. */
        CHECK(status != GIZMO_OK || taken > 0);
        if (status == GIZMO_OK) status = read_content(d, how, room, &all);
    }
    if (status == GIZMO_OK && should_finish) status = gizmo_decoder_finish(d);
    if (status == GIZMO_OK) status = read_content(d, how, room, &all);
    return collected(&all, status);
}

outcome feed_decoder(gizmo_decoder *d, plan how, buffer input) {
    return pump_decoder(d, how, input, 0);
}

outcome run_decoder(gizmo_decoder *d, plan how, buffer input) {
    CHECK_OK(gizmo_decoder_reset(d));
    return pump_decoder(d, how, input, 1);
}

outcome drain_decoder(gizmo_decoder *d, plan how) {
    return feed_decoder(d, how, (buffer){NULL, 0});
}

buffer completed(outcome result) {
    CHECK_EQUAL(result.status, GIZMO_END);
    return result.output;
}

buffer encoded(gizmo_encoder *e, plan how, buffer content) {
    CHECK_OK(gizmo_encoder_reset(e));
    return completed(run_encoder(e, how, content, gizmo_encoder_finish));
}

buffer encoded_in_blocks(gizmo_encoder *e, layout kind, buffer content, size_t block_length, size_t *ends) {
    buffer stream = from_hex("");
    for (size_t done = 0; done < content.size; done += block_length) {
        outcome block = run_encoder(e, IN_BULK(kind), slice(content, done, done + block_length), gizmo_encoder_flush);
        CHECK_OK(block.status);
        stream = joined(stream, block.output);
        if (ends) *ends++ = stream.size;
    }
    return joined(stream, completed(run_encoder(e, IN_BULK(kind), from_hex(""), gizmo_encoder_finish)));
}
