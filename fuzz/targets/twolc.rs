//! Fuzzes two-level rules.

#![no_main]

use oblik_fuzz::{LEXICON, compile};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    compile(&[("x.lexc", LEXICON), ("x.twol", data)], &["x.lexc", "x.twol"]);
});
