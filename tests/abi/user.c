/* A program that is both C and C++. */

#include <gizmo.h>

int main(void) {
    gizmo_encoder *e = gizmo_encoder_new();
    gizmo_status status = gizmo_encoder_set(e, GIZMO_PARAM_EXPONENT, GIZMO_EXPONENT_AUTO);
    gizmo_encoder_free(e);
    switch (status) {
    case GIZMO_OK: return 0;
    case GIZMO_ERROR_ARGUMENT: return 1;
    default: return 2;
    }
}
