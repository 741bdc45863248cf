//! Model files.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| measurand_fuzz::evaluate(text));
