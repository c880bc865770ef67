/* Test data. Everything here lasts until the test ends, in a heap block of exactly its size, so that
 * Valgrind and AddressSanitizer see an overrun of one byte. */

#ifndef DATA_H
#define DATA_H

#include "check.h"

/* Bytes, or events at a byte each. */
typedef struct {
    uint8_t *data;
    size_t size;
} buffer;

/* Runs, positions or other integers. */
typedef struct {
    uint64_t *data;
    size_t count;
} numbers;

#define CHECK_SAME(actual, expected) check_same(__FILE__, __LINE__, actual, expected)
#define NUMBERS(...) \
    numbers_of((const uint64_t[]){__VA_ARGS__}, COUNT_OF(((const uint64_t[]){__VA_ARGS__})))

#define POWER_OF_TWO(exponent) (UINT64_C(1) << (exponent))
#define ROULETTE (36.0 / 37.0)

void check_same(const char *file, int line, buffer actual, buffer expected);

buffer filled_with(uint8_t byte, size_t size);
buffer copy_of(const void *data, size_t size);
buffer slice(buffer whole, size_t start, size_t end);
buffer joined(buffer first, buffer second);
buffer from_text(const char *text);
buffer from_hex(const char *hex);
/* From text such as "0110". */
buffer events_of(const char *digits);
numbers numbers_of(const uint64_t *data, size_t count);
/* The same memory, for CHECK_SAME. */
buffer bytes_of(numbers values);

/* The same sequence for the same seed. */
uint64_t next_random(uint64_t *seed);
buffer random_events(uint64_t seed, size_t count, double probability);
/* Streaks of 1 to `longest` events. */
buffer streaky_events(uint64_t seed, size_t count, size_t longest);
buffer random_bytes(uint64_t seed, size_t size);
/* Words and stretches of one byte, which every codec can shrink. */
buffer random_prose(uint64_t seed, size_t size);

#endif
