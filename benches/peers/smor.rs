//! The German grammar SMOR, beside `fst-compiler` and `fst-infl2`.

use std::collections::BTreeSet;

use encoding_rs::WINDOWS_1252 as LATIN_1;

use crate::harness::words::Surface;
use crate::harness::{Bench, Job, Result, race, race_by_means};

const FOLDER: &str = "conformance/real/smor";
const PEER_BUILD: &str = "fst-compiler -q phon.fst phon.a; fst-compiler -q smor.fst smor.a";

/// Copies the sources for SFST, which writes `phon.a` among them.
fn copy_sources(bench: &Bench) -> Result {
    for entry in std::fs::read_dir(bench.shared(FOLDER)?)? {
        let entry = entry?;
        bench.write(&entry.file_name().to_string_lossy(), std::fs::read(entry.path())?)?;
    }
    Ok(())
}

/// An Oblik command on the original folder, where it has to compile `phon.fst` too.
fn on_sources(bench: &Bench, arguments: &[&str]) -> Result<Job> {
    let source = bench.shared(&format!("{FOLDER}/smor.fst"))?;
    Ok(bench.oblik(&[arguments, &["-g", &source, "--grammar-encoding", "iso-8859-1"]].concat()))
}

pub fn compile(bench: &Bench) -> Result {
    copy_sources(bench)?;
    let jobs = [
        ("`fst-compiler`", bench.script(PEER_BUILD)),
        ("Oblik, to `.a`", on_sources(bench, &["export", "--to", "sfst", "-o", "oblik.a"])?),
        ("Oblik, to `.oblik`", on_sources(bench, &["compile", "-o", "smor.oblik"])?),
    ];
    jobs.iter().try_for_each(|(_, job)| job.output().map(drop))?;
    bench.script("fst-compare smor.a oblik.a | grep 'are equivalent'").output()?;
    bench.oblik(&["compare", "smor.a", "smor.oblik"]).output()?;
    race("real/smor, compiled", 3, &jobs).map(drop)
}

pub fn lookup(bench: &Bench) -> Result {
    copy_sources(bench)?;
    bench.script(&format!("{PEER_BUILD}; fst-compact smor.a smor.ca")).output()?;
    on_sources(bench, &["compile", "-o", "smor.oblik"])?.output()?;
    let att = String::from_utf8(bench.oblik(&["export", "-g", "smor.a", "--to", "att"]).output()?)?;
    let workloads = [
        ("its `words.txt`", std::fs::read_to_string(bench.path("words.txt"))?),
        ("random forms", Surface::read(&att)?.random_forms(200_000)),
    ];
    for (name, words) in workloads {
        bench.write("utf-8.txt", &words)?;
        bench.write("latin-1.txt", LATIN_1.encode(&words).0)?;
        let analyze = ["analyze", "--threads", "1", "--format", "sfst", "-g", "smor.oblik"];
        let jobs = [
            ("`fst-infl2`", bench.job(&["fst-infl2", "-q", "smor.ca"]).reading("latin-1.txt")),
            ("Oblik, `.oblik` file", bench.oblik(&analyze).reading("utf-8.txt")),
        ];
        let (theirs, ours) = (jobs[0].1.output()?, String::from_utf8(jobs[1].1.output()?)?);
        let theirs = LATIN_1.decode_without_bom_handling(&theirs).0;
        if let Some((word, line)) = answers(&theirs).symmetric_difference(&answers(&ours)).next() {
            return Err(format!("Oblik and fst-infl2 disagree on {word}: {line}").into());
        }
        race_by_means(
            &format!("real/smor, {name}, {} distinct words", words.lines().count()),
            &jobs,
        )?;
    }
    Ok(())
}

/// Each line of `fst-infl`'s format, with the line that names its word.
fn answers(output: &str) -> BTreeSet<(&str, &str)> {
    let mut word = "";
    let with_word = |line| {
        if str::starts_with(line, "> ") {
            word = line;
        }
        (word, line)
    };
    output.lines().map(with_word).collect()
}
