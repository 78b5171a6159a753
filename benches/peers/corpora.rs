//! Running text with the bundled grammar: how speed grows with threads, and that memory does not
//! grow with the input.

use std::fs::File;
use std::io::Write;

use crate::harness::words::running_text;
use crate::harness::{Bench, Result, race};

const GRAMMAR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/morphemes/hr");
const ANALYZE: [&str; 5] = ["analyze", "--grammar", "hr.oblik", "--input", "text"];
const MEGABYTE: usize = 1_000_000;

/// Compiles the grammar, and gives two million words in sentences of twenty, a sentence a line.
fn prepare(bench: &Bench) -> Result<String> {
    bench.oblik(&["compile", "--grammar", GRAMMAR, "--output", "hr.oblik"]).output()?;
    let frequencies = std::fs::read_to_string(bench.shared("croatian/frequencies.tsv")?)?;
    let words = running_text(&frequencies, 2_000_000)?;
    Ok(Vec::from_iter(words.lines()).chunks(20).map(|words| words.join(" ") + ".\n").collect())
}

/// Writes `text` again and again, up to at least `size` bytes.
fn write_repeated(bench: &Bench, text: &str, size: usize) -> Result {
    let mut file = File::create(bench.path("corpus.txt"))?;
    Ok((0..size.div_ceil(text.len())).try_for_each(|_| file.write_all(text.as_bytes()))?)
}

pub fn threads(bench: &Bench) -> Result {
    let text = prepare(bench)?;
    bench.write("sample.txt", &text[..text.floor_char_boundary(MEGABYTE)])?;
    write_repeated(bench, &text, 100 * MEGABYTE)?;
    let cores = std::thread::available_parallelism()?.get().max(2).to_string();
    let mut jobs = Vec::new();
    for format in ["conllu", "xerox", "json"] {
        let job = |threads, file| {
            bench.oblik(&[&ANALYZE[..], &["--format", format, "--threads", threads, file]].concat())
        };
        if job("1", "sample.txt").output()? != job(&cores, "sample.txt").output()? {
            return Err(format!("{format} differs between 1 and {cores} threads").into());
        }
        jobs.push((format!("{format}, 1 thread"), job("1", "corpus.txt")));
        jobs.push((format!("{format}, {cores} threads"), job(&cores, "corpus.txt")));
    }
    let jobs = Vec::from_iter(jobs.iter().map(|(name, job)| (&name[..], job.clone())));
    race("100 MB of text", 3, &jobs)?;
    Ok(std::fs::remove_file(bench.path("corpus.txt"))?)
}

pub fn memory(bench: &Bench) -> Result {
    let text = prepare(bench)?;
    let job = bench.oblik(&[&ANALYZE[..], &["--format", "conllu", "corpus.txt"]].concat());
    println!("\n| text as conllu | MB | seconds | peak MB |\n| --- | ---: | ---: | ---: |");
    for (shape, text) in [
        ("a sentence a line", text.clone()),
        ("one line with no stops", text.replace(".\n", " ")),
        ("one token", "a".repeat(MEGABYTE)),
    ] {
        for megabytes in [100, 1000] {
            write_repeated(bench, &text, megabytes * MEGABYTE)?;
            let cost = job.cost()?;
            println!("| {shape} | {megabytes} | {:.1} | {:.0} |", cost.seconds, cost.megabytes);
        }
    }
    Ok(std::fs::remove_file(bench.path("corpus.txt"))?)
}
