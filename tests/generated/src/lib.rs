//! Tests of generated code: `match` and `table` styles against a naive reference.

#![cfg(test)]

mod model;
mod reference;

use std::collections::BTreeMap;

use model::{ENDINGS, GRAMMAR_COUNT, LETTERS, Model};
use oblik_codegen::{Compiler, Options, Purpose};
use oblik_runtime::{Analysis, Analyzer, Spelling};
use reference::Parse;

include!(concat!(env!("OUT_DIR"), "/all.rs"));
oblik_runtime::include_analyzer!(mod lexicon);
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

/// Words of the `lexicon`, with their prefixes, compounds and misspellings.
fn lexicon_tokens() -> Vec<Vec<u8>> {
    let (stems, mut random, mut tokens) = (model::stems(), fastrand::Rng::with_seed(2), Vec::new());
    for stem in &stems {
        let compound = format!("{stem}-{}", stems[random.usize(..stems.len())]);
        for ending in ENDINGS {
            let word = format!("{}{ending}", if random.u8(..4) == 0 { &compound } else { stem });
            let (mut misspelt, place) = (word.clone().into_bytes(), random.usize(..word.len()));
            misspelt[place] = [b'a', b'\n', 0, 0xff][random.usize(..4)];
            tokens.extend([word.as_bytes()[..place].to_vec(), word.into_bytes(), misspelt]);
        }
    }
    tokens
}

#[test]
fn match_code_for_a_lexicon_agrees_alone_in_batches_and_on_prefixes() {
    let by_sets = by_sets("lexicon/x.att");
    let (mut worker, mut reference) = (lexicon::analyzer().worker(), by_sets.worker());
    let (mut tokens, mut known) = (lexicon_tokens(), 0);
    // A line end in a token has its whole batch read alone.
    tokens.sort_by_key(|token| token.contains(&b'\n'));
    for (batch, is_prefetched) in tokens.chunks(300).flat_map(|all| [(all, false), (all, true)]) {
        if is_prefetched {
            worker.prefetch(&Vec::from_iter(batch.iter().map(Vec::as_slice)));
        }
        for token in batch {
            let [found, expected] = [&mut worker, &mut reference].map(|worker| {
                let analyses = format!("{:?}", worker.analyze(token));
                (analyses, format!("{:?}", worker.prefixes(Spelling::new(token, 0))))
            });
            assert_eq!(found, expected, "{}", token.escape_ascii());
            known += usize::from(found.0 != "[]");
        }
    }
    assert!(lexicon::analyzer().statistics().is_match_code && known > 5000, "{known}");
}

#[test]
fn match_code_reads_a_token_of_any_length() {
    let stem = model::stems().into_iter().find(|stem| stem.len() > 20).unwrap();
    let token = vec![stem; 4000].join("-");
    let mut worker = lexicon::analyzer().worker();
    let text = worker.analyze(&token).first().unwrap().text().to_string();
    assert_eq!(text.matches("<joint>").count(), 3999);
    assert_eq!(worker.prefixes(Spelling::new(token.as_bytes(), 0)).reach, token.len());
}

#[test]
fn the_lexicon_uses_every_form_of_code() {
    let source = include_str!(concat!(env!("OUT_DIR"), "/lexicon.rs"));
    for form in ["=> spell(text, *b", " if left > ", "and the like", "match byte2 {", "_c)"] {
        assert!(source.contains(form), "{form}");
    }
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
