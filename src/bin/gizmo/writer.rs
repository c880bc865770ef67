//! An encoder joined to an output.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use gizmo::{Encoder, EncoderOptions, Progress, Streak};

use crate::failure::{Failure, Result};
use crate::files::{BUFFER_BYTES, Output};
use crate::report;

/// The lock lets a timer flush while the caller waits for its input.
pub struct Writer<'a>(Mutex<Pipe<'a>>);

struct Pipe<'a> {
    encoder: Encoder,
    output: &'a mut Output,
    buffer: Vec<u8>,
    has_unflushed: bool,
    timer_failure: Option<Failure>,
}

/// Writes as one stream what `fill` gives, none of which is held for longer than `flush_every`.
pub fn write_stream<T>(
    options: EncoderOptions,
    output: &mut Output,
    flush_every: Option<Duration>,
    fill: impl FnOnce(&Writer) -> Result<T>,
) -> Result<T> {
    if flush_every.is_some() && output.is_file() {
        report::say(
            "the output file appears only at the end; to follow it as it grows, use -c and >",
        );
    }
    let writer = Writer(Mutex::new(Pipe {
        encoder: Encoder::new(options)?,
        output,
        buffer: vec![0; BUFFER_BYTES],
        has_unflushed: false,
        timer_failure: None,
    }));
    let filled = thread::scope(|scope| {
        // The timer stops when the sender is dropped.
        let (_sender, receiver) = mpsc::channel::<()>();
        if let Some(period) = flush_every {
            let writer = &writer;
            let timer = thread::Builder::new().spawn_scoped(scope, move || {
                while receiver.recv_timeout(period) == Err(RecvTimeoutError::Timeout) {
                    let mut pipe = writer.lock();
                    if let Err(failure) = pipe.flush() {
                        pipe.timer_failure = Some(failure);
                        break;
                    }
                }
            });
            timer.map_err(|error| Failure::io("start a timer", &error))?;
        }
        fill(&writer)
    });
    if filled.is_err() && flush_every.is_some() {
        // What a live source gave cannot be had again. With no end, the stream shows that it failed.
        drop(writer.lock().flush());
    }
    let filled = filled?;
    let mut pipe = writer.lock_sound()?;
    pipe.encoder.finish()?;
    pipe.drain()?;
    Ok(filled)
}

impl<'a> Writer<'a> {
    pub fn bits(&self, bits: &[u8], count: usize) -> Result<()> {
        self.write_all(count, |encoder, done| {
            encoder.write_bits(bits, done, count - done)
        })
    }

    pub fn runs(&self, runs: &[u64]) -> Result<()> {
        self.write_all(runs.len(), |encoder, done| {
            encoder.write_runs(&runs[done..])
        })
    }

    pub fn positions(&self, positions: &[u64]) -> Result<()> {
        self.write_all(positions.len(), |encoder, done| {
            encoder.write_positions(&positions[done..])
        })
    }

    pub fn bytes(&self, bytes: &[u8]) -> Result<()> {
        self.write_all(bytes.len(), |encoder, done| {
            encoder.write_bytes(&bytes[done..])
        })
    }

    pub fn streaks(&self, streaks: &[Streak]) -> Result<()> {
        let mut pipe = self.lock_sound()?;
        for &Streak { value, mut length } in streaks {
            while length > 0 {
                length -= pipe.encoder.write_repeat(value, length)?;
                pipe.drain()?;
            }
        }
        pipe.has_unflushed = true;
        Ok(())
    }

    /// Calls `write` until it says that it has written all that it has.
    pub fn until_done(&self, mut write: impl FnMut(&mut Encoder) -> Result<bool>) -> Result<()> {
        let mut pipe = self.lock_sound()?;
        while !write(&mut pipe.encoder)? {
            pipe.drain()?;
        }
        Ok(())
    }

    /// Calls `write` with the count taken so far, until all `count` are.
    fn write_all(
        &self,
        count: usize,
        write: impl Fn(&mut Encoder, usize) -> gizmo::Result<usize>,
    ) -> Result<()> {
        let mut pipe = self.lock_sound()?;
        let mut done = 0;
        while done < count {
            done += write(&mut pipe.encoder, done)?;
            pipe.drain()?;
            pipe.has_unflushed = true;
        }
        Ok(())
    }

    fn lock(&self) -> MutexGuard<'_, Pipe<'a>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Locks the pipe, unless the timer has found it broken.
    fn lock_sound(&self) -> Result<MutexGuard<'_, Pipe<'a>>> {
        let mut pipe = self.lock();
        pipe.timer_failure.take().map_or(Ok(pipe), Err)
    }
}

impl Pipe<'_> {
    fn drain(&mut self) -> Result<()> {
        while let Progress::Filled(count) = self.encoder.read(&mut self.buffer)? {
            self.output.write(&self.buffer[..count])?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        if std::mem::take(&mut self.has_unflushed) {
            self.encoder.flush()?;
            self.drain()?;
            self.output.flush()?;
        }
        Ok(())
    }
}
