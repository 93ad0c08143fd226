//! The program's allocator: mimalloc, since many threads allocate and free in bursts, which costs the
//! system's allocator many page faults. It belongs to `main.rs`, as a library must not choose the allocator.

#![allow(unsafe_code)]

use std::ffi::{c_int, c_long};

use cycterm_command::process::Counting;
use mimalloc::MiMalloc;

/// `mi_option_purge_delay`: for how many milliseconds freed memory is kept.
const PURGE_DELAY: c_int = 15;

// From mimalloc.h. Any thread may call these at any time.
unsafe extern "C" {
    safe fn mi_option_set(option: c_int, value: c_long);
    safe fn mi_collect(force: bool);
}

#[global_allocator]
pub static ALLOCATOR: Counting<MiMalloc> =
    Counting { allocator: MiMalloc, save_memory: || mi_option_set(PURGE_DELAY, 0), give_back: || mi_collect(true) };

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod start {
    use super::{c_int, mi_option_set};

    /// `mi_option_arena_reserve`: how many KiB of addresses are taken at a time, and never given back.
    const ARENA_RESERVE: c_int = 23;
    /// The least size of an arena.
    const FIRST_ARENA: usize = 32 << 20;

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
        if cycterm_command::process::save_addresses() {
            mi_option_set(ARENA_RESERVE, 0);
        }
    }
}
