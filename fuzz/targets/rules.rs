//! Fuzzes Ragel rules.

#![no_main]

use oblik_fuzz::{WORDS, compile};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    compile(&[("words.tsv", WORDS), ("main.rules", data)], &[""]);
});
