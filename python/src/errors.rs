//! The library's errors, as the exceptions of `gizmo_codec._errors`.

use gizmo::Error;
use pyo3::exceptions::PyMemoryError;
use pyo3::{PyErr, import_exception};

import_exception!(gizmo_codec._errors, CorruptError);
import_exception!(gizmo_codec._errors, FormatError);
import_exception!(gizmo_codec._errors, InvalidArgumentError);
import_exception!(gizmo_codec._errors, LimitError);
import_exception!(gizmo_codec._errors, StateError);
import_exception!(gizmo_codec._errors, TruncatedError);
import_exception!(gizmo_codec._errors, UnsupportedError);

pub fn raised(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Argument(_) | Error::Pair { .. } => InvalidArgumentError::new_err(message),
        Error::Format { .. } => FormatError::new_err(message),
        Error::Unsupported { .. } => UnsupportedError::new_err(message),
        Error::Corrupt { .. } => CorruptError::new_err(message),
        Error::Truncated { .. } => TruncatedError::new_err(message),
        Error::Limit { .. } => LimitError::new_err(message),
        Error::Memory => PyMemoryError::new_err(message),
        _ => StateError::new_err(message),
    }
}
