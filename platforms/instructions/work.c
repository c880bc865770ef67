/* Usage: work LAYOUT. It encodes and then decodes the inputs that standard input lists, a line each, as the
 * length, the width and the path. With no path it plays roulette. It calls getppid before, between and after. */

#define _XOPEN_SOURCE 700

#include <gizmo.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef enum { BITS, POSITIONS, BOOLS, RUNS, CLASSIC, LAYOUTS } layout;
static const char *const LAYOUT_NAMES[] = {"bits", "positions", "bools", "runs", "classic"};

typedef struct {
    uint64_t length, width;
    void *items, *decoded;
    /* In the layout's own unit, and in bytes. */
    size_t count, size;
    uint8_t *stream;
    size_t stream_size;
} input;

static void require(int condition, const char *what) {
    if (condition) return;
    fprintf(stderr, "work: %s\n", what);
    exit(EXIT_FAILURE);
}

static void *room(size_t size) {
    void *bytes = calloc(size + 1, 1);
    require(bytes != NULL, "out of memory");
    return bytes;
}

static void play_roulette(layout kind, input *in) {
    uint8_t *bytes = in->items = room(8 * in->length);
    uint64_t *numbers = in->items, state = 94, run = 0;
    for (uint64_t spin = 0; spin < in->length; spin++) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        int is_zero = (state >> 33) % 37 == 0;
        if (kind == BITS) bytes[spin / 8] |= is_zero << spin % 8;
        if (kind == BOOLS) bytes[spin] = is_zero;
        if (kind == POSITIONS && is_zero) numbers[in->count++] = spin;
        if (kind >= RUNS && is_zero) numbers[in->count++] = run;
        run = is_zero ? 0 : run + 1;
    }
    if (kind == BITS || kind == BOOLS) in->count = in->length;
}

static void read_file(layout kind, const char *path, input *in) {
    FILE *file = fopen(path, "rb");
    require(file && fseek(file, 0, SEEK_END) == 0, path);
    size_t size = ftell(file);
    char *text = in->items = room(size), *end;
    rewind(file);
    require(fread(text, 1, size, file) == size && fclose(file) == 0, path);
    if (kind == BITS) {
        require(size == (in->length + 7) / 8, "a file of bits does not have its length");
        in->count = in->length;
        return;
    }
    uint64_t *positions = in->items = room(4 * size + 8);
    for (; *(text += strspn(text, ", \r\n")); text = end) {
        positions[in->count] = strtoull(text, &end, 10);
        require(end > text, "a file is not a list of positions");
        in->length = positions[in->count++] + 1;
    }
}

static gizmo_status encode(gizmo_encoder *e, layout kind, input *in) {
    gizmo_encoder_set(e, GIZMO_PARAM_WIDTH, in->width);
    switch (kind) {
    case BITS: return gizmo_encode_bits(e, in->items, in->count, &in->stream, &in->stream_size);
    case BOOLS: return gizmo_encode_bools(e, in->items, in->count, &in->stream, &in->stream_size);
    case POSITIONS: return gizmo_encode_positions(e, in->items, in->count, in->length, &in->stream, &in->stream_size);
    default: return gizmo_encode_runs(e, in->items, in->count, &in->stream, &in->stream_size);
    }
}

/* Into memory that is there already, so that the count is not of clearing it. */
static gizmo_status decode(gizmo_decoder *d, layout kind, input *in) {
    gizmo_decoder_reset(d);
    gizmo_status status = gizmo_decoder_open(d, in->stream, in->stream_size);
    uint64_t *numbers = in->decoded;
    for (size_t done = 0, filled = 0; status == GIZMO_OK && done < in->count; done += filled) {
        size_t left = in->count - done;
        switch (kind) {
        case BITS: status = gizmo_decoder_read_bits(d, in->decoded, done, left, &filled); break;
        case BOOLS: status = gizmo_decoder_read_bools(d, (uint8_t *)in->decoded + done, left, &filled); break;
        case POSITIONS: status = gizmo_decoder_read_positions(d, numbers + done, left, &filled); break;
        default: status = gizmo_decoder_read_runs(d, numbers + done, left, &filled);
        }
    }
    return status;
}

int main(int argc, char **argv) {
    layout kind = BITS;
    while (argc == 2 && kind < LAYOUTS && strcmp(argv[1], LAYOUT_NAMES[kind]) != 0) kind++;
    require(argc == 2 && kind < LAYOUTS, "name a layout");
    const char *wanted = getenv("GIZMO_KERNELS");
    require(wanted && strcmp(wanted, gizmo_kernels_string()) == 0, "the library lacks the GIZMO_KERNELS");

    input *inputs = NULL;
    size_t count = 0;
    for (char line[4200]; fgets(line, sizeof line, stdin); count++) {
        char path[4096] = "";
        require((inputs = realloc(inputs, (count + 1) * sizeof *inputs)) != NULL, "out of memory");
        input *in = memset(inputs + count, 0, sizeof *in);
        require(sscanf(line, "%" SCNu64 " %" SCNu64 " %4095[^\n]", &in->length, &in->width, path) >= 2, line);
        if (*path) read_file(kind, path, in);
        else play_roulette(kind, in);
        in->size = kind == BITS ? (in->count + 7) / 8 : kind == BOOLS ? in->count : 8 * in->count;
        in->decoded = room(in->size);
    }

    gizmo_encoder *e = gizmo_encoder_new();
    gizmo_decoder *d = gizmo_decoder_new();
    if (kind == CLASSIC) gizmo_encoder_set(e, GIZMO_PARAM_FORMAT, GIZMO_FORMAT_CLASSIC);
    getppid();
    for (size_t i = 0; i < count; i++) require(encode(e, kind, inputs + i) == GIZMO_OK, "an input does not encode");
    getppid();
    for (size_t i = 0; i < count; i++) require(decode(d, kind, inputs + i) == GIZMO_OK, "a stream does not decode");
    getppid();
    for (size_t i = 0; i < count; i++) {
        require(memcmp(inputs[i].items, inputs[i].decoded, inputs[i].size) == 0, "an input does not come back");
    }
    return EXIT_SUCCESS;
}
