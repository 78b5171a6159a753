//! Compiling Apertium's languages: lexd beside `lexd` with HFST, and .dix beside `lt-comp`.

use crate::harness::{Bench, Job, Result, race, same_readings};

const TO_LOOKUP: &str = "hfst-minimize | hfst-fst2fst -O -o peer.hfstol";

/// A conformance case: its grammar's files, the job that compiles them, and its words.
fn case(bench: &Bench, name: &str) -> Result<(Vec<String>, Job, String)> {
    let file = |file: &str| bench.shared(&format!("conformance/{name}/{file}"));
    let listed = std::fs::read_to_string(file("grammar.args")?)?;
    let sources = listed.split_whitespace().map(file).collect::<Result<Vec<_>>>()?;
    let mut arguments = vec!["compile", "-o", "ours.oblik"];
    arguments.extend(sources.iter().flat_map(|source| ["-g", source]));
    let oblik = bench.oblik(&arguments);
    Ok((sources, oblik, file("words.txt")?))
}

fn compare(bench: &Bench, words: &str) -> Result {
    let oblik = bench.oblik(&["analyze", "--format", "xerox", "-g", "ours.oblik"]);
    let peer = bench.job(&["hfst-optimized-lookup", "--quiet", "peer.hfstol"]);
    same_readings(&[("the peer", peer.reading(words)), ("Oblik", oblik.reading(words))])
}

pub fn lexd(bench: &Bench) -> Result {
    for name in ["lexd/real.bagvalal", "lexd/real.iii", "lexd/real.lin"] {
        let (sources, oblik, words) = case(bench, name)?;
        let mut compose = "lexd \"$LEXD\" | hfst-txt2fst -o words.hfst".to_owned();
        if sources.len() > 1 {
            compose += "; hfst-twolc -q \"$TWOL\" -o twol.hfst; \
                hfst-compose-intersect -1 words.hfst -2 twol.hfst -o out.hfst; mv out.hfst words.hfst";
        }
        let peer = |script: &str| {
            bench.script(script).env("LEXD", &sources[0]).env("TWOL", &sources[sources.len() - 1])
        };
        let whole = peer(&format!("{compose}; hfst-invert words.hfst | {TO_LOOKUP}"));
        let jobs = [
            ("lexd and HFST, up to its lookup format", whole),
            ("lexd and HFST, up to the transducer", peer(&compose)),
            ("Oblik", oblik),
        ];
        jobs.iter().try_for_each(|(_, job)| job.output().map(drop))?;
        compare(bench, &words)?;
        race(&format!("{name}, compiled"), 3, &jobs)?;
    }
    Ok(())
}

pub fn dix(bench: &Bench) -> Result {
    let (sources, oblik, words) = case(bench, "dix/real.mkd")?;
    let peer = |script| bench.script(script).env("DIX", &sources[0]);
    let analyser = "lt-comp lr \"$DIX\" lr.bin";
    let both = format!("{analyser}; lt-comp rl \"$DIX\" rl.bin");
    let jobs = [
        ("`lt-comp`, the analyser", peer(analyser)),
        ("`lt-comp`, both directions", peer(&both)),
        ("Oblik, both directions", oblik),
    ];
    jobs.iter().try_for_each(|(_, job)| job.output().map(drop))?;
    let union_of_sections = format!(
        "lt-print -H lr.bin | hfst-txt2fst | hfst-split -p section; cp section1.hfst all.hfst; \
         for part in section*.hfst; do hfst-disjunct all.hfst $part -o out.hfst; mv out.hfst all.hfst; done; \
         < all.hfst {TO_LOOKUP}"
    );
    bench.script(&union_of_sections).output()?;
    compare(bench, &words)?;
    race("dix/real.mkd, compiled", 5, &jobs).map(drop)
}
