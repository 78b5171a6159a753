//! Fuzzes the binary formats. The names reach the readers of files that have no mark.

#![no_main]

use oblik_fuzz::compile;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    ["x.a", "x.bin", "x.hfstol"].into_iter().for_each(|name| compile(&[(name, data)], &[name]));
});
