//! Holds every kernel, at every level, to a naive version, on buffers that end at a guard page.

mod cases;
mod echo;
mod edges;
mod guard;
mod huffman;
mod layouts;
mod marks;
mod rice;
mod streaks;
