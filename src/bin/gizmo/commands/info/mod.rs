//! `gizmo info`.

mod chart;
mod picture;
mod survey;

use clap::ValueEnum;
use gizmo::{Content, Format};
use serde_json::{Value, json};

use crate::args::{Info, Layout};
use crate::failure::Result;
use crate::figures::{entropy, grouped, significant};
use crate::files::Input;
use crate::job;
use crate::reader::{PAIRS, Reader, STREAKS, noun};
use chart::Glyphs;
use survey::{Histogram, Survey};

pub fn run(args: &Info) -> bool {
    let mut gap = "";
    job::inspect(&args.inputs, |input| {
        let facts = Facts::gather(input, args)?;
        if args.json {
            return Ok(format!("{}\n", facts.json()));
        }
        Ok(format!(
            "{}{}\n",
            std::mem::replace(&mut gap, "\n"),
            facts.lines().join("\n")
        ))
    })
}

struct Facts<'a> {
    input: &'a Input,
    format: &'static str,
    exponent: Option<u8>,
    layout: Option<String>,
    length: u64,
    width: Option<u64>,
    size: u64,
    codecs: Vec<&'static str>,
    content: Content,
    /// The largest of any block of pairs.
    max_error: Option<f64>,
    /// Only for events.
    survey: Option<Survey>,
}

impl<'a> Facts<'a> {
    fn gather(input: &'a Input, args: &Info) -> Result<Self> {
        let mut reader = Reader::open(input, args.threads.options(), args.trust)?;
        let _ = reader.prime()?;
        let width = reader.decoder.width();
        let content = reader.decoder.content().unwrap_or(Content::Events);
        let mut survey = (content == Content::Events).then(|| Survey::new(width));
        let mut max_error = reader.decoder.max_error();
        match &mut survey {
            Some(survey) => {
                let mut streaks = STREAKS;
                while let Some(count) = reader.read(|decoder| decoder.read_streaks(&mut streaks))? {
                    streaks[..count]
                        .iter()
                        .for_each(|streak| survey.add(streak.value, streak.length));
                }
            }
            None if content == Content::Pairs => {
                let mut pairs = PAIRS;
                while let Some(1..) = reader.read(|decoder| decoder.read_pairs(&mut pairs))? {
                    let both = [max_error, reader.decoder.max_error()];
                    max_error = both.into_iter().flatten().reduce(f64::max);
                }
            }
            None => reader.check_rest()?,
        }
        let decoder = &reader.decoder;
        let layout = decoder
            .hint()
            .and_then(|hint| Layout::from(hint).to_possible_value());
        Ok(Self {
            input,
            format: if decoder.format() == Some(Format::Classic) {
                "classic"
            } else {
                "framed"
            },
            exponent: decoder.exponent(),
            layout: layout.map(|layout| layout.get_name().to_owned()),
            length: decoder.position(),
            width,
            size: reader.bytes_read,
            codecs: decoder.codecs().collect(),
            content,
            max_error,
            survey,
        })
    }

    /// The bits for each event, byte or pair, if there are any.
    fn rate(&self) -> Option<f64> {
        (self.length > 0).then(|| 8.0 * self.size as f64 / self.length as f64)
    }

    fn json(&self) -> Value {
        let file = self
            .input
            .path
            .as_ref()
            .map_or("-".into(), |path| path.to_string_lossy());
        let mut facts = json!({
            "file": file,
            "format": self.format,
            "content": noun(self.content),
            "length": self.length,
            "width": self.width,
            "size": self.size,
            "codecs": self.codecs.iter().map(|name| name.to_lowercase()).collect::<Value>(),
        });
        if self.content == Content::Pairs {
            facts["bits_per_pair"] = json!(self.rate());
            facts["max_error"] = json!(self.max_error);
            return facts;
        }
        let Some(survey) = &self.survey else {
            facts["bits_per_byte"] = json!(self.rate());
            return facts;
        };
        let bins = |histogram: &Histogram| -> Value {
            let bins = histogram.bins().into_iter();
            bins.map(|b| json!({"shortest": b.shortest, "longest": b.longest, "runs": b.runs}))
                .collect()
        };
        let density = &survey.density;
        facts["exponent"] = json!(self.exponent);
        facts["layout"] = json!(self.layout);
        facts["trues"] = json!(survey.trues());
        facts["bits_per_event"] = json!(self.rate());
        facts["entropy"] = json!(entropy(survey.trues(), self.length));
        facts["density"] = json!({"slice_events": density.slice_events, "trues": density.slices()});
        facts["runs"] = bins(&survey.runs);
        facts["inverted_runs"] = bins(&survey.inverted_runs);
        facts
    }

    fn lines(&self) -> Vec<String> {
        let mut lines = vec![self.input.name.clone()];
        let mut add = |name: &str, value: &str| lines.push(format!("  {name:<9}{value}"));
        match self.exponent {
            Some(exponent) => add("format", &format!("{}, exponent {exponent}", self.format)),
            None => add("format", self.format),
        }
        if let Some(layout) = &self.layout {
            add("layout", layout);
        }
        add(
            "length",
            &format!("{} {}", grouped(self.length), noun(self.content)),
        );
        if let Some(max_error) = self.max_error.filter(|_| self.content == Content::Pairs) {
            add("error", &format!("at most {max_error:?}"));
        }
        if let Some(width) = self.width {
            let rows = self.length.div_ceil(width);
            let noun = if rows == 1 { "row" } else { "rows" };
            add(
                "width",
                &format!("{}, in {} {noun}", grouped(width), grouped(rows)),
            );
        }
        let trues = self.survey.as_ref().map(Survey::trues);
        if let Some(trues) = trues {
            add("trues", &grouped(trues));
        }
        add("size", &format!("{} bytes", grouped(self.size)));
        match (self.rate().map(significant), trues) {
            (Some(rate), Some(trues)) => {
                let entropy = significant(entropy(trues, self.length));
                add("rate", &format!("{rate} bits per event"));
                add(
                    "entropy",
                    &format!("{entropy} bits per event, were they independent"),
                );
            }
            (Some(rate), None) if self.content == Content::Pairs => {
                add("rate", &format!("{rate} bits per pair"));
            }
            (Some(rate), None) => add("rate", &format!("{rate} bits per byte")),
            (None, _) => {}
        }
        if !self.codecs.is_empty() {
            add("codecs", &self.codecs.join(", "));
        }
        if let Some(survey) = self.survey.as_ref().filter(|_| self.length > 0) {
            lines.extend(chart::draw(survey, &Glyphs::for_locale()));
        }
        lines
    }
}
