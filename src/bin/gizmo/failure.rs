//! Why the work on a file stopped.

use std::io;

use crate::text;

pub type Result<T, E = Failure> = std::result::Result<T, E>;

#[derive(Debug)]
pub enum Failure {
    /// Nobody reads standard output any more, as after `| head`. That ends the work quietly.
    OutputClosed,
    /// The cause and, where there is one, the cure.
    Message(String),
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self::Message(message.into())
    }

    /// `action` completes "cannot ...".
    pub fn io(action: &str, error: &io::Error) -> Self {
        Self::new(format!("cannot {action}: {error}"))
    }
}

impl From<gizmo::Error> for Failure {
    fn from(error: gizmo::Error) -> Self {
        Self::new(error.to_string())
    }
}

impl From<text::Error> for Failure {
    fn from(error: text::Error) -> Self {
        match error {
            text::Error::Io(error) => Self::io("read it", &error),
            text::Error::Text { .. } => Self::new(error.to_string()),
        }
    }
}
