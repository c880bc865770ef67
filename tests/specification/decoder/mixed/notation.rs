//! The page's notation.

pub const INFINITY: i64 = 1 << 50;

pub fn bits(v: i64) -> i64 {
    (64 - v.leading_zeros()).into()
}

pub fn ones(v: i64) -> i64 {
    v.count_ones().into()
}

pub fn low(v: i64, n: i64) -> i64 {
    v & ((1 << n) - 1)
}

pub fn fine(v: i64) -> i64 {
    2 * bits(v >> 2) + (v >> bits(v >> 2))
}

pub fn signed(f: fn(i64) -> i64, v: i64) -> i64 {
    2 * f(v.abs()) + i64::from(v < 0)
}

pub fn log(v: i64) -> i64 {
    ((256 * (bits(v) - 2) + ((v * 256) >> (bits(v) - 1))) * 177) >> 8
}

pub fn join(parts: &[i64]) -> i64 {
    let add = |joined: i64, &part| low((joined * 0x2c92_77b5).wrapping_add(part), 32);
    parts.iter().fold(0, add)
}

pub fn scatter(c: i64) -> i64 {
    let h = low(c.wrapping_mul(0x9e37_79b1), 32);
    low((h ^ h >> 15).wrapping_mul(0x9e37_79b1), 32)
}

/// The state of decoding.
pub struct Past {
    pub length: i64,
    pub marks: i64,
    pub now: i64,
    pub edges: Vec<i64>,
    marks_seen: i64,
}

impl Past {
    pub fn new(length: i64, marks: i64) -> Self {
        Self {
            length,
            marks,
            now: 0,
            edges: Vec::new(),
            marks_seen: 0,
        }
    }

    /// The next `n` events are `value`.
    pub fn pass(&mut self, n: i64) {
        self.now += n;
        self.marks_seen += n * self.value();
    }

    pub fn count(&self) -> i64 {
        self.edges.len() as i64
    }

    pub fn edges_below(&self, p: i64) -> usize {
        self.edges.partition_point(|&edge| edge < p)
    }

    pub fn event(&self, p: i64) -> i64 {
        self.window(p + 1, 1)
    }

    pub fn value(&self) -> i64 {
        self.count() % 2
    }

    pub fn run(&self) -> i64 {
        self.now - self.edges.last().unwrap_or(&0)
    }

    pub fn streak(&self, k: usize) -> i64 {
        let count = self.edges.len();
        if count <= k {
            return 0;
        }
        self.edges[count - k] - self.edges[count - k - 1]
    }

    pub fn left(&self, v: i64) -> i64 {
        let marks = self.marks - self.marks_seen;
        [self.length - self.now - marks, marks][v as usize]
    }

    pub fn window(&self, p: i64, n: i64) -> i64 {
        assert!(p <= self.now);
        let mut count = self.edges_below(p);
        let event = |back: i64| {
            count -= usize::from(count > 0 && self.edges[count - 1] > p - 1 - back);
            (count as i64 % 2) << back
        };
        (0..n).map(event).sum()
    }

    pub fn calm(&self, p: i64) -> i64 {
        let next = self.edges.get(self.edges_below(p));
        next.map_or(INFINITY, |edge| edge - p)
    }
}
