#include "reference.h"

#include <gizmo.h>

static unsigned shift_of(size_t index, int order) {
    return order == GIZMO_LSB_FIRST ? index % 8 : 7 - index % 8;
}

uint8_t get_bit(const uint8_t *bits, size_t index, int order) {
    return bits[index / 8] >> shift_of(index, order) & 1;
}

void set_bit(uint8_t *bits, size_t index, int order, uint8_t event) {
    unsigned shift = shift_of(index, order);
    bits[index / 8] = (uint8_t)((bits[index / 8] & ~(1u << shift)) | event << shift);
}

buffer bits_of(buffer events, int order) {
    buffer bits = filled_with(0, (events.size + 7) / 8);
    for (size_t i = 0; i < events.size; i++) set_bit(bits.data, i, order, events.data[i]);
    return bits;
}

static numbers zeros(size_t count) {
    return (numbers){(uint64_t *)filled_with(0, count * sizeof(uint64_t)).data, count};
}

numbers runs_of(buffer events) {
    numbers runs = zeros(events.size - trues_in(events, 0, events.size));
    for (size_t i = 0, run = 0; run < runs.count; i++) {
        if (events.data[i]) runs.data[run]++;
        else run++;
    }
    return runs;
}

numbers positions_of(buffer events) {
    numbers positions = zeros(trues_in(events, 0, events.size));
    for (size_t i = 0, found = 0; i < events.size; i++) {
        if (events.data[i]) positions.data[found++] = i;
    }
    return positions;
}

buffer inverted(buffer events) {
    buffer opposites = slice(events, 0, events.size);
    for (size_t i = 0; i < events.size; i++) opposites.data[i] = !events.data[i];
    return opposites;
}

uint64_t trues_in(buffer events, size_t start, size_t end) {
    uint64_t trues = 0;
    for (size_t i = start; i < end; i++) trues += events.data[i];
    return trues;
}

buffer classic_stream_of(buffer events, unsigned exponent) {
    numbers runs = runs_of(joined(events, events_of("0")));
    /* It starts as ones, which the unary parts and the padding then need not write. */
    buffer stream = filled_with(0xff, 2 + (events.size + runs.count * (exponent + 1)) / 8);
    size_t next = 8;
    stream.data[0] = (uint8_t)exponent;
    for (size_t i = 0; i < runs.count; i++) {
        next += runs.data[i] >> exponent;
        set_bit(stream.data, next++, GIZMO_MSB_FIRST, 0);
        for (unsigned bit = exponent; bit-- > 0;) {
            set_bit(stream.data, next++, GIZMO_MSB_FIRST, runs.data[i] >> bit & 1);
        }
    }
    return slice(stream, 0, (next + 7) / 8);
}
