//! An encoder for codecs 8 to 14 that makes its choices at random, so that a decoder meets all that
//! the format allows and not only what gizmo writes.

use fastrand::Rng;
use gizmo::{BitOrder, EncoderOptions, Level};

use super::choices::BYTE_CODECS;
use super::data::packed;
use super::fields::{Code, Fields};
use super::forge::{record_sizes, sole_block};
use super::pipes::any_size;
use super::plain::Plain;

pub const PACKED: u8 = 8;
pub const EDGES: u8 = 9;
pub const REPEATS: u8 = 10;
pub const AS_BYTES: u8 = 11;
pub const DIFFERENCE: u8 = 12;
pub const FACTORS: u8 = 13;
pub const TREND: u8 = 14;

const WINDOW: u64 = 1 << 22;
const MOST_STREAKS: usize = 147_456;

#[derive(Clone)]
pub struct Block {
    pub codec: u8,
    pub mark: bool,
    pub length: u64,
    pub marks: u64,
    pub payload: Vec<u8>,
}

impl Block {
    pub fn stream(&self) -> Vec<u8> {
        let tag = self.codec | u8::from(self.mark) << 5;
        sole_block(tag, &[self.length, self.marks], &self.payload)
    }

    fn without_payload(plain: &Plain, codec: u8) -> Self {
        let (length, trues) = (plain.length(), plain.trues());
        let (marks, mark) = (trues.min(length - trues), trues < length - trues);
        let payload = Vec::new();
        Self {
            codec,
            mark,
            length,
            marks,
            payload,
        }
    }

    /// The events in this codec, unless it cannot hold them.
    pub fn wild(rng: &mut Rng, plain: &Plain, codec: u8) -> Option<Self> {
        let mut block = Self::without_payload(plain, codec);
        let (length, mut fields) = (block.length, Fields::default());
        let (mut changes, mut end) = (Vec::new(), 0);
        for &(value, count) in &plain.streaks {
            changes.extend((value == block.mark).then_some([end, end + count]));
            end += count;
        }
        if block.marks == 0 || (length > WINDOW && plain.streaks.len() > MOST_STREAKS) {
            return None;
        }
        match codec {
            EDGES if length < 1 << 30 => edges(rng, changes.as_flattened(), length, &mut fields),
            REPEATS if length < 1 << 32 => repeats(rng, &changes, block.marks, &mut fields)?,
            FACTORS => factors(rng, &changes, length, &mut fields)?,
            TREND => trend(rng, &changes, &mut fields),
            _ if length > WINDOW => return None,
            PACKED => huffman(rng, &plain.events(), block.mark, &mut fields),
            AS_BYTES => {
                let bytes = Plain::of_bytes(packed(&plain.events(), 0, BitOrder::LsbFirst, 0));
                let options = EncoderOptions::new().codec(BYTE_CODECS[rng.usize(..3)]);
                let (codec, payload) = sole_payload(&bytes.encode(options))?;
                fields.aligned(&[codec]).aligned(&payload);
            }
            _ => difference(rng, &plain.events(), &mut fields)?,
        }
        block.payload = fields.bytes;
        (block.payload.len() <= 1 << 20).then_some(block)
    }
}

/// The codec and the payload of a stream of one block.
fn sole_payload(stream: &[u8]) -> Option<(u8, Vec<u8>)> {
    let (header, size) = record_sizes(stream)?;
    let payload = stream[header..][..size].to_vec();
    (header + size + 4 == stream.len()).then_some((stream[3] & 0x1f, payload))
}

fn inner(rng: &mut Rng, plain: &Plain, last_codec: u8, fields: &mut Fields) -> Option<()> {
    let codec = rng.choice(
        (5..=last_codec)
            .filter(|&codec| codec != FACTORS)
            .collect::<Vec<_>>(),
    )?;
    let wild = (codec >= PACKED).then(|| Block::wild(rng, plain, codec));
    let block = wild.flatten().or_else(|| {
        let level = if codec == 7 {
            Level::Best
        } else {
            Level::Default
        };
        let (codec, payload) = sole_payload(&plain.encode(EncoderOptions::new().level(level)))?;
        let block = Block::without_payload(plain, codec);
        (codec <= last_codec && codec != FACTORS).then_some(Block { payload, ..block })
    })?;
    fields.inner(block.codec, block.mark, block.marks, &block.payload);
    Some(())
}

fn huffman(rng: &mut Rng, events: &[u8], mark: bool, fields: &mut Fields) {
    let mut order = Vec::from_iter(0..=255_u8);
    order.sort_by_key(|&byte| (byte.count_ones(), ((byte ^ byte >> 1) & 0x7f).count_ones()));
    let mut rank_of = [0; 256];
    (order.iter().zip(0..)).for_each(|(&byte, rank)| rank_of[usize::from(byte)] = rank);
    let marks = Vec::from_iter(events.iter().map(|event| event ^ u8::from(!mark)));
    let bytes = packed(&marks, 0, BitOrder::LsbFirst, 0);
    let ranks = Vec::from_iter(bytes.iter().map(|&byte| rank_of[usize::from(byte)]));
    let mut lasting = None;
    for (index, chunk) in ranks.chunks(32_768).enumerate() {
        if index > 0 {
            fields.flag(lasting.is_none());
        }
        let is_lasting = lasting.is_some() || rng.bool();
        let code = lasting.take().unwrap_or_else(|| {
            let code = Code::any(rng, if is_lasting { &ranks } else { chunk });
            fields.code(&code);
            code
        });
        fields.string(&code, chunk);
        lasting = is_lasting.then_some(code);
    }
}

fn edges(rng: &mut Rng, changes: &[u64], length: u64, fields: &mut Fields) {
    // The distance between like changes gives runs, if there is a period.
    let (at, lag) = (rng.usize(..changes.len()), 2 * any_size(rng, 20));
    let width = changes.get(at + lag).map(|later| later - changes[at]);
    let width = width.unwrap_or_else(|| rng.u64(1..length)).min(length - 1);
    fields.number(width - 1);
    let (mut ways, mut above, calm) = (Vec::<i64>::new(), 0, any_size(rng, 3000));
    let shift = |next: usize, above: usize| changes[next] as i64 - (changes[above] + width) as i64;
    while ways.len() < changes.len() {
        let (mut ranks, mut lists) = (Vec::new(), [const { Vec::new() }; 4]);
        let stop = changes.len().min(ways.len() + 32_768);
        while ways.len() < stop {
            let (next, is_wild) = (ways.len(), rng.usize(..=calm) == 0);
            let has_two = next + 1 < changes.len();
            if above == next
                || (has_two
                    && if is_wild {
                        rng.bool()
                    } else {
                        next - above < lag
                    })
            {
                let free = next.checked_sub(1).map_or(0, |last| changes[last] + 1);
                lists[0].push(changes[next] - free);
                lists[1].push(changes[next + 1] - changes[next] - 1);
                ways.extend([-1, 1]);
                ranks.push(3);
                continue;
            }
            if has_two && (is_wild || (next - above > lag && calm % 2 == 0)) {
                above += 2;
                ranks.push(2);
                continue;
            }
            let moves = (0..any_size(rng, stop - next)).map(|at| shift(next + at, above + at));
            let run = moves.take_while(|&shift| shift == 0).count();
            let on = shift(next, above) * ways[above];
            let (size, is_back) = (on.unsigned_abs(), u64::from(on < 0));
            ranks.push(match size {
                0 if run >= 4 => 0,
                0 => 4,
                1..64 => (3 + 2 * size + is_back) as usize,
                _ => 1,
            });
            lists[2].extend(size.checked_sub(64).map(|excess| 2 * excess + is_back));
            lists[3].extend((run as u64).checked_sub(4));
            for _ in 0..if run >= 4 { run } else { 1 } {
                ways.push(if on < 0 { -ways[above] } else { ways[above] });
                above += 1;
            }
        }
        above = above.max(ways.len().saturating_sub(16_384));
        let code = Code::any(rng, &ranks);
        fields.flag(ways.len() == changes.len());
        fields
            .number(ranks.len() as u64 - 1)
            .code(&code)
            .string(&code, &ranks);
        lists.iter().for_each(|list| _ = fields.sequence(list));
    }
}

/// Writes a copy list in which `may_copy` holds of each item and its source. Returns each item's
/// distance, or 0 for a literal.
fn copy_list(
    rng: &mut Rng,
    total: usize,
    may_copy: impl Fn(usize, usize) -> bool,
    fields: &mut Fields,
) -> Option<Vec<usize>> {
    let (mut distances, mut copies, mut end, mut last) = (vec![0], Vec::new(), 0, 0);
    let (longest, calm) = (any_size(rng, total), any_size(rng, 30));
    while distances.len() < total && copies.len() < 65_536 {
        let start = distances.len();
        let distance = if last > 0 && rng.bool() {
            last
        } else {
            any_size(rng, start)
        };
        let wanted = (start..total).take(any_size(rng, longest));
        let length = wanted.take_while(|&at| may_copy(at, at - distance)).count();
        if length == 0 || rng.usize(..=calm) > 1 {
            distances.push(0);
            continue;
        }
        let stated = if distance == last && rng.bool() {
            0
        } else {
            distance
        };
        copies.push([start - end, length - 1, stated].map(|value| value as u64));
        (end, last) = (start + length, distance);
        distances.resize(end, distance);
    }
    distances.resize(total, 0);
    (!copies.is_empty())
        .then(|| fields.copies(&copies))
        .map(|_| distances)
}

fn repeats(rng: &mut Rng, changes: &[[u64; 2]], marks: u64, fields: &mut Fields) -> Option<()> {
    let has_pairs = marks > MOST_STREAKS as u64 || rng.bool();
    let (mut items, mut free) = (Vec::new(), 0);
    for &[start, end] in changes {
        items.push([start - free, if has_pairs { end - start - 1 } else { 0 }]);
        items.extend((start + 1..end).take_while(|_| !has_pairs).map(|_| [0; 2]));
        free = end + u64::from(has_pairs);
    }
    fields.flag(has_pairs);
    if has_pairs {
        (items.len() <= MOST_STREAKS / 2).then_some(())?;
        fields.number(items.len() as u64 - 1);
    }
    let distances = copy_list(
        rng,
        items.len(),
        |at, from| items[at] == items[from],
        fields,
    )?;
    for field in 0..=usize::from(has_pairs) {
        let literals = items.iter().zip(&distances).filter(|item| *item.1 == 0);
        for chunk in Vec::from_iter(literals.map(|item| item.0[field])).chunks(65_536) {
            fields.sequence(chunk);
        }
    }
    Some(())
}

fn difference(rng: &mut Rng, events: &[u8], fields: &mut Fields) -> Option<()> {
    let mut parts = [Vec::new(), Vec::new()];
    let distances = copy_list(rng, events.len(), |_, _| true, fields)?;
    for (at, distance) in distances.into_iter().enumerate() {
        match distance {
            0 => parts[0].push(events[at]),
            _ => parts[1].push(events[at] ^ events[at - distance]),
        }
    }
    (parts.iter()).try_for_each(|part| inner(rng, &Plain::of_events(part), REPEATS, fields))
}

fn factors(rng: &mut Rng, changes: &[[u64; 2]], length: u64, fields: &mut Fields) -> Option<()> {
    let count = rng.u32(1..=4);
    let most = 1 << (length.ilog2() / count).min(62);
    let factors = Vec::from_iter((0..count).map(|_| 1 + any_size(rng, most) as u64));
    let (first, phase) = (changes[0][0], any_size(rng, most) as u64 - 1);
    let value = |pair: &[u64; 2]| (pair[0] - first).checked_add(phase);
    let mut values: Vec<u64> = changes.iter().map(value).collect::<Option<_>>()?;
    let divide = |values: &mut [u64], factor: u64| {
        let remainder = |value: &mut u64| std::mem::replace(value, *value / factor) % factor;
        Vec::from_iter(values.iter_mut().map(remainder))
    };
    let mut lists = Vec::from_iter(factors.iter().map(|&factor| divide(&mut values, factor)));
    let mut spans = Vec::from_iter(changes.iter().map(|[start, end]| end - start - 1));
    let is_divided = rng.bool();
    lists.extend(is_divided.then(|| divide(&mut spans, factors[0])));
    lists.push(spans);

    let is_shared = rng.bool() || values.windows(2).any(|two| two[0] == two[1]);
    let gaps = values
        .windows(2)
        .map(|two| two[1] - two[0] - u64::from(!is_shared));
    let pairs = [values[0]]
        .into_iter()
        .chain(gaps)
        .flat_map(|gap| [(false, gap), (true, 1)]);
    let quotients = Plain::of_streaks(pairs.chain([(false, rng.u64(..2))]));
    (changes.len() <= MOST_STREAKS / 2 && quotients.length() <= length).then_some(())?;

    fields.bits((count - 1).into(), 2);
    factors
        .iter()
        .for_each(|factor| _ = fields.number(factor - 2));
    fields.flag(is_shared).flag(is_divided).number(first);
    fields
        .number(quotients.length() - quotients.trues())
        .number(quotients.trues() - 1);
    inner(rng, &quotients, TREND, fields)?;
    for start in (0..changes.len()).step_by(16_384) {
        for list in &lists {
            fields.sequence(&list[start..list.len().min(start + 16_384)]);
        }
    }
    Some(())
}

fn trend(rng: &mut Rng, changes: &[[u64; 2]], fields: &mut Fields) {
    let signed = |value: u64| {
        if value >> 63 == 0 {
            2 * value
        } else {
            2 * !value + 1
        }
    };
    let (order, centre) = (rng.usize(1..=4), (rng.i64(..) >> rng.u32(..64)) as u64);
    fields.number(changes.len() as u64 - 1);
    fields.bits(order as u64 - 1, 2).number(signed(centre));
    for chunk in changes.chunks(16_384) {
        let mut values = Vec::from_iter(chunk.iter().map(|pair| pair[0]));
        for _ in 0..order.min(chunk.len()) {
            fields.number(signed(values[0]));
            values = Vec::from_iter(values.windows(2).map(|two| two[1].wrapping_sub(two[0])));
        }
        let rests = values
            .iter()
            .map(|value| signed(value.wrapping_sub(centre)));
        fields.sequence(&Vec::from_iter(rests));
        fields.sequence(&Vec::from_iter(
            chunk.iter().map(|[start, end]| end - start - 1),
        ));
    }
}
