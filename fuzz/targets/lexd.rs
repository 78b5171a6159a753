//! Fuzzes lexd.

#![no_main]

use oblik_fuzz::compile;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    compile(&[("x.lexd", data)], &["x.lexd"]);
});
