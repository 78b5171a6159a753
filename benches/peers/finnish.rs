//! Lindén and Pirinen's weighted lexicon of Finnish compounds.

use std::collections::BTreeSet;

use crate::harness::words::shuffled;
use crate::harness::{Bench, Result, race, same_readings};

/// The forms that may come before the last part of a compound.
const EARLY_TAGS: [&str; 3] = ["+sg+nom", "+sg+gen", "+pl+gen"];

/// The first two columns of a table, without its header.
fn pairs(table: &str) -> Vec<(&str, &str)> {
    let rows = table.lines().skip(1).map(|line| line.split('\t'));
    rows.filter_map(|mut cells| Some((cells.next()?, cells.next()?))).collect()
}

fn early_forms<'a>(nouns: &[(&'a str, &str)]) -> BTreeSet<&'a str> {
    let is_early = |analysis: &str| EARLY_TAGS.iter().any(|tags| analysis.ends_with(tags));
    nouns.iter().filter(|(_, analysis)| is_early(analysis)).map(|&(form, _)| form).collect()
}

/// The paper's full-form lexicon, with no weights.
fn lexicon(nouns: &[(&str, &str)]) -> String {
    let escape = |text: &str| -> String {
        let spell =
            |it: char| (!it.is_alphabetic() && it != '+').then_some('%').into_iter().chain([it]);
        text.chars().flat_map(spell).collect()
    };
    let tags: BTreeSet<&str> =
        nouns.iter().flat_map(|(_, analysis)| analysis.split('+').skip(1)).collect();
    let mut text = "Multichar_Symbols".to_owned();
    text.extend(tags.iter().map(|tag| format!(" +{tag}")));
    text += "\nLEXICON Root\nEarly ;\nLast ;\nLEXICON Border\n%#:0 Root ;\nLEXICON Early\n";
    text.extend(early_forms(nouns).iter().map(|form| format!("{} Border ;\n", escape(form))));
    text += "LEXICON Last\n";
    text.extend(
        nouns.iter().map(|(form, analysis)| format!("{}:{} # ;\n", escape(analysis), escape(form))),
    );
    text
}

pub fn compounds(bench: &Bench) -> Result {
    let counts = bench.shared("finnish/nouns.tsv")?;
    let nouns = std::fs::read_to_string(&counts)?;
    let nouns = pairs(&nouns);
    bench.write("plain.lexc", lexicon(&nouns))?;
    bench
        .oblik(&["weigh", "-g", "plain.lexc", &counts, "--scheme", "tokens", "-o", "tokens.lexc"])
        .output()?;

    bench.write("word.txt", "isänisä\n")?;
    let jobs = [
        ("`hfst-lexc` alone", bench.job(&["hfst-lexc", "-q", "tokens.lexc", "-o", "lexicon.hfst"])),
        ("Oblik, to its first answer", bench.oblik(&["analyze", "-g", "tokens.lexc", "word.txt"])),
    ];
    race("from the weighted source", 1, &jobs)?;

    bench.script("hfst-invert lexicon.hfst | hfst-fst2fst -w -o peer.hfstol").output()?;
    bench.oblik(&["compile", "-g", "tokens.lexc", "-o", "tokens.oblik"]).output()?;
    let (early, mut random) = (Vec::from_iter(early_forms(&nouns)), fastrand::Rng::with_seed(1));
    let compound =
        |_| [early[random.usize(..early.len())], nouns[random.usize(..nouns.len())].0].concat();
    let words = shuffled((0..200_000).map(compound).collect());
    bench.write("distinct.txt", &words)?;
    let analyze = ["analyze", "--threads", "1", "--format", "xerox", "-g", "tokens.oblik"];
    let jobs = [
        (
            "`hfst-optimized-lookup`",
            bench.job(&["hfst-optimized-lookup", "--quiet", "peer.hfstol"]).reading("distinct.txt"),
        ),
        ("Oblik, `.oblik` file", bench.oblik(&analyze).reading("distinct.txt")),
    ];
    same_readings(&jobs)?;
    race(&format!("{} distinct compounds", words.lines().count()), 3, &jobs).map(drop)
}
