//! Numbered parameters and answers, to and from their Rust types.

use super::constants::*;
use crate::error::{Error, Result};
use crate::{
    BitOrder, Bitmap, Codec, Compatibility, Content, Decoder, DecoderOptions, EncoderOptions,
    Format, Hint, Level, Operation,
};

const FLAGS: &[(u64, bool)] = &[(0, false), (1, true)];
const FORMATS: &[(u64, Format)] = &[
    (GIZMO_FORMAT_FRAMED, Format::Framed),
    (GIZMO_FORMAT_CLASSIC, Format::Classic),
];
const LEVELS: &[(u64, Level)] = &[
    (GIZMO_LEVEL_DEFAULT, Level::Default),
    (GIZMO_LEVEL_BEST, Level::Best),
];
const COMPATIBILITIES: &[(u64, Compatibility)] = &[
    (GIZMO_COMPATIBILITY_LATEST, Compatibility::Latest),
    (GIZMO_COMPATIBILITY_0_1, Compatibility::V0_1),
];
const CODECS: &[(u64, Codec)] = &[
    (GIZMO_CODEC_LZ77, Codec::Lz77),
    (GIZMO_CODEC_BWT, Codec::Bwt),
    (GIZMO_CODEC_RLE, Codec::Rle),
];
const BIT_ORDERS: &[(u64, BitOrder)] = &[
    (GIZMO_LSB_FIRST, BitOrder::LsbFirst),
    (GIZMO_MSB_FIRST, BitOrder::MsbFirst),
];
const CONTENTS: &[(u64, Content)] = &[
    (GIZMO_CONTENT_EVENTS, Content::Events),
    (GIZMO_CONTENT_BYTES, Content::Bytes),
    (GIZMO_CONTENT_PAIRS, Content::Pairs),
];
const HINTS: &[(u64, Option<Hint>)] = &[
    (GIZMO_HINT_NONE, None),
    (GIZMO_HINT_BOOLS, Some(Hint::Bools)),
    (GIZMO_HINT_BITS_LSB, Some(Hint::Bits(BitOrder::LsbFirst))),
    (GIZMO_HINT_BITS_MSB, Some(Hint::Bits(BitOrder::MsbFirst))),
    (GIZMO_HINT_RUNS, Some(Hint::Runs)),
    (GIZMO_HINT_POSITIONS, Some(Hint::Positions)),
    (GIZMO_HINT_PBM_RAW, Some(Hint::PbmRaw)),
    (GIZMO_HINT_PBM_PLAIN, Some(Hint::PbmPlain)),
    (GIZMO_HINT_PNG, Some(Hint::Png)),
    (GIZMO_HINT_COCO_PLAIN, Some(Hint::CocoPlain)),
    (GIZMO_HINT_COCO_COMPRESSED, Some(Hint::CocoCompressed)),
    (GIZMO_HINT_ROARING32, Some(Hint::Roaring32)),
    (GIZMO_HINT_ROARING64, Some(Hint::Roaring64)),
];

fn meaning<T: Copy>(table: &[(u64, T)], value: u64) -> Result<T> {
    let entry = table.iter().find(|entry| entry.0 == value);
    entry.map(|entry| entry.1).ok_or(Error::Argument(
        "the value is not one that this parameter takes",
    ))
}

fn number<T: PartialEq>(table: &[(u64, T)], meaning: T) -> Option<u64> {
    table
        .iter()
        .find(|entry| entry.1 == meaning)
        .map(|entry| entry.0)
}

pub(super) fn set_encoder(
    mut options: EncoderOptions,
    param: gizmo_param,
    value: u64,
) -> Result<EncoderOptions> {
    // Values too large for their type stay too large, for the encoder to refuse.
    match param {
        GIZMO_PARAM_FORMAT => options.format = meaning(FORMATS, value)?,
        GIZMO_PARAM_EXPONENT if value == GIZMO_EXPONENT_AUTO => options.exponent = None,
        GIZMO_PARAM_EXPONENT => options.exponent = Some(value.try_into().unwrap_or(u8::MAX)),
        GIZMO_PARAM_LEVEL => options.level = meaning(LEVELS, value)?,
        GIZMO_PARAM_CODEC => options.codec = Some(meaning(CODECS, value)?),
        GIZMO_PARAM_BLOCK_SIZE => options.block_size = Some(value.try_into().unwrap_or(usize::MAX)),
        GIZMO_PARAM_BIT_ORDER => options.bit_order = meaning(BIT_ORDERS, value)?,
        GIZMO_PARAM_INVERT => options.invert = meaning(FLAGS, value)?,
        GIZMO_PARAM_HINT => options.hint = meaning(HINTS, value)?,
        GIZMO_PARAM_WIDTH => options.width = value,
        GIZMO_PARAM_COMPATIBILITY => options.compatibility = meaning(COMPATIBILITIES, value)?,
        GIZMO_PARAM_THREADS => options.threads = value.try_into().unwrap_or(usize::MAX),
        _ => return Err(Error::Argument("an encoder has no such parameter")),
    }
    Ok(options)
}

pub(super) fn set_decoder(
    mut options: DecoderOptions,
    param: gizmo_param,
    value: u64,
) -> Result<DecoderOptions> {
    match param {
        GIZMO_PARAM_FORMAT if value == GIZMO_FORMAT_AUTO => options.format = None,
        GIZMO_PARAM_FORMAT => options.format = Some(meaning(FORMATS, value)?),
        GIZMO_PARAM_BIT_ORDER => options.bit_order = meaning(BIT_ORDERS, value)?,
        GIZMO_PARAM_INVERT => options.invert = meaning(FLAGS, value)?,
        GIZMO_PARAM_KEEP_TERMINATOR => options.keep_terminator = meaning(FLAGS, value)?,
        GIZMO_PARAM_MAX_OUTPUT => options.max_output = Some(value),
        GIZMO_PARAM_MAX_MEMORY => options.max_memory = value,
        GIZMO_PARAM_RECOVER => options.recover = meaning(FLAGS, value)?,
        GIZMO_PARAM_THREADS => options.threads = value.try_into().unwrap_or(usize::MAX),
        _ => return Err(Error::Argument("a decoder has no such parameter")),
    }
    Ok(options)
}

pub(super) fn get(decoder: &Decoder, info: gizmo_info) -> Result<u64> {
    let answer = match info {
        GIZMO_INFO_FORMAT => decoder.format().and_then(|format| number(FORMATS, format)),
        GIZMO_INFO_EXPONENT => decoder.exponent().map(u64::from),
        GIZMO_INFO_POSITION => Some(decoder.position()),
        GIZMO_INFO_LENGTH => decoder.length(),
        GIZMO_INFO_TRUES => decoder.trues(),
        GIZMO_INFO_CONTENT => decoder
            .content()
            .and_then(|content| number(CONTENTS, content)),
        GIZMO_INFO_HINT => decoder
            .content()
            .and_then(|_| number(HINTS, decoder.hint())),
        GIZMO_INFO_WIDTH => decoder.content().map(|_| decoder.width().unwrap_or(0)),
        GIZMO_INFO_LOST_START => decoder.last_loss().map(|loss| loss.start),
        GIZMO_INFO_LOST_COUNT => decoder.last_loss().and_then(|loss| loss.count),
        _ => return Err(Error::Argument("a decoder has no such information")),
    };
    answer.ok_or(Error::State("that is not known"))
}

pub(super) fn get_bitmap(bitmap: &Bitmap<&[u8]>, info: gizmo_info) -> Result<u64> {
    Ok(match info {
        GIZMO_INFO_FORMAT => GIZMO_FORMAT_FRAMED,
        GIZMO_INFO_CONTENT => GIZMO_CONTENT_EVENTS,
        GIZMO_INFO_LENGTH => bitmap.length(),
        GIZMO_INFO_TRUES => bitmap.trues(),
        GIZMO_INFO_HINT => number(HINTS, bitmap.hint()).unwrap_or(GIZMO_HINT_NONE),
        GIZMO_INFO_WIDTH => bitmap.width().unwrap_or(0),
        _ => return Err(Error::Argument("a bitmap has no such information")),
    })
}

pub(super) fn operation(op: gizmo_operation) -> Result<Operation> {
    Ok(match op {
        GIZMO_OP_AND => Operation::And,
        GIZMO_OP_OR => Operation::Or,
        GIZMO_OP_XOR => Operation::Xor,
        GIZMO_OP_AND_NOT => Operation::AndNot,
        _ => return Err(Error::Argument("there is no such operation")),
    })
}
