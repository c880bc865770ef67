//! The words that options take.

use clap::ValueEnum;
use gizmo::Hint;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Layout {
    Text,
    Bits,
    Positions,
    Runs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum BitOrder {
    Lsb,
    Msb,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Codec {
    Rle,
    Lz77,
    Bwt,
}

impl From<BitOrder> for gizmo::BitOrder {
    fn from(order: BitOrder) -> Self {
        match order {
            BitOrder::Lsb => Self::LsbFirst,
            BitOrder::Msb => Self::MsbFirst,
        }
    }
}

impl From<Hint> for Layout {
    fn from(hint: Hint) -> Self {
        match hint {
            Hint::Bits(_) => Self::Bits,
            Hint::Positions => Self::Positions,
            Hint::Runs => Self::Runs,
            _ => Self::Text,
        }
    }
}

impl From<Codec> for gizmo::Codec {
    fn from(codec: Codec) -> Self {
        match codec {
            Codec::Rle => Self::Rle,
            Codec::Lz77 => Self::Lz77,
            Codec::Bwt => Self::Bwt,
        }
    }
}
