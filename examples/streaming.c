/* Streams roulette into a file and back, in memory that does not grow with the count of spins.
 *
 *     cc streaming.c $(pkg-config --cflags --libs gizmo)
 */

#include <gizmo.h>
#include <stdio.h>
#include <stdlib.h>

enum { BATCHES = 250, BATCH_SIZE = 4000 };

static void fail(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(EXIT_FAILURE);
}

/* Moves all that the encoder has ready to the file. */
static void drain(gizmo_encoder *e, FILE *file) {
    uint8_t bytes[4096];
    size_t filled;
    do {
        if (gizmo_encoder_read(e, bytes, sizeof bytes, &filled) < 0) fail(gizmo_encoder_error(e));
        if (fwrite(bytes, 1, filled, file) != filled) fail("cannot write the file");
    } while (filled > 0);
}

/* Returns the count of zeros that came up. */
static size_t record(gizmo_encoder *e, FILE *file) {
    size_t zeros = 0;
    for (int batch = 0; batch < BATCHES; batch++) {
        uint8_t spins[BATCH_SIZE];
        for (size_t i = 0; i < BATCH_SIZE; i++) {
            spins[i] = rand() % 37 != 0;
            zeros += !spins[i];
        }
        /* A write takes only what there is room for, and a read makes room. */
        for (size_t done = 0, taken; done < BATCH_SIZE; done += taken) {
            if (gizmo_encoder_write_bools(e, spins + done, BATCH_SIZE - done, &taken) < 0) fail(gizmo_encoder_error(e));
            drain(e, file);
        }
    }
    if (gizmo_encoder_finish(e) < 0) fail(gizmo_encoder_error(e));
    drain(e, file);
    return zeros;
}

/* Returns the count of zeros in the file. */
static size_t replay(gizmo_decoder *d, FILE *file) {
    uint8_t bytes[4096], spins[BATCH_SIZE];
    size_t size = 0, done = 0, zeros = 0, taken, filled;
    gizmo_status status;
    while ((status = gizmo_decoder_read_bools(d, spins, sizeof spins, &filled)) == GIZMO_OK) {
        for (size_t i = 0; i < filled; i++) zeros += !spins[i];
        if (filled > 0) continue;
        /* An empty read asks for more input. */
        if (done == size) {
            size = fread(bytes, 1, sizeof bytes, file);
            done = 0;
        }
        if (size == 0) {
            status = gizmo_decoder_finish(d);
        } else {
            status = gizmo_decoder_write(d, bytes + done, size - done, &taken);
            done += taken;
        }
        if (status != GIZMO_OK) break;
    }
    if (status != GIZMO_END) fail(gizmo_decoder_error(d));
    return zeros;
}

int main(void) {
    gizmo_encoder *e = gizmo_encoder_new();
    gizmo_decoder *d = gizmo_decoder_new();
    FILE *file = tmpfile();
    if (!e || !d) fail("out of memory");
    if (!file) fail("cannot make a temporary file");

    size_t zeros = record(e, file);
    printf("%d spins with %zu zeros in %ld bytes\n", BATCHES * BATCH_SIZE, zeros, ftell(file));
    rewind(file);
    if (replay(d, file) != zeros) fail("the file holds other spins");

    fclose(file);
    gizmo_encoder_free(e);
    gizmo_decoder_free(d);
    return EXIT_SUCCESS;
}
