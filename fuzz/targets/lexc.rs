//! Fuzzes lexc and its regular expressions.

#![no_main]

use oblik_fuzz::compile;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    compile(&[("x.lexc", data)], &["x.lexc"]);
});
