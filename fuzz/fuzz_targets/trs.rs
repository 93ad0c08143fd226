//! The WST reader on terms.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| cycterm_fuzz::reading(&[b"(VAR x)", data].concat()));
