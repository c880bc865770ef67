/* Breaks the rule of one thread for a handle, so that ThreadSanitizer has a race to find in the library. */

#include <gizmo.h>
#include <pthread.h>

static void *set_level(void *e) {
    gizmo_encoder_set(e, GIZMO_PARAM_LEVEL, GIZMO_LEVEL_BEST);
    return NULL;
}

int main(void) {
    pthread_t thread;
    gizmo_encoder *e = gizmo_encoder_new();
    set_level(e);
    if (pthread_create(&thread, NULL, set_level, e) != 0) return 0;
    set_level(e);
    pthread_join(thread, NULL);
    gizmo_encoder_free(e);
    return 0;
}
