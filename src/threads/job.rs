//! A job, and the parcel in which it goes to a thread and comes back.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, PoisonError};

/// Work that owns its input, its output and its scratch space.
pub(crate) trait Job: Default + Send + 'static {
    fn run(&mut self);
}

#[derive(Default)]
pub(super) struct Parcel<J> {
    pub(super) work: Work<J>,
    /// Only a hint. It is the join that makes the thread's writes visible.
    #[cfg_attr(not(unix), expect(dead_code))]
    pub(super) is_done: AtomicBool,
}

pub(super) type Boxed<J> = Box<[Parcel<J>; 1]>;

#[derive(Default)]
pub(super) struct Work<J> {
    job: J,
    /// The mutex is never locked. It only keeps the handles `Sync` and unwind safe.
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

impl<J: Job> Work<J> {
    /// Never unwinds.
    pub(super) fn run(&mut self) {
        self.panic = Mutex::new(panic::catch_unwind(AssertUnwindSafe(|| self.job.run())).err());
    }

    /// A panic in the job carries on from here, as if the job had run on this thread.
    pub(super) fn job(&mut self) -> &mut J {
        let panic = self.panic.get_mut().unwrap_or_else(PoisonError::into_inner);
        if let Some(payload) = panic.take() {
            panic::resume_unwind(payload);
        }
        &mut self.job
    }
}
