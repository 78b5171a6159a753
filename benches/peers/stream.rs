//! Apertium's stream with Debian's language pairs: readings, speed, and whole translations.

use std::collections::HashSet;

use crate::harness::words::running_text;
use crate::harness::{Bench, Result, race};

const DATA: &str = "/usr/share/apertium";
/// The least share of `lt-proc`'s units that must have its readings.
const AGREEMENT: f64 = 0.999;

pub fn pairs(bench: &Bench) -> Result {
    let treebank = std::fs::read_to_string(bench.shared("croatian/ud-dev.conllu")?)?;
    let sentences = treebank.lines().filter_map(|line| line.strip_prefix("# text = "));
    let croatian: String = sentences.flat_map(|sentence| [sentence, "\n"]).collect();
    let licences = "cd /usr/share/common-licenses; cat GPL-3 GFDL-1.3 Apache-2.0 MPL-2.0 LGPL-2.1";
    let one_a_line = format!("{licences} | tr -s '[:space:]' ' ' | sed 's/\\. /.\\n/g'");
    let english = String::from_utf8(bench.script(&one_a_line).output()?)?;
    for (pair, text) in [("hbs-eng", &croatian), ("eng-spa", &english)] {
        let files = format!("{DATA}/apertium-{pair}/{pair}");
        let (analyzer, generator) =
            (format!("{files}.automorf.bin"), format!("{files}.autogen.bin"));
        bench.oblik(&["compile", "-g", &analyzer, "-o", &format!("{pair}.oblik")]).output()?;
        bench
            .oblik(&["compile", "-g", &generator, "--invert", "-o", "generator.oblik"])
            .output()?;
        analyze(bench, pair, text)?;
        translate(bench, pair)?;
    }
    let frequencies = std::fs::read_to_string(bench.shared("croatian/frequencies.tsv")?)?;
    let words = running_text(&frequencies, 500_000)?;
    let drawn: String =
        Vec::from_iter(words.lines()).chunks(20).map(|words| words.join(" ") + ".\n").collect();
    analyze(bench, "hbs-eng", &drawn)
}

/// Leaves the stream in `text.in`.
fn analyze(bench: &Bench, pair: &str, text: &str) -> Result {
    bench.write("text.txt", text)?;
    bench.write("text.in", bench.job(&["apertium-destxt"]).reading("text.txt").output()?)?;
    let binary = format!("{DATA}/apertium-{pair}/{pair}.automorf.bin");
    let theirs = bench.job(&["lt-proc", &binary]).reading("text.in");
    let ours = |threads| {
        let machine = format!("{pair}.oblik");
        bench
            .oblik(&["analyze", "-g", &machine, "-i", "apertium", "-j", threads])
            .reading("text.in")
    };
    let (expected, found) =
        (String::from_utf8(theirs.output()?)?, String::from_utf8(ours("2").output()?)?);
    let count = expected.lines().flat_map(units).count();
    let same = expected.lines().zip(found.lines()).flat_map(|(expected, found)| {
        units(expected).zip(units(found)).filter(|(expected, found)| expected == found)
    });
    let same = same.count();
    if (same as f64) < AGREEMENT * count as f64 {
        return Err(format!("{pair}: only {same} of {count} units have lt-proc's readings").into());
    }
    let jobs =
        [("`lt-proc`", theirs), ("Oblik, 1 thread", ours("1")), ("Oblik, 2 threads", ours("2"))];
    race(&format!("{pair}, {count} units, {same} with the same readings"), 3, &jobs).map(drop)
}

/// The surface and the readings of each unit.
fn units(line: &str) -> impl Iterator<Item = HashSet<&str>> {
    line.split('^').skip(1).filter_map(|unit| Some(unit.rsplit_once('$')?.0.split('/').collect()))
}

/// Runs the pair's own pipeline, and the same with Oblik at one end and at both.
fn translate(bench: &Bench, pair: &str) -> Result {
    let mode = std::fs::read_to_string(format!("{DATA}/modes/{pair}.mode"))?;
    let mode = mode.replace("$1", "-g").replace("$2", "");
    let mut stages: Vec<String> = mode.trim().split(" | ").map(String::from).collect();
    let run = |stages: &[String]| -> Result<String> {
        let line = stages.join(" | ") + " | apertium-retxt | tr -s ' '";
        Ok(String::from_utf8(bench.script(&line).reading("text.in").output()?)?)
    };
    let (expected, oblik) = (run(&stages)?, env!("CARGO_BIN_EXE_oblik"));
    let generator =
        stages.iter().position(|stage| stage.contains(".autogen.")).ok_or("no generator")?;
    let case = if stages[0].contains(" -w ") { "--dictionary-case" } else { "" };
    println!("\n| {pair}, {} sentences | the same |\n| --- | ---: |", expected.lines().count());
    for (name, index, command) in [
        ("Oblik generates", generator, "generate -g generator.oblik".to_owned()),
        ("Oblik at both ends", 0, format!("analyze -g {pair}.oblik {case}")),
    ] {
        stages[index] = format!("'{oblik}' {command} -i apertium");
        let found = run(&stages)?;
        let same = expected.lines().zip(found.lines()).filter(|(one, other)| one == other);
        println!("| {name} | {} |", same.count());
    }
    Ok(())
}
