//! Second decoders, which watch the same bytes for what the first cannot see. They check records
//! and decode none.

use gizmo::{Decoder, DecoderOptions, Error, Format, Loss, Progress, Skipped};

/// How every framed stream starts.
pub const MAGIC: [u8; 2] = [0xf9, b'g'];

/// Gives `bytes` to the decoder, where none means the end, and stops if `is_enough` of what it finds.
fn feed(
    decoder: &mut Decoder,
    mut bytes: &[u8],
    is_enough: impl Fn(&Decoder, Progress<Skipped>) -> bool,
) -> gizmo::Result<bool> {
    if bytes.is_empty() {
        decoder.finish()?;
    }
    loop {
        match decoder.skip(u64::MAX)? {
            progress if is_enough(decoder, progress) => return Ok(true),
            Progress::NeedsInput if !bytes.is_empty() => bytes = &bytes[decoder.write(bytes)?..],
            Progress::NeedsInput | Progress::End => return Ok(false),
            Progress::Filled(_) | Progress::Lost(_) => {}
        }
    }
}

/// Looks for a record whose checksum passes in an input that does not start as a framed stream.
pub struct FrameSearch {
    decoder: Decoder<'static>,
    /// How much of [`MAGIC`] has stood in for the input's first bytes, which may be the only damage.
    mended: usize,
}

impl FrameSearch {
    pub fn new() -> Self {
        Self {
            decoder: Decoder::new(DecoderOptions::new().recover(true)),
            mended: 0,
        }
    }

    /// Takes the next bytes, where none means the end.
    pub fn finds_in(&mut self, bytes: &[u8]) -> bool {
        let magic = &MAGIC[self.mended..MAGIC.len().min(self.mended + bytes.len())];
        self.mended += magic.len();
        let is_record = |decoder: &Decoder, progress| {
            decoder.content().is_some()
                || matches!(progress, Progress::Lost(Loss { count: Some(_), .. }))
        };
        let mut parts = [magic, &bytes[magic.len()..]].into_iter();
        parts.any(|part| {
            part.is_empty() == bytes.is_empty()
                && feed(&mut self.decoder, part, is_record) == Ok(true)
        })
    }
}

/// Checks an input strictly while it is recovered, since recovery passes over the digest.
pub struct Audit {
    decoder: Decoder<'static>,
    pub fault: Option<Error>,
}

impl Audit {
    pub fn new() -> Self {
        Self {
            decoder: Decoder::new(DecoderOptions::new().format(Format::Framed)),
            fault: None,
        }
    }

    /// Takes the next bytes, where none means the end.
    pub fn check(&mut self, bytes: &[u8]) {
        if self.fault.is_none() {
            self.fault = feed(&mut self.decoder, bytes, |_, _| false).err();
        }
    }
}
