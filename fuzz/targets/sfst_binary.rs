//! Fuzzes SFST's binary format.

#![no_main]

use oblik_fuzz::compile;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    compile(&[("x.a", data)], &["x.a"]);
});
