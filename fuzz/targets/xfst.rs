//! Fuzzes scripts in both dialects, `.regex` files, and the files that they read.

#![no_main]

use oblik_fuzz::{LEXICON, compile};

// The first byte picks the language and the script's place. A form feed begins the file `f`.
libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, data)) = data.split_first() else { return };
    let name = ["x.foma", "x.xfst", "x.regex"][usize::from(choice % 3)];
    let end = data.iter().position(|&byte| byte == 0x0c).unwrap_or(data.len());
    let files =
        [("x.lexc", LEXICON), (name, &data[..end]), ("f", &data[(end + 1).min(data.len())..])];
    compile(&files, &["x.lexc", name][usize::from(choice < 128)..]);
});
