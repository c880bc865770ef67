/* Handles with threads, and content that is just large enough for the library to use them. */

#ifndef CREWS_H
#define CREWS_H

#include "pipes.h"

enum { CREW_BLOCK = 1 << 15, CREW_BLOCKS = 5 };

gizmo_encoder *threaded_encoder(uint64_t codec, uint64_t threads);
buffer crew_content(void);
/* Writes three blocks and a byte, which leaves an encoder of three threads with all three at work. */
void occupy_encoder(gizmo_encoder *e, buffer content);
/* Opens the stream and reads its first byte, which sets the threads to work on the later blocks. */
void occupy_decoder(gizmo_decoder *d, buffer stream);

#endif
