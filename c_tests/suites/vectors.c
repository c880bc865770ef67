/* The byte-exact vectors of the classic format. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pipes.h"

typedef struct {
    unsigned exponent;
    /* The terminator closes the last. */
    numbers runs;
    buffer stream;
} vector;

static void close_file(void *file) {
    fclose(file);
}

static void for_each_vector(void (*check)(vector)) {
    char runs_text[1024], hex[1024];
    unsigned exponent, row = 0;
    FILE *file = fopen("../tests/streams/classic.tsv", "r");
    CHECK(file);
    defer(close_file, file);
    CHECK(fgets(hex, sizeof hex, file));
    while (fscanf(file, "%u %1023s %1023s", &exponent, runs_text, hex) == 3) {
        uint64_t runs[sizeof runs_text / 2];
        size_t count = 0;
        for (char *run = strtok(runs_text, ","); run; run = strtok(NULL, ",")) {
            runs[count++] = strtoull(run, NULL, 10);
        }
        describe("vector %u", ++row);
        check((vector){exponent, numbers_of(runs, count), from_hex(hex)});
    }
    CHECK(feof(file) && row > 0);
}

static void check_encoding(vector expected) {
    gizmo_encoder *e = classic_encoder(expected.exponent);
    size_t closed = expected.runs.count - 1, taken;
    uint64_t repeated;
    CHECK_OK(gizmo_encoder_write_runs(e, expected.runs.data, closed, &taken));
    CHECK_EQUAL(taken, closed);
    CHECK_OK(gizmo_encoder_write_repeat(e, 1, expected.runs.data[closed], &repeated));
    CHECK_EQUAL(repeated, expected.runs.data[closed]);
    CHECK_SAME(completed(run_encoder(e, IN_BULK(BOOLS), events_of(""), gizmo_encoder_finish)), expected.stream);
}

static void check_decoding(vector expected) {
    gizmo_decoder *d = decoder_with(GIZMO_PARAM_KEEP_TERMINATOR, 1);
    numbers runs;
    CHECK_OK(gizmo_decode_runs(d, expected.stream.data, expected.stream.size, &runs.data, &runs.count));
    CHECK_SAME(adopted(runs.data, bytes_of(runs).size), bytes_of(expected.runs));
}

static void check_totals(vector expected) {
    gizmo_decoder *d = opened(new_decoder(), expected.stream);
    uint64_t expected_trues = 0, skipped, trues;
    for (size_t i = 0; i < expected.runs.count; i++) expected_trues += expected.runs.data[i];
    CHECK_EQUAL(info(d, GIZMO_INFO_EXPONENT), expected.exponent);
    gizmo_status status = gizmo_decoder_skip(d, UINT64_MAX, &skipped, &trues);
    CHECK_EQUAL(status, skipped > 0 ? GIZMO_OK : GIZMO_END);
    CHECK_EQUAL(skipped, expected_trues + expected.runs.count - 1);
    CHECK_EQUAL(trues, expected_trues);
}

TEST(the_runs_encode_to_the_bytes) {
    for_each_vector(check_encoding);
}

TEST(the_bytes_decode_to_the_runs) {
    for_each_vector(check_decoding);
}

TEST(a_skip_counts_all_but_the_terminator) {
    for_each_vector(check_totals);
}
