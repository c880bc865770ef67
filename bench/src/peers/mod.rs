//! The coders that gizmo is measured against, each reusing what its API lets it.

pub mod pictures;

use std::cell::RefCell;
use std::ffi::c_void;
use std::io::Read;
use std::rc::Rc;

use croaring::{Bitmap, Portable};
use dsi_bitstream::prelude::*;
use liblzma::bufread::{XzDecoder, XzEncoder};
use liblzma::stream::{Check, Filters, LzmaOptions, Stream};

use crate::race::Coder;

pub fn memcpy<'a>() -> Coder<'a, u8> {
    Coder {
        encode: Box::new(|input, stream| {
            stream[..input.len()].copy_from_slice(input);
            input.len()
        }),
        decode: Box::new(|stream, output| output.copy_from_slice(stream)),
    }
}

/// The library leaves its checksum off unless it is asked; the command turns it on.
pub fn zstd<'a>(level: i32, checksum: bool) -> Coder<'a, u8> {
    let mut compressor = zstd::bulk::Compressor::new(level).unwrap();
    compressor.include_checksum(checksum).unwrap();
    let mut decompressor = zstd::bulk::Decompressor::new().unwrap();
    Coder {
        encode: Box::new(move |input, stream| {
            compressor.compress_to_buffer(input, stream).unwrap()
        }),
        decode: Box::new(move |stream, output| {
            _ = decompressor.decompress_to_buffer(stream, output).unwrap()
        }),
    }
}

pub fn zlib<'a>() -> Coder<'a, u8> {
    let mut compressor = flate2::Compress::new(flate2::Compression::new(6), true);
    let mut decompressor = flate2::Decompress::new(true);
    Coder {
        encode: Box::new(move |input, stream| {
            compressor.reset();
            compressor
                .compress(input, stream, flate2::FlushCompress::Finish)
                .unwrap();
            compressor.total_out() as usize
        }),
        decode: Box::new(move |stream, output| {
            decompressor.reset(true);
            decompressor
                .decompress(stream, output, flate2::FlushDecompress::Finish)
                .unwrap();
        }),
    }
}

fn read_all(mut reader: impl Read, mut out: &mut [u8]) -> usize {
    std::io::copy(&mut reader, &mut out).unwrap() as usize
}

pub fn bzip2<'a>() -> Coder<'a, u8> {
    Coder {
        encode: Box::new(|input, stream| {
            read_all(
                bzip2::bufread::BzEncoder::new(input, bzip2::Compression::best()),
                stream,
            )
        }),
        decode: Box::new(|stream, output| {
            bzip2::bufread::BzDecoder::new(stream)
                .read_exact(output)
                .unwrap()
        }),
    }
}

/// Level 9. Clearing its whole dictionary would take most of a short input's time.
fn xz_filters(length: usize) -> Filters {
    let (mut options, mut filters) = (LzmaOptions::new_preset(9).unwrap(), Filters::new());
    filters.lzma2(options.dict_size(length.clamp(1 << 16, 1 << 26) as u32));
    filters
}

/// Without its container, xz is about 57 bytes smaller.
pub fn xz<'a>(in_container: bool) -> Coder<'a, u8> {
    Coder {
        encode: Box::new(move |input, stream| {
            let filters = xz_filters(input.len());
            let encoder = if in_container {
                Stream::new_stream_encoder(&filters, Check::Crc64)
            } else {
                Stream::new_raw_encoder(&filters)
            };
            read_all(XzEncoder::new_stream(input, encoder.unwrap()), stream)
        }),
        decode: Box::new(move |stream, output| {
            let decoder = if in_container {
                Stream::new_stream_decoder(u64::MAX, 0)
            } else {
                Stream::new_raw_decoder(&xz_filters(output.len()))
            };
            XzDecoder::new_stream(stream, decoder.unwrap())
                .read_exact(output)
                .unwrap()
        }),
    }
}

/// The system's bzip3, if it has one with the interface of version 1.2. `largest` is the longest input.
pub fn bzip3<'a>(largest: usize) -> Option<Coder<'a, u8>> {
    // SAFETY: these are the signatures in libbz3.h. The library and the state are never freed.
    let (state, encode, decode) = unsafe {
        let library = Box::leak(Box::new(libloading::Library::new("libbzip3.so.0").ok()?));
        let new = library
            .get::<unsafe extern "C" fn(i32) -> *mut c_void>(b"bz3_new")
            .ok()?;
        (
            new(largest.max(1 << 17) as i32),
            *library
                .get::<unsafe extern "C" fn(*mut c_void, *mut u8, i32) -> i32>(b"bz3_encode_block")
                .ok()?,
            *library
                .get::<unsafe extern "C" fn(*mut c_void, *mut u8, i32, i32) -> i32>(
                    b"bz3_decode_block",
                )
                .ok()?,
        )
    };
    let buffer = Rc::new(RefCell::new(vec![0; 2 * largest + (1 << 18)]));
    let same_buffer = Rc::clone(&buffer);
    Some(Coder {
        encode: Box::new(move |input, stream| {
            let mut buffer = buffer.borrow_mut();
            buffer[..input.len()].copy_from_slice(input);
            // SAFETY: it works in place, and the buffer is larger than bz3_bound of any input.
            let size = unsafe { encode(state, buffer.as_mut_ptr(), input.len() as i32) } as usize;
            stream[..size].copy_from_slice(&buffer[..size]);
            size
        }),
        decode: Box::new(move |stream, output| {
            let mut buffer = same_buffer.borrow_mut();
            buffer[..stream.len()].copy_from_slice(stream);
            // SAFETY: as above.
            unsafe {
                decode(
                    state,
                    buffer.as_mut_ptr(),
                    stream.len() as i32,
                    output.len() as i32,
                )
            };
            output.copy_from_slice(&buffer[..output.len()]);
        }),
    })
}

/// Rice codes of the runs, with no framing and no checks.
pub fn dsi_rice<'a>(exponent: usize) -> Coder<'a, u64> {
    Coder {
        encode: Box::new(move |runs, stream| {
            // SAFETY: any bytes are valid integers.
            let (before, words, _) = unsafe { stream.align_to_mut::<u64>() };
            assert!(before.is_empty());
            let mut writer = BufBitWriter::<BE, _>::new(MemWordWriterSlice::new(words));
            let bits: usize = runs
                .iter()
                .map(|&run| writer.write_rice(run, exponent).unwrap())
                .sum();
            8 * bits.div_ceil(64)
        }),
        decode: Box::new(move |stream, runs| {
            // SAFETY: any bytes are valid integers.
            let (_, words, _) = unsafe { stream.align_to::<u32>() };
            let mut reader = BufBitReader::<BE, _>::new(MemWordReader::new_inf(words));
            runs.iter_mut()
                .for_each(|run| *run = reader.read_rice(exponent).unwrap());
        }),
    }
}

/// Builds and serialises; deserialises and lists.
pub fn roaring<'a>() -> Coder<'a, u32> {
    Coder {
        encode: Box::new(|positions, stream| {
            let mut bitmap = Bitmap::of(positions);
            bitmap.run_optimize();
            bitmap.try_serialize_into::<Portable>(stream).unwrap().len()
        }),
        decode: Box::new(|stream, positions| {
            _ = Bitmap::deserialize::<Portable>(stream)
                .iter()
                .next_many(positions)
        }),
    }
}

pub fn pcodec<'a, T: pco::data_types::Number>() -> Coder<'a, T> {
    Coder {
        encode: Box::new(|values, stream| {
            let room = stream.len();
            room - pco::standalone::simple_compress_into(
                values,
                &pco::ChunkConfig::default(),
                stream,
            )
            .unwrap()
            .len()
        }),
        decode: Box::new(|stream, values| {
            _ = pco::standalone::simple_decompress_into(stream, values).unwrap()
        }),
    }
}
