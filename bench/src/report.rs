//! The report, as Markdown.

pub fn heading(title: &str, columns: &[&str]) {
    println!(
        "\n### {title}\n\n| {} |\n|{}",
        columns.join(" | "),
        " --- |".repeat(columns.len())
    );
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

/// How many times as fast as the peer.
pub fn speedup(peer_seconds: f64, seconds: f64) -> String {
    let ratio = peer_seconds / seconds;
    format!("{ratio:.*}×", if ratio < 3.0 { 2 } else { 1 })
}

pub fn with_commas(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}
