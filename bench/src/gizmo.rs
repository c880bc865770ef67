//! gizmo as a C program sees it: the shared library, loaded once for each kernel level.

use std::ffi::{CStr, c_char, c_void};
use std::path::Path;

use crate::race::Coder;

const HEADER: &str = include_str!("../../include/gizmo.h");

/// The value of `GIZMO_` and this name.
fn constant(name: &str) -> u64 {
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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Bools,
    Bits,
    Runs,
    Positions,
    Bytes,
}

impl Layout {
    fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

type Raw = *mut c_void;
type Act = unsafe extern "C" fn(Raw) -> i32;
type Transfer = unsafe extern "C" fn(Raw, *const c_void, usize, *mut usize) -> i32;
type TransferBits = unsafe extern "C" fn(Raw, *const c_void, usize, usize, *mut usize) -> i32;

pub struct Library {
    library: libloading::Library,
    pub kernels: String,
}

impl Library {
    /// One for each level that this CPU has, the fastest first. Call it before any thread starts.
    pub fn load_levels(path: &Path) -> Vec<Self> {
        let folder = tempfile::tempdir().unwrap();
        let load = |level: &str| {
            // A copy of its own has its own choice of kernels.
            let copy = folder.path().join(level);
            std::fs::copy(path, &copy)
                .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
            // SAFETY: there is no other thread, and the library is gizmo's, with these signatures.
            unsafe {
                std::env::set_var("GIZMO_KERNELS", level);
                let mut loaded = Self {
                    library: libloading::Library::new(copy).unwrap(),
                    kernels: String::new(),
                };
                let name: unsafe extern "C" fn() -> *const c_char =
                    loaded.function("kernels_string");
                loaded.kernels = CStr::from_ptr(name()).to_string_lossy().into();
                std::env::remove_var("GIZMO_KERNELS");
                (loaded.kernels == level).then_some(loaded)
            }
        };
        ["avx512", "avx2", "portable"]
            .into_iter()
            .filter_map(load)
            .collect()
    }

    /// # Safety
    /// `F` is the type of the function `gizmo_` and this name.
    unsafe fn function<F: Copy>(&self, name: &str) -> F {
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
            .filter(|param| param.0 == "INVERT")
            .collect();
        Handle::new(self, "decoder", layout, &shared)
    }

    /// Reuses two handles, and decodes from an opened stream. `T` must be the layout's item.
    pub fn coder<T>(&self, layout: Layout, params: Params) -> Coder<'_, T> {
        let (encoder, decoder) = (self.encoder(layout, params), self.decoder(layout, params));
        Coder {
            encode: Box::new(move |input, stream| {
                encoder.reset();
                let (mut done, mut size) = (0, 0);
                while done < encoder.units(input) {
                    done += encoder.write(input, done);
                    size += encoder.read_stream(&mut stream[size..]).unwrap();
                }
                encoder.finish();
                while let Some(count) = encoder.read_stream(&mut stream[size..]) {
                    size += count;
                }
                size
            }),
            decode: Box::new(move |stream, output| {
                decoder.reset();
                decoder.open(stream);
                let mut done = 0;
                while let Some(count) = decoder.read(output, done) {
                    assert!(count > 0, "the decoder has more than the input had");
                    done += count;
                }
            }),
        }
    }
}

/// An encoder or a decoder for one layout.
pub struct Handle<'a> {
    _library: &'a Library,
    raw: Raw,
    layout: Layout,
    /// The encoder's write or the decoder's read, in the layout.
    content: *const c_void,
    /// The encoder's read or the decoder's write.
    stream: Transfer,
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
        unsafe {
            let raw = library.function::<unsafe extern "C" fn() -> Raw>(&format!("{kind}_new"))();
            let set: unsafe extern "C" fn(Raw, u32, u64) -> i32 =
                library.function(&format!("{kind}_set"));
            for (param, value) in params {
                assert_eq!(
                    set(
                        raw,
                        constant(&format!("PARAM_{param}")) as u32,
                        constant(value)
                    ),
                    0
                );
            }
            Self {
                _library: library,
                raw,
                layout,
                content: library.function(&format!("{kind}_{content}_{}", layout.name())),
                stream: library.function(&format!("{kind}_{stream}")),
                reset: library.function(&format!("{kind}_reset")),
                finish: library.function(&format!("{kind}_finish")),
                open: library.function("decoder_open"),
                free: library.function(&format!("{kind}_free")),
            }
        }
    }

    /// The count of `items` in the layout's own unit.
    pub fn units<T>(&self, items: &[T]) -> usize {
        let is_wide = matches!(self.layout, Layout::Runs | Layout::Positions);
        assert_eq!(size_of::<T>(), if is_wide { 8 } else { 1 });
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
