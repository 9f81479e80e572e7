//! The tests' allocator, which counts allocations and can refuse large ones.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};

thread_local! {
    pub static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

static LARGEST: AtomicUsize = AtomicUsize::new(usize::MAX);

/// Refuses blocks of over `bytes` on every thread during `work`, so the test needs a process of its own.
pub fn with_largest_block<R>(bytes: usize, work: impl FnOnce() -> R) -> R {
    LARGEST.store(bytes, Ordering::SeqCst);
    let result = work();
    LARGEST.store(usize::MAX, Ordering::SeqCst);
    result
}

fn grant(layout: Layout, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    ALLOCATIONS.set(ALLOCATIONS.get() + 1);
    if layout.size() > LARGEST.load(Ordering::SeqCst) { std::ptr::null_mut() } else { allocate() }
}

struct Watching;

// SAFETY: every request goes to the system's allocator unchanged, or fails with a null pointer.
unsafe impl GlobalAlloc for Watching {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are the same.
        grant(layout, || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are the same.
        grant(layout, || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the pointer came from the system's allocator, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watching = Watching;
