//! Fuzzes morpheme tables.

#![no_main]

use oblik_fuzz::compile;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    compile(&[("words.csv", data), ("main.rules", b"main := words+;")], &[""]);
});
