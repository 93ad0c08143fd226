//! The certificate loader, and the checker behind it.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| cycterm_fuzz::checking(data));
