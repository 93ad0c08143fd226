//! An allocator that counts each thread's bytes, so that a search that is short of memory knows which
//! technique to stop. The SAT solver uses the C library's allocator.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;

/// Below this limit, memory is saved at some cost in speed.
const TIGHT: usize = 768 << 20;

/// A global allocator that searches can ask about memory.
pub struct Counting<A> {
    /// The allocator that does the work.
    pub allocator: A,
    /// Makes it keep no freed memory from now on.
    pub save_memory: fn(),
    /// Makes it give back what is free now.
    pub give_back: fn(),
}

thread_local! {
    /// It is negative in a thread that frees what others have allocated.
    static HELD: Cell<isize> = const { Cell::new(0) };
}

#[inline]
fn count(allocated: usize, freed: usize) {
    HELD.set(HELD.get().wrapping_add_unsigned(allocated).wrapping_sub_unsigned(freed));
}

// SAFETY: each call goes to the allocator unchanged, and counting neither allocates nor panics.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Counting<A> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size(), 0);
        unsafe { self.allocator.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size(), 0);
        unsafe { self.allocator.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size, layout.size());
        unsafe { self.allocator.realloc(block, layout, size) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(0, layout.size());
        unsafe { self.allocator.dealloc(block, layout) }
    }
}

impl<A: Sync> cycterm_lib::Allocator for Counting<A> {
    fn held_by_thread(&self) -> usize {
        usize::try_from(HELD.get()).unwrap_or(0)
    }

    fn prepare(&self, limit: usize) {
        if limit < TIGHT {
            (self.save_memory)();
            #[cfg(all(target_os = "linux", target_env = "gnu"))]
            glibc::save_memory();
        }
    }

    fn give_back(&self) {
        (self.give_back)();
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        glibc::give_back();
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub mod glibc {
    use rustix::process::{Resource, getrlimit};

    /// Up to this limit on addresses, large arenas and a heap for each thread are too wasteful.
    const FEW_ADDRESSES: u64 = 16 << 30;

    /// Tells whether the process has few addresses, and if so gives all threads one heap. It does not allocate.
    pub fn save_addresses() -> bool {
        let is_low = |resource| getrlimit(resource).current.is_some_and(|limit| limit <= FEW_ADDRESSES);
        let are_few = is_low(Resource::As) || is_low(Resource::Data);
        if are_few {
            // SAFETY: this only changes a setting.
            unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
        }
        are_few
    }

    /// No huge pages, which are mostly empty at first, and large blocks go back as they are freed.
    pub fn save_memory() {
        let (on, unused): (libc::c_ulong, libc::c_ulong) = (1, 0);
        // SAFETY: these only change settings.
        unsafe {
            libc::prctl(libc::PR_SET_THP_DISABLE, on, unused, unused, unused);
            libc::mallopt(libc::M_MMAP_THRESHOLD, 128 << 10);
        }
    }

    pub fn give_back() {
        // SAFETY: this touches only free memory, under the allocator's locks.
        unsafe { libc::malloc_trim(0) };
    }
}
