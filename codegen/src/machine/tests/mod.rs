//! Machines against a plain search of their transducers, at every budget.

mod batches;
mod endings;
mod lazy;
mod stored;

use std::collections::BTreeMap;

use oblik_runtime::{Analyzer, Error, Settings, Spelling};

use super::*;
use crate::fst::testing::{NO_LIMIT, keep_best};
use crate::fst::{
    Flag, FlagOperator, Fst, FstBuilder, Pair, StateId, Symbol, SymbolKind, Symbols, Weight,
};
use crate::grammar::Grammar;
use crate::session::{Compiler, Options, Result, Source};

const LETTERS: [char; 3] = ['a', 'č', 'ć'];
const BUDGETS: [usize; 3] = [0, 12, 1_000_000];

fn compile(grammar: &Grammar, budget: usize) -> Result<Analyzer> {
    let mut options = Options::default();
    options.limits.budget = budget;
    Ok(Compiler::new(options).compile(grammar, Purpose::Everything)?.analyzer())
}

fn att(text: &str) -> Grammar {
    crate::read::att::read(&mut Compiler::default(), &Source::new("test.att", text), false).unwrap()
}

fn analyses(analyzer: &Analyzer, settings: Settings, word: &str) -> Vec<(String, f64)> {
    let mut worker = analyzer.worker().with_settings(settings);
    worker
        .analyze(word)
        .iter()
        .map(|analysis| (analysis.text().to_string(), analysis.weight()))
        .collect()
}

fn settings(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    change(&mut settings);
    settings
}

fn in_order(results: impl Iterator<Item = (String, Weight)>) -> Vec<(String, f64)> {
    let mut sorted: Vec<_> = results.map(|(text, weight)| (weight, text.len(), text)).collect();
    sorted.sort();
    sorted.into_iter().map(|(weight, _, text)| (text, weight.to_f64())).collect()
}

fn short_words() -> Vec<String> {
    let mut words = vec![String::new()];
    for index in 0..13 {
        words.extend(LETTERS.map(|letter| format!("{}{letter}", words[index])));
    }
    words
}

#[test]
fn both_directions_give_the_relation_in_order_at_every_budget() {
    let (mut deterministic, mut found) = (0, 0);
    for seed in 0..300 {
        let fst = Fst::random(&mut fastrand::Rng::with_seed(seed), &LETTERS, 6);
        let relation = fst.relation(&Symbols::default(), 4);
        let is_finite = fst.clone().trim().find_cycle(|arc| arc.pair.lower.is_epsilon()).is_none();
        let grammar = Grammar::new(Symbols::default(), fst);
        let analyzers = BUDGETS.map(|budget| compile(&grammar, budget).unwrap());
        deterministic += usize::from(analyzers[2].statistics().is_deterministic);
        let few = settings(|settings| settings.max_analyses = if is_finite { 10_000 } else { 150 });
        for word in short_words() {
            let results = analyses(&analyzers[0], few, &word);
            found += results.len();
            // The reference knows only short outputs, and a cut list only the best.
            let last = results.last().filter(|_| results.len() == few.max_analyses);
            let is_listed = |(text, weight): &(String, f64)| {
                last.is_none_or(|last| {
                    (*weight, text.len(), text) <= (last.1, last.0.len(), &last.0)
                })
            };
            let matching = relation.iter().filter(|((_, lower), _)| *lower == word);
            let expected = in_order(matching.map(|((upper, _), &weight)| (upper.clone(), weight)));
            let short: Vec<_> =
                results.iter().filter(|(text, _)| text.chars().count() <= 4).cloned().collect();
            assert_eq!(
                short,
                expected.into_iter().filter(is_listed).collect::<Vec<_>>(),
                "seed {seed}, {word}"
            );
            for analyzer in &analyzers {
                assert_eq!(analyses(analyzer, few, &word), results, "seed {seed}, {word}");
                let best = analyses(analyzer, settings(|settings| settings.best = Some(2)), &word);
                assert_eq!(best, results[..results.len().min(2)], "seed {seed}, {word}");
                let within: Vec<_> = results
                    .iter()
                    .filter(|(_, weight)| *weight <= results[0].1 + 1.0)
                    .cloned()
                    .collect();
                let beam = settings(|settings| {
                    (settings.beam, settings.max_analyses) = (Some(1.0), few.max_analyses)
                });
                assert_eq!(analyses(analyzer, beam, &word), within, "seed {seed}, {word}");
            }
            let mut worker = analyzers[2]
                .worker()
                .with_settings(settings(|settings| settings.max_analyses = 150));
            let forms = worker.generate(&word);
            if !forms.is_truncated() {
                let forms = forms.iter().map(|form| (form.text().to_string(), form.weight()));
                let matching = relation.iter().filter(|((upper, _), _)| *upper == word);
                let expected =
                    in_order(matching.map(|((_, lower), &weight)| (lower.clone(), weight)));
                assert_eq!(
                    forms.filter(|(text, _)| text.chars().count() <= 4).collect::<Vec<_>>(),
                    expected
                );
            }
        }
    }
    assert!(
        deterministic > 100 && found > 10_000,
        "{deterministic} deterministic, {found} analyses"
    );
}

/// The textbook meaning of a flag, over settings of the form (is positive, value).
fn obey(flag: Flag<'_>, settings: &mut BTreeMap<String, (bool, String)>) -> bool {
    let old = settings.get(flag.feature).cloned();
    let value = flag.value.unwrap_or_default().to_owned();
    let holds =
        if flag.value.is_some() { old == Some((true, value.clone())) } else { old.is_some() };
    let unifies = old.is_none_or(|(is_positive, own)| is_positive == (own == value));
    match flag.operator {
        FlagOperator::Require => return holds,
        FlagOperator::Disallow => return !holds,
        FlagOperator::Unify if !unifies => return false,
        FlagOperator::Clear => settings.remove(flag.feature),
        operator => {
            settings.insert(flag.feature.to_owned(), (operator != FlagOperator::Negative, value))
        }
    };
    true
}

#[test]
fn flags_are_obeyed_whether_or_not_they_are_compiled_away() {
    let mut symbols = Symbols::default();
    let names = [
        "P.F.x", "P.F.y", "N.F.x", "R.F.x", "R.F", "D.F.y", "D.F", "C.F", "U.F.x", "U.F.y",
        "U.G.x", "D.G",
    ];
    let flags = names.map(|name| symbols.intern(&format!("@{name}@")));
    for seed in 0..400 {
        let mut random = fastrand::Rng::with_seed(seed);
        let fst = Fst::random(&mut random, &['a', 'č', 'F', 'F', 'F'], 7).map_pairs(|pair| {
            match pair.upper.as_char() {
                Some('F') => Pair::identity(flags[random.usize(..flags.len())]),
                _ => Pair::identity(if pair.lower == 'F'.into() { 'a'.into() } else { pair.lower }),
            }
        });
        let accepted = fst.search((String::new(), BTreeMap::new()), |key, pair| {
            let (mut word, mut settings) = key.clone();
            match symbols.kind(pair.lower) {
                SymbolKind::Flag(flag) if !obey(flag, &mut settings) => return None,
                SymbolKind::Character(letter) => word.push(letter),
                _ => {}
            }
            (word.chars().count() <= 3).then_some((word, settings))
        });
        let mut expected = BTreeMap::new();
        for ((word, _), weight) in accepted {
            keep_best(&mut expected, word, weight);
        }
        let grammar = Grammar::new(symbols.clone(), fst);
        for analyzer in BUDGETS.map(|budget| compile(&grammar, budget).unwrap()) {
            for word in short_words() {
                let expected =
                    in_order(expected.get(&word).map(|&weight| (word.clone(), weight)).into_iter());
                assert_eq!(
                    analyses(&analyzer, Settings::default(), &word),
                    expected,
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn astronomically_many_parses_give_the_best_and_say_so() {
    let grammar = att("0 0 a x 1\n0 0 a y 1\n0 1 a @0@\n1 0 @0@ x 1\n0\n");
    for budget in BUDGETS {
        let analyzer = compile(&grammar, budget).unwrap();
        let mut worker = analyzer.worker();
        let results = worker.analyze("a".repeat(200));
        assert!(results.is_truncated() && results.len() == 10_000);
        let second = results.iter().nth(1).unwrap();
        assert_eq!((second.text().to_string(), second.weight()), ("x".repeat(199) + "y", 200.0));
    }
}

#[test]
fn a_long_token_and_a_long_output_are_whole() {
    let tag = Fst::path((0..5000).map(|_| Pair::new('t'.into(), Symbol::EPSILON)));
    let letters = Fst::universal([Pair::identity('a'.into()), Pair::new('x'.into(), 'b'.into())]);
    let analyzer = compile(&Grammar::new(Symbols::default(), letters.concat(&tag)), 1000).unwrap();
    let expected = "ax".repeat(50_000) + &"t".repeat(5000);
    assert_eq!(analyses(&analyzer, Settings::default(), &"ab".repeat(50_000)), [(expected, 0.0)]);
}

#[test]
fn an_empty_cycle_may_hold_a_negative_weight_but_not_sum_to_one() {
    let error = compile(&att("0 1 @0@ x 1\n1 0 @0@ y -2\n0\n"), 100).unwrap_err();
    assert!(error.message().contains("negative weight -1"), "{error}");
    let analyzer = compile(&att("0 1 @0@ x 3\n1 0 @0@ y -2\n0\n"), 100).unwrap();
    let best = analyses(&analyzer, settings(|settings| settings.best = Some(2)), "");
    assert_eq!(best, [(String::new(), 0.0), ("xy".to_owned(), 1.0)]);
}

#[test]
fn encodings_do_not_mix_in_a_word() {
    let mut grammar = att("0 1 š š\n1 2 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@\n2\n");
    grammar.encodings = ["windows-1250", "utf-8", "iso-8859-2"].map(String::from).into();
    for budget in BUDGETS {
        let analyzer = compile(&grammar, budget).unwrap();
        assert_eq!(
            analyzer.encodings().collect::<Vec<_>>(),
            ["UTF-8", "windows-1250", "ISO-8859-2"]
        );
        let read = |bytes: &[u8]| {
            let spellings = [0, 1, 2].map(|encoding| Spelling::new(bytes, encoding));
            let mut worker = analyzer.worker();
            Vec::from_iter(
                worker
                    .analyze_spellings(&spellings)
                    .iter()
                    .map(|found| (found.spelling(), found.text().to_string())),
            )
        };
        assert_eq!(read("š語".as_bytes()), [(0, "š語".to_owned())]);
        assert_eq!(read(b"\x9a\x9e"), [(1, "šž".to_owned())]);
        assert_eq!(read(b"\xb9\xbe"), [(2, "šž".to_owned())]);
        assert_eq!(
            [read(b"\xc5\xa1\x9e"), read("šš".as_bytes()), read(b"\xc5\xa1\xff")],
            [[], [], []]
        );
    }
}

#[test]
fn prefixes_are_the_same_at_every_budget() {
    for budget in BUDGETS {
        let analyzer =
            compile(&att("0 1 a a\n1 2 b b\n2 3 @0@ x\n3 4 c c\n4 5 d d\n1\n3\n5\n"), budget)
                .unwrap();
        let mut worker = analyzer.worker();
        let prefixes = worker.prefixes(Spelling::new(b"abcx", 0));
        assert_eq!((prefixes.words, prefixes.reach), (&[1, 2][..], 3));
    }
}
