//! Listing and comparing, against plain searches of seeded random machines.

use std::collections::{BTreeMap, BTreeSet};

use oblik_codegen::internal::{Fst, NO_LIMIT, Pair, Side, Symbol, Symbols, Weight};
use oblik_codegen::{Compiler, Grammar};
use oblik_runtime::Guesses;

use super::{Comparison, Sides};

fn grammar(fst: Fst) -> Grammar {
    Grammar::new(Symbols::default(), fst)
}

/// A grammar of the paths, each given as pairs such as `a:b c: :d`.
fn paths(paths: &[&str]) -> Grammar {
    let mut symbols = Symbols::default();
    let mut pair = |text: &str| {
        let (upper, lower) = text.split_once(':').unwrap_or((text, text));
        Pair::new(symbols.intern(upper), symbols.intern(lower))
    };
    let machines: Vec<Fst> =
        paths.iter().map(|path| Fst::path(path.split(' ').map(&mut pair))).collect();
    Grammar::new(symbols, Fst::union_all(&machines))
}

fn compare(first: &Grammar, second: &Grammar) -> Comparison {
    let mut compiler = Compiler::default();
    compiler.options.limits.max_automaton_size = 40_000;
    super::compare(&mut compiler, [first, second], Guesses::Always).unwrap()
}

fn list(grammar: &Grammar, most: usize) -> Vec<(String, String)> {
    let mappings = super::list(&mut Compiler::default(), grammar, Sides::Both, Guesses::Never)
        .unwrap()
        .map(Result::unwrap);
    mappings.take(most).map(|found| (found.analysis().into(), found.surface().into())).collect()
}

/// A machine with finitely many paths, so that a plain search sees them all.
fn random_finite(random: &mut fastrand::Rng) -> Fst {
    let sides = [Symbol::EPSILON, 'a'.into(), 'b'.into()];
    let pairs = sides.iter().flat_map(|&upper| sides.map(|lower| Pair::new(upper, lower)));
    let short = Fst::any_of(pairs).repeat(0, Some(4), NO_LIMIT).unwrap();
    Fst::random(random, &['a', 'b'], 4).intersect(&short, NO_LIMIT).unwrap()
}

#[test]
fn listing_gives_each_mapping_once_and_shortest_first() {
    for seed in 0..300 {
        let fst = Fst::random(&mut fastrand::Rng::with_seed(seed), &['a', 'b'], 4);
        let mut lengths = BTreeMap::<(String, String), usize>::new();
        for path in fst.pair_strings(4).into_keys() {
            let text = |side| path.iter().filter_map(|pair| pair.side(side).as_char()).collect();
            let length =
                lengths.entry((text(Side::Upper), text(Side::Lower))).or_insert(usize::MAX);
            *length = path.len().min(*length);
        }
        let listed = list(&grammar(fst), lengths.len());
        assert!(listed.iter().map(|mapping| lengths[mapping]).is_sorted(), "seed {seed}");
        assert_eq!(BTreeSet::from_iter(listed), lengths.into_keys().collect(), "seed {seed}");
    }
}

#[test]
fn listing_obeys_flag_diacritics() {
    let grammar = paths(&["@P.X.a@ a @R.X.a@", "@P.X.a@ b @D.X@", "c +N: @R.X@", "d +N:"]);
    assert_eq!(list(&grammar, 9), [("a".into(), "a".into()), ("d+N".into(), "d".into())]);
}

#[test]
fn listing_is_not_slowed_by_many_alignments_of_one_mapping() {
    let pairs = [Pair::new('a'.into(), Symbol::EPSILON), Pair::new(Symbol::EPSILON, 'b'.into())];
    assert_eq!(list(&grammar(Fst::universal(pairs)), 3000).len(), 3000);
}

#[test]
fn comparison_agrees_with_the_listed_relations() {
    let symbols = Symbols::default();
    let mut verdicts = [0; 3];
    for seed in 0..400 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let first = random_finite(random);
        let other = if seed % 2 == 0 { random_finite(random) } else { Fst::nothing() };
        let realigned = super::synchronize::synchronize(&first, NO_LIMIT).unwrap();
        let second = if seed % 3 == 0 { &first } else { &realigned }.union(&other);
        let relations = [&first, &second].map(|fst| fst.relation(&symbols, 4));
        match compare(&grammar(first.clone()), &grammar(second.clone())) {
            Comparison::Identical => {
                verdicts[0] += 1;
                assert_eq!(first.pair_strings(4), second.pair_strings(4), "seed {seed}");
            }
            Comparison::Realigned(_) => {
                verdicts[1] += 1;
                assert_eq!(relations[0], relations[1], "seed {seed}");
            }
            Comparison::Different(found) => {
                verdicts[2] += 1;
                let key = (found.example.analysis().into(), found.example.surface().into());
                let weights = relations.map(|relation| relation.get(&key).map(|at| at.to_f64()));
                assert_ne!(weights[0], weights[1], "seed {seed}");
                assert_eq!(found.weights, weights, "seed {seed}");
            }
            Comparison::Undecided(_) => panic!("seed {seed}: finite grammars can be decided"),
        }
    }
    assert!(verdicts.iter().all(|&count| count > 10), "{verdicts:?}");
}

#[test]
fn tags_equal_their_characters_and_close_weights_are_equal() {
    let (tagged, mut spelt) = (paths(&["a +N:"]), paths(&["a: +: N:a"]));
    spelt.lexicon = spelt.lexicon.add_weight(Weight::from_f64(0.0004).unwrap());
    assert!(matches!(compare(&tagged, &spelt), Comparison::Realigned(_)));
    spelt.lexicon = spelt.lexicon.add_weight(Weight::from_f64(0.5).unwrap());
    assert!(matches!(compare(&tagged, &spelt), Comparison::Different(_)));
}

#[test]
fn open_symbols_are_compared_over_both_alphabets() {
    let any = Pair::identity(Symbol::IDENTITY);
    let [bare, with_letter] = [vec![any], vec![any, Pair::identity('a'.into())]].map(Fst::any_of);
    let mut without_letter = grammar(bare.clone());
    without_letter.alphabet.insert('a'.into());
    assert_eq!(compare(&grammar(bare.clone()), &grammar(with_letter)), Comparison::Identical);
    assert!(matches!(compare(&grammar(bare), &without_letter), Comparison::Different(_)));
}

#[test]
fn unbounded_realignment_is_left_undecided() {
    let [delete, insert] = [("a", ""), ("", "b")].map(|(upper, lower)| {
        let symbol = |name| Symbols::default().intern(name);
        Fst::universal([Pair::new(symbol(upper), symbol(lower))])
    });
    let found = compare(&grammar(delete.concat(&insert)), &grammar(insert.concat(&delete)));
    assert!(matches!(found, Comparison::Undecided(_)), "{found:?}");
}
