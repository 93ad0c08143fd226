//! Sets the process up. This folder has the project's only `unsafe` code: calls to the allocator
//! and to the C library for which there is no safe wrapper.

#![allow(unsafe_code)]

mod allocator;
mod children;
#[cfg(unix)]
mod crash;

pub use children::largest_child_kib;

pub fn set_up() {
    cycterm_search::set_allocator(&allocator::Counting);
    #[cfg(unix)]
    crash::report_crashes();
}
