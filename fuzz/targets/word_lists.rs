//! Fuzzes Hunspell dictionaries, treebanks, form lists and grammar tests.

#![no_main]

use oblik_fuzz::read_lists;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    read_lists(data);
});
