/* Lies about the size of a buffer, so that a kernel reads past its end. A memory checker that lets
 * this pass is not watching the library. */

#include <gizmo.h>
#include <stdlib.h>

int main(void) {
    enum { CLAIMED = 4096 };
    /* The last vector lies wholly outside it, whatever its width. */
    uint8_t *events = calloc(CLAIMED - 64, 1);
    gizmo_encoder *e = gizmo_encoder_new();
    size_t taken;
    gizmo_encoder_write_bools(e, events, CLAIMED, &taken);
    gizmo_encoder_free(e);
    free(events);
    return 0;
}
