//! Figures for people to read.

use indicatif::HumanCount;

/// `1234567` as `1,234,567`.
pub fn grouped(count: u64) -> String {
    HumanCount(count).to_string()
}

/// `1 true`, `2 trues`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Five significant digits or so, however small the figure.
pub fn significant(figure: f64) -> String {
    match figure {
        0.0 => "0".to_owned(),
        ..0.001 => format!("{figure:.4e}"),
        _ => format!("{figure:.5}"),
    }
}

/// The bits an event that independent events need, if `trues` of `length` are true.
pub fn entropy(trues: u64, length: u64) -> f64 {
    // Going by the rarer value keeps the precision when it is one event in 2^60.
    let rare = trues.min(length - trues);
    if rare == 0 {
        return 0.0;
    }
    let share = rare as f64 / length as f64;
    -(share * share.ln() + (1.0 - share) * (-share).ln_1p()) / std::f64::consts::LN_2
}
