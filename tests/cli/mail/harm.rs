//! What mail does to text.

use fastrand::Rng;

use crate::armor::Repair;

const HEADERS: &str = "From alice@example.org Tue Dec 13 09:12:44 1994
Received: from relay.example.org by mail.example.com
\twith SMTP id AA01234
DKIM-Signature: v=1; a=rsa-sha256; d=example.org;
\tb=dzdVyOfAKCdLXdJOc9G2q8LoXSlEniSbavAuU4zGeeruD00lszZVoG4ZHRNiYzRx
\t kQ2Wc3VbNt7LpYe5HsJ8uRfA1mZoXg6TiC4nEwPqBd0yKvMl9SaUjGhO
Message-ID: <9412130912.AA01234@example.org>
Subject: the data (1/3)
MIME-Version: 1.0

";

const GREETINGS: [&str; 5] = [
    "",
    "Hi Bob,\n\nhere it is. Shall we begin 2 days later?\n\n",
    "Hello\n\n",
    "Dear all\nSee below\n---- cut here ----\n",
    "\u{1b}$B$3$s$K$A$O\u{1b}(B\n\nGr\u{fc}\u{df}e\n",
];

const SIGNATURES: [&str; 5] = [
    "",
    "\nThanks\nAlice\n",
    "-- \nMARY SMITH\n+1 555 0100\nhttps://example.org/~mary\n",
    "\nRegards,\nAlice\n\n____________________________________________\ndata mailing list\n",
    "---- cut here ----\n",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Harm {
    Rewrapping,
    Splitting,
    Surrounding,
    Quoting,
    Stripping,
    Escaping,
    Crlf,
}

/// In the order in which they befall a text.
pub const HARMS: [Harm; 7] = [
    Harm::Rewrapping,
    Harm::Splitting,
    Harm::Surrounding,
    Harm::Quoting,
    Harm::Stripping,
    Harm::Escaping,
    Harm::Crlf,
];

impl Harm {
    pub fn repair(self) -> Repair {
        match self {
            Self::Rewrapping => Repair::Rewrapping,
            Self::Splitting => Repair::Parts,
            Self::Surrounding => Repair::Surroundings,
            Self::Quoting => Repair::Quoting,
            Self::Stripping => Repair::Spaces,
            Self::Escaping => Repair::Escapes,
            Self::Crlf => Repair::LineEnds,
        }
    }

    pub fn befall(self, text: &str, rng: &mut Rng) -> String {
        let each = |change: &mut dyn FnMut(&str) -> String| {
            String::from_iter(text.lines().map(|line| change(line) + "\n"))
        };
        match self {
            Self::Rewrapping => rewrapped(text, rng),
            Self::Splitting => {
                let mut lines = Vec::from_iter(text.split_inclusive('\n').map(String::from));
                for _ in 0..rng.usize(1..4) {
                    let at = rng.usize(..lines.len().saturating_sub(5).max(1)) + 2;
                    let between = [closing(rng), "\n".into(), opening(rng)].concat();
                    lines.insert(at.min(lines.len()), between);
                }
                lines.concat()
            }
            Self::Surrounding => opening(rng) + text + &closing(rng),
            Self::Quoting => {
                let margin = rng.choice(["> ", "> > ", ">> ", ">"]).unwrap();
                each(&mut |line| format!("{margin}{line}"))
            }
            Self::Stripping => each(&mut |line| line.trim_end().into()),
            Self::Escaping => each(&mut |line| {
                let mut line = line.to_owned();
                let mut places = [(); 2].map(|()| rng.usize(..=line.len()));
                places.sort();
                if line.is_ascii() && !line.contains('\u{1b}') {
                    line.insert_str(places[1], "\u{1b}(B");
                    line.insert_str(places[0], "\u{1b}(J");
                }
                line
            }),
            Self::Crlf => text.replace('\n', "\r\n"),
        }
    }
}

fn opening(rng: &mut Rng) -> String {
    HEADERS.to_owned() + rng.choice(GREETINGS).unwrap()
}

fn closing(rng: &mut Rng) -> String {
    rng.choice(SIGNATURES).unwrap().into()
}

/// Breaks each line of base64, or flows them all to another width.
fn rewrapped(text: &str, rng: &mut Rng) -> String {
    let (is_flowed, width) = (rng.bool(), rng.usize(30..60));
    let is_marker = |line: &&str| line.contains(' ') || *line == "====";
    let lines = Vec::from_iter(text.lines());
    let stretches = lines.chunk_by(|a, b| is_flowed && !is_marker(a) && !is_marker(b));
    let wrap = |stretch: &[&str]| {
        let symbols = stretch.concat().into_bytes();
        let pieces = Vec::from_iter(symbols.chunks(width));
        String::from_utf8(pieces.join(&b'\n')).unwrap() + "\n"
    };
    stretches.map(wrap).collect()
}
