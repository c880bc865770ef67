//! Events in rows, shrunk to a grid of cells in fixed memory.

const MAX_COLUMNS: u64 = 76;
const MAX_LINES: usize = 48;

pub struct Picture {
    width: u64,
    pub cell_width: u64,
    /// It doubles whenever the lines run out.
    pub cell_height: u64,
    /// The trues in each cell.
    lines: Vec<Vec<u64>>,
    length: u64,
}

impl Picture {
    pub fn new(width: u64) -> Self {
        let cell_width = width.div_ceil(MAX_COLUMNS);
        Self {
            width,
            cell_width,
            // A character is twice as high as it is wide, but a small mask shows every pixel.
            cell_height: if cell_width == 1 { 1 } else { 2 * cell_width },
            lines: Vec::new(),
            length: 0,
        }
    }

    fn height(&self) -> u64 {
        self.length.div_ceil(self.width)
    }

    /// Adds `count` equal events. The decoder keeps their total below 2^64.
    pub fn add(&mut self, event: bool, count: u64) {
        let mut position = self.length;
        self.length += count;
        self.make_room();
        while event && position < self.length {
            let (x, y) = (position % self.width, position / self.width);
            let left = self.length - position;
            // The rest of a row, or as many whole rows as fall in one line of cells.
            let end = x + left.min(self.width - x);
            let whole_rows = if x == 0 { left / self.width } else { 0 };
            let rows = whole_rows.clamp(1, self.cell_height - y % self.cell_height);
            let line = &mut self.lines[(y / self.cell_height) as usize];
            for column in x / self.cell_width..end.div_ceil(self.cell_width) {
                let start = column * self.cell_width;
                let covered = end.min(start.saturating_add(self.cell_width)) - x.max(start);
                line[column as usize] += rows * covered;
            }
            position += rows * (end - x);
        }
    }

    fn make_room(&mut self) {
        let columns = self.width.div_ceil(self.cell_width) as usize;
        while self.height().div_ceil(self.cell_height) > MAX_LINES as u64 {
            let merge = |pair: &[Vec<u64>]| {
                (0..columns)
                    .map(|x| pair.iter().map(|line| line[x]).sum())
                    .collect()
            };
            self.lines = self.lines.chunks(2).map(merge).collect();
            self.cell_height *= 2;
        }
        let lines = self.height().div_ceil(self.cell_height) as usize;
        self.lines.resize_with(lines, || vec![0; columns]);
    }

    /// The trues and the events in each cell of each line.
    pub fn cells(&self) -> Vec<Vec<(u64, u64)>> {
        let mut full = Self::new(self.width);
        full.add(true, self.length);
        let pair =
            |(trues, events): (&Vec<u64>, Vec<u64>)| trues.iter().copied().zip(events).collect();
        self.lines.iter().zip(full.lines).map(pair).collect()
    }
}
