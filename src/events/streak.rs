//! Events that are all alike.

/// One value, repeated.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Streak {
    /// The value of every event.
    pub value: bool,
    /// How many events there are.
    pub length: u64,
}
