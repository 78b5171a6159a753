//! Fuzzes AT&T text and SFST's text form.

#![no_main]

use oblik_fuzz::compile;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    ["x.att", "x.txt"].into_iter().for_each(|name| compile(&[(name, data)], &[name]));
});
