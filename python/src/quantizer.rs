//! The streaming quantizer of pairs.

use gizmo::Error;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::errors::raised;
use crate::memory::{Borrowed, copied};

const FINISHED: Error = Error::State("the stream has been finished");

/// Each call returns the next part of the stream.
#[pyclass(module = "gizmo_codec._native")]
pub struct Quantizer(Option<gizmo::Quantizer>);

#[pymethods]
impl Quantizer {
    #[new]
    fn new(max_error: f64) -> PyResult<Self> {
        let quantizer = gizmo::Quantizer::new(max_error).map_err(raised)?;
        Ok(Self(Some(quantizer)))
    }

    fn write<'py>(
        &mut self,
        py: Python<'py>,
        coordinates: Borrowed<f64>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let (pairs, _) = coordinates.items().as_chunks();
        next_part(py, |part| {
            self.0.as_mut().ok_or(FINISHED)?.write(pairs, part)
        })
    }

    fn finish<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        next_part(py, |part| self.0.take().ok_or(FINISHED)?.finish(part))
    }
}

fn next_part(
    py: Python<'_>,
    work: impl FnOnce(&mut Vec<u8>) -> gizmo::Result<()> + Send,
) -> PyResult<Bound<'_, PyBytes>> {
    let mut part = Vec::new();
    py.detach(|| work(&mut part)).map_err(raised)?;
    copied(py, &part)
}
