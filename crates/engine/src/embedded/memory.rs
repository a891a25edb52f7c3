//! The sandbox's memory limit. QuickJS has one of its own, but a program can catch its error.

use std::ptr::null_mut;
use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;

use rquickjs::Runtime;
use rquickjs::allocator::{Allocator, RustAllocator};

use super::guard::Guard;
use crate::sandbox::Sandbox;

pub(super) fn runtime(guard: &Rc<Guard>) -> rquickjs::Result<Runtime> {
    match guard.sandbox.clone() {
        Some(sandbox) => Runtime::new_with_alloc(Metered { sandbox, guard: guard.clone() }),
        // On a thread of its own, the C library's allocator grows its heap a page at a time.
        None => Runtime::new_with_alloc(RustAllocator),
    }
}

struct Metered {
    sandbox: Sandbox,
    guard: Rc<Guard>,
}

impl Metered {
    /// Halts the program if `growth` takes it past the limit. A little more is still given, which
    /// keeps QuickJS off its out-of-memory paths until it next polls.
    fn allows(&self, growth: usize) -> bool {
        const SLACK: usize = 4 << 20;
        let wanted = self.sandbox.heap().load(Relaxed).saturating_add(growth);
        let excess = wanted.saturating_sub(self.sandbox.limits().memory);
        if excess > 0 && !self.guard.is_halted() {
            self.guard.stop(self.sandbox.out_of_memory());
        }
        excess <= SLACK + self.guard.reprieve.get()
    }

    fn record(&self, block: *mut u8) -> *mut u8 {
        if !block.is_null() {
            // SAFETY: every caller has just had the block from `RustAllocator`.
            self.sandbox.heap().fetch_add(unsafe { RustAllocator::usable_size(block) }, Relaxed);
        }
        block
    }
}

// SAFETY: each block comes from `RustAllocator` and goes back to it unchanged.
unsafe impl Allocator for Metered {
    fn alloc(&mut self, size: usize) -> *mut u8 {
        if self.allows(size) { self.record(RustAllocator.alloc(size)) } else { null_mut() }
    }

    fn calloc(&mut self, count: usize, size: usize) -> *mut u8 {
        if !self.allows(count.saturating_mul(size)) {
            return null_mut();
        }
        self.record(RustAllocator.calloc(count, size))
    }

    unsafe fn dealloc(&mut self, block: *mut u8) {
        // SAFETY: the caller promises that the block is one of ours.
        unsafe {
            self.sandbox.heap().fetch_sub(RustAllocator::usable_size(block), Relaxed);
            RustAllocator.dealloc(block);
        }
    }

    unsafe fn realloc(&mut self, block: *mut u8, size: usize) -> *mut u8 {
        if block.is_null() {
            return self.alloc(size);
        }
        // SAFETY: the caller promises that the block is one of ours.
        unsafe {
            let before = RustAllocator::usable_size(block);
            if size > before && !self.allows(size - before) {
                return null_mut();
            }
            let moved = RustAllocator.realloc(block, size);
            if !moved.is_null() {
                self.sandbox.heap().fetch_sub(before, Relaxed);
            }
            self.record(moved)
        }
    }

    unsafe fn usable_size(block: *mut u8) -> usize {
        // SAFETY: the caller promises that the block is one of ours.
        unsafe { RustAllocator::usable_size(block) }
    }
}
