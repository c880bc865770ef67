//! A set of files of events, and the forms in which coders take them.

/// One file's events.
pub struct File {
    pub length: u64,
    /// The events in a row, or 0.
    pub width: u64,
    /// The positions of the trues.
    pub trues: Vec<u64>,
}

impl File {
    /// It ends with its last true.
    pub fn of_positions(trues: Vec<u64>) -> Self {
        Self {
            length: trues.last().map_or(0, |last| last + 1),
            width: 0,
            trues,
        }
    }

    pub fn of_events(length: u64, width: u64, mut is_true: impl FnMut(u64) -> bool) -> Self {
        let trues = (0..length).filter(|&position| is_true(position)).collect();
        Self {
            length,
            width,
            trues,
        }
    }

    /// Packed, lowest bit first.
    pub fn bits(&self) -> Vec<u8> {
        let mut bits = vec![0; self.length.div_ceil(8) as usize];
        for &at in &self.trues {
            bits[(at / 8) as usize] |= 1 << (at % 8);
        }
        bits
    }

    /// The positions as 64-bit values.
    pub fn values(&self) -> Vec<u8> {
        self.trues.iter().flat_map(|at| at.to_le_bytes()).collect()
    }

    /// The differences between positions, in LEB128.
    pub fn varint_gaps(&self) -> Vec<u8> {
        let (mut bytes, mut last) = (Vec::new(), 0);
        for &at in &self.trues {
            let mut gap = at - std::mem::replace(&mut last, at);
            while gap > 0x7f {
                bytes.push(gap as u8 | 0x80);
                gap >>= 7;
            }
            bytes.push(gap as u8);
        }
        bytes
    }

    /// The width and the height.
    pub fn sides(&self) -> [u32; 2] {
        [self.width, self.length.div_ceil(self.width)].map(|side| side.try_into().unwrap())
    }

    /// As in a PBM file: highest bit first, and each row padded to whole bytes.
    pub fn picture(&self) -> Vec<u8> {
        let stride = self.width.div_ceil(8);
        let mut bytes = vec![0; (stride * self.length.div_ceil(self.width)) as usize];
        for &at in &self.trues {
            let (row, column) = (at / self.width, at % self.width);
            bytes[(row * stride + column / 8) as usize] |= 0x80 >> (column % 8);
        }
        bytes
    }
}

pub struct Set {
    pub name: String,
    pub files: Vec<File>,
}

/// Nobody keeps events as packed bits when fewer than one in this many is true.
const SPARSEST_PACKED: u64 = 100_000;

impl Set {
    pub fn each<T>(&self, form: impl Fn(&File) -> T) -> Vec<T> {
        self.files.iter().map(form).collect()
    }

    pub fn trues(&self) -> usize {
        self.files.iter().map(|file| file.trues.len()).sum()
    }

    pub fn has_rows(&self) -> bool {
        self.files.iter().all(|file| file.width > 0)
    }

    /// Whether the positions fit 32 bits, and so the packed bits fit in memory.
    pub fn is_narrow(&self) -> bool {
        self.files.iter().all(|file| file.length <= 1 << 32)
    }

    pub fn suits_packed_bits(&self) -> bool {
        let lengths = self.files.iter().map(|file| file.length);
        self.is_narrow() && lengths.sum::<u64>() <= SPARSEST_PACKED * self.trues() as u64
    }
}
