//! Draws a stream's picture or density, and its runs, 80 columns wide.

use std::env;

use super::picture::Picture;
use super::survey::{Bin, Density, Survey};
use crate::figures::grouped;

const DENSITY_ROWS: usize = 4;
const BAR_COLUMNS: usize = 30;

/// The characters for a cell that is 0 to 8 eighths full.
pub struct Glyphs {
    upward: [char; 9],
    rightward: [char; 9],
    /// For a cell with no trues, with up to a third, two thirds and nearly all, and with all.
    shades: [char; 5],
}

impl Glyphs {
    /// Blocks where the locale is UTF-8, and ASCII elsewhere.
    pub fn for_locale() -> Self {
        let settings = ["LC_ALL", "LC_CTYPE", "LANG"]
            .into_iter()
            .flat_map(env::var);
        let locale = settings
            .into_iter()
            .find(|name| !name.is_empty())
            .unwrap_or_default();
        if locale
            .to_ascii_lowercase()
            .replace('-', "")
            .contains("utf8")
        {
            return Self {
                upward: [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'],
                rightward: [' ', '▏', '▎', '▍', '▌', '▋', '▊', '▉', '█'],
                shades: [' ', '░', '▒', '▓', '█'],
            };
        }
        Self {
            upward: [' ', '.', '.', '.', ':', ':', ':', '#', '#'],
            rightward: [' ', '|', '|', '|', '#', '#', '#', '#', '#'],
            shades: [' ', '.', ':', '*', '#'],
        }
    }
}

/// How full cell `index` is, in a bar of `cells` that is filled to `share`. Anything above zero shows.
fn eighths(share: f64, cells: usize, index: usize) -> usize {
    let total = (share * (8 * cells) as f64).ceil() as usize;
    total.saturating_sub(8 * index).min(8)
}

/// Draws a stream that is not empty. Its shape shows in where the rarer value falls, and in the
/// runs of the commoner.
pub fn draw(survey: &Survey, glyphs: &Glyphs) -> Vec<String> {
    let common = survey.trues() >= survey.density.length - survey.trues();
    let bins = if common {
        &survey.runs
    } else {
        &survey.inverted_runs
    }
    .bins();
    let mut lines = vec![String::new()];
    lines.extend(match &survey.picture {
        Some(rows) => picture(rows, glyphs),
        None => density(&survey.density, !common, glyphs),
    });
    if !bins.is_empty() {
        lines.push(String::new());
        lines.extend(histogram(&bins, common, glyphs));
    }
    lines
}

/// Draws the trues of a stream that has rows.
fn picture(picture: &Picture, glyphs: &Glyphs) -> Vec<String> {
    let shade = |&(trues, events): &(u64, u64)| match trues {
        0 => glyphs.shades[0],
        _ => glyphs.shades[1 + (3 * u128::from(trues) / u128::from(events)) as usize],
    };
    let cells = picture.cells();
    let edge = format!("+{}+", "-".repeat(cells[0].len()));
    let (width, height) = (grouped(picture.cell_width), grouped(picture.cell_height));
    let mut lines = vec![
        format!("Trues, in cells of {width} by {height}"),
        edge.clone(),
    ];
    let line = |cells: &Vec<_>| format!("|{}|", String::from_iter(cells.iter().map(shade)));
    lines.extend(cells.iter().map(line).chain([edge]));
    lines
}

/// Draws the share of `rare` events along the stream.
fn density(density: &Density, rare: bool, glyphs: &Glyphs) -> Vec<String> {
    let shares = density.shares(rare);
    let peak = shares.iter().copied().fold(0.0, f64::max);
    let peak = if peak > 0.0 { peak } else { 1.0 };
    let (name, slice) = (
        if rare { "trues" } else { "falses" },
        grouped(density.slice_events),
    );
    let mut lines = vec![format!("Density of {name}, in slices of {slice}")];
    for row in (0..DENSITY_ROWS).rev() {
        let label = match row {
            0 => "0%".to_owned(),
            _ if row + 1 < DENSITY_ROWS => String::new(),
            _ if peak < 1e-4 => format!("{:.1e}%", 100.0 * peak),
            _ => format!("{:.2}%", 100.0 * peak),
        };
        let cell = |share: &f64| glyphs.upward[eighths(share / peak, DENSITY_ROWS, row)];
        let cells: String = shares.iter().map(cell).collect();
        lines.push(format!("{label:>10} |{cells}|"));
    }
    let (length, width) = (grouped(density.length), shares.len());
    lines.push(format!("{:>10} 0 {length:>width$}", ""));
    lines
}

/// Draws the runs of `common` events.
fn histogram(bins: &[Bin], common: bool, glyphs: &Glyphs) -> Vec<String> {
    let label = |bin: &Bin| match bin.shortest {
        0 | 1 => bin.shortest.to_string(),
        2..10_000 => format!("{}-{}", bin.shortest, bin.longest),
        _ => format!("2^{}+", bin.shortest.ilog2()),
    };
    let name = if common { "trues" } else { "falses" };
    let mut lines = vec![format!("Runs of {name}, by length")];
    let most = bins.iter().map(|bin| bin.runs).max().unwrap_or(1);
    for bin in bins {
        let share = bin.runs as f64 / most as f64;
        let cell = |column| glyphs.rightward[eighths(share, BAR_COLUMNS, column)];
        let bar: String = (0..BAR_COLUMNS).map(cell).collect();
        lines.push(format!("{:>10} |{bar} {}", label(bin), grouped(bin.runs)));
    }
    lines
}
