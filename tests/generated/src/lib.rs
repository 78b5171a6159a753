//! Tests of generated code: `match` and `table` styles against a naive reference.

#![cfg(test)]

mod model;
mod reference;

use std::collections::BTreeMap;

use model::{GRAMMAR_COUNT, LETTERS, Model};
use oblik_codegen::{Compiler, Options, Purpose};
use oblik_runtime::{Analysis, Analyzer};
use reference::Parse;

include!(concat!(env!("OUT_DIR"), "/all.rs"));
oblik_runtime::include_analyzer!(mod narrow);
oblik_runtime::include_analyzer!(mod double);
oblik_runtime::include_analyzer!(mod wide);

fn words() -> Vec<String> {
    let mut words = vec![String::new()];
    for index in 0..40 {
        words.extend(LETTERS.map(|letter| format!("{}{letter}", words[index])));
    }
    words
}

fn parse_of(analysis: Analysis<'_>) -> (Parse, u32) {
    let parse = Parse {
        text: analysis.text().to_string(),
        lemma: analysis.lemma().unwrap().to_string(),
        root_lemma: analysis.root_lemma().map(|lemma| lemma.to_string()),
        ends: analysis.morphemes().map(|morpheme| morpheme.span().end).collect(),
    };
    (parse, analysis.weight() as u32)
}

fn by_sets(source: impl std::fmt::Display) -> Analyzer {
    let mut options = Options::default();
    options.limits.budget = 0;
    let mut compiler = Compiler::new(options);
    let grammar = compiler.load(&[format!("{}/{source}", env!("OUT_DIR"))]).unwrap();
    compiler.compile(&grammar, Purpose::Analysis).unwrap().analyzer()
}

#[test]
fn every_style_gives_the_reference_parses_in_one_order() {
    let mut most = 0;
    for (seed, [by_match, by_table]) in (0..GRAMMAR_COUNT).zip(analyzers()) {
        let (model, by_sets) = (Model::new(seed), by_sets(seed));
        assert!(by_match.statistics().is_match_code && !by_table.statistics().is_match_code);
        assert!(!by_sets.statistics().is_deterministic);
        let mut workers = [by_match, by_table, &by_sets].map(Analyzer::worker);
        for word in words() {
            let expected = reference::analyze(&model, &word);
            most = most.max(expected.len());
            let [first, others @ ..] = workers
                .each_mut()
                .map(|worker| Vec::from_iter(worker.analyze(&word).iter().map(parse_of)));
            assert!(others.iter().all(|other| *other == first), "grammar {seed}, word {word}");
            assert!(first.is_sorted_by_key(|(_, weight)| *weight) && first.len() == expected.len());
            assert_eq!(BTreeMap::from_iter(first), expected, "grammar {seed}, word {word}");
        }
    }
    assert!(most > 100, "the grammars are not ambiguous enough: {most}");
}

#[test]
fn match_code_for_a_plain_transducer_agrees_with_stepping_sets() {
    let mut known = 0;
    for (seed, by_match) in plain_analyzers().into_iter().enumerate() {
        let by_sets = by_sets(format!("plain_{seed}/x.att"));
        assert!(by_match.statistics().is_match_code);
        for word in words() {
            let [found, expected] = [by_match, &by_sets]
                .map(|analyzer| format!("{:?}", analyzer.worker().analyze(&word)));
            assert_eq!(found, expected, "grammar {seed}, word {word}");
            known += usize::from(found != "[]");
        }
    }
    assert!(known > 200, "{known}");
}

#[test]
fn an_analysis_generates_its_word_again() {
    let mut checked = 0;
    for [analyzer, _] in analyzers() {
        let (mut worker, mut generator) = (analyzer.worker(), analyzer.worker());
        for word in &words()[1..13] {
            for analysis in worker.analyze(word).iter().take(3) {
                let forms = generator.generate(&analysis.text().to_string());
                assert!(
                    forms.iter().any(|form| form.text() == word.as_str()),
                    "{}: {word}",
                    analysis.text()
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 100);
}

#[test]
fn a_warm_worker_does_not_allocate() {
    let words = words();
    for (seed, [by_match, by_table]) in (0..6).zip(analyzers()) {
        for analyzer in [by_match, by_table, &by_sets(seed)] {
            let mut worker = analyzer.worker();
            let mut pass =
                || words.iter().for_each(|word| _ = std::hint::black_box(worker.analyze(word)));
            pass();
            assert_eq!(allocation_counter::measure(pass).count_total, 0);
        }
    }
}

#[test]
fn threads_share_an_analyzer() {
    let [analyzer, _] = analyzers()[0];
    let all = || {
        Vec::from_iter(words().iter().map(|word| format!("{:?}", analyzer.worker().analyze(word))))
    };
    std::thread::scope(|scope| assert_eq!(scope.spawn(all).join().unwrap(), all()));
}

#[test]
fn constants_test_inheritance_at_every_width() {
    macro_rules! check {
        ($module:ident, $word:literal, $case:ident, $words:literal) => {
            let mut worker = $module::analyzer().worker();
            let features = worker.analyze($word).first().unwrap().features();
            let gold = $module::Gold::of(features);
            assert_eq!(features.words().len(), $words);
            assert!(
                gold.is($module::Gold::$case) && gold.is($module::Gold::MORPHOSYNTACTIC_PROPERTY)
            );
            assert!(!gold.is($module::Gold::CASE0) && !gold.is($module::Gold::U017DIVO));
            let odd = $module::Gold::of(worker.analyze("*/\\'\"#{}").first().unwrap().features());
            assert!(odd.is($module::Gold::ROOT) && !odd.is($module::Gold::CASE_PROPERTY));
        };
    }
    check!(narrow, "w9", CASE9, 1);
    check!(double, "w99", CASE99, 2);
    check!(wide, "w199", CASE199, 4);
}
