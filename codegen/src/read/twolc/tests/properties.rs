//! Both methods, and `explain`, against the direct checker on random grammars.

use std::collections::BTreeSet;

use super::random::TestGrammar;
use super::{METHODS, all_words, apply, lexicon, relation};
use crate::fst::{Fst, Pair};
use crate::session::{Compiler, Options, Source};
use crate::two_level::Pairing;

const LENGTH: usize = 4;

#[test]
fn both_methods_agree_with_the_definitions_of_the_rules() {
    let words = all_words(&["a", "b", "c", "q"], 3);
    let mut telling = 0;
    for seed in 0..150 {
        let rules = TestGrammar::random(&mut fastrand::Rng::with_seed(seed));
        let mut expected = BTreeSet::new();
        for word in words.iter().map(|word| word.replace(' ', "")) {
            expected
                .extend(rules.surfaces(&word, LENGTH).into_iter().map(|form| (word.clone(), form)));
        }
        for rule_method in METHODS {
            let mut grammar = lexicon(words.iter().map(String::as_str));
            let options = Options { rule_method, ..Options::default() };
            apply(&options, &rules.to_string(), &mut grammar).unwrap();
            let found = relation(&grammar.lexicon, &grammar.symbols, LENGTH);
            let differing: Vec<_> = found.symmetric_difference(&expected).take(3).collect();
            assert!(differing.is_empty(), "{rule_method:?} differs on {differing:?} for\n{rules}");
        }
        let free = TestGrammar { rules: Vec::new(), ..rules };
        let unruled: usize =
            words.iter().map(|word| free.surfaces(&word.replace(' ', ""), LENGTH).len()).sum();
        telling += usize::from((1..unruled).contains(&expected.len()));
    }
    assert!(telling > 100, "only {telling} grammars forbid some forms and allow others");
}

#[test]
fn both_methods_give_the_same_machine_for_an_endless_lexicon() {
    for seed in 0..300 {
        let rules = TestGrammar::random(&mut fastrand::Rng::with_seed(seed)).to_string();
        let [restriction, variants] = METHODS.map(|rule_method| {
            let mut grammar = lexicon([]);
            let letters = "abcq".chars().map(|letter| Pair::identity(letter.into()));
            grammar.lexicon = Fst::universal(letters);
            apply(&Options { rule_method, ..Options::default() }, &rules, &mut grammar).unwrap();
            grammar.lexicon.minimize(usize::MAX).unwrap()
        });
        assert!(restriction == variants, "the methods differ on\n{rules}");
    }
}

#[test]
fn rules_that_wait_for_one_trigger_do_not_multiply() {
    let pairs = || "bdgvzjwlrm".chars().zip("ptkfschxqn".chars());
    let alphabet: String =
        pairs().map(|(weak, strong)| format!("{weak} {weak}:{strong} ")).collect();
    let one_rule = r#""all" X:Y <=> _ ?* S: ;
        where X in (b d g v z j w l r m) Y in (p t k f s c h x q n) matched ;"#;
    let ten_rules: String =
        pairs().map(|(weak, strong)| format!("\"{weak}\" {weak}:{strong} <=> _ ?* S: ;")).collect();
    for rules in [one_rule, &ten_rules] {
        let mut grammar = lexicon([]);
        let letters = Fst::universal(pairs().map(|(weak, _)| Pair::identity(weak.into())));
        grammar.lexicon = letters.concat(&Fst::path([Pair::identity('S'.into())]).optional());
        let mut options = Options::default();
        options.limits.max_automaton_size = 2000;
        apply(&options, &format!("Alphabet {alphabet} S:0 ; Rules {rules}"), &mut grammar).unwrap();
        let found = relation(&grammar.lexicon, &grammar.symbols, 3);
        let surfaces = |word: &str| -> Vec<&str> {
            found.iter().filter(|both| both.0 == word).map(|both| both.1.as_str()).collect()
        };
        assert_eq!([surfaces("bd"), surfaces("bdS")], [["bd"], ["pt"]]);
    }
}

#[test]
fn explanations_agree_with_the_definitions_of_the_rules() {
    for seed in 0..100 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let rules = TestGrammar::random(random);
        let mut compiler = Compiler::default();
        let source = Source::new("test.twol", rules.to_string());
        let files = [super::super::read(&mut compiler, &source).unwrap()];
        let lexical: String =
            (0..3).map(|_| ['a', 'a', 'b', 'c', 'q'][random.usize(..5)]).collect();
        let allowed = rules.surfaces(&lexical, LENGTH);
        let feasible =
            TestGrammar { rules: Vec::new(), ..rules.clone() }.surfaces(&lexical, LENGTH);
        for surface in random.choose_multiple(feasible, 3) {
            let pairing = Pairing::find(&mut compiler, &files, &lexical, &surface).unwrap();
            assert_eq!(pairing.is_allowed(), allowed.contains(&surface), "{pairing}{rules}");
            assert!(
                pairing.is_allowed() || pairing.to_string().contains("\"r"),
                "{pairing}{rules}"
            );
        }
    }
}
