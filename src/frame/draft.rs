//! The content of a block that is yet to be coded, and the job of coding it on another thread.

use crate::error::OutOfMemory;
use crate::events::Block;
use crate::models::events::Workspace;
use crate::models::{self, Settings, Shape};
use crate::options::Codec;
use crate::threads::Job;

/// With less than this, coding takes hardly longer than starting a thread.
const THREADED_BYTES: usize = 1 << 15;
const THREADED_STREAKS: u64 = 1 << 13;

/// How a block is to be coded.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Recipe {
    /// `None` for events.
    pub(super) byte_codec: Option<Codec>,
    pub(super) settings: Settings,
    pub(super) sole: bool,
}

/// The number of a payload's codec, and what the payload holds.
pub(super) type Coded = Result<(u8, Shape), OutOfMemory>;

/// One of `block` and `bytes` is always empty.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) block: Block,
    pub(super) bytes: Vec<u8>,
    pub(super) workspace: Workspace,
}

impl Draft {
    pub(super) fn clear(&mut self) {
        self.block.clear();
        self.bytes.clear();
    }

    pub(super) fn is_empty(&self) -> bool {
        self.block.len() == 0 && self.bytes.is_empty()
    }

    pub(super) fn is_worth_a_thread(&self) -> bool {
        self.bytes.len() >= THREADED_BYTES || self.block.streak_count() >= THREADED_STREAKS
    }

    /// Appends the payload, and leaves the draft empty.
    pub(super) fn encode(&mut self, recipe: Recipe, out: &mut Vec<u8>) -> Coded {
        let Recipe {
            byte_codec,
            settings,
            sole,
        } = recipe;
        let (shape, codec) = match byte_codec {
            None => (
                Shape::of(&self.block),
                models::events::encode(&mut self.block, settings, sole, &mut self.workspace, out),
            ),
            Some(codec) => (
                Shape {
                    length: self.bytes.len() as u64,
                    ..Shape::default()
                },
                models::bytes::encode(&self.bytes, codec, settings, out),
            ),
        };
        self.clear();
        Ok((codec?, shape))
    }
}

pub(super) struct Encoding {
    draft: Draft,
    recipe: Recipe,
    pub(super) payload: Vec<u8>,
    pub(super) coded: Coded,
}

impl Default for Encoding {
    fn default() -> Self {
        Self {
            draft: Draft::default(),
            recipe: Recipe::default(),
            payload: Vec::new(),
            coded: Err(OutOfMemory),
        }
    }
}

impl Encoding {
    /// Takes the content of `draft`, in exchange for empty buffers.
    pub(super) fn prepare(&mut self, draft: &mut Draft, recipe: Recipe) {
        std::mem::swap(&mut self.draft.block, &mut draft.block);
        std::mem::swap(&mut self.draft.bytes, &mut draft.bytes);
        self.recipe = recipe;
    }
}

impl Job for Encoding {
    fn run(&mut self) {
        self.payload.clear();
        self.coded = self.draft.encode(self.recipe, &mut self.payload);
    }
}
