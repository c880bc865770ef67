//! The index of a stream, and the blocks of it that are kept decoded.

use super::tile::Tile;
use crate::error::Result;
use crate::frame::{Extent, Index, Key};
use crate::memory;
use crate::models::events::Decoded;

const DEFAULT_BUDGET: u64 = 64 << 20;

/// With more, making room for one in the sorted list would take longer than decoding it.
const MAX_TILES: usize = 1 << 16;

/// The start is repeated here so that a search stays within the list.
struct Entry {
    position: u64,
    trues: u64,
    tile: Box<[Tile; 1]>,
}

pub(super) struct Store {
    pub(super) index: Index,
    /// In the order of the stream.
    entries: Vec<Entry>,
    /// A tile that is no longer wanted, for its buffers.
    spare: Option<Box<[Tile; 1]>>,
    /// The start of a block that was decoded only to be combined. The next such takes its place.
    passing: Option<u64>,
    /// In bytes.
    budget: u64,
    used: u64,
    evictions: u64,
}

impl Default for Store {
    fn default() -> Self {
        Self {
            index: Index::default(),
            entries: Vec::new(),
            spare: None,
            passing: None,
            budget: DEFAULT_BUDGET,
            used: 0,
            evictions: 0,
        }
    }
}

impl Store {
    pub(super) fn open(&mut self, bytes: &[u8]) -> Result<()> {
        if let Some(entry) = self.entries.pop() {
            self.spare = Some(entry.tile);
        }
        self.entries.clear();
        (self.passing, self.used, self.evictions) = (None, 0, 0);
        self.index.open(bytes)
    }

    pub(super) fn set_budget(&mut self, budget: u64) {
        (self.budget, self.spare) = (budget, None);
        self.trim(0);
    }

    /// Whether blocks have had to make way for others.
    pub(super) fn is_crowded(&self) -> bool {
        self.evictions > 0
    }

    #[inline(always)]
    fn place_of(&self, key: Key) -> Option<usize> {
        let is_past = |entry: &Entry| !key.is_before(entry.position, entry.trues);
        let place = match self.entries.len() {
            1 => 0,
            _ => self.entries.partition_point(is_past).checked_sub(1)?,
        };
        self.entries[place].tile[0]
            .extent
            .holds(key)
            .then_some(place)
    }

    #[inline(always)]
    pub(super) fn kept(&self, key: Key) -> Option<&Tile> {
        self.place_of(key).map(|place| &self.entries[place].tile[0])
    }

    /// The block that holds a key within the totals, ready for any question, and kept for the next.
    pub(super) fn fetch(&mut self, bytes: &[u8], key: Key, decoded: &mut Decoded) -> Result<&Tile> {
        let place = match self.place_of(key) {
            Some(place) => place,
            None => {
                let extent = self.index.find(bytes, key)?;
                self.insert(bytes, extent, decoded)?
            }
        };
        let Entry { position, tile, .. } = &mut self.entries[place];
        self.passing.take_if(|passing| passing == position);
        if !tile[0].is_prepared {
            self.used -= tile[0].memory() as u64;
            let outcome = tile[0].prepare();
            self.used += tile[0].memory() as u64;
            outcome?;
        }
        let place = self.trim(place);
        Ok(&self.entries[place].tile[0])
    }

    /// Sees that a block is kept, at least until the next is visited or fetched.
    pub(super) fn visit(
        &mut self,
        bytes: &[u8],
        extent: &Extent,
        decoded: &mut Decoded,
    ) -> Result<usize> {
        if let Some(place) = self.place_of(Key::Position(extent.start.position)) {
            return Ok(place);
        }
        let passing = self.passing.take();
        if let Some(place) = passing.and_then(|start| self.place_of(Key::Position(start))) {
            self.spare = Some(self.remove(place));
        }
        let place = self.insert(bytes, *extent, decoded)?;
        self.passing = Some(extent.start.position);
        Ok(self.trim(place))
    }

    /// The block at a place that `visit` has just given.
    pub(super) fn visited(&self, place: usize) -> &Tile {
        &self.entries[place].tile[0]
    }

    fn insert(&mut self, bytes: &[u8], extent: Extent, decoded: &mut Decoded) -> Result<usize> {
        memory::make_room_for_one(&mut self.entries)?;
        let mut tile = match self.spare.take() {
            Some(tile) => tile,
            None => memory::boxed(Tile::default())?,
        };
        tile[0].load(extent, bytes, decoded)?;
        self.used += (tile[0].memory() + size_of::<Entry>()) as u64;
        let (position, trues) = (extent.start.position, extent.start.trues);
        let place = self
            .entries
            .partition_point(|entry| entry.position < position);
        self.entries.insert(
            place,
            Entry {
                position,
                trues,
                tile,
            },
        );
        Ok(place)
    }

    fn remove(&mut self, place: usize) -> Box<[Tile; 1]> {
        let tile = self.entries.remove(place).tile;
        self.used -= (tile[0].memory() + size_of::<Entry>()) as u64;
        tile
    }

    /// Drops blocks, but never the one at `place`, until the budget is kept. Returns its new place.
    fn trim(&mut self, mut place: usize) -> usize {
        while self.entries.len() > MAX_TILES || self.used > self.budget && self.entries.len() > 1 {
            // As if at random: dropping the oldest would keep nothing of use for a repeated sweep.
            self.evictions += 1;
            let draw = self.evictions.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
            let other = ((draw * (self.entries.len() as u64 - 1)) >> 32) as usize;
            self.remove(other + usize::from(other >= place));
            place -= usize::from(other < place);
        }
        place
    }
}
