//! Oblik beside its peers, as whole processes: `cargo bench --bench peers [NAME]...`.
//!
//! Each benchmark first checks that all tools give the same results. `docs/performance.md` has the
//! method and the figures.

mod apertium;
mod corpora;
mod finnish;
mod generation;
mod harness;
mod komi;
mod lexc;
mod lookup;
mod scale;
mod scripts;
mod smor;
mod stream;
mod tagger;
mod two_level;

use harness::{Bench, Result};

type Benchmark = fn(&Bench) -> Result;

const BENCHMARKS: &[(&str, Benchmark)] = &[
    ("lookup", lookup::croatian),
    ("start", lookup::first_answer),
    ("smor-compile", smor::compile),
    ("smor-lookup", smor::lookup),
    ("komi", komi::lookup),
    ("generation", generation::kazakh),
    ("turkic-lookup", lookup::turkic),
    ("stream", stream::pairs),
    ("threads", corpora::threads),
    ("tagger", tagger::udpipe),
    ("memory", corpora::memory),
    ("binary", scale::to_binary),
    ("growth", scale::growth),
    ("lexc", lexc::kazakh),
    ("lexd", apertium::lexd),
    ("dix", apertium::dix),
    ("foma-compile", scripts::compile),
    ("finnish", finnish::compounds),
    ("turkic-compile", two_level::turkic),
    ("erzya-compile", two_level::erzya),
    ("hyphenation", two_level::hyphenation),
];

fn main() -> Result {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    // `cargo test --all-targets` runs this too, without the flag.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let chosen: Vec<&String> =
        arguments.iter().filter(|argument| !argument.starts_with('-')).collect();
    let names: Vec<&str> = BENCHMARKS.iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = chosen.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(format!("no benchmark `{unknown}`; there are: {}", names.join(", ")).into());
    }
    for (name, run) in BENCHMARKS
        .iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|own| own == name))
    {
        println!("\n## {name}");
        run(&Bench::new(name)?)?;
    }
    Ok(())
}
