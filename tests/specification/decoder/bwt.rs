//! The BWT codec.

use super::range::{Counter, Range, stretch};
use super::{Result, digits, require};

pub fn decode(payload: &[u8], length: usize) -> Result<Vec<u8>> {
    let mut coder = Range::start(payload)?;
    let width = digits(length as u64 - 1);
    let lane_length = ((1usize << width) / 8).max(65_536);
    let start_rows: Vec<usize> = (0..length.div_ceil(lane_length))
        .map(|_| plain(&mut coder, width))
        .collect();
    require(start_rows.iter().all(|&row| row < length))?;
    let table = table(&mut coder);
    let column = column(&mut coder, table, length)?;
    coder.finish()?;

    // A stable sort deals out the rows in the order that the page's `free_row` does.
    let mut index_of_row: Vec<usize> = (0..length).collect();
    index_of_row.sort_by_key(|&index| column[index]);
    let (mut text, mut row) = (Vec::new(), start_rows[0]);
    for done in 0..length {
        require(done == 0 || row != start_rows[0])?;
        require(done % lane_length != 0 || row == start_rows[done / lane_length])?;
        let index = index_of_row[row];
        text.push(column[index]);
        row = match index {
            0 => start_rows[0],
            _ => index - usize::from(index <= start_rows[0]),
        };
    }
    Ok(text)
}

fn plain(coder: &mut Range, width: u32) -> usize {
    (0..width).fold(0, |value, _| 2 * value + usize::from(coder.even()))
}

fn table(coder: &mut Range) -> Vec<u8> {
    let (mut counters, mut used_up) = ([Counter::NEW; 256], [false; 512]);
    let mut table = Vec::new();
    for _ in 0..=plain(coder, 8) {
        let mut node = 1;
        for _ in 0..8 {
            let digit = used_up[2 * node]
                || (!used_up[2 * node + 1] && coder.counted(&mut counters[node], 30));
            node = 2 * node + usize::from(digit);
        }
        table.push((node - 256) as u8);
        used_up[node] = true;
        while node > 1 {
            node /= 2;
            used_up[node] = used_up[2 * node] && used_up[2 * node + 1];
        }
    }
    table
}

fn class(value: usize) -> usize {
    if value < 4 {
        return value;
    }
    let k = value.ilog2() as usize;
    2 * k + (value >> (k - 1)) % 2
}

struct Model {
    overall: [Counter; 48],
    by_symbol: Vec<[Counter; 48]>,
    by_history: Vec<[Counter; 48]>,
    mixers: [[i32; 3]; 48],
    low_digit: [Counter; 256],
    symbol: usize,
    turns: usize,
}

impl Model {
    fn ask(&mut self, coder: &mut Range, node: usize, history: usize) -> bool {
        let counters = [
            (&mut self.overall[node], 15),
            (&mut self.by_symbol[self.symbol][node], 30),
            (&mut self.by_history[history][node], 255),
        ];
        let inputs = counters.each_ref().map(|(c, _)| stretch(c.chance()));
        let rate = 6 + (32 >> (self.turns >> 11).min(6));
        let decision = coder.mixed(&mut self.mixers[node], &inputs, rate);
        for (counter, memory) in counters {
            counter.learn(decision, memory);
        }
        decision
    }

    fn nonzero_rank(&mut self, coder: &mut Range, limit: usize, history: usize) -> usize {
        let (mut octave, mut prefix) = (0, 1);
        while limit >> octave > 1 && self.ask(coder, octave, history) {
            octave += 1;
        }
        for place in (0..octave).rev() {
            let digit = if (2 * prefix + 1) << place > limit {
                false
            } else if prefix < 4 {
                self.ask(coder, 16 + 4 * octave + prefix, history)
            } else {
                coder.counted(&mut self.low_digit[(1 << octave) + prefix], 255)
            };
            prefix = 2 * prefix + usize::from(digit);
        }
        prefix
    }
}

fn column(coder: &mut Range, mut table: Vec<u8>, length: usize) -> Result<Vec<u8>> {
    let mut model = Model {
        overall: [Counter::NEW; 48],
        by_symbol: vec![[Counter::NEW; 48]; 256],
        by_history: vec![[Counter::NEW; 48]; 256],
        mixers: [[24_576; 3]; 48],
        low_digit: [Counter::NEW; 256],
        symbol: 0,
        turns: 0,
    };
    let mut long_octave = [Counter::NEW; 27];
    let (mut usual_rank, mut usual_run) = ([0; 256], [0; 256]);
    let (mut last_rank, mut repeats) = (0, 0u8);
    let mut backwards = Vec::new();
    while backwards.len() < length {
        let (symbol, left) = (usize::from(table[0]), length - backwards.len());
        model.symbol = symbol;
        let rank_class = class(usual_rank[symbol]);

        let (mut zeros, history) = (0, 16 * usual_run[symbol] + rank_class);
        while zeros < left.min(32) && model.ask(coder, 8 + class(zeros), history) {
            zeros += 1;
        }
        if zeros == 32 && left > 32 {
            let mut octave = 0;
            while octave < 27 && coder.counted(&mut long_octave[octave], 255) {
                octave += 1;
            }
            zeros += (1 << octave) + plain(coder, octave as u32) - 1;
            require(zeros <= left)?;
        }
        backwards.resize(backwards.len() + zeros, table[0]);
        if zeros == left {
            break;
        }
        require(table.len() > 1)?;

        let run_class = class(zeros.min(32));
        let rank = if repeats.count_ones() >= 2 && model.ask(coder, 7, repeats.into()) {
            last_rank
        } else {
            model.nonzero_rank(coder, table.len() - 1, 16 * run_class + rank_class)
        };
        backwards.push(table[0]);
        table[..=rank].rotate_left(1);

        usual_rank[symbol] = (usual_rank[symbol] + rank + 1) >> 1;
        usual_run[symbol] = (usual_run[symbol] + run_class + 1) >> 1;
        repeats = repeats << 1 | u8::from(rank == last_rank && rank >= 8);
        last_rank = rank;
        model.turns += 1;
    }
    backwards.reverse();
    Ok(backwards)
}
