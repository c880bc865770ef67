//! The numbers of the C interface. Once released, none changes.

/// The outcome of a call. GIZMO_OK is zero, errors are negative, and other news is positive.
pub type gizmo_status = i32;
/// One of the GIZMO_PARAM_ constants.
pub type gizmo_param = u32;
/// One of the GIZMO_INFO_ constants.
pub type gizmo_info = u32;
/// One of the GIZMO_CODE_ constants.
pub type gizmo_code = u32;
/// One of the GIZMO_OP_ constants.
pub type gizmo_operation = u32;

/// Success. After a read, `filled == 0` means that it needs more input.
pub const GIZMO_OK: gizmo_status = 0;
/// Everything has been delivered and checked.
pub const GIZMO_END: gizmo_status = 1;
/// Only with GIZMO_PARAM_RECOVER: damage was passed over. Ask GIZMO_INFO_LOST_START and
/// GIZMO_INFO_LOST_COUNT, and read on.
pub const GIZMO_LOST: gizmo_status = 2;
/// An argument was refused. The handle is still usable.
pub const GIZMO_ERROR_ARGUMENT: gizmo_status = -1;
/// The call does not suit the handle's state or the stream's content, or asks what is not yet known.
/// The handle is still usable.
pub const GIZMO_ERROR_STATE: gizmo_status = -2;
/// The input is not a gizmo stream, or not of the format asked for.
pub const GIZMO_ERROR_FORMAT: gizmo_status = -3;
/// The stream has a version or a codec that needs a newer gizmo.
pub const GIZMO_ERROR_UNSUPPORTED: gizmo_status = -4;
/// The stream is damaged.
pub const GIZMO_ERROR_CORRUPT: gizmo_status = -5;
/// The input ends before the stream does.
pub const GIZMO_ERROR_TRUNCATED: gizmo_status = -6;
/// The events end in trues that no false closes. They can still be read in another layout.
pub const GIZMO_ERROR_OPEN_RUN: gizmo_status = -7;
/// A limit on output, memory or length would be passed.
pub const GIZMO_ERROR_LIMIT: gizmo_status = -8;
/// An allocation failed. Reset or free the handle.
pub const GIZMO_ERROR_MEMORY: gizmo_status = -9;
/// A bug in gizmo. The handle can only be freed.
pub const GIZMO_ERROR_INTERNAL: gizmo_status = -10;

/// Encoder: GIZMO_FORMAT_FRAMED (the default) or GIZMO_FORMAT_CLASSIC.
/// Decoder: GIZMO_FORMAT_AUTO (the default), or one of those to insist on it.
pub const GIZMO_PARAM_FORMAT: gizmo_param = 1;
/// Encoder: GIZMO_EXPONENT_AUTO (the default), or 0 to 63. The framed format ignores it.
pub const GIZMO_PARAM_EXPONENT: gizmo_param = 2;
/// Encoder: GIZMO_LEVEL_DEFAULT or GIZMO_LEVEL_BEST. The classic format ignores it.
pub const GIZMO_PARAM_LEVEL: gizmo_param = 3;
/// Encoder: a GIZMO_CODEC_ constant, which makes this a stream of bytes. Unset, bytes get LZ77, or
/// BWT at the best level.
pub const GIZMO_PARAM_CODEC: gizmo_param = 4;
/// Encoder: the bytes in a block, 1 to GIZMO_MAX_BLOCK_SIZE. Unset, it is 2 MiB, or 8 MiB for BWT.
pub const GIZMO_PARAM_BLOCK_SIZE: gizmo_param = 5;
/// Both: GIZMO_LSB_FIRST (the default) or GIZMO_MSB_FIRST, for packed bits.
pub const GIZMO_PARAM_BIT_ORDER: gizmo_param = 6;
/// Both: 1 swaps true and false at this handle. The stream does not record it.
pub const GIZMO_PARAM_INVERT: gizmo_param = 7;
/// Decoder, for classic streams. 0 (the default): the last false is held back until another run
/// follows, and dropped at the end. 1: each run comes with its false as soon as its last bit has.
pub const GIZMO_PARAM_KEEP_TERMINATOR: gizmo_param = 8;
/// Decoder: the most events or bytes to deliver; what is skipped does not count. Unset, reads have
/// no limit, and the one-call functions refuse a result of over 1 GiB.
pub const GIZMO_PARAM_MAX_OUTPUT: gizmo_param = 9;
/// Decoder: the most bytes of memory that one block may need, checked before allocating.
/// The default, 512 MiB, admits any block.
/// Bitmap: the most bytes of decoded blocks to keep, 64 MiB by default. The block in use is kept
/// whatever its size, which is a few MiB at most.
pub const GIZMO_PARAM_MAX_MEMORY: gizmo_param = 10;
/// Encoder: a GIZMO_HINT_ constant to note in a framed stream. It changes nothing else.
pub const GIZMO_PARAM_HINT: gizmo_param = 11;
/// Decoder: 1 passes over damage in a framed stream, and reports each place as GIZMO_LOST.
pub const GIZMO_PARAM_RECOVER: gizmo_param = 12;
/// Encoder: the events or bytes in a row. It changes no content, and the last row may be short.
/// With 0 (the default) the encoder looks for rows itself. A framed stream records it. Neither the
/// classic format nor GIZMO_COMPATIBILITY_0_1 has a place for it, so they leave it out.
pub const GIZMO_PARAM_WIDTH: gizmo_param = 13;
/// Encoder: GIZMO_COMPATIBILITY_LATEST (the default) or GIZMO_COMPATIBILITY_0_1.
pub const GIZMO_PARAM_COMPATIBILITY: gizmo_param = 14;
/// Both: the most threads to start, each for a framed block. With 1 (the default) none is started,
/// and 0 means one for each CPU. The bytes are the same for every value.
///
/// A flush, a finish, a reset or a free waits for an encoder's threads. If it had some at a fork, it
/// gives the child GIZMO_ERROR_STATE until a reset. A decoder uses fewer if their blocks together would
/// pass GIZMO_PARAM_MAX_MEMORY. While its input so far ends inside a block, a read may ask for more
/// before it delivers the blocks before that; a second read, with no write between, waits for them.
pub const GIZMO_PARAM_THREADS: gizmo_param = 15;

/// GIZMO_FORMAT_FRAMED or GIZMO_FORMAT_CLASSIC, once the first byte has come.
pub const GIZMO_INFO_FORMAT: gizmo_info = 1;
/// The exponent of a classic stream, once the first byte has come.
pub const GIZMO_INFO_EXPONENT: gizmo_info = 2;
/// The position of the next event or byte.
pub const GIZMO_INFO_POSITION: gizmo_info = 3;
/// The events or bytes in the whole input: known at its end, or after gizmo_decoder_open on a
/// framed stream.
pub const GIZMO_INFO_LENGTH: gizmo_info = 4;
/// The trues in the whole input. Known when the length is, unless recovery has lost some.
pub const GIZMO_INFO_TRUES: gizmo_info = 5;
/// The GIZMO_CONTENT_ constant of what it holds. A framed stream tells after gizmo_decoder_open, or
/// once a read has met its first block; a read with no capacity will do.
pub const GIZMO_INFO_CONTENT: gizmo_info = 6;
/// The GIZMO_HINT_ constant of the first stream. Known when the content is.
pub const GIZMO_INFO_HINT: gizmo_info = 7;
/// After GIZMO_LOST: the position of the first event or byte lost.
pub const GIZMO_INFO_LOST_START: gizmo_info = 8;
/// After GIZMO_LOST: how many were lost, which is zero if the damage cost none. It is unknown if the
/// end of a stream is gone; any later stream then carries on from GIZMO_INFO_LOST_START.
pub const GIZMO_INFO_LOST_COUNT: gizmo_info = 9;
/// The width that the first stream records, or 0. Known when the content is. Any value may come from
/// a stream, however short its content.
pub const GIZMO_INFO_WIDTH: gizmo_info = 10;

/// Whichever format the input has.
pub const GIZMO_FORMAT_AUTO: u64 = 0;
/// Checked, seekable and recoverable, for events or bytes.
pub const GIZMO_FORMAT_FRAMED: u64 = 1;
/// The format of Ruby Quiz #94: events only, with no checksum and no length.
pub const GIZMO_FORMAT_CLASSIC: u64 = 2;

/// The best exponent for the first 4,096 runs, or for those before the first flush.
pub const GIZMO_EXPONENT_AUTO: u64 = 0x4155;

/// Small and very fast.
pub const GIZMO_LEVEL_DEFAULT: u64 = 0;
/// The smallest, and much slower both ways.
pub const GIZMO_LEVEL_BEST: u64 = 1;

/// Any codec and any field may be used.
pub const GIZMO_COMPATIBILITY_LATEST: u64 = 0;
/// Only what gizmo 0.1.0 reads is written: its codecs, and no width.
pub const GIZMO_COMPATIBILITY_0_1: u64 = 1;

/// Repeats of earlier strings.
pub const GIZMO_CODEC_LZ77: u64 = 1;
/// The Burrows-Wheeler transform.
pub const GIZMO_CODEC_BWT: u64 = 2;
/// Repeats of one byte.
pub const GIZMO_CODEC_RLE: u64 = 3;

/// 64 MiB.
pub const GIZMO_MAX_BLOCK_SIZE: u64 = 67_108_864;
const _: () = assert!(GIZMO_MAX_BLOCK_SIZE == crate::MAX_BLOCK_SIZE as u64);

/// A byte's first event is its lowest bit, as in C bitsets and Arrow.
pub const GIZMO_LSB_FIRST: u64 = 0;
/// A byte's first event is its highest bit, as in Ruby's "B*" and NumPy.
pub const GIZMO_MSB_FIRST: u64 = 1;

/// No layout is noted.
pub const GIZMO_HINT_NONE: u64 = 0;
/// Made from bools, or from text.
pub const GIZMO_HINT_BOOLS: u64 = 1;
/// Made from packed bits, lowest first.
pub const GIZMO_HINT_BITS_LSB: u64 = 2;
/// Made from packed bits, highest first.
pub const GIZMO_HINT_BITS_MSB: u64 = 3;
/// Made from runs.
pub const GIZMO_HINT_RUNS: u64 = 4;
/// Made from positions.
pub const GIZMO_HINT_POSITIONS: u64 = 5;
/// Made from a mask in binary PBM (P4).
pub const GIZMO_HINT_PBM_RAW: u64 = 6;
/// Made from a mask in plain PBM (P1).
pub const GIZMO_HINT_PBM_PLAIN: u64 = 7;
/// Made from a mask in PNG.
pub const GIZMO_HINT_PNG: u64 = 8;
/// Made from a mask in COCO's run-length JSON, with its counts as a list.
pub const GIZMO_HINT_COCO_PLAIN: u64 = 9;
/// Made from a mask in COCO's run-length JSON, with its counts as a string.
pub const GIZMO_HINT_COCO_COMPRESSED: u64 = 10;
/// Made from a Roaring bitmap of 32-bit values.
pub const GIZMO_HINT_ROARING32: u64 = 11;
/// Made from a Roaring bitmap of 64-bit values.
pub const GIZMO_HINT_ROARING64: u64 = 12;

/// True and false events.
pub const GIZMO_CONTENT_EVENTS: u64 = 1;
/// Ordinary bytes.
pub const GIZMO_CONTENT_BYTES: u64 = 2;
/// Pairs of measurements, which only gizmo_restore_pairs and gizmo_decode_pairs deliver.
pub const GIZMO_CONTENT_PAIRS: u64 = 3;

/// n ones and a zero.
pub const GIZMO_CODE_UNARY: gizmo_code = 1;
/// As in the classic format. The parameter is the exponent, 0 to 63.
pub const GIZMO_CODE_RICE: gizmo_code = 2;
/// A unary quotient and a truncated binary remainder. The parameter is the modulus, from 1.
pub const GIZMO_CODE_GOLOMB: gizmo_code = 3;
/// Elias gamma with a prefix of ones, for values from 1.
pub const GIZMO_CODE_GAMMA: gizmo_code = 4;
/// 11 for each whole 3, then the remainder in two bits.
pub const GIZMO_CODE_STEP: gizmo_code = 5;
/// Gamma with its unary part in the step code, for values from 1.
pub const GIZMO_CODE_STEP_GAMMA: gizmo_code = 6;

/// True where every input is.
pub const GIZMO_OP_AND: gizmo_operation = 1;
/// True where any input is.
pub const GIZMO_OP_OR: gizmo_operation = 2;
/// True where an odd number of the inputs are.
pub const GIZMO_OP_XOR: gizmo_operation = 3;
/// True where the first input is, and no other.
pub const GIZMO_OP_AND_NOT: gizmo_operation = 4;
