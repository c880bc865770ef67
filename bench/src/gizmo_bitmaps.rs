//! gizmo's bitmap handles, as a C program sees them.

use std::cell::Cell;
use std::marker::PhantomData;

use crate::gizmo::{Handle, Library, Raw, constant};

type Ask = unsafe extern "C" fn(Raw, u64, *mut u64) -> i32;

/// Several handles. They borrow their streams for as long as they live.
pub struct Bitmaps<'a> {
    streams: PhantomData<Cell<&'a [u8]>>,
    handles: Vec<Raw>,
    and: u32,
    or: u32,
    open: unsafe extern "C" fn(Raw, *const u8, usize) -> i32,
    contains: unsafe extern "C" fn(Raw, *const u64, usize, *mut u8) -> i32,
    rank: Ask,
    select: Ask,
    count: unsafe extern "C" fn(u32, *const Raw, usize, *mut u64) -> i32,
    combine: unsafe extern "C" fn(Raw, u32, *const Raw, usize, *mut *mut u8, *mut usize) -> i32,
    free_result: unsafe extern "C" fn(*mut u8),
    free: unsafe extern "C" fn(Raw),
}

impl Library {
    pub fn bitmaps(&self, count: usize) -> Bitmaps<'_> {
        // SAFETY: the names and the types are those of gizmo.h.
        unsafe {
            let new = self.function::<unsafe extern "C" fn() -> Raw>("bitmap_new");
            Bitmaps {
                streams: PhantomData,
                handles: (0..count).map(|_| new()).collect(),
                and: constant("OP_AND") as u32,
                or: constant("OP_OR") as u32,
                open: self.function("bitmap_open"),
                contains: self.function("bitmap_contains"),
                rank: self.function("bitmap_rank"),
                select: self.function("bitmap_select"),
                count: self.function("combine_count"),
                combine: self.function("combine"),
                free_result: self.function("free"),
                free: self.function("bitmap_free"),
            }
        }
    }
}

impl<'a> Bitmaps<'a> {
    /// Gives each handle a stream.
    pub fn open(&self, streams: &'a [Vec<u8>]) {
        for (&handle, stream) in self.handles.iter().zip(streams) {
            // SAFETY: the handle is live, and the stream outlives it.
            let status = unsafe { (self.open)(handle, stream.as_ptr(), stream.len()) };
            assert_eq!(status, 0);
        }
    }

    pub fn contains(&self, index: usize, positions: &[u64], answers: &mut [u8]) {
        let answers = answers[..positions.len()].as_mut_ptr();
        // SAFETY: the handle is live, and both pointers are to that many items.
        let status = unsafe {
            (self.contains)(
                self.handles[index],
                positions.as_ptr(),
                positions.len(),
                answers,
            )
        };
        assert_eq!(status, 0);
    }

    pub fn rank(&self, index: usize, position: u64) -> u64 {
        self.ask(self.rank, index, position)
    }

    pub fn select(&self, index: usize, rank: u64) -> u64 {
        self.ask(self.select, index, rank)
    }

    fn ask(&self, question: Ask, index: usize, key: u64) -> u64 {
        let mut answer = 0;
        // SAFETY: the handle is live.
        let status = unsafe { question(self.handles[index], key, &raw mut answer) };
        assert_eq!(status, 0);
        answer
    }

    pub fn count_shared(&self) -> u64 {
        let (inputs, mut trues) = (&self.handles, 0);
        // SAFETY: the handles are live.
        let status =
            unsafe { (self.count)(self.and, inputs.as_ptr(), inputs.len(), &raw mut trues) };
        assert_eq!(status, 0);
        trues
    }

    pub fn unite(&self, encoder: &Handle) -> Vec<u8> {
        let (inputs, mut stream, mut size) = (&self.handles, std::ptr::null_mut(), 0);
        // SAFETY: the handles are live, and the result is copied before it is freed.
        unsafe {
            let status = (self.combine)(
                encoder.raw,
                self.or,
                inputs.as_ptr(),
                inputs.len(),
                &raw mut stream,
                &raw mut size,
            );
            assert_eq!(status, 0);
            let copy = std::slice::from_raw_parts(stream, size).to_vec();
            (self.free_result)(stream);
            copy
        }
    }
}

impl Drop for Bitmaps<'_> {
    fn drop(&mut self) {
        for &handle in &self.handles {
            // SAFETY: the handle is live, and is not used again.
            unsafe { (self.free)(handle) }
        }
    }
}
