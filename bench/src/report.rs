//! The report, as Markdown. It is printed as it grows, and can be written into a page.

use std::path::Path;
use std::sync::Mutex;

static TEXT: Mutex<String> = Mutex::new(String::new());

pub fn line(text: &str) {
    println!("{text}");
    *TEXT.lock().unwrap() += &format!("{text}\n");
}

/// What has been printed since the last call.
pub fn take() -> String {
    std::mem::take(&mut TEXT.lock().unwrap())
}

pub fn heading(title: &str, columns: &[impl AsRef<str>]) {
    line(&format!("\n### {title}\n"));
    row(columns.iter().map(|column| column.as_ref().into()));
    row(columns.iter().map(|_| "---".into()));
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    line(&format!("| {} |", Vec::from_iter(cells).join(" | ")));
}

pub fn note(text: &str) {
    line(&format!("\n{text}"));
}

pub fn times(ratio: f64) -> String {
    let decimals = match ratio {
        ..0.1 => 3,
        ..3.0 => 2,
        _ => 1,
    };
    format!("{ratio:.decimals$}×")
}

/// How many times as fast as the peer.
pub fn speedup(peer_seconds: f64, seconds: f64) -> String {
    times(peer_seconds / seconds)
}

pub fn with_commas(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}

pub fn geometric_mean(ratios: impl IntoIterator<Item = f64>) -> f64 {
    let logarithms = Vec::from_iter(ratios.into_iter().map(f64::ln));
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}

/// The page, with `text` in place of what stands between the part's two comments.
fn filled(page: &Path, part: &str, text: &str) -> Result<String, String> {
    let old =
        std::fs::read_to_string(page).map_err(|error| format!("{}: {error}", page.display()))?;
    let (start, end) = (format!("<!-- {part} -->\n"), format!("<!-- /{part} -->"));
    let missing = || format!("{} has no lines <!-- {part} --> and {end}", page.display());
    let (before, rest) = old.split_once(&start).ok_or_else(missing)?;
    let (_, after) = rest.split_once(&end).ok_or_else(missing)?;
    Ok(format!("{before}{start}{text}\n{end}{after}"))
}

/// Finds out before the run whether the page has a place for each part.
pub fn check_page(page: &Path, parts: &[String]) -> Result<(), String> {
    parts
        .iter()
        .try_for_each(|part| filled(page, part, "").map(drop))
}

pub fn write_into(page: &Path, part: &str, text: &str) -> Result<(), String> {
    std::fs::write(page, filled(page, part, text)?)
        .map_err(|error| format!("{}: {error}", page.display()))
}
