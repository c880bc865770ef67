/*
 * gizmo: streaming compression for true/false events and for bytes. MIT licence.
 *
 * One call
 *
 *     uint8_t *stream; size_t size;
 *     if (gizmo_encode_bools(NULL, events, count, &stream, &size) == GIZMO_OK) {
 *         fwrite(stream, 1, size, file);
 *         gizmo_free(stream);
 *     }
 *
 * Streaming
 *
 * A handle is a pipe: write into one end, read from the other, and finish when there is no more to
 * write. Encoders and decoders use the same loop:
 *
 *     do {
 *         if (done < count) {
 *             status = gizmo_encoder_write_bools(e, events + done, count - done, &taken);
 *             done += taken;
 *         } else {
 *             status = gizmo_encoder_finish(e);
 *         }
 *         if (status == GIZMO_OK) {
 *             status = gizmo_encoder_read(e, buffer, sizeof buffer, &filled);
 *             fwrite(buffer, 1, filled, file);
 *         }
 *     } while (status == GIZMO_OK);
 *     if (status != GIZMO_END) fprintf(stderr, "%s\n", gizmo_encoder_error(e));
 *
 * - A write takes as much as the handle has room for. `taken < count` means: read, then write the
 *   rest. Memory stays bounded however long the stream is.
 * - A read returns GIZMO_OK with what it has; `filled == 0` means that it needs more input. After
 *   finish it returns GIZMO_END once everything is delivered and checked.
 * - Any other status comes with `filled == 0`: good data is always delivered first. Faults in the
 *   compressed data surface in reads, and stay until a reset.
 * - Parameters are set before the first write.
 *
 * Layouts
 *
 *     bools      a byte an event                       counted in events
 *     bits       packed, from bit `first_bit` on       counted in events
 *     runs       each n is n trues and then a false    counted in runs
 *     positions  the indices of the trues, rising      counted in positions
 *
 * They mix freely on one handle. Bytes and events do not mix: the first write settles which a stream
 * holds. An empty stream reads as empty in every layout. A stream holds up to 2^64 - 1 events.
 *
 * Pointers, threads and failure
 *
 * - A pointer must be valid for its count, and what a call writes must not overlap its other
 *   arguments. NULL with a zero count is fine; any other NULL is GIZMO_ERROR_ARGUMENT, from any
 *   function, unless it says otherwise. A refused argument leaves the handle usable.
 * - A handle belongs to one thread at a time. Different handles are independent.
 * - The library never aborts, prints or exits.
 */

#ifndef GIZMO_H
#define GIZMO_H

/* Generated from src/ffi by `make header`. Do not edit. */

#include <stddef.h>
#include <stdint.h>

/* The version of this header. gizmo_version_string gives that of the library. */
#define GIZMO_VERSION_MAJOR 0
#define GIZMO_VERSION_MINOR 2
#define GIZMO_VERSION_PATCH 0
#define GIZMO_VERSION_STRING "0.2.0"

/* On Windows, define GIZMO_DLL to call gizmo.dll directly, and not through its import library's stubs. */
#if defined(_WIN32) && defined(GIZMO_DLL)
#define GIZMO_API __declspec(dllimport)
#else
#define GIZMO_API
#endif

// Whichever format the input has.
#define GIZMO_FORMAT_AUTO 0

// Checked, seekable and recoverable, for events or bytes.
#define GIZMO_FORMAT_FRAMED 1

// The format of Ruby Quiz #94: events only, with no checksum and no length.
#define GIZMO_FORMAT_CLASSIC 2

// The best exponent for the first 4,096 runs, or for those before the first flush.
#define GIZMO_EXPONENT_AUTO 16725

// Small and very fast.
#define GIZMO_LEVEL_DEFAULT 0

// The smallest, and much slower both ways.
#define GIZMO_LEVEL_BEST 1

// Any codec and any field may be used.
#define GIZMO_COMPATIBILITY_LATEST 0

// Only what gizmo 0.1.0 reads is written: its codecs, and no width.
#define GIZMO_COMPATIBILITY_0_1 1

// Repeats of earlier strings.
#define GIZMO_CODEC_LZ77 1

// The Burrows-Wheeler transform.
#define GIZMO_CODEC_BWT 2

// Repeats of one byte.
#define GIZMO_CODEC_RLE 3

// 64 MiB.
#define GIZMO_MAX_BLOCK_SIZE 67108864

// A byte's first event is its lowest bit, as in C bitsets and Arrow.
#define GIZMO_LSB_FIRST 0

// A byte's first event is its highest bit, as in Ruby's "B*" and NumPy.
#define GIZMO_MSB_FIRST 1

// No layout is noted.
#define GIZMO_HINT_NONE 0

// Made from bools, or from text.
#define GIZMO_HINT_BOOLS 1

// Made from packed bits, lowest first.
#define GIZMO_HINT_BITS_LSB 2

// Made from packed bits, highest first.
#define GIZMO_HINT_BITS_MSB 3

// Made from runs.
#define GIZMO_HINT_RUNS 4

// Made from positions.
#define GIZMO_HINT_POSITIONS 5

// Made from a mask in binary PBM (P4).
#define GIZMO_HINT_PBM_RAW 6

// Made from a mask in plain PBM (P1).
#define GIZMO_HINT_PBM_PLAIN 7

// Made from a mask in PNG.
#define GIZMO_HINT_PNG 8

// Made from a mask in COCO's run-length JSON, with its counts as a list.
#define GIZMO_HINT_COCO_PLAIN 9

// Made from a mask in COCO's run-length JSON, with its counts as a string.
#define GIZMO_HINT_COCO_COMPRESSED 10

// Made from a Roaring bitmap of 32-bit values.
#define GIZMO_HINT_ROARING32 11

// Made from a Roaring bitmap of 64-bit values.
#define GIZMO_HINT_ROARING64 12

// True and false events.
#define GIZMO_CONTENT_EVENTS 1

// Ordinary bytes.
#define GIZMO_CONTENT_BYTES 2

// Pairs of measurements, which only gizmo_restore_pairs and gizmo_decode_pairs deliver.
#define GIZMO_CONTENT_PAIRS 3

// A framed stream of events, queried where it lies as the set of its trues' positions. Past its
// length, all is false.
//
// A block is checked and decoded when a question first needs it, so any question may give a fault
// of the stream, or MEMORY. The handle stays usable. Without an open stream they give STATE.
typedef struct gizmo_bitmap gizmo_bitmap;

// A pipe that takes a compressed stream in either format and gives its events or bytes.
typedef struct gizmo_decoder gizmo_decoder;

// A pipe that takes events or bytes and gives a compressed stream.
typedef struct gizmo_encoder gizmo_encoder;

// The outcome of a call. GIZMO_OK is zero, errors are negative, and other news is positive.
typedef int32_t gizmo_status;

// One of the GIZMO_PARAM_ constants.
typedef uint32_t gizmo_param;

// One of the GIZMO_INFO_ constants.
typedef uint32_t gizmo_info;

// One of the GIZMO_OP_ constants.
typedef uint32_t gizmo_operation;

// One of the GIZMO_CODE_ constants.
typedef uint32_t gizmo_code;

// Success. After a read, `filled == 0` means that it needs more input.
#define GIZMO_OK 0

// Everything has been delivered and checked.
#define GIZMO_END 1

// Only with GIZMO_PARAM_RECOVER: damage was passed over. Ask GIZMO_INFO_LOST_START and
// GIZMO_INFO_LOST_COUNT, and read on.
#define GIZMO_LOST 2

// An argument was refused. The handle is still usable.
#define GIZMO_ERROR_ARGUMENT -1

// The call does not suit the handle's state or the stream's content, or asks what is not yet known.
// The handle is still usable.
#define GIZMO_ERROR_STATE -2

// The input is not a gizmo stream, or not of the format asked for.
#define GIZMO_ERROR_FORMAT -3

// The stream has a version or a codec that needs a newer gizmo.
#define GIZMO_ERROR_UNSUPPORTED -4

// The stream is damaged.
#define GIZMO_ERROR_CORRUPT -5

// The input ends before the stream does.
#define GIZMO_ERROR_TRUNCATED -6

// The events end in trues that no false closes. They can still be read in another layout.
#define GIZMO_ERROR_OPEN_RUN -7

// A limit on output, memory or length would be passed.
#define GIZMO_ERROR_LIMIT -8

// An allocation failed. Reset or free the handle.
#define GIZMO_ERROR_MEMORY -9

// A bug in gizmo. The handle can only be freed.
#define GIZMO_ERROR_INTERNAL -10

// Encoder: GIZMO_FORMAT_FRAMED (the default) or GIZMO_FORMAT_CLASSIC.
// Decoder: GIZMO_FORMAT_AUTO (the default), or one of those to insist on it.
#define GIZMO_PARAM_FORMAT 1

// Encoder: GIZMO_EXPONENT_AUTO (the default), or 0 to 63. The framed format ignores it.
#define GIZMO_PARAM_EXPONENT 2

// Encoder: GIZMO_LEVEL_DEFAULT or GIZMO_LEVEL_BEST. The classic format ignores it.
#define GIZMO_PARAM_LEVEL 3

// Encoder: a GIZMO_CODEC_ constant, which makes this a stream of bytes. Unset, bytes get LZ77, or
// BWT at the best level.
#define GIZMO_PARAM_CODEC 4

// Encoder: the bytes in a block, 1 to GIZMO_MAX_BLOCK_SIZE. Unset, it is 2 MiB, or 8 MiB for BWT.
#define GIZMO_PARAM_BLOCK_SIZE 5

// Both: GIZMO_LSB_FIRST (the default) or GIZMO_MSB_FIRST, for packed bits.
#define GIZMO_PARAM_BIT_ORDER 6

// Both: 1 swaps true and false at this handle. The stream does not record it.
#define GIZMO_PARAM_INVERT 7

// Decoder, for classic streams. 0 (the default): the last false is held back until another run
// follows, and dropped at the end. 1: each run comes with its false as soon as its last bit has.
#define GIZMO_PARAM_KEEP_TERMINATOR 8

// Decoder: the most events or bytes to deliver; what is skipped does not count. Unset, reads have
// no limit, and the one-call functions refuse a result of over 1 GiB.
#define GIZMO_PARAM_MAX_OUTPUT 9

// Decoder: the most bytes of memory that one block may need, checked before allocating.
// The default, 512 MiB, admits any block.
// Bitmap: the most bytes of decoded blocks to keep, 64 MiB by default. The block in use is kept
// whatever its size, which is a few MiB at most.
#define GIZMO_PARAM_MAX_MEMORY 10

// Encoder: a GIZMO_HINT_ constant to note in a framed stream. It changes nothing else.
#define GIZMO_PARAM_HINT 11

// Decoder: 1 passes over damage in a framed stream, and reports each place as GIZMO_LOST.
#define GIZMO_PARAM_RECOVER 12

// Encoder: the events or bytes in a row. It changes no content, and the last row may be short.
// With 0 (the default) the encoder looks for rows itself. A framed stream records it. Neither the
// classic format nor GIZMO_COMPATIBILITY_0_1 has a place for it, so they leave it out.
#define GIZMO_PARAM_WIDTH 13

// Encoder: GIZMO_COMPATIBILITY_LATEST (the default) or GIZMO_COMPATIBILITY_0_1.
#define GIZMO_PARAM_COMPATIBILITY 14

// Both: the most threads to start, each for a framed block. With 1 (the default) none is started,
// and 0 means one for each CPU. The bytes are the same for every value.
//
// A flush, a finish, a reset or a free waits for an encoder's threads. If it had some at a fork, it
// gives the child GIZMO_ERROR_STATE until a reset. A decoder uses fewer if their blocks together would
// pass GIZMO_PARAM_MAX_MEMORY. While its input so far ends inside a block, a read may ask for more
// before it delivers the blocks before that; a second read, with no write between, waits for them.
#define GIZMO_PARAM_THREADS 15

// GIZMO_FORMAT_FRAMED or GIZMO_FORMAT_CLASSIC, once the first byte has come.
#define GIZMO_INFO_FORMAT 1

// The exponent of a classic stream, once the first byte has come.
#define GIZMO_INFO_EXPONENT 2

// The position of the next event or byte.
#define GIZMO_INFO_POSITION 3

// The events or bytes in the whole input: known at its end, or after gizmo_decoder_open on a
// framed stream.
#define GIZMO_INFO_LENGTH 4

// The trues in the whole input. Known when the length is, unless recovery has lost some.
#define GIZMO_INFO_TRUES 5

// The GIZMO_CONTENT_ constant of what it holds. A framed stream tells after gizmo_decoder_open, or
// once a read has met its first block; a read with no capacity will do.
#define GIZMO_INFO_CONTENT 6

// The GIZMO_HINT_ constant of the first stream. Known when the content is.
#define GIZMO_INFO_HINT 7

// After GIZMO_LOST: the position of the first event or byte lost.
#define GIZMO_INFO_LOST_START 8

// After GIZMO_LOST: how many were lost, which is zero if the damage cost none. It is unknown if the
// end of a stream is gone; any later stream then carries on from GIZMO_INFO_LOST_START.
#define GIZMO_INFO_LOST_COUNT 9

// The width that the first stream records, or 0. Known when the content is. Any value may come from
// a stream, however short its content.
#define GIZMO_INFO_WIDTH 10

// n ones and a zero.
#define GIZMO_CODE_UNARY 1

// As in the classic format. The parameter is the exponent, 0 to 63.
#define GIZMO_CODE_RICE 2

// A unary quotient and a truncated binary remainder. The parameter is the modulus, from 1.
#define GIZMO_CODE_GOLOMB 3

// Elias gamma with a prefix of ones, for values from 1.
#define GIZMO_CODE_GAMMA 4

// 11 for each whole 3, then the remainder in two bits.
#define GIZMO_CODE_STEP 5

// Gamma with its unary part in the step code, for values from 1.
#define GIZMO_CODE_STEP_GAMMA 6

// True where every input is.
#define GIZMO_OP_AND 1

// True where any input is.
#define GIZMO_OP_OR 2

// True where an odd number of the inputs are.
#define GIZMO_OP_XOR 3

// True where the first input is, and no other.
#define GIZMO_OP_AND_NOT 4

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The version of the library that is running, such as "0.2.0".
GIZMO_API const char *gizmo_version_string(void);

// The kernels in use: "avx512", "avx2", "neon", "simd128" or "portable". They are the fastest that the
// CPU has, unless the environment variable GIZMO_KERNELS names another that it has. They never change
// any output.
GIZMO_API const char *gizmo_kernels_string(void);

// A short static description of a status. Any value is safe.
GIZMO_API const char *gizmo_status_message(gizmo_status status);

// The exponent that gives the shortest classic stream for independent events that are true with
// this probability: 5 for roulette's 36/37.
//
// Errors: ARGUMENT unless the probability is from 0 to 1.
GIZMO_API gizmo_status gizmo_best_exponent(double probability, uint32_t *exponent);

// A new encoder with the default parameters. NULL if memory has run out.
GIZMO_API gizmo_encoder *gizmo_encoder_new(void);

// Frees an encoder. NULL is harmless.
GIZMO_API void gizmo_encoder_free(gizmo_encoder *e);

// Drops the stream in hand and starts another. It keeps the parameters and the buffers.
GIZMO_API gizmo_status gizmo_encoder_reset(gizmo_encoder *e);

// Sets a parameter.
//
// Errors: ARGUMENT for an unknown parameter or value; STATE once the stream has begun.
GIZMO_API gizmo_status gizmo_encoder_set(gizmo_encoder *e, gizmo_param param, uint64_t value);

// Writes a byte an event: zero is false, and all else true.
//
// Errors, for every write: STATE after finish, or if events and bytes would mix; LIMIT past
// 2^64 - 1 events; MEMORY. A write that fails has taken nothing.
GIZMO_API
gizmo_status gizmo_encoder_write_bools(gizmo_encoder *e,
                                       const uint8_t *events,
                                       size_t count,
                                       size_t *taken);

// Writes `count` packed events, from bit `first_bit` of `bits` on.
GIZMO_API
gizmo_status gizmo_encoder_write_bits(gizmo_encoder *e,
                                      const uint8_t *bits,
                                      size_t first_bit,
                                      size_t count,
                                      size_t *taken);

// Writes, for each value, that many trues and then a false.
GIZMO_API
gizmo_status gizmo_encoder_write_runs(gizmo_encoder *e,
                                      const uint64_t *runs,
                                      size_t count,
                                      size_t *taken);

// Writes a true at each position, and falses up to it. Positions count from the start of the
// stream. gizmo_encoder_write_repeat adds the falses after the last.
//
// Errors: also ARGUMENT unless each position lies after every event written before it.
GIZMO_API
gizmo_status gizmo_encoder_write_positions(gizmo_encoder *e,
                                           const uint64_t *positions,
                                           size_t count,
                                           size_t *taken);

// As gizmo_encoder_write_positions, for positions of 32 bits.
GIZMO_API
gizmo_status gizmo_encoder_write_positions32(gizmo_encoder *e,
                                             const uint32_t *positions,
                                             size_t count,
                                             size_t *taken);

// Writes one event `count` times, in no more time than once. Zero is false, and all else true.
GIZMO_API
gizmo_status gizmo_encoder_write_repeat(gizmo_encoder *e,
                                        uint8_t event,
                                        uint64_t count,
                                        uint64_t *taken);

// Writes ordinary bytes.
//
// Errors: also STATE in the classic format.
GIZMO_API
gizmo_status gizmo_encoder_write_bytes(gizmo_encoder *e,
                                       const uint8_t *bytes,
                                       size_t count,
                                       size_t *taken);

// Makes what has been written decodable from what can now be read. That ends a framed block, and so
// costs its framing. A classic stream hands over only its whole bytes.
//
// Errors: STATE after finish; MEMORY.
GIZMO_API gizmo_status gizmo_encoder_flush(gizmo_encoder *e);

// Ends the stream. Read until GIZMO_END. A second call does nothing.
//
// Errors: STATE if a codec for bytes is set in the classic format; MEMORY.
GIZMO_API gizmo_status gizmo_encoder_finish(gizmo_encoder *e);

// Moves compressed bytes to `out`. Returns GIZMO_OK, or GIZMO_END after the last.
//
// Errors: MEMORY.
GIZMO_API gizmo_status gizmo_encoder_read(gizmo_encoder *e, uint8_t *out, size_t capacity, size_t *filled);

// The last error in full, or "" if there has been none. It lasts until the next call on the handle.
GIZMO_API const char *gizmo_encoder_error(const gizmo_encoder *e);

// A new decoder with the default parameters. NULL if memory has run out.
GIZMO_API gizmo_decoder *gizmo_decoder_new(void);

// Frees a decoder. NULL is harmless.
GIZMO_API void gizmo_decoder_free(gizmo_decoder *d);

// Drops the stream in hand, and any fault, and awaits another. It keeps the parameters and the buffers.
GIZMO_API gizmo_status gizmo_decoder_reset(gizmo_decoder *d);

// Sets a parameter.
//
// Errors: ARGUMENT for an unknown parameter or value; STATE once the stream has begun.
GIZMO_API gizmo_status gizmo_decoder_set(gizmo_decoder *d, gizmo_param param, uint64_t value);

// Answers a GIZMO_INFO_ question. It leaves gizmo_decoder_error as it was.
//
// Errors: ARGUMENT for an unknown question; STATE if the answer is not known.
GIZMO_API gizmo_status gizmo_decoder_get(const gizmo_decoder *d, gizmo_info info, uint64_t *value);

// Takes compressed bytes.
//
// Errors: STATE after finish or open; MEMORY; any fault that a read has already reported.
GIZMO_API
gizmo_status gizmo_decoder_write(gizmo_decoder *d,
                                 const uint8_t *data,
                                 size_t count,
                                 size_t *taken);

// Says that there is no more input. A second call does nothing.
//
// Errors: any fault that a read has already reported.
GIZMO_API gizmo_status gizmo_decoder_finish(gizmo_decoder *d);

// Reads a byte an event: 0 or 1.
//
// Every read returns GIZMO_OK, GIZMO_END or, while recovering, GIZMO_LOST.
// Errors: FORMAT, UNSUPPORTED, CORRUPT and TRUNCATED for faults in the stream; LIMIT; MEMORY;
// STATE if events are asked of a stream of bytes, or bytes of a stream of events.
GIZMO_API
gizmo_status gizmo_decoder_read_bools(gizmo_decoder *d,
                                      uint8_t *events,
                                      size_t capacity,
                                      size_t *filled);

// Reads at most `capacity` packed events, from bit `first_bit` of `bits` on. The bits that it does
// not fill are left alone.
GIZMO_API
gizmo_status gizmo_decoder_read_bits(gizmo_decoder *d,
                                     uint8_t *bits,
                                     size_t first_bit,
                                     size_t capacity,
                                     size_t *filled);

// Reads runs: the count of trues before each false.
//
// Errors: also OPEN_RUN, after the last closed run, at trues that no false closes.
GIZMO_API
gizmo_status gizmo_decoder_read_runs(gizmo_decoder *d,
                                     uint64_t *runs,
                                     size_t capacity,
                                     size_t *filled);

// Reads the positions of the trues, counted from the start of the input. Slots after those filled,
// up to `capacity`, may be changed.
GIZMO_API
gizmo_status gizmo_decoder_read_positions(gizmo_decoder *d,
                                          uint64_t *positions,
                                          size_t capacity,
                                          size_t *filled);

// As gizmo_decoder_read_positions, for positions of 32 bits.
//
// Errors: also LIMIT at a true past 2^32 - 1, after those before it. It is still the next event,
// and can be read in another layout.
GIZMO_API
gizmo_status gizmo_decoder_read_positions32(gizmo_decoder *d,
                                            uint32_t *positions,
                                            size_t capacity,
                                            size_t *filled);

// Reads ordinary bytes.
GIZMO_API
gizmo_status gizmo_decoder_read_bytes(gizmo_decoder *d,
                                      uint8_t *bytes,
                                      size_t capacity,
                                      size_t *filled);

// Passes over at most `count` events or bytes, as a read would, and counts the trues among them.
// Whole framed blocks are not decoded, and after gizmo_decoder_open the seek index jumps over them
// unread. So a seek and a skip count the trues of any range from the blocks at its two ends.
GIZMO_API
gizmo_status gizmo_decoder_skip(gizmo_decoder *d,
                                uint64_t count,
                                uint64_t *skipped,
                                uint64_t *trues);

// The last error in full, with the byte offset of a fault, or "" if there has been none.
// It lasts until the next call on the handle.
GIZMO_API const char *gizmo_decoder_error(const gizmo_decoder *d);

// Borrows the whole input, a mapped file say, in place of write and finish. It must stay as it is
// until the decoder is reset or freed. Faults in it surface in reads.
//
// Errors: STATE if the decoder already has input; MEMORY.
GIZMO_API gizmo_status gizmo_decoder_open(gizmo_decoder *d, const uint8_t *data, size_t count);

// Makes `position` the next to be read. It decodes one framed block at most, and scans a classic stream.
//
// Errors: STATE without gizmo_decoder_open, or while recovering; ARGUMENT past the end, and then
// the position stays as it was; any fault on the way.
GIZMO_API gizmo_status gizmo_decoder_seek(gizmo_decoder *d, uint64_t position);

// Frees a result of the one-call functions. NULL is harmless.
GIZMO_API void gizmo_free(void *result);

// Encodes a byte an event into a whole stream, for the caller to pass to gizmo_free.
//
// In every one-call function the handle may be NULL, for the default parameters. Otherwise it is
// reset, lends its parameters and buffers, and keeps the full text of an error. After an error the
// result is NULL and its count zero, and a refused argument may leave the handle as it was. The
// errors are those of the streaming functions.
GIZMO_API
gizmo_status gizmo_encode_bools(gizmo_encoder *e,
                                const uint8_t *events,
                                size_t count,
                                uint8_t **stream,
                                size_t *size);

// Encodes `count` packed events.
GIZMO_API
gizmo_status gizmo_encode_bits(gizmo_encoder *e,
                               const uint8_t *bits,
                               size_t count,
                               uint8_t **stream,
                               size_t *size);

// Encodes runs.
GIZMO_API
gizmo_status gizmo_encode_runs(gizmo_encoder *e,
                               const uint64_t *runs,
                               size_t count,
                               uint8_t **stream,
                               size_t *size);

// Encodes `length` events that are true at these rising positions alone.
GIZMO_API
gizmo_status gizmo_encode_positions(gizmo_encoder *e,
                                    const uint64_t *positions,
                                    size_t count,
                                    uint64_t length,
                                    uint8_t **stream,
                                    size_t *size);

// Compresses ordinary bytes.
GIZMO_API
gizmo_status gizmo_compress(gizmo_encoder *e,
                            const uint8_t *bytes,
                            size_t count,
                            uint8_t **stream,
                            size_t *size);

// Decodes a whole input to a byte an event, for the caller to pass to gizmo_free.
//
// Every one-call decoding function checks GIZMO_PARAM_MAX_OUTPUT before it allocates the result.
// Without that parameter, a result of over 1 GiB is GIZMO_ERROR_LIMIT.
GIZMO_API
gizmo_status gizmo_decode_bools(gizmo_decoder *d,
                                const uint8_t *stream,
                                size_t size,
                                uint8_t **events,
                                size_t *count);

// Decodes to `count` packed events, padded with zeros to a whole byte.
GIZMO_API
gizmo_status gizmo_decode_bits(gizmo_decoder *d,
                               const uint8_t *stream,
                               size_t size,
                               uint8_t **bits,
                               size_t *count);

// Decodes to runs.
GIZMO_API
gizmo_status gizmo_decode_runs(gizmo_decoder *d,
                               const uint8_t *stream,
                               size_t size,
                               uint64_t **runs,
                               size_t *count);

// Decodes to the `count` positions of the trues among `length` events.
GIZMO_API
gizmo_status gizmo_decode_positions(gizmo_decoder *d,
                                    const uint8_t *stream,
                                    size_t size,
                                    uint64_t **positions,
                                    size_t *count,
                                    uint64_t *length);

// Decompresses ordinary bytes.
GIZMO_API
gizmo_status gizmo_decompress(gizmo_decoder *d,
                              const uint8_t *stream,
                              size_t size,
                              uint8_t **bytes,
                              size_t *count);

// The count of trues before each false, for the caller to pass to gizmo_free.
//
// Errors: ARGUMENT if there are no events; OPEN_RUN if the last is true; MEMORY.
GIZMO_API gizmo_status gizmo_rle(const uint8_t *events, size_t count, uint64_t **runs, size_t *run_count);

// The events of these runs, as 0s and 1s, for the caller to pass to gizmo_free.
//
// Errors: LIMIT if there would be more than `max_output`, where zero means 1 GiB; MEMORY.
GIZMO_API
gizmo_status gizmo_unrle(const uint64_t *runs,
                         size_t run_count,
                         uint64_t max_output,
                         uint8_t **events,
                         size_t *count);

// A new bitmap with no stream. NULL if memory has run out.
GIZMO_API gizmo_bitmap *gizmo_bitmap_new(void);

// Frees a bitmap, but not its stream. NULL is harmless.
GIZMO_API void gizmo_bitmap_free(gizmo_bitmap *b);

// Sets GIZMO_PARAM_MAX_MEMORY, at any time.
//
// Errors: ARGUMENT for any other parameter.
GIZMO_API gizmo_status gizmo_bitmap_set(gizmo_bitmap *b, gizmo_param param, uint64_t value);

// Borrows one stream, or several that are joined, and reads the totals and the seek index. The bytes
// must stay valid and unchanged until the next open, or the free. After an error, other than a
// refused argument, the bitmap has no stream.
//
// Errors: FORMAT for a classic stream; STATE for a stream of bytes; any fault that hides the totals;
// MEMORY.
GIZMO_API gizmo_status gizmo_bitmap_open(gizmo_bitmap *b, const uint8_t *stream, size_t size);

// Answers GIZMO_INFO_LENGTH, _TRUES, _HINT, _WIDTH, _FORMAT or _CONTENT. It leaves gizmo_bitmap_error
// as it was.
//
// Errors: ARGUMENT for any other question; STATE.
GIZMO_API gizmo_status gizmo_bitmap_get(const gizmo_bitmap *b, gizmo_info info, uint64_t *value);

// Sets each answer to 1 if the event at its position is true, and to 0 if not. The positions may come
// in any order. After a fault of the stream, every answer is 0.
GIZMO_API
gizmo_status gizmo_bitmap_contains(gizmo_bitmap *b,
                                   const uint64_t *positions,
                                   size_t count,
                                   uint8_t *answers);

// Counts the trues before `position`.
GIZMO_API gizmo_status gizmo_bitmap_rank(gizmo_bitmap *b, uint64_t position, uint64_t *trues);

// Finds the true that has `rank` others before it. GIZMO_END if there is none.
GIZMO_API gizmo_status gizmo_bitmap_select(gizmo_bitmap *b, uint64_t rank, uint64_t *position);

// Finds the first true at or after `from`. GIZMO_END if there is none.
GIZMO_API gizmo_status gizmo_bitmap_next(gizmo_bitmap *b, uint64_t from, uint64_t *position);

// The text of the bitmap's last error, or "". It is valid until the next call on the bitmap.
GIZMO_API const char *gizmo_bitmap_error(const gizmo_bitmap *b);

// Combines bitmaps into the very stream that encoding the result's events would give, for the caller
// to pass to gizmo_free. `e` may be NULL, as in the other one-call functions.
//
// The result is as long as the longest input, and one bitmap may appear twice. Apart from the result,
// memory does not grow with their length.
//
// Errors: ARGUMENT for no inputs or an unknown operation; STATE for an input with no stream; a fault
// in an input's stream, whose text gizmo_bitmap_error of that input then has too; MEMORY.
GIZMO_API
gizmo_status gizmo_combine(gizmo_encoder *e,
                           gizmo_operation op,
                           gizmo_bitmap *const *inputs,
                           size_t count,
                           uint8_t **stream,
                           size_t *size);

// Counts the trues that gizmo_combine would give, without making the stream.
GIZMO_API
gizmo_status gizmo_combine_count(gizmo_operation op,
                                 gizmo_bitmap *const *inputs,
                                 size_t count,
                                 uint64_t *trues);

// Rounds pairs of measurements to a hexagonal grid, and makes a stream of them for the caller to pass
// to gizmo_free. `xy` is x0, y0, x1, y1 and so on. Each point will be restored within `max_error` of
// itself, in a straight line.
//
// Errors: ARGUMENT if `max_error` is not finite and above zero, or if a pair holds a NaN, an infinity
// or a value of over 2^49 times `max_error` (gizmo_encode_pairs names the pair); MEMORY.
GIZMO_API
gizmo_status gizmo_quantize_pairs(const double *xy,
                                  size_t pairs,
                                  double max_error,
                                  uint8_t **stream,
                                  size_t *size);

// The pairs of a stream, for the caller to pass to gizmo_free. They are the same on every platform.
//
// Errors: LIMIT if there are more than `max_pairs`, where zero means 1 GiB of them; STATE if the
// stream holds events or bytes; FORMAT, UNSUPPORTED, CORRUPT or TRUNCATED; MEMORY.
GIZMO_API
gizmo_status gizmo_restore_pairs(const uint8_t *stream,
                                 size_t size,
                                 uint64_t max_pairs,
                                 double **xy,
                                 size_t *pairs);

// gizmo_quantize_pairs as a one-call function, whose handle keeps an error's text, which names the pair.
//
// Errors: also STATE if the handle asks for the classic format or for what 0.1.0 reads. No other
// parameter applies.
GIZMO_API
gizmo_status gizmo_encode_pairs(gizmo_encoder *e,
                                const double *xy,
                                size_t pairs,
                                double max_error,
                                uint8_t **stream,
                                size_t *size);

// gizmo_restore_pairs as a one-call function. GIZMO_PARAM_MAX_OUTPUT counts pairs.
GIZMO_API
gizmo_status gizmo_decode_pairs(gizmo_decoder *d,
                                const uint8_t *stream,
                                size_t size,
                                double **xy,
                                size_t *pairs);

// The exact length in bits of these values in a code. `parameter` is zero for a code that has none.
//
// Errors: ARGUMENT for an unknown code or parameter, or a value that the code cannot express;
// LIMIT if the length passes 64 bits.
GIZMO_API
gizmo_status gizmo_code_length(gizmo_code code,
                               uint64_t parameter,
                               const uint64_t *values,
                               size_t count,
                               uint64_t *bits);

// Writes the values as a bare bit string, from the most significant end of each byte, and pads the
// last byte with `padding`, 0 or 1. `filled` counts bytes.
//
// Errors: as for gizmo_code_length, and LIMIT if the output does not fit.
GIZMO_API
gizmo_status gizmo_code_encode(gizmo_code code,
                               uint64_t parameter,
                               const uint64_t *values,
                               size_t count,
                               uint8_t padding,
                               uint8_t *out,
                               size_t capacity,
                               size_t *filled);

// Reads exactly `count` values from the start of a bit string, and says how many bits they took.
//
// Errors: ARGUMENT for an unknown code or parameter; TRUNCATED if the data ends first; CORRUPT if a
// value passes 64 bits.
GIZMO_API
gizmo_status gizmo_code_decode(gizmo_code code,
                               uint64_t parameter,
                               const uint8_t *data,
                               size_t size,
                               uint64_t *values,
                               size_t count,
                               uint64_t *bits);

// The code and parameter that take the fewest bits for these values.
//
// Errors: MEMORY.
GIZMO_API
gizmo_status gizmo_code_cheapest(const uint64_t *values,
                                 size_t count,
                                 gizmo_code *code,
                                 uint64_t *parameter);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* GIZMO_H */
