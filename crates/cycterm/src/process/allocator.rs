//! The allocator: mimalloc, since many threads allocate and free in bursts, which costs the system's
//! allocator many page faults. Each thread's bytes are counted, so that a search that is short of
//! memory knows which technique to stop. The SAT solver uses the C library's allocator.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::ffi::{c_int, c_long};

use mimalloc::MiMalloc;

/// Below this limit, memory is saved at some cost in speed.
const TIGHT: usize = 768 << 20;
/// `mi_option_purge_delay`: for how many milliseconds freed memory is kept.
const PURGE_DELAY: c_int = 15;

// From mimalloc.h. Any thread may call these at any time.
unsafe extern "C" {
    safe fn mi_option_set(option: c_int, value: c_long);
    safe fn mi_collect(force: bool);
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

pub struct Counting;

thread_local! {
    /// It is negative in a thread that frees what others have allocated.
    static HELD: Cell<isize> = const { Cell::new(0) };
}

#[inline]
fn count(allocated: usize, freed: usize) {
    HELD.set(HELD.get().wrapping_add_unsigned(allocated).wrapping_sub_unsigned(freed));
}

// SAFETY: each call goes to mimalloc unchanged, and counting neither allocates nor panics.
unsafe impl GlobalAlloc for Counting {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size(), 0);
        unsafe { MiMalloc.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size(), 0);
        unsafe { MiMalloc.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size, layout.size());
        unsafe { MiMalloc.realloc(block, layout, size) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(0, layout.size());
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

impl cycterm_search::Allocator for Counting {
    fn held_by_thread(&self) -> usize {
        usize::try_from(HELD.get()).unwrap_or(0)
    }

    fn prepare(&self, limit: usize) {
        if limit < TIGHT {
            mi_option_set(PURGE_DELAY, 0);
            #[cfg(all(target_os = "linux", target_env = "gnu"))]
            glibc::save_memory();
        }
    }

    fn give_back(&self) {
        mi_collect(true);
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        glibc::give_back();
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc {
    use rustix::process::{Resource, getrlimit};

    use super::{c_int, mi_option_set};

    /// `mi_option_arena_reserve`: how many KiB of addresses are taken at a time, and never given back.
    const ARENA_RESERVE: c_int = 23;
    /// The least size of an arena.
    const FIRST_ARENA: usize = 32 << 20;
    /// Up to this limit on addresses, arenas of 1 GiB and a heap for each thread are too wasteful.
    const FEW_ADDRESSES: u64 = 16 << 30;

    unsafe extern "C" {
        safe fn mi_process_init();
        safe fn mi_reserve_os_memory(size: usize, commit: bool, allow_large: bool) -> c_int;
    }

    /// Rust's runtime allocates before `main`, so this runs before the runtime.
    #[used]
    #[unsafe(link_section = ".init_array")]
    static AT_START: extern "C" fn() = at_start;

    extern "C" fn at_start() {
        mi_process_init();
        // Clearing the first huge pages takes longer than a small command does, so only later arenas
        // get them. If this fails, mimalloc makes its own first arena.
        mi_reserve_os_memory(FIRST_ARENA, true, false);
        let is_low = |resource| getrlimit(resource).current.is_some_and(|limit| limit <= FEW_ADDRESSES);
        if is_low(Resource::As) || is_low(Resource::Data) {
            mi_option_set(ARENA_RESERVE, 0);
            // SAFETY: this only changes a setting.
            unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
        }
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
