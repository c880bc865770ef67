//! Standard error: messages, and the progress bar that they must not tear.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::os;
use crate::patient::Patient;

/// Work that ends sooner shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(500);

static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn bar() -> MutexGuard<'static, Option<ProgressBar>> {
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn say(message: impl Display) {
    // If standard error fails, there is nowhere to say so.
    let line = format!("gizmo: {message}\n");
    let write = || drop(os::standard_error().map(|file| Patient(&file).write_all(line.as_bytes())));
    match &*bar() {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

/// Starts a bar over the bytes of an input, if standard error is a terminal.
pub fn start_bar(name: &str, total_bytes: Option<u64>) {
    if !io::stderr().is_terminal() {
        return;
    }
    let template = match total_bytes {
        Some(_) => "{msg} [{wide_bar}] {percent}% of {total_bytes}, {eta} left",
        None => "{msg} {bytes} read, {bytes_per_sec}",
    };
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    let hidden = ProgressBar::with_draw_target(total_bytes, ProgressDrawTarget::hidden());
    *bar() = Some(
        hidden
            .with_style(style.progress_chars("=> "))
            .with_message(name.to_owned()),
    );
}

pub fn advance_bar(bytes_read: usize) {
    if let Some(bar) = &*bar() {
        if bar.is_hidden() && bar.elapsed() >= BAR_DELAY {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        bar.inc(bytes_read as u64);
    }
}

/// Takes back what was read only to be read again.
pub fn rewind_bar(bytes: u64) {
    if let Some(bar) = &*bar() {
        bar.dec(bytes);
    }
}

pub fn clear_bar() {
    if let Some(bar) = bar().take() {
        bar.finish_and_clear();
    }
}
