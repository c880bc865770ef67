//! The C ABI: pointer checks and translation, with no logic of its own.
//!
//! The doc comments here become `include/gizmo.h`. The contract that makes the `unsafe` sound is
//! stated once, at the top of that header: a pointer is null or valid for its count, and a handle
//! belongs to one thread at a time.

#![allow(unsafe_code, non_camel_case_types, clippy::missing_safety_doc)]

mod bitmap;
mod boundary;
mod constants;
mod decoder;
mod encoder;
mod handle;
mod integer;
mod library;
mod pairs;
mod params;
mod whole;
