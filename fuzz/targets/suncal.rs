//! Suncal's YAML, and its Python.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| measurand_fuzz::open(&[bytes, b"\n- functions: []\n"].concat()));
