//! Fuzzes `.oblik` files, with their checksums mended so that damage gets past them.

#![no_main]

use oblik_fuzz::open_machine;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    open_machine(data);
});
