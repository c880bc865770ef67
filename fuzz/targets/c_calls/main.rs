//! Any sequence of calls on a C encoder that feeds a C decoder, beside a model of their content.

#![no_main]
#![allow(unsafe_code, reason = "the C interface cannot be called without it")]

mod abi;
#[allow(
    dead_code,
    non_camel_case_types,
    reason = "these are all of the header's names"
)]
#[path = "../../../src/ffi/constants.rs"]
mod constants;
mod handle;

// The constants look for the block size here.
use gizmo::{BitOrder, MAX_BLOCK_SIZE};
use gizmo_fuzz::support::data::mask_of;
use gizmo_fuzz::support::plain::Plain;
use libfuzzer_sys::arbitrary::{Result, Unstructured};

use abi::*;
use constants::*;
use handle::Owned;

struct Pipeline {
    encoder: Owned,
    decoder: Owned,
    /// What the encoder has taken, as the stream holds it.
    written: Plain,
    /// What the encoder has given, and whether that is all.
    stream: Vec<u8>,
    has_ended: bool,
    /// How much of that the decoder has, and whether it was told too soon that there is no more.
    fed: usize,
    is_cut: bool,
    /// What the decoder has borrowed. It is dropped after the decoder.
    opened: Vec<u8>,
}

/// A number of any magnitude.
fn number(choices: &mut Unstructured) -> Result<u64> {
    let (digits, scale): (u8, u8) = choices.arbitrary()?;
    Ok(u64::from(digits).rotate_left(scale.saturating_sub(192).into()))
}

/// Swaps true and false if the handle does.
fn as_seen_by(handle: &Owned, mut plain: Plain) -> Plain {
    let invert = handle.has(GIZMO_PARAM_INVERT, 1);
    plain
        .streaks
        .iter_mut()
        .for_each(|streak| streak.0 ^= invert);
    plain
}

fn of_bits(handle: &Owned, bits: &[u8], first: usize, count: usize) -> Plain {
    let is_msb = handle.has(GIZMO_PARAM_BIT_ORDER, GIZMO_MSB_FIRST);
    let order = [BitOrder::LsbFirst, BitOrder::MsbFirst][usize::from(is_msb)];
    Plain::of_streaks((first..first + count).map(|at| (bits[at / 8] & mask_of(at, order) != 0, 1)))
}

fn of_positions(positions: &[u64], mut next: u64) -> Plain {
    let pair = |&at: &u64| {
        [
            (false, at - std::mem::replace(&mut next, at + 1)),
            (true, 1),
        ]
    };
    Plain::of_streaks(positions.iter().flat_map(pair))
}

impl Pipeline {
    fn new() -> Self {
        Self {
            // SAFETY: only an encoder's functions are called on this.
            encoder: unsafe {
                Owned::new(gizmo_encoder_new, gizmo_encoder_free, gizmo_encoder_error)
            },
            // SAFETY: only a decoder's functions are called on this.
            decoder: unsafe {
                Owned::new(gizmo_decoder_new, gizmo_decoder_free, gizmo_decoder_error)
            },
            written: Plain::default(),
            stream: Vec::new(),
            has_ended: false,
            fed: 0,
            is_cut: false,
            opened: Vec::new(),
        }
    }

    fn step(&mut self, choices: &mut Unstructured) -> Result<()> {
        let (action, size) = (
            choices.int_in_range(0..=23)?,
            choices.int_in_range(0..=255)?,
        );
        match action {
            0 => self
                .encoder
                .set(gizmo_encoder_set, size as u32 % 14, number(choices)?),
            1 => self
                .decoder
                .set(gizmo_decoder_set, size as u32 % 14, number(choices)?),
            2..8 => self.write(action - 2, size, choices)?,
            8 => _ = self.encoder.call(gizmo_encoder_flush),
            9 => _ = self.encoder.call(gizmo_encoder_finish),
            10 => {
                let mut out = vec![0; size * size / 16];
                let (status, filled) = self.encoder.transfer(gizmo_encoder_read, &mut out);
                self.stream.extend(&out[..filled]);
                self.has_ended |= status == GIZMO_END;
            }
            11 => {
                let mut next = Vec::from_iter(self.stream[self.fed..].iter().copied().take(size));
                self.fed += self.decoder.transfer(gizmo_decoder_write, &mut next).1;
            }
            12 => {
                self.decoder.call(gizmo_decoder_finish);
                self.is_cut |= !self.has_ended || self.fed < self.stream.len();
            }
            13 => self.open(),
            14 => self.seek(number(choices)?),
            15..21 => self.read(action - 15, size, number(choices)?),
            21 => self.reset_decoder(),
            22 => self.reset(),
            _ => self.round_trip(choices.bytes(size / 2)?, size % 2 == 0),
        }
        Ok(())
    }

    fn reset_decoder(&mut self) {
        assert_eq!(self.decoder.call(gizmo_decoder_reset), GIZMO_OK);
        (self.fed, self.is_cut) = (0, false);
    }

    fn reset(&mut self) {
        assert_eq!(self.encoder.call(gizmo_encoder_reset), GIZMO_OK);
        (self.written, self.stream, self.has_ended) = Default::default();
        self.reset_decoder();
    }

    fn write(&mut self, layout: u8, size: usize, choices: &mut Unstructured) -> Result<()> {
        let (encoder, start) = (&self.encoder, self.written.length());
        let mut bytes = choices
            .bytes(if layout < 3 { size / 4 } else { 0 })?
            .to_vec();
        let numbers = (0..if layout < 3 { 0 } else { size % 8 }).map(|_| number(choices));
        let mut numbers = numbers.collect::<Result<Vec<u64>>>()?;
        let taken = match layout {
            0 => {
                let (_, taken) = encoder.transfer(gizmo_encoder_write_bytes, &mut bytes);
                Plain::of_bytes(&bytes[..taken])
            }
            1 => {
                let (_, taken) = encoder.transfer(gizmo_encoder_write_bools, &mut bytes);
                Plain::of_events(&bytes[..taken])
            }
            2 => {
                let (_, taken) = encoder.transfer_bits(
                    gizmo_encoder_write_bits,
                    &mut bytes,
                    size % 11,
                    size % 7,
                );
                of_bits(encoder, &bytes, size % 11, taken)
            }
            3 => {
                let (_, taken) = encoder.transfer(gizmo_encoder_write_runs, &mut numbers);
                Plain::of_runs(&numbers[..taken])
            }
            4 => {
                numbers
                    .iter_mut()
                    .for_each(|number| *number = number.wrapping_add(start));
                let (_, taken) = encoder.transfer(gizmo_encoder_write_positions, &mut numbers);
                of_positions(&numbers[..taken], start)
            }
            _ => {
                let (event, count, mut taken) = (size as u8 / 128, number(choices)?, 0);
                // SAFETY: the handle is live, and the result is a local.
                encoder.checked(unsafe {
                    gizmo_encoder_write_repeat(encoder.raw, event, count, &mut taken)
                });
                assert!(taken <= count);
                Plain::of_streaks([(event != 0, taken)])
            }
        };
        self.written = Plain::joined([&self.written, &as_seen_by(encoder, taken)]);
        Ok(())
    }

    fn open(&mut self) {
        let copy = self.stream.clone();
        // SAFETY: the handle is live. If it takes the copy, that is kept until it takes another.
        let status = unsafe { gizmo_decoder_open(self.decoder.raw, copy.as_ptr(), copy.len()) };
        if self.decoder.checked(status) == GIZMO_OK {
            (self.fed, self.is_cut, self.opened) = (copy.len(), !self.has_ended, copy);
        }
    }

    fn position(&self) -> u64 {
        let mut position = 0;
        // SAFETY: the handle is live, and the result is a local.
        let status =
            unsafe { gizmo_decoder_get(self.decoder.raw, GIZMO_INFO_POSITION, &mut position) };
        assert_eq!(status, GIZMO_OK);
        position
    }

    fn seek(&self, position: u64) {
        let before = self.position();
        // SAFETY: the handle is live.
        let status = unsafe { gizmo_decoder_seek(self.decoder.raw, position) };
        match self.decoder.checked(status) {
            GIZMO_OK => assert_eq!(self.position(), position),
            GIZMO_ERROR_ARGUMENT | GIZMO_ERROR_STATE => assert_eq!(self.position(), before),
            _ => {}
        }
    }

    /// All that the decoder may deliver. `None` where a classic stream is bound to be refused.
    fn expected(&self) -> Option<Plain> {
        let is_classic = self.encoder.has(GIZMO_PARAM_FORMAT, GIZMO_FORMAT_CLASSIC);
        let keeps = is_classic && self.decoder.has(GIZMO_PARAM_KEEP_TERMINATOR, 1);
        self.written.length().checked_add(keeps.into())?;
        let whole = Plain::joined([&self.written, &Plain::of_streaks([(false, keeps.into())])]);
        let recovers = self.decoder.has(GIZMO_PARAM_RECOVER, 1);
        (!(is_classic && recovers)).then(|| as_seen_by(&self.decoder, whole))
    }

    fn read(&self, layout: u8, size: usize, distance: u64) {
        let (decoder, start) = (&self.decoder, self.position());
        let (mut bytes, mut numbers) = (vec![0xa5; size], vec![0; size]);
        let (mut skipped, mut trues) = (0, 0);
        let (status, filled) = match layout {
            0 => decoder.transfer(gizmo_decoder_read_bytes, &mut bytes),
            1 => decoder.transfer(gizmo_decoder_read_bools, &mut bytes),
            2 => decoder.transfer_bits(gizmo_decoder_read_bits, &mut bytes, size % 11, size % 7),
            3 => decoder.transfer(gizmo_decoder_read_runs, &mut numbers),
            4 => decoder.transfer(gizmo_decoder_read_positions, &mut numbers),
            _ => {
                // SAFETY: the handle is live, and the results are locals.
                let status =
                    unsafe { gizmo_decoder_skip(decoder.raw, distance, &mut skipped, &mut trues) };
                (decoder.checked(status), 0)
            }
        };
        let (Some(expected), end) = (self.expected(), self.position()) else {
            return;
        };
        let passed = expected.part(start..end);
        assert_eq!(passed.length(), end - start);
        match layout {
            _ if status == GIZMO_LOST => {}
            0 => assert_eq!(Plain::of_bytes(&bytes[..filled]), passed),
            1 => assert_eq!(Plain::of_events(&bytes[..filled]), passed),
            2 => assert_eq!(of_bits(decoder, &bytes, size % 11, filled), passed),
            3 => assert_eq!(Plain::of_runs(&numbers[..filled]), passed),
            4 => {
                assert!(passed.starts_with(&of_positions(&numbers[..filled], start)));
                assert_eq!(filled as u64, passed.trues());
            }
            _ => assert_eq!((skipped, trues), (end - start, passed.trues())),
        }
        match status {
            GIZMO_END => assert!(self.is_cut || self.is_limited() || end == expected.length()),
            GIZMO_ERROR_TRUNCATED | GIZMO_LOST if self.is_cut => {}
            // Recovery passes over a block that needs too much memory.
            GIZMO_LOST => assert!(decoder.is_set(GIZMO_PARAM_MAX_MEMORY)),
            GIZMO_ERROR_FORMAT => assert!(decoder.is_set(GIZMO_PARAM_FORMAT)),
            GIZMO_ERROR_LIMIT => assert!(self.is_limited()),
            GIZMO_OK | GIZMO_ERROR_STATE | GIZMO_ERROR_OPEN_RUN => {}
            _ => panic!("status {status} from a sound stream"),
        }
    }

    fn is_limited(&self) -> bool {
        self.decoder.is_set(GIZMO_PARAM_MAX_OUTPUT) || self.decoder.is_set(GIZMO_PARAM_MAX_MEMORY)
    }

    /// The one-call functions must work whatever state the handles were left in.
    fn round_trip(&mut self, input: &[u8], as_bytes: bool) {
        let (encode, decode): (OneCall, OneCall) = match as_bytes {
            true => (gizmo_compress, gizmo_decompress),
            false => (gizmo_encode_bools, gizmo_decode_bools),
        };
        let plain_of = |items: &[u8]| match as_bytes {
            true => Plain::of_bytes(items),
            false => Plain::of_events(items),
        };
        self.written = as_seen_by(&self.encoder, plain_of(input));
        let stream = self.encoder.one_call(encode, input);
        match stream.and_then(|stream| self.decoder.one_call(decode, &stream)) {
            Ok(output) => assert_eq!(Some(plain_of(&output)), self.expected()),
            Err(GIZMO_ERROR_LIMIT) => assert!(self.is_limited()),
            Err(status) => assert!(matches!(status, GIZMO_ERROR_STATE | GIZMO_ERROR_FORMAT)),
        }
        self.reset();
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (mut pipeline, mut choices) = (Pipeline::new(), Unstructured::new(data));
    while !choices.is_empty() && pipeline.step(&mut choices).is_ok() {}
});
