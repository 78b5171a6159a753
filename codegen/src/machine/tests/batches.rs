//! Tokens that are read side by side, against the same tokens read alone.

use super::*;

fn assert_same_as_alone(
    analyzer: &Analyzer,
    words: &[String],
    random: &mut fastrand::Rng,
) -> usize {
    let few = settings(|settings| settings.max_analyses = 5);
    let (mut worker, mut alone) = (analyzer.worker().with_settings(few), BTreeMap::new());
    let mut found = 0;
    for _ in 0..3 {
        let batch: Vec<&String> =
            (0..random.usize(..700)).map(|_| &words[random.usize(..words.len())]).collect();
        worker.prefetch(&Vec::from_iter(batch.iter().map(|word| word.as_bytes())));
        // A caller may skip some of the tokens that it announced.
        for word in batch.into_iter().filter(|_| random.u8(..5) > 0) {
            let results = Vec::from_iter(
                worker.analyze(word).iter().map(|one| (one.text().to_string(), one.weight())),
            );
            let expected = alone.entry(word).or_insert_with(|| analyses(analyzer, few, word));
            assert_eq!(&results, expected, "{word}");
            found += results.len();
        }
    }
    found
}

#[test]
fn random_machines_give_the_same_analyses() {
    let mut found = 0;
    for seed in 0..60 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let grammar = Grammar::new(Symbols::default(), Fst::random(random, &LETTERS, 4));
        let mut words = short_words();
        let lengths = [16, 17, 27, 28, 55, 56].into_iter().filter(|_| seed % 4 == 0);
        words.extend(lengths.flat_map(|count| ["a", "č"].map(|letter| letter.repeat(count))));
        for budget in [0, 1_000_000] {
            found += assert_same_as_alone(&compile(&grammar, budget).unwrap(), &words, random);
        }
    }
    assert!(found > 20_000, "{found}");
}

#[test]
fn full_lanes_line_feeds_and_a_few_explosive_tokens_change_nothing() {
    let text = "0 0 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@\n0 0 a x\n0 0 a y 1\n0 0 b b\n0\n";
    let random = &mut fastrand::Rng::with_seed(1);
    let plain = |count| Vec::from_iter((0..count).map(|number| format!("b{number}a")));
    for budget in [0, 1_000_000] {
        let analyzer = compile(&att(text), budget).unwrap();
        for words in [
            vec!["b".repeat(55), "c".repeat(55)],
            vec!["b".repeat(255), "c".repeat(256), "b".into()],
            [plain(200), vec!["b\nb".into(), "\n".into()]].concat(),
            [plain(50), vec!["a".repeat(30)]].concat(),
            // Each fits the room for paths, but not all together.
            Vec::from_iter((0..50).map(|number| format!("aaa{number}aaa"))),
        ] {
            assert!(assert_same_as_alone(&analyzer, &words, random) > 100);
        }
    }
}
