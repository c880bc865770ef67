//! `gizmo recover`.

use gizmo::{Codec, Content, EncoderOptions, Loss, Progress, Quantizer, Streak};

use crate::args::Files;
use crate::failure::{Failure, Result};
use crate::files::{BUFFER_BYTES, Input, Naming, Output};
use crate::job::{Conversion, Outcome};
use crate::reader::{Reader, STREAKS};
use crate::writer::{Writer, write_stream};

/// Zeros take time to compress, unlike falses, and a forged position could ask for years of them.
const MAX_FILLED_BYTES: u64 = 1 << 40;

/// The most pairs in a block.
const BLOCK_PAIRS: usize = 1 << 16;

const SHORT_STREAK: u64 = 1 << 10;

pub fn run(files: &Files) -> bool {
    Conversion::new(files, Naming::Recovered, false).run(recover)
}

fn recover(input: &mut Input, output: &mut Output) -> Result<Outcome> {
    let mut reader = Reader::recovering(input)?;
    // What a loss is filled with depends on the content, which only an intact record tells.
    let mut first_loss: Option<Loss> = None;
    while let Progress::Lost(loss) = reader.prime()? {
        let counts = [first_loss.and_then(|loss| loss.count), loss.count];
        let count = counts
            .into_iter()
            .flatten()
            .reduce(|first, second| first + second);
        first_loss = Some(Loss { start: 0, count });
    }
    let content = reader
        .decoder
        .content()
        .ok_or_else(|| Failure::new("no block is intact"))?;
    if content == Content::Pairs {
        let outcome = copy_pairs(input, &mut reader, first_loss, output)?;
        return Ok(audited(outcome, input, &reader));
    }
    let options = match (content, reader.decoder.hint()) {
        (Content::Bytes, _) => EncoderOptions::new().codec(Codec::Lz77),
        (_, Some(hint)) => EncoderOptions::new().hint(hint),
        (_, None) => EncoderOptions::new(),
    };
    let options = options.width(reader.decoder.width().unwrap_or(0));
    write_stream(options, output, None, |writer| {
        let mut recovery = Recovery {
            input,
            writer,
            content,
            outcome: Outcome::Whole,
        };
        first_loss.map_or(Ok(()), |loss| recovery.fill(loss))?;
        recovery.copy(&mut reader)?;
        Ok(audited(recovery.outcome, input, &reader))
    })
}

/// If every record was intact and in its place, only the digest can have shown a fault.
fn audited(outcome: Outcome, input: &Input, reader: &Reader) -> Outcome {
    let (Outcome::Whole, Some(fault)) = (outcome, reader.strict_fault()) else {
        return outcome;
    };
    input.note(&format!(
        "{fault}; some block is from another stream, and there is no telling which"
    ));
    Outcome::Salvaged
}

fn describe(Loss { start, count }: Loss, units: &str, remedy: &str) -> String {
    match count {
        None => format!("lost any {units} from {start} to the end of their stream"),
        Some(0) => format!("passed over damage at position {start}, which cost no {units}"),
        Some(count) => format!("lost {units} {start}..{}, {remedy}", start + count),
    }
}

/// No value could stand for a lost pair, so none does. The others do not move, since each block is
/// quantized again by itself, with its own bound.
fn copy_pairs(
    input: &Input,
    reader: &mut Reader,
    first_loss: Option<Loss>,
    output: &mut Output,
) -> Result<Outcome> {
    let mut outcome = Outcome::Whole;
    let mut lose = |loss| {
        input.note(&describe(loss, "pairs", "which are left out"));
        outcome = Outcome::Salvaged;
    };
    first_loss.into_iter().for_each(&mut lose);
    let mut pairs = vec![[0.0; 2]; BLOCK_PAIRS];
    let mut max_error = reader.decoder.max_error().unwrap_or(1.0);
    let (mut quantizer, mut stream) = (Quantizer::new(max_error)?, Vec::new());
    loop {
        match reader.advance(None, |decoder| decoder.read_pairs(&mut pairs))? {
            Progress::Filled(count) => {
                if let Some(other) = reader.decoder.max_error().filter(|&it| it != max_error) {
                    std::mem::replace(&mut quantizer, Quantizer::new(other)?)
                        .finish(&mut stream)?;
                    max_error = other;
                }
                quantizer.write(&pairs[..count], &mut stream)?;
                quantizer.flush(&mut stream)?;
                output.write(&std::mem::take(&mut stream))?;
            }
            Progress::Lost(loss) => lose(loss),
            Progress::NeedsInput | Progress::End => break,
        }
    }
    quantizer.finish(&mut stream)?;
    output.write(&stream)?;
    Ok(outcome)
}

/// How the next piece is copied. Streaks take no time for each event, but bits are far faster for
/// busy events, so short streaks are followed by a buffer of bits.
#[derive(Clone, Copy)]
enum Form {
    Bytes,
    Bits,
    Streaks,
}

struct Recovery<'a, 'b> {
    input: &'a Input,
    writer: &'a Writer<'b>,
    content: Content,
    outcome: Outcome,
}

impl Recovery<'_, '_> {
    fn copy(&mut self, reader: &mut Reader) -> Result<()> {
        let mut buffer = vec![0; BUFFER_BYTES];
        let mut streaks = STREAKS;
        let mut form = if self.content == Content::Bytes {
            Form::Bytes
        } else {
            Form::Streaks
        };
        loop {
            let progress = reader.advance(None, |decoder| match form {
                Form::Bytes => decoder.read_bytes(&mut buffer),
                Form::Bits => decoder.read_bits(&mut buffer, 0, 8 * BUFFER_BYTES),
                Form::Streaks => decoder.read_streaks(&mut streaks),
            });
            match (progress?, form) {
                (Progress::Filled(count), Form::Bytes) => self.writer.bytes(&buffer[..count])?,
                (Progress::Filled(count), Form::Bits) => {
                    self.writer.bits(&buffer, count)?;
                    form = Form::Streaks;
                }
                (Progress::Filled(count), Form::Streaks) => {
                    let streaks = &streaks[..count];
                    self.writer.streaks(streaks)?;
                    if streaks.iter().all(|streak| streak.length <= SHORT_STREAK) {
                        form = Form::Bits;
                    }
                }
                (Progress::Lost(loss), _) => self.fill(loss)?,
                (Progress::NeedsInput | Progress::End, _) => return Ok(()),
            }
        }
    }

    fn fill(&mut self, loss: Loss) -> Result<()> {
        self.outcome = Outcome::Salvaged;
        self.input.note(&match self.content {
            Content::Bytes => describe(loss, "bytes", "filled with zeros"),
            _ => describe(loss, "events", "filled with falses"),
        });
        let length = loss.count.unwrap_or(0);
        if self.content != Content::Bytes {
            return self.writer.streaks(&[Streak {
                value: false,
                length,
            }]);
        }
        if length > MAX_FILLED_BYTES {
            return Err(Failure::new(
                "more than 1 TiB is lost, which is too much to fill",
            ));
        }
        let zeros = vec![0; BUFFER_BYTES];
        for filled in (0..length).step_by(BUFFER_BYTES) {
            self.writer
                .bytes(&zeros[..(length - filled).min(BUFFER_BYTES as u64) as usize])?;
        }
        Ok(())
    }
}
