//! A queue of jobs that run at once, and are taken back in the order that they were given.

use super::job::{Boxed, Job, Parcel};
use super::posix::{self, Thread};
use crate::error::OutOfMemory;
use crate::{kernels, memory};

/// A larger request gets this many.
const MAX_THREADS: usize = 256;

enum Task<J> {
    Running(Thread<J>),
    Done(Boxed<J>),
}

/// Each job has a ticket, which can be read while it runs. Dropping a crew waits for its threads.
pub(crate) struct Crew<J, Ticket = ()> {
    asked: usize,
    size: usize,
    queue: Vec<(Ticket, Task<J>)>,
    /// Finished jobs, kept for their buffers.
    spares: Vec<Boxed<J>>,
}

impl<J, Ticket> Default for Crew<J, Ticket> {
    fn default() -> Self {
        Self {
            asked: 1,
            size: 1,
            queue: Vec::new(),
            spares: Vec::new(),
        }
    }
}

impl<J: Job, Ticket: Copy> Crew<J, Ticket> {
    /// Ends the jobs in hand, and sets how many may run at once: zero means one for each CPU.
    pub(crate) fn reset(&mut self, threads: usize) {
        self.clear();
        if threads != self.asked {
            let size = if threads == 0 {
                posix::cpu_count()
            } else {
                threads
            };
            // Were a job the first to ask, a fork could leave the child waiting for its answer.
            kernels::level::chosen();
            *self = Self {
                asked: threads,
                size: size.clamp(1, MAX_THREADS),
                ..Self::default()
            };
        }
    }

    /// Waits for the jobs in hand, and forgets what they came to.
    pub(crate) fn clear(&mut self) {
        while !self.queue.is_empty() {
            self.take(|_| ());
        }
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// The jobs that have been given and not taken back.
    pub(crate) fn len(&self) -> usize {
        self.queue.len()
    }

    pub(crate) fn oldest(&self) -> Option<Ticket> {
        self.queue.first().map(|entry| entry.0)
    }

    pub(crate) fn newest(&self) -> Option<Ticket> {
        self.queue.last().map(|entry| entry.0)
    }

    /// Whether `take` would have to wait.
    pub(crate) fn is_busy(&self) -> bool {
        matches!(self.queue.first(), Some((_, Task::Running(thread))) if thread.is_busy())
    }

    /// Frees spare jobs until at most `most` jobs, of either kind, are left.
    pub(crate) fn trim(&mut self, most: usize) {
        self.spares.truncate(most.saturating_sub(self.queue.len()));
    }

    /// Has `prepare` fill a job, and starts it. There must be fewer than `size` in hand. The job runs
    /// here and now unless it `wants_thread` and one can be started.
    pub(crate) fn give(
        &mut self,
        ticket: Ticket,
        wants_thread: bool,
        prepare: impl FnOnce(&mut J) -> Result<(), OutOfMemory>,
    ) -> Result<(), OutOfMemory> {
        debug_assert!(self.queue.len() < self.size);
        if self.queue.capacity() == 0 {
            (self.queue, self.spares) =
                (memory::with_room(self.size)?, memory::with_room(self.size)?);
        }
        let mut parcel = match self.spares.pop() {
            Some(spare) => spare,
            None => memory::boxed(Parcel::default())?,
        };
        prepare(parcel[0].work.job())?;
        let started = if wants_thread {
            Thread::start(parcel)
        } else {
            Err(parcel)
        };
        let task = started.map_or_else(
            |mut parcel| {
                parcel[0].work.run();
                Task::Done(parcel)
            },
            Task::Running,
        );
        self.queue.push((ticket, task));
        Ok(())
    }

    /// Waits for the oldest job, of which there must be one, and lends it to `finish`.
    /// `None` if this is a forked child, and the job's thread stayed in the parent.
    pub(crate) fn take<R>(&mut self, finish: impl FnOnce(&mut J) -> R) -> Option<R> {
        let mut parcel = match self.queue.remove(0).1 {
            Task::Running(mut thread) => thread.join()?,
            Task::Done(parcel) => parcel,
        };
        let outcome = finish(parcel[0].work.job());
        self.spares.push(parcel);
        Some(outcome)
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::panic::{self, AssertUnwindSafe};
    use std::sync::{Arc, Barrier};

    use super::*;

    #[derive(Default)]
    struct Errand {
        number: usize,
        work: Option<Box<dyn FnOnce() + Send>>,
    }

    impl Job for Errand {
        fn run(&mut self) {
            self.work.take().unwrap()();
        }
    }

    fn give(crew: &mut Crew<Errand>, number: usize, work: impl FnOnce() + Send + 'static) {
        let prepare = |errand: &mut Errand| {
            errand.number = number;
            errand.work = Some(Box::new(work));
            Ok(())
        };
        crew.give((), true, prepare).unwrap();
    }

    #[test]
    fn jobs_run_at_once_and_come_back_in_order() {
        let (mut crew, meeting) = (Crew::default(), Arc::new(Barrier::new(4)));
        crew.reset(3);
        for number in 0..3 {
            let meeting = meeting.clone();
            give(&mut crew, number, move || _ = meeting.wait());
        }
        assert!(crew.is_busy());
        meeting.wait();
        for number in 0..3 {
            assert_eq!(crew.take(|errand| errand.number), Some(number));
        }
    }

    #[test]
    fn a_panic_in_a_job_reaches_the_caller() {
        let mut crew = Crew::default();
        give(&mut crew, 0, || panic!("a bug"));
        let panic = panic::catch_unwind(AssertUnwindSafe(|| crew.take(|_| ()))).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&"a bug"));
    }
}
