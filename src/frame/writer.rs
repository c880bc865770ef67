//! Cuts events or bytes into blocks, and has each coded, here or on another thread.

use super::draft::{Draft, Encoding, Recipe};
use super::framer::Framer;
use super::record::Label;
use crate::error::{Error, Result};
use crate::events::{Piece, Scanner};
use crate::io::Output;
use crate::memory::Grow;
use crate::models::Settings;
use crate::options::{Codec, Compatibility, Content, EncoderOptions, Level};
use crate::threads::Crew;

pub(crate) const FORKED: Error = Error::State(
    "a fork left the encoder's threads in the parent; reset it to start another stream",
);

/// A full block is kept until more arrives, since only then is it known not to be the sole one.
/// After any error the stream is broken.
#[derive(Default)]
pub(crate) struct Writer {
    options: EncoderOptions,
    draft: Draft,
    /// The blocks between the draft and those that have been framed.
    crew: Crew<Encoding>,
    framer: Framer,
}

impl Writer {
    pub(crate) fn reset(&mut self, options: EncoderOptions) {
        self.options = options;
        self.draft.clear();
        self.crew.reset(options.threads);
        self.framer.reset(Label {
            hint: options.hint,
            width: if self.is_compatible() {
                0
            } else {
                options.width
            },
        });
    }

    pub(crate) fn scanner(&mut self) -> &mut Scanner {
        &mut self.draft.workspace.scanner
    }

    fn is_compatible(&self) -> bool {
        self.options.compatibility == Compatibility::V0_1
    }

    fn byte_codec(&self) -> Codec {
        self.options
            .codec
            .unwrap_or(if self.options.level == Level::Best {
                Codec::Bwt
            } else {
                Codec::Lz77
            })
    }

    fn recipe(&self, content: Content, sole: bool) -> Recipe {
        Recipe {
            byte_codec: (content == Content::Bytes).then(|| self.byte_codec()),
            settings: Settings {
                level: self.options.level,
                width: self.options.width,
                compatible: self.is_compatible(),
            },
            sole,
        }
    }

    /// Returns the events taken: all of them, unless they are bits.
    pub(crate) fn push(&mut self, mut piece: Piece, out: &mut Output) -> Result<u64> {
        let mut taken = 0;
        loop {
            let count = self
                .draft
                .block
                .push(piece, &mut self.draft.workspace.scanner)?;
            taken += count;
            if count == piece.len() {
                return Ok(taken);
            }
            self.end_block(Content::Events, true, out)?;
            piece = piece.skip(count);
            if taken > 0 && matches!(piece, Piece::Bits(_)) {
                return Ok(taken);
            }
        }
    }

    /// Takes at least one of `bytes`, and returns how many.
    pub(crate) fn push_bytes(&mut self, bytes: &[u8], out: &mut Output) -> Result<usize> {
        let block_size = self
            .options
            .block_size
            .unwrap_or(if self.byte_codec() == Codec::Bwt {
                8 << 20
            } else {
                2 << 20
            });
        if self.draft.bytes.len() == block_size {
            self.end_block(Content::Bytes, true, out)?;
        }
        let count = bytes.len().min(block_size - self.draft.bytes.len());
        self.draft.bytes.try_extend(&bytes[..count])?;
        Ok(count)
    }

    /// Frames the next block if a thread has finished it, so that it need not wait for more input.
    #[inline]
    pub(crate) fn pump(&mut self, out: &mut Output) -> Result<()> {
        if self.crew.len() > 0 && out.is_empty() && !self.crew.is_busy() {
            self.collect(out)?;
        }
        Ok(())
    }

    pub(crate) fn flush(&mut self, content: Content, out: &mut Output) -> Result<()> {
        if !self.draft.is_empty() {
            self.end_block(content, false, out)?;
        }
        while self.crew.len() > 0 {
            self.collect(out)?;
            // The output now grows by a block each time, so the jobs make way for it.
            self.crew.trim(0);
        }
        Ok(())
    }

    pub(crate) fn finish(&mut self, content: Content, out: &mut Output) -> Result<()> {
        if !self.framer.has_begun() && self.crew.len() == 0 {
            return self.write_here(self.recipe(content, true), out);
        }
        self.flush(content, out)?;
        Ok(self.framer.write_end(out)?)
    }

    fn end_block(&mut self, content: Content, has_more: bool, out: &mut Output) -> Result<()> {
        let recipe = self.recipe(content, false);
        let wants_thread = self.crew.size() > 1 && self.draft.is_worth_a_thread();
        if self.crew.len() == 0 && !(wants_thread && has_more) {
            return self.write_here(recipe, out);
        }
        if self.crew.len() == self.crew.size() {
            self.collect(out)?;
        }
        Ok(self.crew.give((), wants_thread, |job| {
            job.prepare(&mut self.draft, recipe);
            Ok(())
        })?)
    }

    fn write_here(&mut self, recipe: Recipe, out: &mut Output) -> Result<()> {
        let encode = |out: &mut Vec<u8>| self.draft.encode(recipe, out);
        Ok(self.framer.write_block(recipe.sole, out, encode)?)
    }

    /// Waits for the oldest job, and frames its block.
    fn collect(&mut self, out: &mut Output) -> Result<()> {
        let framed = self.crew.take(|job| {
            let copy = |out: &mut Vec<u8>| out.try_extend(&job.payload).and(job.coded);
            self.framer.write_block(false, out, copy)
        });
        Ok(framed.ok_or(FORKED)??)
    }
}
