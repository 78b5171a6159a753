//! Lindén and Pirinen's comparison of weighting schemes for Finnish compounds.

use std::collections::{BTreeMap, BTreeSet};

use crate::harness::words::shuffled;
use crate::harness::{Bench, Result, race, same_readings};

const SCHEMES: [&str; 3] = ["tokens", "tokens-and-penalty", "penalty"];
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

/// For each word its analyses' segmentations, best first.
fn segmentations(output: &str) -> BTreeMap<&str, Vec<String>> {
    let mut all = BTreeMap::<&str, Vec<String>>::new();
    for (word, analysis) in output.lines().filter_map(|line| line.split_once('\t')) {
        let early = analysis.rfind('#').map_or("", |border| &analysis[..=border]);
        let last = &word[early.len() - early.matches('#').count()..];
        all.entry(word).or_default().push(format!("{early}{last}"));
    }
    all
}

fn report_accuracy(bench: &Bench, gold: &[(&str, &str)]) -> Result {
    let analyze = |grammar: &str, more: &[&str]| -> Result<String> {
        let arguments =
            [&["analyze", "--format", "xerox", "-g", grammar, "gold.txt"], more].concat();
        Ok(String::from_utf8(bench.oblik(&arguments).output()?)?)
    };
    let unranked = analyze("plain.lexc", &[])?;
    let unranked = segmentations(&unranked);
    let is_ambiguous = |word: &str| unranked[word].iter().any(|other| *other != unranked[word][0]);
    let ambiguous: Vec<_> = gold.iter().copied().filter(|(word, _)| is_ambiguous(word)).collect();
    println!(
        "\n| first analysis is right | of all {} | of the {} ambiguous |",
        gold.len(),
        ambiguous.len()
    );
    println!("| --- | ---: | ---: |");
    for scheme in ["plain"].into_iter().chain(SCHEMES) {
        let output = analyze(&format!("{scheme}.lexc"), &["--best", "1"])?;
        let best = segmentations(&output);
        let right = |words: &[(&str, &str)]| {
            words.iter().filter(|(word, split)| best[word][0] == *split).count()
        };
        println!("| {scheme} | {} | {} |", right(gold), right(&ambiguous));
    }
    Ok(())
}

pub fn compounds(bench: &Bench) -> Result {
    let counts = bench.shared("finnish/nouns.tsv")?;
    let (nouns, gold) = (
        std::fs::read_to_string(&counts)?,
        std::fs::read_to_string(bench.shared("finnish/compounds.tsv")?)?,
    );
    let (nouns, gold) = (pairs(&nouns), pairs(&gold));
    bench.write("plain.lexc", lexicon(&nouns))?;
    bench.write("gold.txt", gold.iter().flat_map(|(word, _)| [word, "\n"]).collect::<String>())?;
    for scheme in SCHEMES {
        let output = format!("{scheme}.lexc");
        bench
            .oblik(&["weigh", "-g", "plain.lexc", &counts, "--scheme", scheme, "-o", &output])
            .output()?;
    }
    report_accuracy(bench, &gold)?;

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
