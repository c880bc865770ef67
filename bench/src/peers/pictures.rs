//! The coders of black and white pictures, from the system's libraries if it has them.
//!
//! Each takes the width and height of every picture that it will be given, in order.

use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_ulong, c_void};
use std::os::unix::ffi::OsStrExt;

use libloading::Library;

use crate::race::{Coder, in_turn};

type Raw = *mut c_void;

/// # Safety
/// `F` is the type of the function.
unsafe fn function<F: Copy>(library: &'static Library, name: &str) -> F {
    // SAFETY: promised by the caller.
    unsafe { *library.get(name.as_bytes()).unwrap() }
}

fn load(names: &[&str]) -> Option<&'static Library> {
    // SAFETY: these libraries run nothing of note as they load.
    let library = names
        .iter()
        .find_map(|name| unsafe { Library::new(name) }.ok())?;
    Some(Box::leak(Box::new(library)))
}

/// Room for either state of jbig.h, which take under 2 KiB.
type JbigState = [u64; 512];
type JbigSink = unsafe extern "C" fn(*const u8, usize, Raw);

/// `out` points to what is left of the stream's buffer.
unsafe extern "C" fn append(bytes: *const u8, count: usize, out: Raw) {
    // SAFETY: the library passes bytes of its own, and the pointer that it was given.
    let (bytes, out) = unsafe {
        (
            std::slice::from_raw_parts(bytes, count),
            &mut *out.cast::<&mut [u8]>(),
        )
    };
    std::io::Write::write_all(out, bytes).unwrap();
}

/// JBIG-KIT with its usual options, but one layer and one stripe.
pub fn jbig<'a>(sides: Vec<[u32; 2]>) -> Option<Coder<'a, u8>> {
    type Init = unsafe extern "C" fn(Raw, c_ulong, c_ulong, c_int, *mut *mut u8, JbigSink, Raw);
    type Options = unsafe extern "C" fn(Raw, c_int, c_int, c_ulong, c_int, c_int);
    type Feed = unsafe extern "C" fn(Raw, *const u8, usize, *mut usize) -> c_int;
    type Image = unsafe extern "C" fn(Raw, c_int) -> *const u8;
    type Size = unsafe extern "C" fn(Raw) -> c_ulong;
    type Act = unsafe extern "C" fn(Raw);
    const UNCHANGED: c_int = -1;

    let library = load(&["libjbig.so.0"])?;
    // SAFETY: these are the signatures in jbig.h.
    let (init, options, feed, image, size, [write, end_encoder, init_decoder, end_decoder]) = unsafe {
        (
            function::<Init>(library, "jbg_enc_init"),
            function::<Options>(library, "jbg_enc_options"),
            function::<Feed>(library, "jbg_dec_in"),
            function::<Image>(library, "jbg_dec_getimage"),
            function::<Size>(library, "jbg_dec_getsize"),
            [
                "jbg_enc_out",
                "jbg_enc_free",
                "jbg_dec_init",
                "jbg_dec_free",
            ]
            .map(|name| function::<Act>(library, name)),
        )
    };
    let (mut next_sides, mut copy) = (in_turn(sides), Vec::new());
    Some(Coder {
        encode: Box::new(move |picture, mut stream| {
            let ([width, height], room) = (next_sides(), stream.len());
            // The encoder may write to its picture.
            picture.clone_into(&mut copy);
            let (mut state, mut plane): (JbigState, _) = ([0; _], copy.as_mut_ptr());
            let (state, out) = (state.as_mut_ptr().cast(), (&raw mut stream).cast());
            // SAFETY: the picture has these sides, and everything outlives the state.
            unsafe {
                init(
                    state,
                    width.into(),
                    height.into(),
                    1,
                    &raw mut plane,
                    append,
                    out,
                );
                options(
                    state,
                    UNCHANGED,
                    UNCHANGED,
                    height.into(),
                    UNCHANGED,
                    UNCHANGED,
                );
                write(state);
                end_encoder(state);
            }
            room - stream.len()
        }),
        decode: Box::new(move |stream, picture| {
            let mut state: JbigState = [0; _];
            let state = state.as_mut_ptr().cast();
            // SAFETY: the decoder's image has the size that it states, until the state is freed.
            unsafe {
                init_decoder(state);
                assert_eq!(
                    feed(state, stream.as_ptr(), stream.len(), std::ptr::null_mut()),
                    0
                );
                picture.copy_from_slice(std::slice::from_raw_parts(
                    image(state, 0),
                    size(state) as usize,
                ));
                end_decoder(state);
            }
        }),
    })
}

/// Fax Group 4, as the one strip of a TIFF file and without that file's header. It goes through a
/// file, so only its size means anything.
pub fn g4<'a>(sides: Vec<[u32; 2]>) -> Option<Coder<'a, u8>> {
    let library = load(&["libtiff.so.6", "libtiff.so.5"])?;
    let recoder = |write: &'static str, read: &'static str| {
        let (mut next_sides, file) = (
            in_turn(sides.clone()),
            tempfile::NamedTempFile::new().unwrap(),
        );
        move |input: &[u8], output: &mut [u8]| {
            let path = CString::new(file.path().as_os_str().as_bytes()).unwrap();
            through_tiff(library, &path, next_sides(), (write, input), (read, output))
        }
    };
    let mut decode = recoder("TIFFWriteRawStrip", "TIFFReadEncodedStrip");
    Some(Coder {
        encode: Box::new(recoder("TIFFWriteEncodedStrip", "TIFFReadRawStrip")),
        decode: Box::new(move |stream, picture| {
            // The decoder leaves the padding of each row as it finds it.
            picture.fill(0);
            decode(stream, picture);
        }),
    })
}

/// Writes a strip with one of libtiff's functions, and reads it with another. Returns the size read.
fn through_tiff(
    library: &'static Library,
    path: &CStr,
    [width, height]: [u32; 2],
    (write, input): (&str, &[u8]),
    (read, output): (&str, &mut [u8]),
) -> usize {
    type Open = unsafe extern "C" fn(*const c_char, *const c_char) -> Raw;
    type SetField = unsafe extern "C" fn(Raw, u32, ...) -> c_int;
    type Strip = unsafe extern "C" fn(Raw, u32, *mut u8, isize) -> isize;
    // The width, the height, bits a sample, Group 4, white as zero, and the rows in a strip.
    let fields: [(u32, c_uint); 6] = [
        (256, width),
        (257, height),
        (258, 1),
        (259, 4),
        (262, 0),
        (278, height),
    ];
    let mut input = input.to_vec();
    // SAFETY: these are the signatures in tiffio.h, and each pointer and count are a slice's.
    unsafe {
        let (open, set) = (
            function::<Open>(library, "TIFFOpen"),
            function::<SetField>(library, "TIFFSetField"),
        );
        let close = function::<unsafe extern "C" fn(Raw)>(library, "TIFFClose");
        let transfer = |tiff: Raw, name: &str, bytes: &mut [u8]| {
            let count =
                function::<Strip>(library, name)(tiff, 0, bytes.as_mut_ptr(), bytes.len() as isize);
            close(tiff);
            usize::try_from(count).expect(name)
        };
        let opened = |mode: &CStr| {
            let tiff = open(path.as_ptr(), mode.as_ptr());
            assert!(!tiff.is_null(), "libtiff cannot open {path:?}");
            tiff
        };
        let tiff = opened(c"w");
        for (tag, value) in fields {
            assert_eq!(set(tiff, tag, value), 1);
        }
        transfer(tiff, write, &mut input);
        transfer(opened(c"r"), read, output)
    }
}
