//! Running jobs on other threads, and taking them back in order.
//!
//! A job is a block, which takes far longer than a thread takes to start. So each gets a thread of its
//! own: there is no pool and no lock, and a handle with no job in hand has no thread.

mod crew;
mod job;
#[cfg_attr(not(unix), path = "no_posix.rs")]
mod posix;

pub(crate) use crew::Crew;
pub(crate) use job::Job;
