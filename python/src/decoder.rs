//! The streaming decoder of bytes, behind `open`.

use std::sync::{Mutex, PoisonError};

use gizmo::Progress;
use pyo3::prelude::*;

use crate::errors::raised;
use crate::memory::{Borrowed, Writable};
use crate::whole::decoder_options;

/// A read or a skip gives a count, which is zero at the end, or `None` if it needs more input.
#[pyclass(module = "gizmo_codec._native")]
pub struct Decoder(Mutex<gizmo::Decoder<'static>>);

#[pymethods]
impl Decoder {
    #[new]
    fn new(threads: usize, max_output: Option<u64>) -> Self {
        let options = decoder_options(threads, max_output, true);
        Self(Mutex::new(gizmo::Decoder::new(options)))
    }

    fn write(&mut self, py: Python, data: Borrowed<u8>) -> PyResult<usize> {
        self.detached(py, |decoder| decoder.write(data.items()))
    }

    fn finish(&mut self, py: Python) -> PyResult<()> {
        self.detached(py, gizmo::Decoder::finish)
    }

    fn read(&mut self, py: Python, mut out: Writable<u8>) -> PyResult<Option<u64>> {
        let progress = self.detached(py, |decoder| decoder.read_bytes(out.as_mut()))?;
        Ok(counted(progress, |count| count as u64))
    }

    fn skip(&mut self, py: Python, count: u64) -> PyResult<Option<u64>> {
        let progress = self.detached(py, |decoder| decoder.skip(count))?;
        Ok(counted(progress, |skipped| skipped.count))
    }
}

impl Decoder {
    fn detached<T: Send>(
        &mut self,
        py: Python,
        work: impl FnOnce(&mut gizmo::Decoder<'static>) -> gizmo::Result<T> + Send,
    ) -> PyResult<T> {
        // The mutex is never locked. It only makes the class `Sync`.
        let decoder = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        py.detach(|| work(decoder)).map_err(raised)
    }
}

fn counted<T>(progress: Progress<T>, count: impl FnOnce(T) -> u64) -> Option<u64> {
    match progress {
        Progress::Filled(filled) => Some(count(filled)),
        Progress::End => Some(0),
        Progress::NeedsInput | Progress::Lost(_) => None,
    }
}
