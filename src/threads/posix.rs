//! The foreign calls to POSIX threads. Those of `std` abort when an allocation fails, and panic when
//! they are joined in a forked child.

#![allow(unsafe_code)]

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::ptr::{self, NonNull};
use std::sync::atomic::Ordering::Relaxed;

use super::job::{Boxed, Job, Parcel};

/// The library is tested on stacks of 128 KiB. The rest is for unoptimised builds, and is never touched.
const STACK_BYTES: usize = 1 << 20;

/// The CPUs that this process may run on.
pub(super) fn cpu_count() -> usize {
    #[cfg(target_os = "linux")]
    // SAFETY: zeros are an empty set, and the call is given its size.
    unsafe {
        let mut set: libc::cpu_set_t = std::mem::zeroed();
        if libc::sched_getaffinity(0, size_of_val(&set), &mut set) == 0 {
            return libc::CPU_COUNT(&set) as usize;
        }
    }
    // SAFETY: it has no preconditions.
    usize::try_from(unsafe { libc::sysconf(libc::_SC_NPROCESSORS_ONLN) }).unwrap_or(1)
}

/// A thread that owns a parcel until it is joined. Dropping it joins it.
pub(super) struct Thread<J> {
    id: libc::pthread_t,
    process: u32,
    /// `None` once the thread is joined.
    parcel: Option<NonNull<[Parcel<J>; 1]>>,
}

// SAFETY: any thread may join another, and it then gets a `J`.
unsafe impl<J: Send> Send for Thread<J> {}
// SAFETY: a shared reference reaches only the atomic flag.
unsafe impl<J> Sync for Thread<J> {}
impl<J> UnwindSafe for Thread<J> {}
impl<J> RefUnwindSafe for Thread<J> {}

extern "C" fn enter<J: Job>(parcel: *mut c_void) -> *mut c_void {
    let parcel = parcel.cast::<Parcel<J>>();
    // SAFETY: the parcel lives until the join, and before that its owner looks only at the flag.
    unsafe {
        (*parcel).work.run();
        (*parcel).is_done.store(true, Relaxed);
    }
    ptr::null_mut()
}

/// # Safety
/// `parcel` is valid for `enter`.
unsafe fn create<J: Job>(parcel: *mut c_void) -> Option<libc::pthread_t> {
    let (mut id, mut attributes) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    let (mut all, mut before) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: each value is read only after the call that fills it has succeeded.
    unsafe {
        if libc::pthread_attr_init(attributes.as_mut_ptr()) != 0 {
            return None;
        }
        libc::pthread_attr_setstacksize(attributes.as_mut_ptr(), STACK_BYTES);
        // The thread inherits this mask, so that the host's signals go to the host's threads.
        let is_masked = libc::sigfillset(all.as_mut_ptr()) == 0
            && libc::pthread_sigmask(libc::SIG_SETMASK, all.as_ptr(), before.as_mut_ptr()) == 0;
        let status = libc::pthread_create(id.as_mut_ptr(), attributes.as_ptr(), enter::<J>, parcel);
        if is_masked {
            libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), ptr::null_mut());
        }
        libc::pthread_attr_destroy(attributes.as_mut_ptr());
        (status == 0).then(|| id.assume_init())
    }
}

impl<J: Job> Thread<J> {
    /// Gives the parcel back if no thread can be started.
    pub(super) fn start(mut parcel: Boxed<J>) -> Result<Self, Boxed<J>> {
        *parcel[0].is_done.get_mut() = false;
        let parcel = Box::into_raw(parcel);
        // SAFETY: the parcel is a box's, and belongs to the thread if there is one.
        unsafe {
            match create::<J>(parcel.cast()) {
                Some(id) => Ok(Self {
                    id,
                    process: std::process::id(),
                    parcel: NonNull::new(parcel),
                }),
                None => Err(Box::from_raw(parcel)),
            }
        }
    }
}

impl<J> Thread<J> {
    /// Whether a join would have to wait for the work.
    pub(super) fn is_busy(&self) -> bool {
        self.parcel.is_some_and(|parcel| {
            // SAFETY: the parcel lives until the join, and no reference to its work is made.
            let flag = unsafe { &(*parcel.as_ptr().cast::<Parcel<J>>()).is_done };
            !flag.load(Relaxed)
        })
    }

    /// `None` in a forked child. The thread is not there, and may have left the parcel half changed,
    /// so that cannot even be dropped.
    pub(super) fn join(&mut self) -> Option<Boxed<J>> {
        let parcel = self
            .parcel
            .take()
            .filter(|_| self.process == std::process::id())?;
        // SAFETY: this process started the thread and has not joined it. After that the box is unshared.
        unsafe {
            (libc::pthread_join(self.id, ptr::null_mut()) == 0)
                .then(|| Box::from_raw(parcel.as_ptr()))
        }
    }
}

impl<J> Drop for Thread<J> {
    fn drop(&mut self) {
        self.join();
    }
}
