/* The largest block, when the system itself refuses the memory. */

#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "pipes.h"

static struct rlimit original;

static void lift_limit(void *unused) {
    (void)unused;
    setrlimit(RLIMIT_AS, &original);
}

/* Leaves the process far less than a block, until the test ends. */
static void limit_address_space(void) {
    unsigned long pages;
    FILE *sizes = fopen("/proc/self/statm", "r");
    CHECK(sizes && fscanf(sizes, "%lu", &pages) == 1);
    fclose(sizes);
    CHECK_EQUAL(getrlimit(RLIMIT_AS, &original), 0);
    struct rlimit low = {pages * sysconf(_SC_PAGESIZE) + GIZMO_MAX_BLOCK_SIZE / 8, original.rlim_max};
    defer(lift_limit, NULL);
    CHECK_EQUAL(setrlimit(RLIMIT_AS, &low), 0);
}

static gizmo_status compress_largest_block(uint64_t codec, buffer block, buffer *stream) {
    gizmo_encoder *e = encoder_with(GIZMO_PARAM_CODEC, codec);
    CHECK_OK(gizmo_encoder_set(e, GIZMO_PARAM_BLOCK_SIZE, GIZMO_MAX_BLOCK_SIZE));
    return gizmo_compress(e, block.data, block.size, &stream->data, &stream->size);
}

TEST(the_largest_block_gets_the_memory_error_both_ways) {
    buffer block = filled_with(0, GIZMO_MAX_BLOCK_SIZE), stream, refused;
    CHECK_OK(compress_largest_block(GIZMO_CODEC_RLE, block, &stream));
    stream = adopted(stream.data, stream.size);
    limit_address_space();
    for (uint64_t codec = GIZMO_CODEC_LZ77; codec <= GIZMO_CODEC_RLE; codec++) {
        CHECK_EQUAL(compress_largest_block(codec, block, &refused), GIZMO_ERROR_MEMORY);
    }
    CHECK_EQUAL(run_decoder(new_decoder(), IN_BULK(BYTES), stream).status, GIZMO_ERROR_MEMORY);
}
