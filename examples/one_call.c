/* Encodes a day of roulette in one call, and decodes it in another.
 *
 *     cc one_call.c $(pkg-config --cflags --libs gizmo)
 */

#include <gizmo.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    static uint8_t spins[100000];
    for (size_t i = 0; i < sizeof spins; i++) spins[i] = rand() % 37 != 0;

    uint8_t *stream, *events = NULL;
    size_t size, count;
    gizmo_status status = gizmo_encode_bools(NULL, spins, sizeof spins, &stream, &size);
    if (status == GIZMO_OK) status = gizmo_decode_bools(NULL, stream, size, &events, &count);

    int is_same = status == GIZMO_OK && count == sizeof spins && memcmp(events, spins, count) == 0;
    if (is_same) printf("%zu spins in %zu bytes\n", count, size);
    else fprintf(stderr, "the round trip failed: %s\n", gizmo_status_message(status));

    gizmo_free(stream);
    gizmo_free(events);
    return is_same ? EXIT_SUCCESS : EXIT_FAILURE;
}
