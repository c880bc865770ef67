/* Content and parameters that lead the encoder to each codec. */

#ifndef SAMPLES_H
#define SAMPLES_H

#include "pipes.h"

/* The numbers of docs/format.md, and one for the classic format. */
enum { CONSTANT, RAW, SPLIT_RICE, BINNED_GAPS, BINNED_PAIRS, GEOMETRIC, ADAPTIVE, MIXED_CODEC,
       STORED = 16, RLE, LZ77, BWT, LZ77_RECORDS, BWT_RECORDS, CLASSIC = 32 };

typedef struct {
    int codec;
    /* BOOLS or BYTES. */
    layout layout;
    /* The one parameter that the encoder needs. */
    gizmo_param param;
    uint64_t value;
    buffer content, stream;
} sample;

/* Calls `check` with a small sample of each framed codec. */
void for_each_codec(void (*check)(const sample *));
sample classic_sample(void);

/* Mends the checksum of a stream of one block, so that damage reaches the codec. */
void reseal(buffer stream);

/* In a stream's first block. */
enum { DESCRIPTOR_OFFSET = 2, TAG_OFFSET = 3, LENGTH_OFFSET = 4, CODEC_MASK = 31, CHECKSUM_SIZE = 4 };

#endif
