//! Any bytes: the plain reader, with the encodings and the choice of a reader.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| cycterm_fuzz::reading(data));
