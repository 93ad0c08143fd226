//! Any bytes: the language and the tables of ring protocols.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| cycterm_fuzz::protocol(data));
