//! Bitmaps, against plain lists of streaks.

mod combining;
mod faults;
mod queries;
mod samples;
