//! Stands in for `posix` where no thread can be started, so that every job runs on the caller's.

use std::convert::Infallible;
use std::marker::PhantomData;

use super::job::Boxed;

pub(super) fn cpu_count() -> usize {
    1
}

pub(super) struct Thread<J>(Infallible, PhantomData<J>);

impl<J> Thread<J> {
    pub(super) fn start(parcel: Boxed<J>) -> Result<Self, Boxed<J>> {
        Err(parcel)
    }

    pub(super) fn is_busy(&self) -> bool {
        match self.0 {}
    }

    pub(super) fn join(&mut self) -> Option<Boxed<J>> {
        match self.0 {}
    }
}
