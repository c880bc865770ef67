//! A stream of events as the set of its trues' positions.

use std::cell::RefCell;

use super::store::Store;
use super::tile::Tile;
use crate::error::{Error, Result};
use crate::frame::Key;
use crate::memory::Grow;
use crate::models::events::Decoded;
use crate::options::Hint;

/// When not every block can be kept, this many positions at a time are put in order.
const SORTED_POSITIONS: usize = 1 << 18;

/// A framed stream of events, queried where it lies as the set of its trues' positions.
///
/// It owns or borrows its bytes, which must not change. Past its length, all is false. A block is
/// checked and decoded when a question first needs it, so any question may find damage; the others can
/// still be asked. Decoded blocks are kept, which makes a bitmap `Send` but not `Sync`.
///
/// ```
/// use gizmo::{Bitmap, Encoder};
///
/// let stream = Encoder::default().encode_positions(&[5, 70_000, 1 << 40], 1 << 41)?;
/// let bitmap = Bitmap::open(&stream)?;
/// assert!(bitmap.contains(70_000)?);
/// assert_eq!(bitmap.rank(70_001)?, 2);
/// assert_eq!(bitmap.select(2)?, Some(1 << 40));
/// assert_eq!((&bitmap ^ &bitmap)?.trues(), 0);
/// # Ok::<(), gizmo::Error>(())
/// ```
#[derive(Default)]
pub struct Bitmap<B = Vec<u8>> {
    bytes: B,
    pub(super) store: RefCell<Store>,
    pub(super) decoded: RefCell<Decoded>,
}

impl<B: AsRef<[u8]>> std::fmt::Debug for Bitmap<B> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter
            .debug_struct("Bitmap")
            .field("length", &self.length())
            .field("trues", &self.trues())
            .finish_non_exhaustive()
    }
}

impl<B: AsRef<[u8]>> Bitmap<B> {
    /// Reads the totals and the seek index of one stream, or of several that are joined.
    ///
    /// # Errors
    /// [`Error::Format`] for a classic stream, [`Error::State`] for one of bytes, and any fault that
    /// hides the totals.
    pub fn open(bytes: B) -> Result<Self> {
        let mut store = Store::default();
        store.open(bytes.as_ref())?;
        Ok(Self {
            bytes,
            store: RefCell::new(store),
            decoded: RefCell::default(),
        })
    }

    /// Opens another stream, with the same budget and buffers. After an error the bitmap is empty.
    pub fn reopen(&mut self, bytes: B) -> Result<()> {
        self.bytes = bytes;
        self.store.get_mut().open(self.bytes.as_ref())
    }

    /// Bounds the bytes of decoded blocks that are kept: 64 MiB unless it is set. The block in use is
    /// kept whatever its size, which is a few MiB at most.
    pub fn set_max_memory(&mut self, bytes: u64) {
        self.store.get_mut().set_budget(bytes);
    }

    /// The stream.
    pub fn as_bytes(&self) -> &[u8] {
        self.bytes.as_ref()
    }

    /// Gives the stream back.
    pub fn into_inner(self) -> B {
        self.bytes
    }

    /// The events in the stream, true or false.
    pub fn length(&self) -> u64 {
        self.store.borrow().index.totals.position
    }

    /// The size of the set.
    pub fn trues(&self) -> u64 {
        self.store.borrow().index.totals.trues
    }

    /// The layout that the first stream notes, if any.
    pub fn hint(&self) -> Option<Hint> {
        self.store.borrow().index.label.hint
    }

    /// The events in a row, if the first stream records that.
    pub fn width(&self) -> Option<u64> {
        Some(self.store.borrow().index.label.width).filter(|&width| width > 0)
    }

    /// Asks the block that holds the key, if any does.
    #[inline(always)]
    fn ask<T>(&self, key: Key, question: impl FnOnce(&Tile) -> T) -> Result<Option<T>> {
        let mut store = self.store.borrow_mut();
        let tile = match store.kept(key) {
            Some(tile) if tile.is_prepared => Some(tile),
            _ => self.fetch(&mut store, key)?,
        };
        Ok(tile.map(question))
    }

    #[cold]
    fn fetch<'s>(&self, store: &'s mut Store, key: Key) -> Result<Option<&'s Tile>> {
        let totals = store.index.totals;
        if !key.is_before(totals.position, totals.trues) {
            return Ok(None);
        }
        store
            .fetch(self.as_bytes(), key, &mut self.decoded.borrow_mut())
            .map(Some)
    }

    /// Whether the event at `position` is true.
    #[inline]
    pub fn contains(&self, position: u64) -> Result<bool> {
        let answer = self.ask(Key::Position(position), |tile| tile.contains(position))?;
        Ok(answer == Some(true))
    }

    /// Sets each answer to 1 if the event at its position is true, and to 0 if not. The positions may
    /// come in any order: even within a small budget, a block is not decoded afresh for each.
    ///
    /// # Errors
    /// [`Error::Argument`] unless there is an answer for each position. After any error, all are 0.
    pub fn contains_each(&self, positions: &[u64], answers: &mut [u8]) -> Result<()> {
        let outcome = if positions.len() == answers.len() {
            let mut parts = positions
                .chunks(SORTED_POSITIONS)
                .zip(answers.chunks_mut(SORTED_POSITIONS));
            parts.try_for_each(|(positions, answers)| self.answer(positions, answers))
        } else {
            Err(Error::Argument(
                "the positions and the answers differ in number",
            ))
        };
        outcome.inspect_err(|_| answers.fill(0))
    }

    fn answer(&self, positions: &[u64], answers: &mut [u8]) -> Result<()> {
        let mut put_off = Vec::new();
        let mut store = self.store.borrow_mut();
        let length = store.index.totals.position;
        for (index, (&position, answer)) in positions.iter().zip(&mut *answers).enumerate() {
            let key = Key::Position(position);
            *answer = match store.kept(key) {
                Some(tile) => tile.contains(position),
                None if position >= length => false,
                None if store.is_crowded() => put_off.try_push(index as u32).map(|()| false)?,
                None => self
                    .fetch(&mut store, key)?
                    .is_some_and(|tile| tile.contains(position)),
            }
            .into();
        }
        drop(store);
        put_off.sort_unstable_by_key(|&index| positions[index as usize]);
        for index in put_off {
            answers[index as usize] = self.contains(positions[index as usize])?.into();
        }
        Ok(())
    }

    /// The trues before `position`.
    #[inline]
    pub fn rank(&self, position: u64) -> Result<u64> {
        let rank = self.ask(Key::Position(position), |tile| tile.rank(position))?;
        Ok(rank.unwrap_or_else(|| self.trues()))
    }

    /// The position of the true that has `rank` others before it.
    #[inline]
    pub fn select(&self, rank: u64) -> Result<Option<u64>> {
        self.ask(Key::Rank(rank), |tile| tile.select(rank))
    }

    /// The first true at or after `from`.
    pub fn next(&self, from: u64) -> Result<Option<u64>> {
        self.select(self.rank(from)?)
    }

    /// Lists the trues at or after `from`, and returns how many: some, unless there is no room or none
    /// is left. It stops at the end of a block.
    pub fn read_positions(&self, from: u64, out: &mut [u64]) -> Result<usize> {
        let Some(first) = self.next(from)? else {
            return Ok(0);
        };
        let count = self.ask(Key::Position(first), |tile| tile.list_trues(first, out))?;
        Ok(count.unwrap_or(0))
    }

    /// The positions of the trues, rising. An error is its last item.
    pub fn iter(&self) -> Positions<'_, B> {
        Positions {
            bitmap: self,
            from: Some(0),
            batch: [0; _],
            unread: 0..0,
        }
    }
}

/// The iterator of [`Bitmap::iter`].
pub struct Positions<'a, B> {
    bitmap: &'a Bitmap<B>,
    /// Where the next batch starts, until the end or an error.
    from: Option<u64>,
    batch: [u64; 128],
    unread: std::ops::Range<usize>,
}

impl<B> std::fmt::Debug for Positions<'_, B> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Positions").finish_non_exhaustive()
    }
}

impl<B: AsRef<[u8]>> Iterator for Positions<'_, B> {
    type Item = Result<u64>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.unread.is_empty() {
            match self
                .bitmap
                .read_positions(self.from.take()?, &mut self.batch)
            {
                Ok(count) => self.unread = 0..count,
                Err(error) => return Some(Err(error)),
            }
            self.from = self.batch[self.unread.clone()].last().map(|last| last + 1);
        }
        self.unread.next().map(|index| Ok(self.batch[index]))
    }
}

impl<B: AsRef<[u8]>> std::iter::FusedIterator for Positions<'_, B> {}

impl<'a, B: AsRef<[u8]>> IntoIterator for &'a Bitmap<B> {
    type Item = Result<u64>;
    type IntoIter = Positions<'a, B>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
