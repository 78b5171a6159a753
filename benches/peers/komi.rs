//! GiellaLT's Komi-Zyrian, which keeps its flag diacritics: lookup, and the size of its file.

use std::collections::BTreeSet;

use crate::harness::{Bench, Result, race_by_means, same_readings};

const FOLDER: &str = "conformance/large/kpv";
const PEER_BUILD: &str = "hfst-lexc -q whole.lexc -o lexc.hfst; hfst-twolc -q \"$TWOL\" -o twol.hfst; \
    hfst-compose-intersect -1 lexc.hfst -2 twol.hfst | hfst-invert | hfst-minimize | hfst-fst2fst -O -o new.hfstol; \
    mv new.hfstol peer.hfstol";

pub fn lookup(bench: &Bench) -> Result {
    let file = |name: &str| bench.shared(&format!("{FOLDER}/{name}"));
    let names = std::fs::read_to_string(file("grammar.args")?)?;
    let sources = names.split_whitespace().map(file).collect::<Result<Vec<String>>>()?;
    let (rules, lexicons) = sources.split_last().ok_or("the grammar has no sources")?;
    // HFST takes minutes, so its file is kept between runs.
    if !bench.path("peer.hfstol").exists() {
        let texts = lexicons.iter().map(std::fs::read).collect::<std::io::Result<Vec<_>>>()?;
        bench.write("whole.lexc", texts.concat())?;
        bench.script(PEER_BUILD).env("TWOL", rules).output()?;
    }
    let grammar = Vec::from_iter(sources.iter().flat_map(|source| ["-g", source]));
    bench.oblik(&[&["compile", "-o", "kpv.oblik"], &grammar[..]].concat()).output()?;

    let expected = std::fs::read_to_string(file("expected.tsv")?)?;
    let known = BTreeSet::from_iter(expected.lines().filter_map(|line| line.split('\t').next()));
    let (known, mut random) = (Vec::from_iter(known), fastrand::Rng::with_seed(1));
    let draws = (0..100_000).flat_map(|_| [known[random.usize(..known.len())], "\n"]);
    bench.write("draws.txt", String::from_iter(draws))?;
    bench.write("once.txt", known.join("\n") + "\n")?;
    let analyze = ["analyze", "--threads", "1", "--format", "xerox", "--cache-size", "0"];
    let workloads = [
        ("100,000 draws from its known words".to_owned(), "draws.txt"),
        (format!("its {} known words, once each", known.len()), "once.txt"),
    ];
    for (title, input) in workloads {
        let jobs = [
            ("`hfst-optimized-lookup`", bench.job(&["hfst-optimized-lookup", "-q", "peer.hfstol"])),
            ("Oblik, no cache", bench.oblik(&[&analyze[..], &["-g", "kpv.oblik"]].concat())),
        ]
        .map(|(name, job)| (name, job.reading(input)));
        same_readings(&jobs)?;
        race_by_means(&format!("large/kpv, {title}"), &jobs)?;
    }

    println!("\n| large/kpv, stored | MB |\n| --- | ---: |");
    for (name, file) in
        [("`.hfstol`, one direction", "peer.hfstol"), ("`.oblik`, both", "kpv.oblik")]
    {
        println!("| {name} | {:.2} |", std::fs::metadata(bench.path(file))?.len() as f64 / 1e6);
    }
    Ok(())
}
