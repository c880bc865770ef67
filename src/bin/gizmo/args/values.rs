//! The words that options take.

use clap::ValueEnum;
use gizmo::Hint;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Layout {
    Text,
    Bits,
    Positions,
    Runs,
    Pbm,
    Png,
    Coco,
    Roaring,
    Roaring64,
}

impl Layout {
    pub fn is_mask(self) -> bool {
        matches!(self, Self::Pbm | Self::Png | Self::Coco)
    }

    pub fn is_roaring(self) -> bool {
        matches!(self, Self::Roaring | Self::Roaring64)
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Form {
    Plain,
    Packed,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ArmorStyle {
    Base64,
    #[value(alias = "uuencode")]
    Uu,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Release {
    #[value(name = "0.1", alias = "0.1.0")]
    V0_1,
    Latest,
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
            Hint::PbmRaw | Hint::PbmPlain => Self::Pbm,
            Hint::Png => Self::Png,
            Hint::CocoPlain | Hint::CocoCompressed => Self::Coco,
            Hint::Roaring32 => Self::Roaring,
            Hint::Roaring64 => Self::Roaring64,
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
