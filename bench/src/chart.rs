//! Size against speed, as SVG.

use std::fmt::Write;

pub struct Dot {
    pub name: &'static str,
    /// Percent over the entropy.
    pub excess: f64,
    pub events_per_second: f64,
    pub is_ours: bool,
}

const LEFT: f64 = 70.0;
const RIGHT: f64 = 700.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = 270.0;

/// The powers of ten that the speed axis spans.
const DECADES: std::ops::RangeInclusive<i32> = 6..=11;
const MOST_EXCESS: f64 = 150.0;

fn x_of(events_per_second: f64) -> f64 {
    let (first, last) = (f64::from(*DECADES.start()), f64::from(*DECADES.end()));
    LEFT + (RIGHT - LEFT) * ((events_per_second.log10() - first) / (last - first)).clamp(0.0, 1.0)
}

fn y_of(excess: f64) -> f64 {
    BOTTOM - (BOTTOM - TOP) * (excess / MOST_EXCESS).clamp(0.0, 1.0)
}

fn text(svg: &mut String, x: f64, y: f64, anchor: &str, colour: &str, words: &str) {
    writeln!(
        svg,
        r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}" fill="{colour}">{words}</text>"#
    )
    .unwrap();
}

pub fn draw(dots: &[Dot]) -> String {
    let mut svg = String::from(concat!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="740" height="320" font-family="sans-serif" font-size="13">"#,
        "\n<rect width=\"740\" height=\"320\" fill=\"white\"/>\n"
    ));
    text(
        &mut svg,
        LEFT,
        22.0,
        "start",
        "#222",
        "Roulette: size over the entropy against speed. Lower and further right is better.",
    );
    for excess in [0.0, 50.0, 100.0, 150.0] {
        let y = y_of(excess);
        writeln!(svg, r##"<path d="M{LEFT} {y:.0}H{RIGHT}" stroke="#ddd"/>"##).unwrap();
        text(
            &mut svg,
            LEFT - 8.0,
            y + 4.0,
            "end",
            "#555",
            &format!("+{excess}%"),
        );
    }
    for decade in DECADES {
        let x = x_of(10_f64.powi(decade));
        writeln!(svg, r##"<path d="M{x:.0} {TOP}V{BOTTOM}" stroke="#ddd"/>"##).unwrap();
        text(
            &mut svg,
            x,
            BOTTOM + 22.0,
            "middle",
            "#555",
            &10_f64.powi(decade - 9).to_string(),
        );
    }
    text(
        &mut svg,
        (LEFT + RIGHT) / 2.0,
        BOTTOM + 42.0,
        "middle",
        "#555",
        "billion events a second, encoded and decoded, on one core",
    );
    let mut labels: Vec<(f64, f64)> = Vec::new();
    for dot in dots {
        let (x, y, colour) = (
            x_of(dot.events_per_second),
            y_of(dot.excess),
            if dot.is_ours { "#c2410c" } else { "#334155" },
        );
        writeln!(
            svg,
            r#"<circle cx="{x:.0}" cy="{y:.0}" r="5" fill="{colour}"/>"#
        )
        .unwrap();
        let mut label_y = y - 10.0;
        while labels
            .iter()
            .any(|other| (other.0 - x).abs() < 130.0 && (other.1 - label_y).abs() < 14.0)
        {
            label_y -= 15.0;
        }
        labels.push((x, label_y));
        text(
            &mut svg,
            x,
            label_y,
            "middle",
            colour,
            &format!("{} +{:.2}%", dot.name, dot.excess),
        );
    }
    svg + "</svg>\n"
}
