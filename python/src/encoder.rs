//! The streaming encoder, behind every call that encodes.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use gizmo::{EncoderOptions, Level, Progress};
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PySlice};

use crate::arrow;
use crate::errors::raised;
use crate::memory::{Borrowed, Writable};
use crate::whole::bit_order;

/// How long to work before looking for Ctrl-C, and the most items to write between looks at the clock.
const PATIENCE: Duration = Duration::from_millis(100);
const STEP: usize = 1 << 22;

/// Each write takes all that it is given. The stream gathers in `room`, and `sink` is called with a
/// slice of that whenever it is full or flushed.
#[pyclass(module = "gizmo_codec._native")]
pub struct Encoder {
    /// The mutex is never locked. It only makes the class `Sync`.
    encoder: Mutex<gizmo::Encoder>,
    sink: Py<PyAny>,
    room: Py<PyAny>,
    bytes: Writable<u8>,
    filled: usize,
}

#[pymethods]
impl Encoder {
    #[new]
    fn new(
        sink: Py<PyAny>,
        room: Bound<PyAny>,
        is_best: bool,
        threads: usize,
        width: u64,
        is_msb_first: bool,
    ) -> PyResult<Self> {
        let options = EncoderOptions::new()
            .level(if is_best { Level::Best } else { Level::Default })
            .threads(threads)
            .width(width)
            .bit_order(bit_order(is_msb_first));
        Ok(Self {
            encoder: Mutex::new(gizmo::Encoder::new(options).map_err(raised)?),
            sink,
            bytes: room.extract()?,
            room: room.unbind(),
            filled: 0,
        })
    }

    fn write_bools(&mut self, py: Python, events: Borrowed<u8>) -> PyResult<()> {
        self.write_slice(py, events.items(), gizmo::Encoder::write_bools)
    }

    fn write_bits(&mut self, py: Python, bits: Borrowed<u8>, count: usize) -> PyResult<()> {
        self.write_bit_range(py, bits.items(), 0, count)
    }

    fn write_positions(&mut self, py: Python, positions: Borrowed<u64>) -> PyResult<()> {
        self.write_slice(py, positions.items(), gizmo::Encoder::write_positions)
    }

    fn write_positions32(&mut self, py: Python, positions: Borrowed<u32>) -> PyResult<()> {
        self.write_slice(py, positions.items(), gizmo::Encoder::write_positions32)
    }

    fn write_bytes(&mut self, py: Python, bytes: Borrowed<u8>) -> PyResult<()> {
        self.write_slice(py, bytes.items(), gizmo::Encoder::write_bytes)
    }

    fn write_repeat(&mut self, py: Python, event: bool, mut count: u64) -> PyResult<()> {
        self.pump(py, |encoder| {
            count -= encoder.write_repeat(event, count)?;
            Ok(count == 0)
        })
    }

    /// Returns false, having written nothing, if the array is not boolean.
    fn write_arrow_array(
        &mut self,
        schema: &Bound<PyCapsule>,
        array: &Bound<PyCapsule>,
    ) -> PyResult<bool> {
        arrow::read_array(schema, array, |bits, first, count| {
            self.write_bit_range(array.py(), bits, first, count)
        })
    }

    /// Returns false, having written nothing, if the stream is not boolean.
    fn write_arrow_stream(&mut self, stream: &Bound<PyCapsule>) -> PyResult<bool> {
        arrow::read_stream(stream, |bits, first, count| {
            self.write_bit_range(stream.py(), bits, first, count)
        })
    }

    fn flush(&mut self, py: Python) -> PyResult<()> {
        self.pump(py, |encoder| encoder.flush().map(|()| true))?;
        self.deliver(py)
    }

    fn finish(&mut self, py: Python) -> PyResult<()> {
        self.pump(py, |encoder| encoder.finish().map(|()| true))?;
        self.deliver(py)
    }
}

impl Encoder {
    fn write_slice<T: Sync>(
        &mut self,
        py: Python,
        mut items: &[T],
        write: fn(&mut gizmo::Encoder, &[T]) -> gizmo::Result<usize>,
    ) -> PyResult<()> {
        self.pump(py, |encoder| {
            items = &items[write(encoder, &items[..items.len().min(STEP)])?..];
            Ok(items.is_empty())
        })
    }

    fn write_bit_range(
        &mut self,
        py: Python,
        bits: &[u8],
        first: usize,
        count: usize,
    ) -> PyResult<()> {
        let mut done = 0;
        self.pump(py, |encoder| {
            done += encoder.write_bits(bits, first + done, (count - done).min(8 * STEP))?;
            Ok(done == count)
        })
    }

    /// Calls `step` until it says that it is done, and gathers what comes out.
    fn pump(
        &mut self,
        py: Python,
        mut step: impl FnMut(&mut gizmo::Encoder) -> gizmo::Result<bool> + Send,
    ) -> PyResult<()> {
        let mut is_written = false;
        loop {
            let encoder = self.encoder.get_mut();
            let encoder = encoder.unwrap_or_else(PoisonError::into_inner);
            let (room, filled) = (self.bytes.as_mut(), &mut self.filled);
            let is_done = py.detach(|| {
                let start = Instant::now();
                while *filled < room.len() && start.elapsed() < PATIENCE {
                    match encoder.read(&mut room[*filled..])? {
                        Progress::Filled(count) => *filled += count,
                        _ if is_written => return Ok(true),
                        _ => is_written = step(encoder)?,
                    }
                }
                Ok(false)
            });
            if is_done.map_err(raised)? {
                return Ok(());
            }
            self.deliver(py)?;
            py.check_signals()?;
        }
    }

    fn deliver(&mut self, py: Python) -> PyResult<()> {
        if let filled @ 1.. = std::mem::take(&mut self.filled) {
            let part = PySlice::new(py, 0, filled as isize, 1);
            self.sink.call1(py, (self.room.bind(py).get_item(part)?,))?;
        }
        Ok(())
    }
}
