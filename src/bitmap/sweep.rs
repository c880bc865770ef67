//! Walks several bitmaps side by side, and gives their combination a stretch at a time.
//!
//! By De Morgan's laws each operation is a union or a parity, with some inputs and perhaps the result
//! inverted. AND is the complement of the union of the complements.

use std::cell::{Ref, RefCell};
use std::ops::Range;

use super::blend::{Canvas, Merger};
use super::overlap::count_shared;
use super::store::Store;
use super::tile::{Tile, by_form};
use crate::error::{Error, Result};
use crate::events::Bits;
use crate::frame::{Extent, Key};
use crate::memory::{self, Grow};
use crate::models::events::Decoded;

/// Painting is quicker than merging where there is a streak in this many events.
const EVENTS_PER_PAINTED_STREAK: u64 = 1024;

/// About the most streaks that are merged at once, and the least that one input may bring.
const MERGED_STREAKS: usize = 1 << 13;
const LEAST_SHARE: usize = 64;

/// How bitmaps are combined.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// True where every input is.
    And,
    /// True where any input is.
    Or,
    /// True where an odd number of the inputs are.
    Xor,
    /// True where the first input is, and no other.
    AndNot,
}

pub(super) struct Operand<'a> {
    bytes: &'a [u8],
    store: &'a RefCell<Store>,
    length: u64,
    /// The value of its events that counts towards the union or the parity.
    value: bool,
    /// The block that the sweep has come to.
    extent: Extent,
}

impl<'a> Operand<'a> {
    pub(super) fn new(bytes: &'a [u8], store: &'a RefCell<Store>) -> Self {
        Self {
            bytes,
            store,
            length: store.borrow().index.totals.position,
            value: true,
            extent: Extent::default(),
        }
    }
}

/// The next events of the result.
pub(super) enum Stretch<'a> {
    /// They differ from `blank` from each even change up to the next.
    Changes {
        blank: bool,
        changes: &'a [u64],
    },
    Bits(Bits<'a>),
}

/// Positions in which no input goes on to another block.
struct Window {
    end: u64,
    /// The result where no busy input counts.
    blank: bool,
}

pub(super) struct Sweep<'a> {
    operation: Operation,
    inputs: Vec<Operand<'a>>,
    /// One bitmap lends its decoder to all.
    decoded: &'a RefCell<Decoded>,
    pub(super) position: u64,
    pub(super) length: u64,
    /// From here on the result is false, since an input that it needs has ended.
    horizon: u64,
    /// The inputs that are not constant in the window, the cheapest to decode first.
    busy: Vec<usize>,
    /// The input whose stream was found at fault.
    pub(super) culprit: Option<usize>,
    canvas: Canvas,
    merger: Merger,
}

impl<'a> Sweep<'a> {
    pub(super) fn new(
        operation: Operation,
        inputs: Vec<Operand<'a>>,
        decoded: &'a RefCell<Decoded>,
    ) -> Result<Self> {
        let mut sweep = Self {
            operation,
            busy: memory::with_room(inputs.len())?,
            length: inputs.iter().map(|input| input.length).max().unwrap_or(0),
            inputs,
            decoded,
            position: 0,
            horizon: 0,
            culprit: None,
            canvas: Canvas::default(),
            merger: Merger::default(),
        };
        sweep.aim(operation);
        Ok(sweep)
    }

    fn aim(&mut self, operation: Operation) {
        (self.operation, self.horizon) = (operation, self.length);
        for (index, input) in self.inputs.iter_mut().enumerate() {
            input.value = !matches!(
                (operation, index),
                (Operation::And, _) | (Operation::AndNot, 0)
            );
            if !input.value {
                self.horizon = self.horizon.min(input.length);
            }
        }
    }

    /// Finds the busy inputs from the counts of their blocks alone.
    fn survey(&mut self) -> Result<Window> {
        self.busy.clear();
        if self.position >= self.horizon {
            return Ok(Window {
                end: self.length,
                blank: false,
            });
        }
        let mut window = Window {
            end: self.horizon,
            blank: matches!(self.operation, Operation::And | Operation::AndNot),
        };
        for (index, input) in self.inputs.iter_mut().enumerate() {
            if self.position >= input.length {
                continue;
            }
            if self.position >= input.extent.end.position {
                let mut store = input.store.borrow_mut();
                let found = store.index.find(input.bytes, Key::Position(self.position));
                input.extent = found.inspect_err(|_| self.culprit = Some(index))?;
            }
            let (shape, end) = (input.extent.shape, input.extent.end.position);
            if shape.marks > 0 {
                self.busy.try_push(index)?;
            } else if shape.mark != input.value {
                window.blank = !window.blank;
                if self.operation != Operation::Xor {
                    self.busy.clear();
                    return Ok(Window { end, ..window });
                }
            }
            // The falses after a busy last block add nothing, so the window may run on into them.
            if shape.marks == 0 || end < input.length {
                window.end = window.end.min(end);
            }
        }
        self.busy
            .sort_unstable_by_key(|&index| self.inputs[index].extent.payload_size);
        Ok(window)
    }

    /// Decodes an input's block if it is not kept, and returns its place in the store.
    fn visit(&mut self, index: usize) -> Result<usize> {
        let input = &self.inputs[index];
        let mut store = input.store.borrow_mut();
        let place = store.visit(input.bytes, &input.extent, &mut self.decoded.borrow_mut());
        place.inspect_err(|&error| self.culprit = (error != Error::Memory).then_some(index))
    }

    fn visited(&self, index: usize, place: usize) -> Ref<'a, Tile> {
        Ref::map(self.inputs[index].store.borrow(), |store| {
            store.visited(place)
        })
    }

    fn tile(&mut self, index: usize) -> Result<Ref<'a, Tile>> {
        let place = self.visit(index)?;
        Ok(self.visited(index, place))
    }

    /// The next stretch and its positions. The caller moves `position` past them.
    pub(super) fn stretch(&mut self) -> Result<(Range<u64>, Stretch<'_>)> {
        let window = self.survey()?;
        self.blend(window)
    }

    fn blend(&mut self, Window { end, blank }: Window) -> Result<(Range<u64>, Stretch<'_>)> {
        let (start, is_parity) = (self.position, self.operation == Operation::Xor);
        let constant = |end, blank| {
            Ok((
                start..end,
                Stretch::Changes {
                    blank,
                    changes: &[],
                },
            ))
        };
        if self.busy.is_empty() {
            return constant(end, blank);
        }
        let painted = start..end.min(start.saturating_add(Canvas::EVENTS));
        let share = (MERGED_STREAKS / self.busy.len()).max(LEAST_SHARE);
        let (mut merged, mut streaks, mut settled) = (start..end, 0, start);
        for turn in 0..self.busy.len() {
            let index = self.busy[turn];
            let tile = self.tile(index)?;
            if !is_parity {
                settled = settled.max(tile.stays(self.inputs[index].value, &(start..end)));
                if settled == end {
                    return constant(end, !blank);
                }
            }
            let range = tile.offsets(&painted);
            by_form!(
                tile,
                |list| {
                    streaks += list.streaks_in(&range).len() as u64;
                    let reach = list.reach(range.start, share);
                    merged.end = merged.end.min(reach.saturating_add(start - range.start));
                },
                |_| streaks += Canvas::EVENTS,
            );
        }
        let paints = streaks * EVENTS_PER_PAINTED_STREAK >= painted.end - start;
        if settled >= if paints { painted.end } else { merged.end } {
            return constant(settled, !blank);
        }
        if paints {
            self.canvas.start(painted.clone(), is_parity)?;
            for turn in 0..self.busy.len() {
                let index = self.busy[turn];
                let tile = self.tile(index)?;
                self.canvas.add(&tile, self.inputs[index].value)?;
            }
            return Ok((
                painted,
                Stretch::Bits(self.canvas.bits().inverted_if(blank)),
            ));
        }
        self.merger.start();
        for turn in 0..self.busy.len() {
            let index = self.busy[turn];
            let (tile, value) = (self.tile(index)?, self.inputs[index].value);
            let range = tile.offsets(&merged);
            by_form!(
                tile,
                |list| self.merger.add(list, range, start, value)?,
                |_| { unreachable!("a block of words is always painted") }
            );
        }
        let changes = self.merger.finish(is_parity)?;
        Ok((merged, Stretch::Changes { blank, changes }))
    }

    /// The trues of the whole result. It leaves the sweep where it was.
    pub(super) fn count(&mut self) -> Result<u64> {
        let (operation, position) = (self.operation, self.position);
        let totals = match &self.inputs[..] {
            [a, b] => Some([a, b].map(|input| input.store.borrow().index.totals.trues)),
            _ => None,
        };
        // For two inputs, every operation follows from their totals and what they share.
        self.restart(totals.map_or(operation, |_| Operation::And), 0);
        let counted = self.count_all();
        self.restart(operation, position);
        let (counted, Some([a, b])) = (counted?, totals) else {
            return counted;
        };
        Ok(match operation {
            Operation::And => counted,
            Operation::Or => a + (b - counted),
            Operation::Xor => (a - counted) + (b - counted),
            Operation::AndNot => a - counted,
        })
    }

    pub(super) fn rewind(&mut self) {
        self.restart(self.operation, 0);
    }

    fn restart(&mut self, operation: Operation, position: u64) {
        self.aim(operation);
        self.position = position;
        for input in &mut self.inputs {
            input.extent = Extent::default();
        }
    }

    fn count_all(&mut self) -> Result<u64> {
        let mut count = 0;
        while self.position < self.horizon {
            let window = self.survey()?;
            let positions = self.position..window.end;
            let (trues, end) = match self.busy[..] {
                [only] => (self.count_alone(only, window)?, positions.end),
                [a, b] if self.operation == Operation::And => {
                    (self.count_both(a, b, &positions)?, positions.end)
                }
                _ => {
                    let (positions, stretch) = self.blend(window)?;
                    (stretch.count_trues(&positions), positions.end)
                }
            };
            (count, self.position) = (count + trues, end);
        }
        Ok(count)
    }

    fn count_alone(&mut self, index: usize, Window { end, blank }: Window) -> Result<u64> {
        let (extent, value) = (self.inputs[index].extent, self.inputs[index].value);
        let positions = self.position..end;
        let trues = if positions.start == extent.start.position && end >= extent.end.position {
            extent.shape.trues()
        } else {
            self.tile(index)?.count_trues(&positions)
        };
        Ok(if value != blank {
            trues
        } else {
            end - positions.start - trues
        })
    }

    fn count_both(&mut self, a: usize, b: usize, positions: &Range<u64>) -> Result<u64> {
        let place_a = self.visit(a)?;
        let start = self.visited(a, place_a).stays(false, positions);
        if start == positions.end {
            return Ok(0);
        }
        // If the two are one bitmap, this finds the same block, and moves nothing.
        let place_b = self.visit(b)?;
        let (a, b) = (self.visited(a, place_a), self.visited(b, place_b));
        Ok(count_shared(&a, &b, &(start..positions.end)))
    }
}

impl Stretch<'_> {
    fn count_trues(&self, positions: &Range<u64>) -> u64 {
        match *self {
            Self::Bits(bits) => bits.count_trues(),
            Self::Changes { blank, changes } => {
                let others = crate::kernels::streaks::count_alternate(changes);
                if blank {
                    positions.end - positions.start - others
                } else {
                    others
                }
            }
        }
    }
}
