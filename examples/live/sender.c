/*
 * Spins a roulette wheel, and sends each spin to standard output: false for a zero, and true otherwise.
 *
 *     cc -std=c99 sender.c $(pkg-config --cflags --libs gizmo) -o sender
 *     ./sender 1000 10 | ruby reader.rb
 */
#define _POSIX_C_SOURCE 200809L

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <gizmo.h>

static void fail(const char *cause) {
    fprintf(stderr, "sender: %s\n", cause);
    exit(EXIT_FAILURE);
}

static void check(const gizmo_encoder *encoder, gizmo_status status) {
    if (status < 0) fail(gizmo_encoder_error(encoder));
}

/* Sends all that the encoder has, which also makes room for the next write. */
static void send_output(gizmo_encoder *encoder) {
    uint8_t buffer[4096];
    size_t filled;
    do {
        check(encoder, gizmo_encoder_read(encoder, buffer, sizeof buffer, &filled));
        if (fwrite(buffer, 1, filled, stdout) != filled || fflush(stdout) != 0) fail("cannot write the output");
    } while (filled > 0);
}

static long number(const char *text) {
    char *end;
    errno = 0;
    long value = strtol(text, &end, 10);
    if (errno != 0 || end == text || *end != '\0' || value < 0) fail("usage: sender [SPINS [MILLISECONDS_A_SPIN]]");
    return value;
}

int main(int argc, char **argv) {
    long spins = argc > 1 ? number(argv[1]) : 1000;
    long milliseconds = argc > 2 ? number(argv[2]) : 10;
    struct timespec pause = {.tv_sec = milliseconds / 1000, .tv_nsec = milliseconds % 1000 * 1000000};
    long zeros = 0;

    gizmo_encoder *encoder = gizmo_encoder_new();
    if (encoder == NULL) fail("out of memory");

    srand(111);
    for (long spin = 0; spin < spins; spin++) {
        uint8_t event = rand() % 37 != 0;
        for (size_t taken = 0; taken == 0; send_output(encoder)) {
            check(encoder, gizmo_encoder_write_bools(encoder, &event, 1, &taken));
        }
        /* A flush costs a block's framing, so only news gets one. */
        if (!event) {
            zeros++;
            check(encoder, gizmo_encoder_flush(encoder));
            send_output(encoder);
        }
        if (milliseconds > 0) nanosleep(&pause, NULL);
    }
    check(encoder, gizmo_encoder_finish(encoder));
    send_output(encoder);
    gizmo_encoder_free(encoder);

    fprintf(stderr, "sent %ld spins, %ld zeros\n", spins, zeros);
    return EXIT_SUCCESS;
}
