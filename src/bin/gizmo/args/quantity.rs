//! The values that options take: sizes, ranges, delays and probabilities.

use std::time::Duration;

use gizmo::MAX_BLOCK_SIZE;

/// Events from `start` up to, and not including, `end`.
#[derive(Debug, Clone, Copy, Default)]
pub struct EventRange {
    pub start: u64,
    pub end: Option<u64>,
}

pub fn range(text: &str) -> Result<EventRange, &'static str> {
    const FORM: &str = "write A..B, A.. or ..B, where A and B are whole numbers";
    let bound = |text: &str| {
        (!text.is_empty())
            .then(|| text.parse().map_err(|_| FORM))
            .transpose()
    };
    let (start, end) = text.split_once("..").ok_or(FORM)?;
    let (start, end) = (bound(start)?.unwrap_or(0), bound(end)?);
    if end.is_some_and(|end| end < start) {
        return Err("the range ends before it starts");
    }
    Ok(EventRange { start, end })
}

/// A count, with the suffixes that zstd takes.
pub fn size(text: &str) -> Result<u64, &'static str> {
    const FORM: &str = "write a whole number below 2^64, with K, M, G or T for powers of 1024";
    let (digits, suffix) = split_suffix(text);
    let shift = match suffix.to_ascii_uppercase().as_str() {
        "" => 0,
        "K" | "KB" | "KIB" => 10,
        "M" | "MB" | "MIB" => 20,
        "G" | "GB" | "GIB" => 30,
        "T" | "TB" | "TIB" => 40,
        _ => return Err(FORM),
    };
    let count: u64 = digits.parse().map_err(|_| FORM)?;
    count.checked_mul(1 << shift).ok_or(FORM)
}

pub fn block_size(text: &str) -> Result<usize, String> {
    let bytes = usize::try_from(size(text)?).ok();
    let fitting = bytes.filter(|bytes| (1..=MAX_BLOCK_SIZE).contains(bytes));
    fitting.ok_or_else(|| format!("a block holds from 1 byte to {}M", MAX_BLOCK_SIZE >> 20))
}

pub fn delay(text: &str) -> Result<Duration, &'static str> {
    const FORM: &str = "write a time above zero, such as 200ms, 1.5s, 10m or 1h";
    let (number, suffix) = split_suffix(text);
    let unit_seconds = match suffix {
        "ms" => 0.001,
        "" | "s" => 1.0,
        "m" => 60.0,
        "h" => 3600.0,
        _ => return Err(FORM),
    };
    let count: f64 = number.parse().map_err(|_| FORM)?;
    let delay = Duration::try_from_secs_f64(count * unit_seconds).ok();
    delay.filter(|delay| !delay.is_zero()).ok_or(FORM)
}

pub fn probability(text: &str) -> Result<f64, &'static str> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let value = above
        .parse()
        .ok()
        .zip(below.parse().ok())
        .map(|(a, b): (f64, f64)| a / b);
    let probability = value.filter(|value| (0.0..1.0).contains(value));
    probability.ok_or("write a number from 0 to below 1, such as 0.9 or 36/37")
}

fn split_suffix(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end_matches(char::is_alphabetic).len())
}

pub fn distance(text: &str) -> Result<f64, &'static str> {
    let distance = text.trim().parse().ok();
    let distance = distance.filter(|&distance| gizmo::Quantizer::new(distance).is_ok());
    distance.ok_or("give a number above zero, such as 0.01 or 1e-5")
}
