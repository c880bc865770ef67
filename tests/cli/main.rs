//! The command line, run as users run it; and its text reader, run in this process.

mod bytes;
mod damage;
mod docs;
mod events;
mod faults;
mod files;
mod gzip;
mod help;
mod info;
mod live;
mod masks;
mod reader;
mod rows;
mod sandbox;
mod sets;
mod surroundings;
mod terminal;
#[path = "../../src/bin/gizmo/text/mod.rs"]
mod text;
