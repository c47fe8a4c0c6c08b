#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| foldmap::fuzzing::readers(bytes));
