//! Fuzzes SFST programs.

#![no_main]

use oblik_fuzz::compile;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    compile(&[("x.fst", data), ("lexicon", b"ab\na:b<N>\n")], &["x.fst"]);
});
