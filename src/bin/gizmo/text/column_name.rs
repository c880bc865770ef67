//! How the user names a column.

use std::fmt;
use std::num::NonZeroUsize;
use std::str::FromStr;

/// A column of a table, or a key of JSON objects.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Column {
    /// The one with this name in the header, in any letter case.
    Name(String),
    /// The one in this place, from 1.
    Number(NonZeroUsize),
}

impl FromStr for Column {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.trim() {
            "" => Err("give a name, or a number from 1"),
            name => match name.parse().map(NonZeroUsize::new) {
                Ok(number) => number.map(Self::Number).ok_or("columns count from 1"),
                Err(_) => Ok(Self::Name(name.to_owned())),
            },
        }
    }
}

impl fmt::Display for Column {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Name(name) => name.fmt(formatter),
            Self::Number(number) => number.fmt(formatter),
        }
    }
}
