//! One file for each command, or for a family of them.

pub mod bytes;
pub mod decode;
pub mod demo;
pub mod encode;
pub mod gzip;
pub mod info;
pub mod manual;
pub mod pairs;
pub mod recover;
pub mod sets;
pub mod test;
pub mod unarmor;
