/* Handles that are freed when the test ends, and short ways to ask them things. */

#ifndef HANDLES_H
#define HANDLES_H

#include <gizmo.h>

#include "data.h"

gizmo_encoder *new_encoder(void);
gizmo_encoder *encoder_with(gizmo_param param, uint64_t value);
gizmo_encoder *classic_encoder(uint64_t exponent);
gizmo_decoder *new_decoder(void);
gizmo_decoder *decoder_with(gizmo_param param, uint64_t value);
gizmo_decoder *opened(gizmo_decoder *d, buffer stream);
gizmo_bitmap *new_bitmap(void);

/* An answer that must be known. */
uint64_t info(const gizmo_decoder *d, gizmo_info question);
int is_unknown(const gizmo_decoder *d, gizmo_info question);

/* Takes over a result of a one-call function. */
buffer adopted(void *result, size_t size);

#endif
