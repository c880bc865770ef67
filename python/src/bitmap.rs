//! A stream of events as a set.

use std::sync::{Mutex, MutexGuard, PoisonError};

use gizmo::{Combination, EncoderOptions, Operation};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::errors::{InvalidArgumentError, raised};
use crate::memory::{Borrowed, Writable, copied};

type Inner = gizmo::Bitmap<Borrowed<u8>>;

/// Its lock is taken only while the GIL is released, so no thread holds one and waits for the other.
#[pyclass(frozen, module = "gizmo_codec._native")]
pub struct Bitmap {
    inner: Mutex<Inner>,
    #[pyo3(get)]
    length: u64,
    #[pyo3(get)]
    trues: u64,
}

#[pymethods]
impl Bitmap {
    #[new]
    fn new(py: Python, data: Borrowed<u8>, max_memory: Option<u64>) -> PyResult<Self> {
        let mut inner = py.detach(|| Inner::open(data)).map_err(raised)?;
        if let Some(bytes) = max_memory {
            inner.set_max_memory(bytes);
        }
        Ok(Self {
            length: inner.length(),
            trues: inner.trues(),
            inner: Mutex::new(inner),
        })
    }

    fn contains(&self, py: Python, position: u64) -> PyResult<bool> {
        self.ask(py, |inner| inner.contains(position))
    }

    fn contains_each(
        &self,
        py: Python,
        positions: Borrowed<u64>,
        mut answers: Writable<u8>,
    ) -> PyResult<()> {
        self.ask(py, |inner| {
            inner.contains_each(positions.items(), answers.as_mut())
        })
    }

    fn rank(&self, py: Python, position: u64) -> PyResult<u64> {
        self.ask(py, |inner| inner.rank(position))
    }

    fn select(&self, py: Python, rank: u64) -> PyResult<Option<u64>> {
        self.ask(py, |inner| inner.select(rank))
    }

    fn read_positions(&self, py: Python, start: u64, mut out: Writable<u64>) -> PyResult<usize> {
        self.ask(py, |inner| inner.read_positions(start, out.as_mut()))
    }

    /// The result's stream, which records the width if both have the same.
    fn combine<'py>(
        &self,
        py: Python<'py>,
        operator: char,
        other: &Self,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let operation = match operator {
            '&' => Operation::And,
            '|' => Operation::Or,
            '^' => Operation::Xor,
            '-' => Operation::AndNot,
            _ => return Err(InvalidArgumentError::new_err("unknown operator")),
        };
        let stream = self.ask_both(py, other, |[a, b]| {
            let width = a.width().filter(|_| a.width() == b.width());
            let mut encoder = gizmo::Encoder::new(EncoderOptions::new().width(width.unwrap_or(0)))?;
            Combination::new(operation, [a, b])?.encode(&mut encoder)
        })?;
        copied(py, &stream)
    }

    fn count_shared(&self, py: Python, other: &Self) -> PyResult<u64> {
        self.ask_both(py, other, |both| {
            Combination::new(Operation::And, both)?.count()
        })
    }
}

impl Bitmap {
    fn lock(&self) -> MutexGuard<'_, Inner> {
        self.inner.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn ask<T: Send>(
        &self,
        py: Python,
        question: impl FnOnce(&Inner) -> gizmo::Result<T> + Send,
    ) -> PyResult<T> {
        py.detach(|| question(&self.lock())).map_err(raised)
    }

    fn ask_both<T: Send>(
        &self,
        py: Python,
        other: &Self,
        question: impl FnOnce([&Inner; 2]) -> gizmo::Result<T> + Send,
    ) -> PyResult<T> {
        use std::cmp::Ordering::{Equal, Greater, Less};
        // They are locked in the order of their addresses, so `a & b` cannot deadlock with `b & a`.
        match std::ptr::from_ref(self).cmp(&std::ptr::from_ref(other)) {
            Equal => self.ask(py, |only| question([only, only])),
            Less => self.ask(py, |first| question([first, &other.lock()])),
            Greater => other.ask(py, |second| question([&self.lock(), second])),
        }
    }
}
