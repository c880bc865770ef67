//! The command line, run as users run it; and its text reader, run in this process.

#[allow(dead_code, reason = "the command uses the rest")]
#[path = "../../src/bin/gizmo/armor/mod.rs"]
mod armor;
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
mod mail;
mod masks;
mod pairs;
mod reader;
mod rows;
mod sandbox;
mod sets;
mod surroundings;
mod terminal;
#[path = "../../src/bin/gizmo/text/mod.rs"]
mod text;
