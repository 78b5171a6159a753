//! Lookup on one thread, beside `hfst-optimized-lookup` and `flookup`.

use std::collections::BTreeSet;

use crate::harness::words::{Surface, running_text, with_long_tail};
use crate::harness::{Bench, Job, Result, race, race_by_means, same_readings};

const APERTIUM: &str = "/usr/share/apertium/apertium-hbs-eng/hbs-eng.automorf.bin";
const ANALYZE: [&str; 5] = ["analyze", "--threads", "1", "--format", "xerox"];
const HFST: [&str; 3] = ["hfst-optimized-lookup", "--quiet", "peer.hfstol"];

/// Writes the largest section of Apertium's Serbo-Croatian analyser for each tool, and gives it
/// as HFST's AT&T text.
fn prepare_croatian(bench: &Bench) -> Result<String> {
    let printed = String::from_utf8(bench.job(&["lt-print", APERTIUM]).output()?)?;
    let section =
        printed.split("--\n").max_by_key(|section| section.len()).ok_or("lt-print gave nothing")?;
    bench.write("hbs.att", section)?;
    let spell = |field| match field {
        "ε" => "@0@",
        " " => "@_SPACE_@",
        _ => field,
    };
    let line = |line| {
        Vec::from_iter(str::trim_end_matches(line, '\t').split('\t').map(spell)).join("\t") + "\n"
    };
    let att: String = section.lines().map(line).collect();
    bench.write("hfst.att", &att)?;
    bench.write("foma.att", att.replace("@_SPACE_@", " "))?;
    bench
        .script("hfst-txt2fst hfst.att | hfst-minimize | hfst-fst2fst -O -o peer.hfstol")
        .output()?;
    bench
        .job(&[
            "foma",
            "-e",
            "read att foma.att",
            "-e",
            "invert net",
            "-e",
            "minimize net",
            "-e",
            "save stack peer.foma",
            "-s",
        ])
        .output()?;
    Ok(att)
}

/// Reads the input and writes as many bytes as `job` does, with no analysis.
fn floor(bench: &Bench, input: &str, job: &Job) -> Result<Job> {
    let bytes = job.output()?.len();
    Ok(bench.script(&format!(
        "cat {input} > /dev/null; dd if=/dev/zero bs=128K count={bytes} iflag=count_bytes"
    )))
}

pub fn croatian(bench: &Bench) -> Result {
    let att = prepare_croatian(bench)?;
    let frequencies = std::fs::read_to_string(bench.shared("croatian/frequencies.tsv")?)?;
    let (running, distinct) =
        (running_text(&frequencies, 2_000_000)?, Surface::read(&att)?.all_forms());
    let long_tail = with_long_tail(&running, &distinct)?;
    bench.write("running.txt", &running)?;
    bench.write("long-tail.txt", &long_tail)?;
    bench.write("distinct.txt", &distinct)?;
    let (by_match, by_table) = (
        bench.embed(&bench.path("hbs.att"), "match")?,
        bench.embed(&bench.path("hbs.att"), "table")?,
    );
    let workloads = [
        ("2,000,000 tokens of running text".to_owned(), "running.txt"),
        (
            format!(
                "2,000,000 tokens with a long tail, {} of them new",
                BTreeSet::from_iter(long_tail.lines()).len()
            ),
            "long-tail.txt",
        ),
        (format!("{} distinct words", distinct.lines().count()), "distinct.txt"),
    ];
    for (title, input) in workloads {
        let oblik = |binary: &str, more: &[&str]| {
            bench.job(&[&[binary], &ANALYZE[..], more].concat()).reading(input)
        };
        let mut jobs = vec![
            ("`hfst-optimized-lookup`", bench.job(&HFST).reading(input)),
            ("`flookup`", bench.job(&["flookup", "peer.foma"]).reading(input)),
            ("Oblik, `match`", oblik(&by_match, &[])),
            ("Oblik, `table`", oblik(&by_table, &[])),
            ("Oblik, `match`, no cache", oblik(&by_match, &["--cache-size", "0"])),
            ("Oblik, `table`, no cache", oblik(&by_table, &["--cache-size", "0"])),
        ];
        same_readings(&jobs)?;
        jobs.push(("reading and writing alone", floor(bench, input, &oblik(&by_table, &[]))?));
        race_by_means(&title, &jobs)?;
    }
    Ok(())
}

pub fn first_answer(bench: &Bench) -> Result {
    prepare_croatian(bench)?;
    bench.oblik(&["compile", "-g", "hbs.att", "-o", "hbs.oblik"]).output()?;
    let embedded = bench.embed(&bench.path("hbs.att"), "match")?;
    bench.write("word.txt", "banci\n")?;
    bench.oblik(&["export", "-g", "hbs.att", "--to", "sfst", "-o", "peer.a"]).output()?;
    let others =
        "fst-compact peer.a peer.ca; fst-lowmem peer.a peer.lm; lt-comp lr hbs.att peer.bin";
    bench.script(others).output()?;
    let jobs = [
        ("`hfst-optimized-lookup`", bench.job(&HFST)),
        ("`flookup`", bench.job(&["flookup", "peer.foma"])),
        ("`lt-proc`", bench.job(&["lt-proc", "peer.bin"])),
        ("`fst-infl2`", bench.job(&["fst-infl2", "-q", "peer.ca"])),
        ("`fst-infl3`", bench.job(&["fst-infl3", "-q", "peer.lm"])),
        ("Oblik, embedded", bench.job(&[&[&*embedded], &ANALYZE[..]].concat())),
        ("Oblik, `.oblik` file", bench.oblik(&[&ANALYZE[..], &["-g", "hbs.oblik"]].concat())),
    ]
    .map(|(name, job)| (name, job.reading("word.txt")));
    let expected = tagged_strings(&jobs[0].1)?;
    for (name, job) in &jobs {
        if expected.is_empty() || tagged_strings(job)? != expected {
            return Err(format!("{name} does not give the analyses {expected:?}").into());
        }
    }
    race("start to first answer", 100, &jobs).map(drop)
}

/// The analyses of one word, in the output format of any of the tools.
fn tagged_strings(job: &Job) -> Result<BTreeSet<String>> {
    let output = String::from_utf8(job.output()?)?;
    let fields = output.split(['\n', '\t', '/', '$']);
    Ok(fields.filter(|field| field.contains('<')).map(String::from).collect())
}

pub fn turkic(bench: &Bench) -> Result {
    for language in ["kaz", "tur"] {
        let source = |extension| {
            bench.shared(&format!(
                "conformance/real/{language}/apertium-{language}.{language}.{extension}"
            ))
        };
        let (lexc, twol) = (source("lexc")?, source("twol")?);
        let pipeline = "hfst-lexc -q \"$LEXC\" -o lexc.hfst; hfst-twolc -q \"$TWOL\" -o twol.hfst; \
            hfst-compose-intersect -1 lexc.hfst -2 twol.hfst | hfst-invert | hfst-minimize -o peer.hfst; \
            hfst-fst2fst -O peer.hfst -o peer.hfstol; hfst-fst2txt peer.hfst";
        let att = String::from_utf8(
            bench.script(pipeline).env("LEXC", &lexc).env("TWOL", &twol).output()?,
        )?;
        let (words, machine) =
            (Surface::read(&att)?.random_forms(200_000), format!("{language}.oblik"));
        let input = format!("{language}.txt");
        bench.write(&input, &words)?;
        bench.oblik(&["compile", "-g", &lexc, "-g", &twol, "-o", &machine]).output()?;
        let jobs = [
            ("`hfst-optimized-lookup`", bench.job(&HFST).reading(&input)),
            (
                "Oblik, `.oblik` file",
                bench.oblik(&[&ANALYZE[..], &["-g", &machine]].concat()).reading(&input),
            ),
        ];
        same_readings(&jobs)?;
        race(&format!("real/{language}, {} distinct words", words.lines().count()), 3, &jobs)?;
    }
    Ok(())
}
