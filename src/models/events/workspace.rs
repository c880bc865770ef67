//! Scratch space that the event codecs keep from block to block.

use super::Shape;
use super::copy_list::CopyList;
use crate::codes::{binned, huffman};
use crate::events::{Block, Scanner, WINDOW};
use crate::memory::held_by;

/// What a block and its workspace may hold. With a payload, a handle then stays under 4 MiB.
const BUDGET: usize = 3 << 20;

#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) scanner: Scanner,
    pub(super) binned_encoder: binned::Encoder,
    pub(super) binned_decoder: binned::Decoder,
    pub(super) huffman: huffman::Decoder,
    /// For each chunk of a packed block, its code and whether that differs from the last.
    pub(super) codes: Vec<(huffman::Code, bool)>,
    pub(super) gaps: Vec<u32>,
    pub(super) pairs: [Vec<u64>; 2],
    pub(super) changes: Vec<u64>,
    pub(super) words: Vec<[u8; 8]>,
    pub(super) bytes: Vec<u8>,
    /// All zeros between searches for a width.
    pub(super) votes: Vec<u8>,
    pub(super) copies: CopyList,
    pub(super) literals: Vec<u32>,
    pub(super) numbers: Vec<u32>,
    pub(super) table: Vec<u32>,
    pub(super) spare_bitmap: Vec<[u8; 8]>,
    /// For factors.
    pub(super) starts: Vec<u64>,
}

impl Workspace {
    /// Frees the large buffers that only other kinds of block need, so that a stream that has
    /// blocks of every kind takes no more memory than one of them.
    pub(super) fn shed(&mut self, shape: Shape, block: &mut Block) {
        if shape.length > WINDOW {
            (self.words, self.spare_bitmap) = Default::default();
        }
        block.shed(shape.length);
    }

    /// Frees the lists, and the block's spare buffers, unless `coming` more bytes fit beside them.
    pub(super) fn make_way(&mut self, coming: usize, block: &mut Block) {
        let [first, second] = &mut self.pairs;
        let wide = [first, second, &mut self.changes, &mut self.starts];
        let narrow = [
            &mut self.gaps,
            &mut self.literals,
            &mut self.numbers,
            &mut self.table,
        ];
        let bitmaps = [&mut self.words, &mut self.spare_bitmap];
        let bytes = [&mut self.bytes, &mut self.votes];
        let lists = held(&wide) + held(&narrow) + held(&bitmaps) + held(&bytes);
        if block.bytes_held() + self.copies.bytes_held() + lists + coming > BUDGET {
            free(wide);
            free(narrow);
            free(bitmaps);
            free(bytes);
            self.copies = CopyList::default();
            block.shed_all();
        }
    }
}

fn held<T>(lists: &[&mut Vec<T>]) -> usize {
    lists.iter().map(|list| held_by(list)).sum()
}

fn free<T, const N: usize>(lists: [&mut Vec<T>; N]) {
    lists.into_iter().for_each(|list| *list = Vec::new());
}
