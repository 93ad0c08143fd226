//! The WST reader on strings.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| cycterm_fuzz::reading(&[b"(COMMENT)", data].concat()));
