//! The best level's codec for events that depend on others: rows, periods, repeats and patterns.
//!
//! A *walk* goes through the block's edges by steps. A *view* of the block chooses each step and its
//! contexts, and the *learner* turns those into a chance for the range coder. Where an edge is
//! unlikely a step is a whole span, so time goes by the edge and not by the event.
//! `docs/format/mixed.md` is the specification.

mod drift;
mod echo;
mod edge_list;
mod learner;
mod line;
mod past;
mod payload;
mod picture;
mod plan;
mod rows;
mod scale;
mod survey;
mod table;
#[cfg(test)]
mod tests;
mod view;
mod walk;

pub(super) use edge_list::EdgeList;
pub(super) use payload::{memory, read, write};
pub(super) use plan::{Model, Plan};
