/* Naive versions of what the library computes, an event at a time. */

#ifndef REFERENCE_H
#define REFERENCE_H

#include "data.h"

/* `order` is GIZMO_LSB_FIRST or GIZMO_MSB_FIRST. */
uint8_t get_bit(const uint8_t *bits, size_t index, int order);
void set_bit(uint8_t *bits, size_t index, int order, uint8_t event);

/* Padded with zeros. */
buffer bits_of(buffer events, int order);
/* Trues that no false closes are left out. */
numbers runs_of(buffer events);
numbers positions_of(buffer events);
buffer inverted(buffer events);
uint64_t trues_in(buffer events, size_t start, size_t end);
buffer classic_stream_of(buffer events, unsigned exponent);

#endif
