//! The part of a text that is wanted.

use super::column_name::Column;
use super::condition::Condition;
use super::kind::Kind;

/// Which values to read.
#[derive(Debug, Clone, Copy)]
pub enum Selection<'a> {
    /// Every one.
    All(Kind),
    /// Those of one column.
    Column(Kind, &'a Column),
    /// For each row, whether it meets a condition.
    Where(&'a Condition),
}

impl<'a> Selection<'a> {
    pub(super) fn kind(self) -> Kind {
        match self {
            Self::All(kind) | Self::Column(kind, _) => kind,
            Self::Where(_) => Kind::Events,
        }
    }

    pub(super) fn column(self) -> Option<&'a Column> {
        match self {
            Self::All(_) => None,
            Self::Column(_, column) => Some(column),
            Self::Where(condition) => Some(&condition.column),
        }
    }

    pub(super) fn condition(self) -> Option<&'a Condition> {
        match self {
            Self::Where(condition) => Some(condition),
            _ => None,
        }
    }
}
