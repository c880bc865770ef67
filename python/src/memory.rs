//! Python's memory, as slices that can be used while the GIL is released.

use std::marker::PhantomData;
use std::ptr::NonNull;

use gizmo::binding::{Buffer, OutOfMemory};
use pyo3::buffer::PyUntypedBuffer;
use pyo3::exceptions::PyBufferError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyBytes;

/// A number, for which any bits are a value.
pub trait Item: Copy + Send + Sync {
    const DTYPE: &str;
}

impl Item for u8 {
    const DTYPE: &str = "uint8";
}

impl Item for u32 {
    const DTYPE: &str = "uint32";
}

impl Item for u64 {
    const DTYPE: &str = "uint64";
}

impl Item for f64 {
    const DTYPE: &str = "float64";
}

/// An object's buffer, which it may neither move nor free until this is dropped.
pub struct Borrowed<T>(PyUntypedBuffer, PhantomData<T>);

impl<T: Item> Borrowed<T> {
    fn new(object: &Bound<PyAny>) -> PyResult<Self> {
        let buffer = PyUntypedBuffer::get(object)?;
        let is_aligned = buffer.len_bytes() == 0 || buffer.buf_ptr().cast::<T>().is_aligned();
        if !(buffer.is_c_contiguous() && is_aligned && buffer.item_size() == size_of::<T>()) {
            let message = format!("expected contiguous and aligned {}", T::DTYPE);
            return Err(PyBufferError::new_err(message));
        }
        Ok(Self(buffer, PhantomData))
    }

    fn raw(&self) -> NonNull<[T]> {
        let count = self.0.item_count();
        let start = NonNull::new(self.0.buf_ptr().cast()).filter(|_| count > 0);
        NonNull::slice_from_raw_parts(start.unwrap_or(NonNull::dangling()), count)
    }

    pub fn items(&self) -> &[T] {
        // SAFETY: `new` checked the layout, and the export keeps the memory in place. The manual
        // forbids changing it meanwhile, as with any call that releases the GIL.
        unsafe { self.raw().as_ref() }
    }
}

impl<T: Item> AsRef<[T]> for Borrowed<T> {
    fn as_ref(&self) -> &[T] {
        self.items()
    }
}

impl<T: Item> FromPyObject<'_, '_> for Borrowed<T> {
    type Error = PyErr;

    fn extract(object: pyo3::Borrowed<PyAny>) -> PyResult<Self> {
        Self::new(&object)
    }
}

/// A buffer that may be written to.
pub struct Writable<T>(Borrowed<T>);

impl<T: Item> FromPyObject<'_, '_> for Writable<T> {
    type Error = PyErr;

    fn extract(object: pyo3::Borrowed<PyAny>) -> PyResult<Self> {
        let borrowed = Borrowed::new(&object)?;
        if borrowed.0.readonly() {
            return Err(PyBufferError::new_err("the buffer is read-only"));
        }
        Ok(Self(borrowed))
    }
}

impl<T: Item> AsMut<[T]> for Writable<T> {
    fn as_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `Borrowed::items`, and the exporter allows writing.
        unsafe { self.0.raw().as_mut() }
    }
}

/// A NumPy array that a result is decoded into.
pub struct NewArray<T> {
    pub object: Py<PyAny>,
    items: Writable<T>,
}

impl<T: Item> NewArray<T> {
    pub fn zeros(py: Python, count: usize) -> PyResult<Self> {
        static ZEROS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let array = ZEROS
            .import(py, "numpy", "zeros")?
            .call1((count, T::DTYPE))?;
        Ok(Self {
            items: array.extract()?,
            object: array.unbind(),
        })
    }
}

impl<T: Item> AsMut<[T]> for NewArray<T> {
    fn as_mut(&mut self) -> &mut [T] {
        self.items.as_mut()
    }
}

impl<T: Item> Buffer<T> for NewArray<T> {
    fn zeroed(count: usize) -> Result<Self, OutOfMemory> {
        Python::attach(|py| Self::zeros(py, count).map_err(|_| OutOfMemory))
    }
}

/// A NumPy array of x0, y0, x1, y1 and so on.
pub struct NewPairs(pub NewArray<f64>);

impl AsMut<[[f64; 2]]> for NewPairs {
    fn as_mut(&mut self) -> &mut [[f64; 2]] {
        self.0.as_mut().as_chunks_mut().0
    }
}

impl Buffer<[f64; 2]> for NewPairs {
    fn zeroed(count: usize) -> Result<Self, OutOfMemory> {
        NewArray::zeroed(count.checked_mul(2).ok_or(OutOfMemory)?).map(Self)
    }
}

/// Unlike `PyBytes::new`, this does not panic when memory runs out.
pub fn copied<'py>(py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, bytes.len(), |copy| {
        copy.copy_from_slice(bytes);
        Ok(())
    })
}

/// A `bytes` that a result is decoded into, before any Python code can see it.
pub struct NewBytes {
    pub object: Py<PyAny>,
    start: *mut u8,
    count: usize,
}

// SAFETY: the pointer leads into the object, which this owns and any thread may own.
unsafe impl Send for NewBytes {}

impl AsMut<[u8]> for NewBytes {
    fn as_mut(&mut self) -> &mut [u8] {
        // SAFETY: the object has `count` bytes. `bytes(count)` is shared only if it has none.
        unsafe { std::slice::from_raw_parts_mut(self.start, self.count) }
    }
}

impl Buffer<u8> for NewBytes {
    fn zeroed(count: usize) -> Result<Self, OutOfMemory> {
        Python::attach(|py| {
            // Unlike `PyBytes::new_with`, this touches no page while it holds the GIL.
            let bytes = py.get_type::<PyBytes>().call1((count,));
            let bytes = bytes.map_err(|_| OutOfMemory)?;
            Ok(Self {
                // SAFETY: the object is a `bytes`, and the GIL is held.
                start: unsafe { pyo3::ffi::PyBytes_AsString(bytes.as_ptr()) }.cast(),
                object: bytes.unbind(),
                count,
            })
        })
    }
}
