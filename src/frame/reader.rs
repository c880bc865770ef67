//! Reads a framed input in order: strictly, or passing over damage.

use super::ledger::Checkpoint;
use super::map::Map;
use super::record::Label;
use super::recovery::Recovery;
use super::walk::Walk;
use crate::error::Result;
use crate::io::{Input, Step};
use crate::models::{Decoded, Known};
use crate::options::{Content, DecoderOptions};

#[derive(Default)]
pub(crate) struct Reader {
    walk: Walk,
    recovery: Option<Recovery>,
}

impl Reader {
    pub(crate) fn reset(&mut self, options: &DecoderOptions) {
        self.walk.reset(options);
        self.recovery = options.recover.then(Recovery::default);
    }

    pub(crate) fn trues(&self) -> u64 {
        self.walk.trues
    }

    /// An empty stream has its say only while no other is known.
    pub(crate) fn content(&self, map: &Map) -> Option<Content> {
        let first = self.walk.first.map(|(content, _)| content);
        self.walk.content.or(map.content).or(first)
    }

    /// That of the first stream. The map comes first, since a seek may have passed that stream by.
    pub(crate) fn label(&self, map: &Map) -> Option<Label> {
        map.label.or(self.walk.first.map(|(_, label)| label))
    }

    pub(crate) fn codecs(&self) -> impl Iterator<Item = &'static str> {
        (0..32)
            .filter(|number| self.walk.codecs >> number & 1 == 1)
            .filter_map(Known::find)
            .map(Known::name)
    }

    /// Carries on from a checkpoint, and says what lay between.
    pub(crate) fn jump(&mut self, to: Checkpoint, input: &mut Input) -> Step {
        self.walk.jump(to, input)
    }

    /// Whether a jump to this checkpoint would be a sound step forward.
    pub(crate) fn is_before(&self, to: &Checkpoint) -> bool {
        let trues = to.point.trues.checked_sub(self.walk.trues);
        self.recovery.is_none()
            && to.point.position > self.walk.position
            && trues.is_some_and(|trues| trues <= to.point.position - self.walk.position)
    }

    /// Waits for any threads to end.
    pub(crate) fn stop(&mut self) {
        self.walk.ahead.clear();
    }

    /// How many bytes of input are worth holding, given those that are held.
    pub(crate) fn input_wanted(&self, bytes: &[u8]) -> usize {
        self.walk.ahead.input_wanted(bytes)
    }

    /// Reads on to the next block. One of at most `passable` events is checked but not decoded.
    /// If it `may_ask`, it asks for input that an idle thread could use before it waits for a busy one.
    pub(crate) fn next(
        &mut self,
        input: &mut Input,
        passable: u64,
        may_ask: bool,
        decoded: &mut Decoded,
    ) -> Result<Step> {
        let reads_on = passable == 0;
        if reads_on && self.walk.ahead.launch(input) && may_ask {
            return Ok(Step::NeedsInput);
        }
        let step = match &mut self.recovery {
            Some(recovery) => recovery.next(&mut self.walk, input, passable, decoded),
            None => self.walk.next(input, passable, decoded),
        };
        if reads_on && matches!(step, Ok(Step::Loaded)) {
            // The threads work while the caller takes this block.
            self.walk.ahead.launch(input);
        }
        step
    }
}
