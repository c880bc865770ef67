//! What the user has asked of every codec.

use crate::options::Level;

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Settings {
    pub(crate) level: Level,
    /// The events or bytes in a row, or 0 to look for rows.
    pub(crate) width: u64,
    /// Keep to the codecs that gizmo 0.1.0 reads.
    pub(crate) compatible: bool,
}
