#include "samples.h"

static sample sample_of(int codec, gizmo_param param, uint64_t value, buffer content) {
    layout kind = param == GIZMO_PARAM_CODEC ? BYTES : BOOLS;
    buffer stream = encoded(encoder_with(param, value), IN_BULK(kind), content);
    return (sample){codec, kind, param, value, content, stream};
}

/* Lone trues, with one of two gaps between them. */
static buffer spaced_events(uint64_t seed, size_t count) {
    buffer events = filled_with(0, count);
    for (size_t i = 0; i < count; i += next_random(&seed) % 2 ? 20 : 45) events.data[i] = 1;
    return events;
}

/* Records of three bytes: two that count in steps of their own, and one of two values. */
static buffer counting_records(uint64_t seed, size_t count) {
    buffer bytes = filled_with(0, 3 * count);
    for (size_t i = 0; i < count; i++) {
        bytes.data[3 * i] = (uint8_t)i;
        bytes.data[3 * i + 1] = (uint8_t)(100 + 3 * i);
        bytes.data[3 * i + 2] = next_random(&seed) % 8 ? 200 : 50;
    }
    return bytes;
}

void for_each_codec(void (*check)(const sample *)) {
    const sample samples[] = {
        sample_of(CONSTANT, GIZMO_PARAM_LEVEL, GIZMO_LEVEL_DEFAULT, filled_with(1, 300)),
        sample_of(RAW, GIZMO_PARAM_LEVEL, GIZMO_LEVEL_DEFAULT, random_events(1, 300, 0.5)),
        sample_of(SPLIT_RICE, GIZMO_PARAM_LEVEL, GIZMO_LEVEL_DEFAULT, random_events(2, 3000, ROULETTE)),
        sample_of(BINNED_GAPS, GIZMO_PARAM_LEVEL, GIZMO_LEVEL_DEFAULT, spaced_events(3, 3000)),
        sample_of(BINNED_PAIRS, GIZMO_PARAM_LEVEL, GIZMO_LEVEL_DEFAULT, streaky_events(4, 3000, 100)),
        sample_of(GEOMETRIC, GIZMO_PARAM_LEVEL, GIZMO_LEVEL_BEST, random_events(5, 600, 0.39)),
        sample_of(ADAPTIVE, GIZMO_PARAM_LEVEL, GIZMO_LEVEL_BEST,
                  joined(random_events(6, 6000, 0.003), random_events(7, 200, 0.6))),
        sample_of(MIXED_CODEC, GIZMO_PARAM_LEVEL, GIZMO_LEVEL_BEST,
                  joined(joined(random_events(7, 300, 0.6), random_events(6, 700, 0.3)), random_events(7, 300, 0.6))),
        sample_of(STORED, GIZMO_PARAM_CODEC, GIZMO_CODEC_LZ77, random_bytes(8, 40)),
        sample_of(RLE, GIZMO_PARAM_CODEC, GIZMO_CODEC_RLE, random_prose(9, 200)),
        sample_of(LZ77, GIZMO_PARAM_CODEC, GIZMO_CODEC_LZ77, random_prose(10, 400)),
        sample_of(BWT, GIZMO_PARAM_CODEC, GIZMO_CODEC_BWT, random_prose(11, 200)),
        sample_of(LZ77_RECORDS, GIZMO_PARAM_CODEC, GIZMO_CODEC_LZ77, counting_records(13, 200)),
        sample_of(BWT_RECORDS, GIZMO_PARAM_CODEC, GIZMO_CODEC_BWT, counting_records(14, 200)),
    };
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        describe("codec %d", samples[i].codec);
        CHECK_EQUAL(samples[i].stream.data[TAG_OFFSET] & CODEC_MASK, samples[i].codec);
        check(&samples[i]);
    }
}

sample classic_sample(void) {
    return sample_of(CLASSIC, GIZMO_PARAM_FORMAT, GIZMO_FORMAT_CLASSIC, random_events(12, 3000, ROULETTE));
}

void reseal(buffer stream) {
    size_t checked = stream.size - CHECKSUM_SIZE;
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < checked; i++) {
        crc ^= stream.data[i];
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    }
    for (size_t i = 0; i < CHECKSUM_SIZE; i++) stream.data[checked + i] = (uint8_t)(~crc >> 8 * i);
}
