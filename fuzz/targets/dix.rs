//! Fuzzes lttoolbox's dictionaries, and their files of equivalent characters.

#![no_main]

use oblik_fuzz::compile;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    compile(&[("x.dix", data)], &["x.dix"]);
    compile(&[("x.dix", b"<dictionary/>"), ("x.acx", data)], &["x.dix", "x.acx"]);
});
