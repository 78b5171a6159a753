//! Lexicons with paradigms, whose endings are gathered and whose silent links are joined.

use super::*;

/// An analysis, a form and a weight.
type Entry = (String, String, f64);

fn entries(random: &mut fastrand::Rng, count: usize, longest: usize, is_stem: bool) -> Vec<Entry> {
    let mut word = |longest| {
        String::from_iter((0..random.usize(..=longest)).map(|_| LETTERS[random.usize(..3)]))
    };
    let entry = |number: usize| {
        let form = word(longest);
        let analysis = if is_stem && number > 0 { form.clone() } else { word(3 * longest) };
        (analysis, form, [0.0, 0.0, 1.0][word(2).chars().count()])
    };
    (0..count).map(entry).collect()
}

/// Aligns each entry's two sides from the left, as lexc does.
fn transducer(entries: &[Entry]) -> Fst {
    let mut builder = FstBuilder::with_states(1);
    for (analysis, form, weight) in entries {
        let (mut upper, mut lower, mut state) = (analysis.chars(), form.chars(), StateId(0));
        while let sides @ ([Some(_), _] | [_, Some(_)]) = [upper.next(), lower.next()] {
            let [upper, lower] = sides.map(|side| side.map_or(Symbol::EPSILON, Symbol::from));
            let next = builder.add_state();
            builder.add_arc(state, Pair::new(upper, lower), Weight::ZERO, next);
            state = next;
        }
        let end = builder.add_state();
        builder.add_arc(state, Pair::identity(Symbol::EPSILON), Weight::ZERO, end);
        builder.set_final(end, Weight::from_f64(*weight).unwrap());
    }
    builder.finish()
}

#[test]
fn every_form_has_the_readings_of_its_stems_and_endings_in_order() {
    for seed in 0..100 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (mut lexicon, mut expected) = (transducer(&[]), BTreeMap::<_, BTreeMap<_, _>>::new());
        for _ in 0..2 {
            let stems = entries(random, 6, 4, true);
            let endings = entries(random, 30, 1 + seed as usize % 5, false);
            lexicon = Fst::union_all([&lexicon, &transducer(&stems).concat(&transducer(&endings))]);
            for (stem, ending) in
                stems.iter().flat_map(|stem| endings.iter().map(move |e| (stem, e)))
            {
                let readings = expected.entry(stem.1.clone() + &ending.1).or_default();
                let weight = Weight::from_f64(stem.2 + ending.2).unwrap();
                keep_best(readings, stem.0.clone() + &ending.0, weight);
            }
        }
        let grammar = Grammar::new(Symbols::default(), lexicon);
        for analyzer in [0, 1_000_000].map(|budget| compile(&grammar, budget).unwrap()) {
            for form in expected.keys().cloned().chain(short_words()) {
                let readings = in_order(expected.get(&form).cloned().into_iter().flatten());
                assert_eq!(
                    analyses(&analyzer, Settings::default(), &form),
                    readings,
                    "seed {seed}, {form}"
                );
            }
        }
    }
}
