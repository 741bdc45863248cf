//! Encodings, readings and budgets.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| measurand_fuzz::open(bytes));
