//! Decoding a whole stream in one call.

use gizmo::{BitOrder, Content, Decoder, DecoderOptions, Format};
use pyo3::prelude::*;

use crate::errors::raised;
use crate::memory::{Borrowed, NewArray, NewBytes, NewPairs};

pub fn bit_order(is_msb_first: bool) -> BitOrder {
    if is_msb_first {
        BitOrder::MsbFirst
    } else {
        BitOrder::LsbFirst
    }
}

pub fn decoder_options(threads: usize, max_output: Option<u64>, is_framed: bool) -> DecoderOptions {
    let options = DecoderOptions::new().threads(threads);
    let options = max_output.map_or(options, |limit| options.max_output(limit));
    if is_framed {
        options.format(Format::Framed)
    } else {
        options
    }
}

/// A stream in memory, and how it is to be decoded.
#[pyclass(frozen, module = "gizmo_codec._native")]
pub struct Stream {
    data: Borrowed<u8>,
    options: DecoderOptions,
}

#[pymethods]
impl Stream {
    #[new]
    fn new(data: Borrowed<u8>, threads: usize, max_output: Option<u64>, is_framed: bool) -> Self {
        let options = decoder_options(threads, max_output, is_framed);
        Self { data, options }
    }

    fn holds_bytes(&self, py: Python) -> PyResult<bool> {
        self.with_decoder(py, self.options, |decoder, data| {
            decoder.open(data)?;
            Ok(decoder.content() == Some(Content::Bytes))
        })
    }

    /// A byte an event, and the width if the stream records one.
    fn bools(&self, py: Python) -> PyResult<(Py<PyAny>, Option<u64>)> {
        self.with_decoder(py, self.options, |decoder, data| {
            decoder.open(data)?;
            let width = decoder.width();
            Ok((decoder.whole_bools::<NewArray<u8>>(data)?.0, width))
        })
        .map(|(events, width)| (events.object, width))
    }

    fn bits(&self, py: Python, is_msb_first: bool) -> PyResult<(Py<PyAny>, u64)> {
        let options = self.options.bit_order(bit_order(is_msb_first));
        let (bits, length) = self.with_decoder(py, options, |decoder, data| {
            decoder.whole_bits::<NewArray<u8>, _>(data, Ok)
        })?;
        Ok((bits.object, length))
    }

    fn positions(&self, py: Python) -> PyResult<Py<PyAny>> {
        self.with_decoder(py, self.options, Decoder::whole_positions::<NewArray<u64>>)
            .map(|(positions, _)| positions.object)
    }

    fn bytes(&self, py: Python) -> PyResult<Py<PyAny>> {
        self.with_decoder(py, self.options, Decoder::whole_bytes::<NewBytes>)
            .map(|(bytes, _)| bytes.object)
    }

    fn pairs(&self, py: Python) -> PyResult<Py<PyAny>> {
        self.with_decoder(py, self.options, Decoder::whole_pairs::<NewPairs>)
            .map(|pairs| pairs.0.object)
    }
}

impl Stream {
    fn with_decoder<'a, T: Send>(
        &'a self,
        py: Python,
        options: DecoderOptions,
        work: impl FnOnce(&mut Decoder<'a>, &'a [u8]) -> gizmo::Result<T> + Send,
    ) -> PyResult<T> {
        py.detach(|| work(&mut Decoder::new(options), self.data.items()))
            .map_err(raised)
    }
}
