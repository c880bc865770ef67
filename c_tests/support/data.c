#include "data.h"

#include <stdio.h>
#include <string.h>

#include "heap.h"

void check_same(const char *file, int line, buffer actual, buffer expected) {
    check_equal(file, line, "the size", actual.size, expected.size);
    if (actual.size == 0 || memcmp(actual.data, expected.data, actual.size) == 0) return;
    size_t agreed = 0;
    while (actual.data[agreed] == expected.data[agreed]) agreed++;
    check_equal(file, line, "the count of bytes that agree", agreed, expected.size);
}

static buffer allocated(size_t size) {
    return (buffer){defer(own_free, own_resize(NULL, size)), size};
}

buffer filled_with(uint8_t byte, size_t size) {
    buffer filled = allocated(size);
    memset(filled.data, byte, size);
    return filled;
}

buffer copy_of(const void *data, size_t size) {
    buffer copy = allocated(size);
    if (size > 0) memcpy(copy.data, data, size);
    return copy;
}

buffer slice(buffer whole, size_t start, size_t end) {
    CHECK(start <= end && end <= whole.size);
    return copy_of(whole.data + start, end - start);
}

buffer joined(buffer first, buffer second) {
    buffer both = allocated(first.size + second.size);
    memcpy(both.data, first.data, first.size);
    memcpy(both.data + first.size, second.data, second.size);
    return both;
}

buffer from_text(const char *text) {
    return copy_of(text, strlen(text));
}

buffer from_hex(const char *hex) {
    buffer bytes = allocated(strlen(hex) / 2);
    for (size_t i = 0; i < bytes.size; i++) CHECK_EQUAL(sscanf(hex + 2 * i, "%2hhx", &bytes.data[i]), 1);
    return bytes;
}

buffer events_of(const char *digits) {
    buffer events = from_text(digits);
    for (size_t i = 0; i < events.size; i++) events.data[i] -= '0';
    return events;
}

numbers numbers_of(const uint64_t *data, size_t count) {
    return (numbers){(uint64_t *)copy_of(data, count * sizeof *data).data, count};
}

buffer bytes_of(numbers values) {
    return (buffer){(uint8_t *)values.data, values.count * sizeof *values.data};
}

/* SplitMix64. */
uint64_t next_random(uint64_t *seed) {
    uint64_t mixed = *seed += UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94d049bb133111eb);
    return mixed ^ mixed >> 31;
}

buffer random_events(uint64_t seed, size_t count, double probability) {
    buffer events = allocated(count);
    uint64_t threshold = (uint64_t)(probability * POWER_OF_TWO(32));
    for (size_t i = 0; i < count; i++) events.data[i] = next_random(&seed) >> 32 < threshold;
    return events;
}

buffer streaky_events(uint64_t seed, size_t count, size_t longest) {
    buffer events = allocated(count);
    uint8_t event = 0;
    for (size_t done = 0; done < count; event = !event) {
        for (size_t left = 1 + next_random(&seed) % longest; left > 0 && done < count; left--) {
            events.data[done++] = event;
        }
    }
    return events;
}

buffer random_bytes(uint64_t seed, size_t size) {
    buffer bytes = allocated(size);
    for (size_t i = 0; i < size; i++) bytes.data[i] = (uint8_t)next_random(&seed);
    return bytes;
}

buffer random_prose(uint64_t seed, size_t size) {
    static const char *const words[] = {"red ", "black ", "zero ", "the wheel ", "spins ", "and ",
                                        "again\n", "------------------------------------\n"};
    buffer prose = allocated(size);
    for (size_t done = 0; done < size;) {
        const char *letter = words[next_random(&seed) % COUNT_OF(words)];
        while (*letter && done < size) prose.data[done++] = (uint8_t)*letter++;
    }
    return prose;
}
