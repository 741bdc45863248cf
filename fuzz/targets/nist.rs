//! Files of the Uncertainty Machine, and their R.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| measurand_fuzz::open(&[b"nbVar=3\nnbReal=1e4\n", bytes].concat()));
