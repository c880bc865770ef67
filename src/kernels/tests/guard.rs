//! Buffers that end at a guard page.

use std::ops::{Deref, DerefMut};

/// A copy of some items, after the last of which any access is a segmentation fault.
pub(super) struct Guarded<T> {
    mapping: *mut libc::c_void,
    size: usize,
    items: *mut [T],
}

pub(super) fn guarded<T: Copy>(items: &[T]) -> Guarded<T> {
    // SAFETY: the items go at the end of a new mapping's accessible pages, which is aligned for them.
    unsafe {
        let page = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let room = size_of_val(items).next_multiple_of(page);
        let (access, kind) = (
            libc::PROT_READ | libc::PROT_WRITE,
            libc::MAP_PRIVATE | libc::MAP_ANONYMOUS,
        );
        let mapping = libc::mmap(std::ptr::null_mut(), room + page, access, kind, -1, 0);
        assert_ne!(mapping, libc::MAP_FAILED);
        assert_eq!(libc::mprotect(mapping.add(room), page, libc::PROT_NONE), 0);
        let start = mapping.add(room).cast::<T>().sub(items.len());
        start.copy_from_nonoverlapping(items.as_ptr(), items.len());
        Guarded {
            mapping,
            size: room + page,
            items: std::ptr::slice_from_raw_parts_mut(start, items.len()),
        }
    }
}

pub(super) fn guarded_room<T: Copy + Default>(count: usize) -> Guarded<T> {
    guarded(&vec![T::default(); count])
}

impl<T> Deref for Guarded<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: the mapping lives as long as `self`.
        unsafe { &*self.items }
    }
}

impl<T> DerefMut for Guarded<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the mapping lives as long as `self`, and is its alone.
        unsafe { &mut *self.items }
    }
}

impl<T> Drop for Guarded<T> {
    fn drop(&mut self) {
        // SAFETY: `guarded` made this mapping, and nothing borrows it now.
        unsafe { libc::munmap(self.mapping, self.size) };
    }
}
