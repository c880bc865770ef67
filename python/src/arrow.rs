//! Reading boolean arrays where they lie, through Arrow's C data and stream interfaces.
//!
//! The structures are frozen by Arrow's specification, which has each user declare them. A capsule's
//! name is its producer's promise that it holds a valid one. What a capsule holds is only borrowed
//! here, so the capsule releases it.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::NonNull;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::errors::InvalidArgumentError;

#[repr(C)]
struct Schema {
    format: *const c_char,
    name: *const c_char,
    metadata: *const c_char,
    flags: i64,
    n_children: i64,
    children: *mut *mut Schema,
    dictionary: *mut Schema,
    release: Option<unsafe extern "C" fn(*mut Schema)>,
    private_data: *mut c_void,
}

#[repr(C)]
struct Array {
    length: i64,
    null_count: i64,
    offset: i64,
    n_buffers: i64,
    n_children: i64,
    buffers: *const *const u8,
    children: *mut *mut Array,
    dictionary: *mut Array,
    release: Option<unsafe extern "C" fn(*mut Array)>,
    private_data: *mut c_void,
}

type Getter<T> = Option<unsafe extern "C" fn(*mut Stream, *mut T) -> c_int>;

#[repr(C)]
struct Stream {
    get_schema: Getter<Schema>,
    get_next: Getter<Array>,
    get_last_error: Option<unsafe extern "C" fn(*mut Stream) -> *const c_char>,
    release: Option<unsafe extern "C" fn(*mut Stream)>,
    private_data: *mut c_void,
}

impl Drop for Schema {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            // SAFETY: only a schema that a stream gave is owned here, and this is its one release.
            unsafe { release(self) }
        }
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            // SAFETY: only an array that a stream gave is owned here, and this is its one release.
            unsafe { release(self) }
        }
    }
}

fn malformed(cause: &str) -> PyErr {
    InvalidArgumentError::new_err(format!("the Arrow data is malformed: {cause}"))
}

impl Schema {
    fn is_boolean(&self) -> PyResult<bool> {
        if self.release.is_none() || self.format.is_null() {
            return Err(malformed("its schema has been released"));
        }
        // SAFETY: the format of a live schema is a C string.
        Ok(unsafe { CStr::from_ptr(self.format) } == c"b")
    }
}

impl Array {
    /// Gives a boolean array's bytes, first bit and count of bits to `write`.
    fn visit(&self, write: impl FnOnce(&[u8], usize, usize) -> PyResult<()>) -> PyResult<()> {
        if self.release.is_none() {
            return Err(malformed("it has been released"));
        }
        let (first, count) = (self.offset.try_into(), self.length.try_into());
        let (Ok(first @ ..=MAX_BITS), Ok(count @ ..=MAX_BITS)) = (first, count) else {
            return Err(malformed("its offset or length is out of range"));
        };
        if count == 0 {
            return Ok(());
        }
        if self.n_buffers != 2 || self.buffers.is_null() {
            return Err(malformed("a boolean array has two buffers"));
        }
        // SAFETY: there are two buffers, and each is null or has a bit for each of `first + count`.
        let [validity, values] = [0, 1].map(|index| unsafe {
            let start = *self.buffers.add(index);
            let size = (first + count).div_ceil(8);
            (!start.is_null()).then(|| std::slice::from_raw_parts(start, size))
        });
        // A negative count of nulls means that the producer has not counted them.
        let has_nulls = match (self.null_count, validity) {
            (..0, Some(bits)) => !is_all_set(bits, first, count),
            (nulls, _) => nulls > 0,
        };
        if has_nulls {
            return Err(InvalidArgumentError::new_err(
                "the Arrow array has nulls, and an event is only true or false: choose one with \
                 array.fill_null(False), or fillna in pandas, and to keep the nulls, encode \
                 array.is_null() too",
            ));
        }
        write(
            values.ok_or_else(|| malformed("it has no values"))?,
            first,
            count,
        )
    }
}

/// Two of these add up with no overflow.
const MAX_BITS: usize = isize::MAX as usize;

fn is_all_set(bits: &[u8], first: usize, count: usize) -> bool {
    let end = first + count;
    let head_end = first.next_multiple_of(8).min(end);
    let tail_start = (end / 8 * 8).max(head_end);
    let mut ends = (first..head_end).chain(tail_start..end);
    ends.all(|at| bits[at / 8] >> (at % 8) & 1 == 1)
        && (bits[head_end / 8..tail_start / 8].iter()).all(|&byte| byte == 0xff)
}

/// Returns false if the array is not boolean.
pub fn read_array(
    schema: &Bound<PyCapsule>,
    array: &Bound<PyCapsule>,
    write: impl FnOnce(&[u8], usize, usize) -> PyResult<()>,
) -> PyResult<bool> {
    let schema = schema.pointer_checked(Some(c"arrow_schema"))?;
    let array = array.pointer_checked(Some(c"arrow_array"))?;
    // SAFETY: the names say what the capsules hold, and the capsules outlive this call.
    let (schema, array): (&Schema, &Array) =
        unsafe { (schema.cast().as_ref(), array.cast().as_ref()) };
    if !schema.is_boolean()? {
        return Ok(false);
    }
    array.visit(write).map(|()| true)
}

/// Gives each array in turn to `write`. Returns false if they are not boolean.
pub fn read_stream(
    capsule: &Bound<PyCapsule>,
    mut write: impl FnMut(&[u8], usize, usize) -> PyResult<()>,
) -> PyResult<bool> {
    let stream = capsule.pointer_checked(Some(c"arrow_array_stream"))?;
    let (py, stream) = (capsule.py(), stream.cast::<Stream>());
    if !fetch(py, stream, |stream| stream.get_schema)?.is_boolean()? {
        return Ok(false);
    }
    loop {
        let array = fetch(py, stream, |stream| stream.get_next)?;
        if array.release.is_none() {
            return Ok(true);
        }
        array.visit(&mut write)?;
        py.check_signals()?;
    }
}

/// Lets pointers through `detach`, which runs its work on the same thread.
struct SameThread<T>(T);

// SAFETY: it is only given to `detach`, and so never leaves its thread.
unsafe impl<T> Send for SameThread<T> {}

/// Asks a stream for its schema or its next array. The GIL is released, as the producer may block.
fn fetch<T>(py: Python, stream: NonNull<Stream>, pick: fn(&Stream) -> Getter<T>) -> PyResult<T> {
    // SAFETY: the caller holds the stream's capsule.
    let live = Some(unsafe { stream.as_ref() }).filter(|stream| stream.release.is_some());
    let (Some(get), Some(get_last_error)) =
        (live.and_then(pick), live.and_then(|s| s.get_last_error))
    else {
        return Err(malformed("its stream has been released"));
    };
    // Nothing is released if the call fails, since then the producer need not have filled it in.
    let mut out = std::mem::MaybeUninit::<T>::zeroed();
    let arguments = SameThread((stream.as_ptr(), out.as_mut_ptr()));
    let code = py.detach(move || {
        let arguments = arguments;
        // SAFETY: the stream is live, and there is room for the result.
        unsafe { get(arguments.0.0, arguments.0.1) }
    });
    if code == 0 {
        // SAFETY: the call filled it in, and zeros are a valid schema or array besides.
        return Ok(unsafe { out.assume_init() });
    }
    // SAFETY: after a failure, the stream gives null or a C string that lasts until its next call.
    let cause = unsafe {
        let text = get_last_error(stream.as_ptr());
        (!text.is_null()).then(|| CStr::from_ptr(text).to_string_lossy())
    };
    let cause = cause.as_deref().unwrap_or("it gave no cause");
    let message = format!("cannot read the Arrow stream: {cause}");
    Err(PyOSError::new_err((code, message)))
}
