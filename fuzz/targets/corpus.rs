//! Fuzzes what `oblik analyze` reads. The first bytes pick the flags. Run it with `-close_fd_mask=3`.

#![no_main]
#![allow(dead_code, unused_imports)]

// The command has no library, so its modules are compiled in.
#[path = "../../src/commands/analyze.rs"]
mod analyze;
#[path = "../../src/annotate/mod.rs"]
mod annotate;
#[path = "../../src/failure.rs"]
mod failure;
#[path = "../../src/flags/mod.rs"]
mod flags;
#[path = "../../src/format/mod.rs"]
mod format;
#[path = "../../src/input/mod.rs"]
mod input;
#[path = "../../src/output.rs"]
mod output;
#[path = "../../src/report.rs"]
mod report;
#[path = "../../src/text/mod.rs"]
mod text;
#[path = "../../src/token/mod.rs"]
mod token;

mod embedded {
    pub use oblik_fuzz::fixture as analyzer;
}

use clap::Parser;

#[derive(Parser)]
struct Command {
    #[command(flatten)]
    analyze: analyze::Analyze,
}

const CHOICES: [(&str, &[&str]); 4] = [
    ("--input", &["words", "text", "conllu", "vertical"]),
    ("--format", &["readable", "json", "tsv", "conllu", "cg", "apertium", "hfst", "sfst", "bits"]),
    ("--encoding", &["utf-8", "windows-1250", "utf-8,iso-8859-2", "shift_jis", "utf-16le"]),
    ("--max-token-length", &["100000", "12"]),
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((picks, data)) = data.split_first_chunk::<4>() else { return };
    let folder = oblik_fuzz::folder_with(&[("input", data)]);
    let path = folder.path().join("input");
    let mut arguments = vec!["analyze", "--threads", "1", path.to_str().unwrap()];
    for ((flag, values), &pick) in CHOICES.iter().zip(picks) {
        arguments.extend([flag, values[pick as usize % values.len()]]);
    }
    let _ = Command::try_parse_from(arguments).unwrap().analyze.run();
});
