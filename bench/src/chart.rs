//! Size against speed, as SVG. Both axes are logarithmic.

use std::fmt::Write;

/// A coder's size and speed, as multiples of zstd -1's.
pub struct Dot {
    pub name: &'static str,
    pub size: f64,
    pub speed: f64,
    pub is_ours: bool,
}

pub struct Panel {
    pub title: String,
    pub dots: Vec<Dot>,
}

const PANEL_WIDTH: f64 = 420.0;
const HEIGHT: f64 = 380.0;
/// The edges of the plot within a panel.
const LEFT: f64 = 70.0;
const RIGHT: f64 = 405.0;
const TOP: f64 = 62.0;
const BOTTOM: f64 = 325.0;
/// About how much room a letter of a label takes.
const LETTER: [f64; 2] = [7.2, 14.0];
const RADIUS: f64 = 5.0;

const INK: &str = "#222";
const FAINT: &str = "#555";

/// Spans its values with a margin, and has a tick at each power of its base.
struct Axis {
    base: f64,
    exponents: [f64; 2],
    pixels: [f64; 2],
}

impl Axis {
    fn new(base: f64, values: impl Iterator<Item = f64>, pixels: [f64; 2]) -> Self {
        let widen = |[low, high]: [f64; 2], exponent: f64| [low.min(exponent), high.max(exponent)];
        let [low, high] = values.map(|value| value.log(base)).fold([0.0; 2], widen);
        let exponents = [low - 0.4, high + 0.4];
        Self {
            base,
            exponents,
            pixels,
        }
    }

    fn place(&self, value: f64) -> f64 {
        let ([low, high], [start, end]) = (self.exponents, self.pixels);
        start + (end - start) * (value.log(self.base) - low) / (high - low)
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        let [low, high] = self.exponents;
        (low.ceil() as i32..=high.floor() as i32).map(|exponent| self.base.powi(exponent))
    }
}

fn text(svg: &mut String, [x, y]: [f64; 2], anchor: &str, colour: &str, words: &str) {
    writeln!(
        svg,
        r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}" fill="{colour}">{words}</text>"#
    )
    .unwrap();
}

pub fn draw(panels: &[Panel]) -> String {
    let width = 2.0 * PANEL_WIDTH;
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{HEIGHT}" font-family="sans-serif" font-size="13">
<rect width="{width}" height="{HEIGHT}" fill="white"/>
"#
    );
    let title = "Real true/false data, as geometric means beside zstd -1. Lower and further right is better.";
    text(&mut svg, [width / 2.0, 22.0], "middle", INK, title);
    let dots = || panels.iter().flat_map(|panel| &panel.dots);
    let speeds = Axis::new(10.0, dots().map(|dot| dot.speed), [LEFT, RIGHT]);
    let sizes = Axis::new(2.0, dots().map(|dot| dot.size), [BOTTOM, TOP]);
    for (panel, index) in panels.iter().zip(0..) {
        let left = f64::from(index) * PANEL_WIDTH;
        writeln!(svg, r#"<g transform="translate({left})">"#).unwrap();
        draw_grid(&mut svg, &panel.title, &speeds, &sizes);
        draw_dots(&mut svg, &panel.dots, &speeds, &sizes);
        svg += "</g>\n";
    }
    svg + "</svg>\n"
}

fn draw_grid(svg: &mut String, title: &str, speeds: &Axis, sizes: &Axis) {
    let mut rule = |path: String, label: f64, place: [f64; 2], anchor: &str| {
        writeln!(svg, r##"<path d="{path}" stroke="#ddd"/>"##).unwrap();
        text(svg, place, anchor, FAINT, &format!("{label}×"));
    };
    for size in sizes.ticks() {
        let y = sizes.place(size);
        rule(
            format!("M{LEFT} {y:.0}H{RIGHT}"),
            size,
            [LEFT - 6.0, y + 4.0],
            "end",
        );
    }
    for speed in speeds.ticks() {
        let x = speeds.place(speed);
        rule(
            format!("M{x:.0} {TOP}V{BOTTOM}"),
            speed,
            [x, BOTTOM + 18.0],
            "middle",
        );
    }
    let middle = (LEFT + RIGHT) / 2.0;
    text(svg, [middle, TOP - 10.0], "middle", INK, title);
    text(
        svg,
        [middle, BOTTOM + 40.0],
        "middle",
        FAINT,
        "speed to encode and decode, on one core",
    );
    *svg += "<g transform=\"rotate(-90)\">\n";
    text(svg, [-(TOP + BOTTOM) / 2.0, 20.0], "middle", FAINT, "size");
    *svg += "</g>\n";
}

/// A rectangle, as its centre and its half sides.
type Area = ([f64; 2], [f64; 2]);

fn overlap(a: Area, b: Area) -> bool {
    (0..2).all(|axis| (a.0[axis] - b.0[axis]).abs() < a.1[axis] + b.1[axis])
}

/// Each label takes the first side of its dot where it covers nothing.
fn draw_dots(svg: &mut String, dots: &[Dot], speeds: &Axis, sizes: &Axis) {
    let centre = |dot: &Dot| [speeds.place(dot.speed), sizes.place(dot.size)];
    let mut taken = Vec::from_iter(dots.iter().map(|dot| (centre(dot), [RADIUS; 2])));
    for dot in dots {
        let ([x, y], colour) = (centre(dot), if dot.is_ours { "#c2410c" } else { "#334155" });
        writeln!(
            svg,
            r#"<circle cx="{x:.0}" cy="{y:.0}" r="{RADIUS}" fill="{colour}"/>"#
        )
        .unwrap();
        let half = [LETTER[0] * dot.name.len() as f64 / 2.0, LETTER[1] / 2.0];
        let [across, up] = half.map(|half| half + RADIUS + 3.0);
        let sides = [[x, y - up], [x + across, y], [x - across, y], [x, y + up]];
        let is_free = |&side: &[f64; 2]| {
            (LEFT + half[0]..PANEL_WIDTH - half[0]).contains(&side[0])
                && !taken.iter().any(|&area| overlap(area, (side, half)))
        };
        let side = sides.into_iter().find(is_free).unwrap_or(sides[0]);
        taken.push((side, half));
        text(svg, [side[0], side[1] + 4.0], "middle", colour, dot.name);
    }
}
