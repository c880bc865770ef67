//! gizmo as a C program sees it: the shared library, loaded once for each kernel level.

use std::ffi::{CStr, c_char, c_void};
use std::path::Path;

use crate::race::{Coder, in_turn};

const HEADER: &str = include_str!("../../include/gizmo.h");

/// The value of `GIZMO_` and this name.
pub fn constant(name: &str) -> u64 {
    let definition = format!("#define GIZMO_{name} ");
    let value = HEADER
        .lines()
        .find_map(|line| line.strip_prefix(&definition));
    value.map_or_else(|| name.parse(), str::parse).unwrap()
}

/// Parameters by their names in the header, such as `("FORMAT", "FORMAT_CLASSIC")`.
pub type Params<'a> = &'a [(&'a str, &'a str)];

pub const CLASSIC: Params = &[("FORMAT", "FORMAT_CLASSIC")];
pub const FRAMED: Params = &[];
pub const BEST: Params = &[("LEVEL", "LEVEL_BEST")];
pub const LZ77: Params = &[("CODEC", "CODEC_LZ77")];
pub const BWT: Params = &[("CODEC", "CODEC_BWT")];
/// The positions that are stored are those of the falses.
pub const INVERTED: Params = &[("INVERT", "1")];

/// What an input's slice does not say.
#[derive(Clone, Copy)]
pub struct Shape {
    /// Its length in the layout's own unit. Packed bits may end within their last byte.
    pub units: usize,
    pub width: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Bools,
    Bits,
    Runs,
    Positions,
    Positions32,
    Bytes,
}

impl Layout {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

pub type Raw = *mut c_void;
type Act = unsafe extern "C" fn(Raw) -> i32;
type Transfer = unsafe extern "C" fn(Raw, *const c_void, usize, *mut usize) -> i32;
type TransferBits = unsafe extern "C" fn(Raw, *const c_void, usize, usize, *mut usize) -> i32;

pub struct Library {
    library: libloading::Library,
    pub kernels: String,
}

impl Library {
    /// One for each level that this CPU has, the fastest first. Call it before any thread starts.
    pub fn load_levels(path: &Path) -> Result<Vec<Self>, String> {
        let fault = |error: &dyn std::error::Error| format!("{}: {error}", path.display());
        let folder = tempfile::tempdir().unwrap();
        let mut levels = Vec::new();
        for level in ["avx512", "avx2", "portable"] {
            // A copy of its own has its own choice of kernels.
            let copy = folder.path().join(level);
            std::fs::copy(path, &copy).map_err(|error| fault(&error))?;
            // SAFETY: there is no other thread, and the library is gizmo's.
            unsafe {
                std::env::set_var("GIZMO_KERNELS", level);
                let loaded = Self {
                    library: libloading::Library::new(copy).map_err(|error| fault(&error))?,
                    kernels: level.into(),
                };
                if loaded.text("kernels_string") == level {
                    levels.push(loaded);
                }
                std::env::remove_var("GIZMO_KERNELS");
            }
        }
        Ok(levels)
    }

    pub fn version(&self) -> String {
        self.text("version_string")
    }

    fn text(&self, name: &str) -> String {
        // SAFETY: both functions that are asked for take nothing, and give a constant C string.
        let text = unsafe {
            CStr::from_ptr(self
                .function::<unsafe extern "C" fn() -> *const c_char>(name)(
            ))
        };
        text.to_string_lossy().into()
    }

    /// # Safety
    /// `F` is the type of the function `gizmo_` and this name.
    pub unsafe fn function<F: Copy>(&self, name: &str) -> F {
        // SAFETY: promised by the caller.
        unsafe {
            *self
                .library
                .get(format!("gizmo_{name}").as_bytes())
                .unwrap()
        }
    }

    pub fn encoder(&self, layout: Layout, params: Params) -> Handle<'_> {
        Handle::new(self, "encoder", layout, params)
    }

    pub fn decoder(&self, layout: Layout, params: Params) -> Handle<'_> {
        let shared: Vec<_> = params
            .iter()
            .copied()
            .filter(|param| matches!(param.0, "INVERT" | "THREADS"))
            .collect();
        Handle::new(self, "decoder", layout, &shared)
    }

    /// Reuses two handles, and decodes from an opened stream. `T` must be the layout's item.
    pub fn coder<T>(&self, layout: Layout, params: Params) -> Coder<'_, T> {
        let (encoder, decoder) = (self.encoder(layout, params), self.decoder(layout, params));
        Coder {
            encode: Box::new(move |input, stream| {
                encoder.reset();
                encoder.encode(input, encoder.units(input), stream)
            }),
            decode: Box::new(move |stream, output| {
                assert_eq!(decoder.decode(stream, output), decoder.units(output));
            }),
        }
    }

    /// The same for inputs of these shapes.
    pub fn coder_for<T: From<u8>>(
        &self,
        layout: Layout,
        params: Params,
        shapes: Vec<Shape>,
    ) -> Coder<'_, T> {
        let (encoder, decoder) = (self.encoder(layout, params), self.decoder(layout, params));
        let [mut next_input, mut next_output] = [shapes.clone(), shapes].map(in_turn);
        let width_param = constant("PARAM_WIDTH");
        Coder {
            encode: Box::new(move |input, stream| {
                let shape = next_input();
                encoder.reset();
                encoder.set(width_param, shape.width);
                encoder.encode(input, shape.units, stream)
            }),
            decode: Box::new(move |stream, output| {
                // The decoder leaves the bits after the last event as they are.
                if let Some(last) = output.last_mut() {
                    *last = 0.into();
                }
                assert_eq!(decoder.decode(stream, output), next_output().units);
            }),
        }
    }
}

/// An encoder or a decoder for one layout.
pub struct Handle<'a> {
    _library: &'a Library,
    pub raw: Raw,
    layout: Layout,
    /// The encoder's write or the decoder's read, in the layout.
    content: *const c_void,
    /// The encoder's read or the decoder's write.
    stream: Transfer,
    set: unsafe extern "C" fn(Raw, u32, u64) -> i32,
    reset: Act,
    finish: Act,
    open: unsafe extern "C" fn(Raw, *const u8, usize) -> i32,
    free: unsafe extern "C" fn(Raw),
}

impl<'a> Handle<'a> {
    fn new(library: &'a Library, kind: &str, layout: Layout, params: Params) -> Self {
        let (content, stream) = if kind == "encoder" {
            ("write", "read")
        } else {
            ("read", "write")
        };
        // SAFETY: the names and the types are those of gizmo.h.
        let handle = unsafe {
            let raw = library.function::<unsafe extern "C" fn() -> Raw>(&format!("{kind}_new"))();
            Self {
                _library: library,
                raw,
                layout,
                content: library.function(&format!("{kind}_{content}_{}", layout.name())),
                stream: library.function(&format!("{kind}_{stream}")),
                set: library.function(&format!("{kind}_set")),
                reset: library.function(&format!("{kind}_reset")),
                finish: library.function(&format!("{kind}_finish")),
                open: library.function("decoder_open"),
                free: library.function(&format!("{kind}_free")),
            }
        };
        for (param, value) in params {
            handle.set(constant(&format!("PARAM_{param}")), constant(value));
        }
        handle
    }

    fn set(&self, param: u64, value: u64) {
        // SAFETY: the handle is live.
        assert_eq!(unsafe { (self.set)(self.raw, param as u32, value) }, 0);
    }

    /// Writes a whole stream of the first `units` of `input`, and returns its size.
    fn encode<T>(&self, input: &[T], units: usize, stream: &mut [u8]) -> usize {
        assert!(units <= self.units(input));
        let (mut done, mut size) = (0, 0);
        while done < units {
            done += self.transfer(input.as_ptr(), units, done).unwrap();
            size += self.read_stream(&mut stream[size..]).unwrap();
        }
        self.finish();
        while let Some(count) = self.read_stream(&mut stream[size..]) {
            size += count;
        }
        size
    }

    /// Reads a whole stream, and returns how many units it had.
    fn decode<T>(&self, stream: &[u8], output: &mut [T]) -> usize {
        self.reset();
        self.open(stream);
        let mut done = 0;
        while let Some(count) = self.read(output, done) {
            assert!(count > 0, "the decoder has more than the input had");
            done += count;
        }
        done
    }

    /// The count of `items` in the layout's own unit.
    pub fn units<T>(&self, items: &[T]) -> usize {
        let size = match self.layout {
            Layout::Runs | Layout::Positions => 8,
            Layout::Positions32 => 4,
            Layout::Bools | Layout::Bits | Layout::Bytes => 1,
        };
        assert_eq!(size_of::<T>(), size);
        items.len() * if self.layout == Layout::Bits { 8 } else { 1 }
    }

    /// The count moved, or `None` at the end.
    fn outcome(call: impl FnOnce(*mut usize) -> i32) -> Option<usize> {
        let mut count = 0;
        let status = call(&raw mut count);
        assert!(status >= 0, "gizmo returned error {status}");
        (status == 0).then_some(count)
    }

    fn transfer<T>(&self, items: *const T, units: usize, done: usize) -> Option<usize> {
        // SAFETY: `content` has the layout's signature, and `items` holds `units` of that layout.
        Self::outcome(|count| unsafe {
            if self.layout == Layout::Bits {
                std::mem::transmute::<*const c_void, TransferBits>(self.content)(
                    self.raw,
                    items.cast(),
                    done,
                    units - done,
                    count,
                )
            } else {
                std::mem::transmute::<*const c_void, Transfer>(self.content)(
                    self.raw,
                    items.add(done).cast(),
                    units - done,
                    count,
                )
            }
        })
    }

    pub fn write<T>(&self, items: &[T], done: usize) -> usize {
        self.transfer(items.as_ptr(), self.units(items), done)
            .unwrap()
    }

    pub fn read<T>(&self, items: &mut [T], done: usize) -> Option<usize> {
        let units = self.units(items);
        self.transfer(items.as_mut_ptr(), units, done)
    }

    pub fn read_stream(&self, out: &mut [u8]) -> Option<usize> {
        // SAFETY: the handle is live, and the pointer and the count are a slice's.
        Self::outcome(|count| unsafe {
            (self.stream)(self.raw, out.as_mut_ptr().cast(), out.len(), count)
        })
    }

    pub fn write_stream(&self, data: &[u8]) -> usize {
        // SAFETY: the handle is live, and the pointer and the count are a slice's.
        Self::outcome(|count| unsafe {
            (self.stream)(self.raw, data.as_ptr().cast(), data.len(), count)
        })
        .unwrap()
    }

    fn open(&self, data: &[u8]) {
        // SAFETY: the handle is a live decoder, and its one caller resets it before any later read.
        let status = unsafe { (self.open)(self.raw, data.as_ptr(), data.len()) };
        assert_eq!(status, 0);
    }

    fn reset(&self) {
        // SAFETY: the handle is live.
        assert_eq!(unsafe { (self.reset)(self.raw) }, 0);
    }

    pub fn finish(&self) {
        // SAFETY: the handle is live.
        assert_eq!(unsafe { (self.finish)(self.raw) }, 0);
    }
}

impl Drop for Handle<'_> {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and is not used again.
        unsafe { (self.free)(self.raw) }
    }
}
