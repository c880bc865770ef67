/* Drives content through a handle in any layout, and holds each call to the header's rules. */

#ifndef PIPES_H
#define PIPES_H

#include "handles.h"

/* REPEATS writes with write_repeat, and reads as BOOLS. MIXED picks another event layout each call. */
typedef enum { BOOLS, BITS, RUNS, POSITIONS, REPEATS, MIXED, BYTES } layout;

typedef struct {
    layout layout;
    /* The most that one call is given, or has room for. */
    size_t step;
    /* The handle's GIZMO_PARAM_BIT_ORDER. */
    int bit_order;
} plan;

#define IN_BULK(layout) ((plan){layout, 4096, GIZMO_LSB_FIRST})
#define UNKNOWN_COUNT UINT64_MAX

typedef struct {
    /* The first that was not GIZMO_OK or GIZMO_LOST, or GIZMO_OK if the handle needs input. */
    gizmo_status status;
    /* Zeros stand in for what recovery lost. */
    buffer output;
    size_t losses;
    /* Of the last loss. */
    uint64_t lost_start, lost_count;
} outcome;

/* Writes the content, flushes or finishes with `end`, and reads all that there is. */
outcome run_encoder(gizmo_encoder *e, plan how, buffer content, gizmo_status (*end)(gizmo_encoder *));
/* Writes the input, and reads all that there is. */
outcome feed_decoder(gizmo_decoder *d, plan how, buffer input);
/* Resets, writes the input, finishes, and reads all that there is. */
outcome run_decoder(gizmo_decoder *d, plan how, buffer input);
/* Reads all that there is. */
outcome drain_decoder(gizmo_decoder *d, plan how);

/* The output, which must have come to GIZMO_END. */
buffer completed(outcome result);
/* Resets, and makes a whole stream. */
buffer encoded(gizmo_encoder *e, plan how, buffer content);
/* A whole stream of a block for each `block_length` of the content. `ends` gets where each ends. */
buffer encoded_in_blocks(gizmo_encoder *e, layout kind, buffer content, size_t block_length, size_t *ends);

#endif
