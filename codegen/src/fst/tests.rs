//! Each operation against its definition, on seeded random machines.

use std::collections::BTreeMap;

use super::testing::{NO_LIMIT, keep_best};
use super::*;

const LENGTH: usize = 4;

fn for_random_machines(check: impl Fn(Fst, Fst)) {
    for seed in 0..400 {
        let mut random = fastrand::Rng::with_seed(seed);
        check(Fst::random(&mut random, &['a', 'b'], 5), Fst::random(&mut random, &['a', 'b'], 4));
    }
}

fn best_of<K: Ord>(entries: impl IntoIterator<Item = (K, Weight)>) -> BTreeMap<K, Weight> {
    let mut best = BTreeMap::new();
    for (key, weight) in entries {
        keep_best(&mut best, key, weight);
    }
    best
}

fn joined(first: &Fst, second: &Fst) -> BTreeMap<Vec<Pair>, Weight> {
    let (heads, tails) = (first.pair_strings(LENGTH), second.pair_strings(LENGTH));
    let all = heads.iter().flat_map(|head| tails.iter().map(move |tail| (head, tail)));
    let short = all.filter(|(head, tail)| head.0.len() + tail.0.len() <= LENGTH);
    best_of(short.map(|(head, tail)| ([&head.0[..], tail.0].concat(), *head.1 + *tail.1)))
}

/// The number of classes that Moore's algorithm finds.
fn plain_class_count(fst: &Fst) -> usize {
    let mut classes = vec![0; fst.state_count()];
    for _ in 0..=fst.state_count() {
        let signature = |state| {
            let arcs = fst
                .arcs(state)
                .iter()
                .map(|arc| (arc.pair, arc.weight, classes[arc.target.index()]));
            (fst.final_weight(state), arcs.collect::<Vec<_>>())
        };
        let signatures: Vec<_> = fst.states().map(signature).collect();
        classes = signatures
            .iter()
            .map(|own| signatures.iter().position(|other| other == own).unwrap())
            .collect();
    }
    classes.iter().enumerate().filter(|(state, class)| state == *class).count()
}

#[test]
fn minimising_keeps_the_paths_and_leaves_no_equivalent_states() {
    for_random_machines(|first, second| {
        let fst = first.concat(&second).union(&second);
        let minimal = fst.clone().minimize(NO_LIMIT).unwrap();
        assert_eq!(minimal.pair_strings(LENGTH), fst.pair_strings(LENGTH));
        assert!(acceptor::Acceptor::of(&minimal).0.is_deterministic());
        assert_eq!(minimal.state_count(), plain_class_count(&minimal));
        assert_eq!(fst.union(&fst).minimize(NO_LIMIT).unwrap(), minimal);
    });
}

#[test]
fn rational_operations_follow_their_definitions() {
    for_random_machines(|first, second| {
        let strings = |fst: &Fst| fst.pair_strings(LENGTH);
        assert_eq!(
            strings(&first.union(&second)),
            best_of(strings(&first).into_iter().chain(strings(&second)))
        );
        assert_eq!(strings(&first.concat(&second)), joined(&first, &second));
        assert_eq!(strings(&second.plus()), joined(&second, &second.star()));
        assert_eq!(strings(&second.star()), strings(&second.plus().optional()));
        assert_eq!(
            strings(&second.repeat(1, Some(2), NO_LIMIT).unwrap()),
            joined(&second, &second.optional())
        );
        assert_eq!(
            strings(&second.repeat(2, None, NO_LIMIT).unwrap()),
            joined(&second, &second.plus())
        );
        let backwards = strings(&first)
            .into_iter()
            .map(|(pairs, weight)| (pairs.into_iter().rev().collect(), weight));
        assert_eq!(strings(&first.reverse()), best_of(backwards));
    });
}

#[test]
fn intersection_and_difference_follow_their_definitions() {
    for_random_machines(|first, second| {
        let (left, right) = (first.pair_strings(LENGTH), second.pair_strings(LENGTH));
        let both = left
            .iter()
            .filter_map(|(pairs, &weight)| Some((pairs.clone(), weight + *right.get(pairs)?)));
        assert_eq!(first.intersect(&second, NO_LIMIT).unwrap().pair_strings(LENGTH), best_of(both));
        let only = left.into_iter().filter(|(pairs, _)| !right.contains_key(pairs));
        assert_eq!(first.subtract(&second, NO_LIMIT).unwrap().pair_strings(LENGTH), best_of(only));
    });
}

#[test]
fn composition_and_cross_product_follow_their_definitions() {
    let symbols = Symbols::default();
    let letter = Fst::any_of(['a', 'b'].map(|letter| Pair::identity(letter.into())));
    let short = letter.repeat(0, Some(3), NO_LIMIT).unwrap();
    for_random_machines(|first, second| {
        // Bounding the middle string makes the plain join complete.
        let bounded = first.compose(&short, NO_LIMIT).unwrap();
        let (top, bottom) = (first.relation(&symbols, 3), second.relation(&symbols, 3));
        let all = top.iter().flat_map(|upper| bottom.iter().map(move |lower| (upper, lower)));
        let met = all.filter(|(upper, lower)| upper.0.1 == lower.0.0);
        let expected =
            met.map(|(upper, lower)| ((upper.0.0.clone(), lower.0.1.clone()), *upper.1 + *lower.1));
        assert_eq!(
            bounded.compose(&second, NO_LIMIT).unwrap().relation(&symbols, 3),
            best_of(expected)
        );

        let top = first.project(Side::Upper).relation(&symbols, 3);
        let bottom = second.project(Side::Lower).relation(&symbols, 3);
        let all = top.iter().flat_map(|upper| bottom.iter().map(move |lower| (upper, lower)));
        let expected =
            all.map(|(upper, lower)| ((upper.0.0.clone(), lower.0.1.clone()), *upper.1 + *lower.1));
        assert_eq!(
            first.cross(&second, NO_LIMIT).unwrap().relation(&symbols, 3),
            best_of(expected)
        );
    });
}

#[test]
fn an_exponential_machine_fails_to_minimise_but_still_optimises() {
    let letter = Fst::any_of(['a', 'b'].map(|letter| Pair::identity(letter.into())));
    let tail = letter.repeat(40, Some(40), NO_LIMIT).unwrap();
    let fst = Fst::concat_all([&letter.star(), &Fst::path([Pair::identity('a'.into())]), &tail]);
    assert_eq!(fst.clone().minimize(10_000), Err(TooLarge { limit: 10_000 }));
    assert!(fst.optimize().state_count() < 200);
}
