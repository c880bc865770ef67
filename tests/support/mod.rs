//! Shared by the test binaries: event generators, and loops that drive the handles in odd ways.

#![allow(dead_code, reason = "each test binary uses its own part")]

pub mod choices;
pub mod data;
pub mod fields;
pub mod forge;
pub mod golden;
pub mod memory;
pub mod pipes;
pub mod plain;
pub mod scenes;
pub mod structures;
pub mod wander;
pub mod wild;
