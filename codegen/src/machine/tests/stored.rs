//! Images: what they keep, and that damage is noticed.

use super::*;

#[test]
fn random_transducers_come_back_as_they_were() {
    for seed in 0..30 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut grammar = Grammar::new(Symbols::default(), Fst::random(random, &LETTERS, 40));
        grammar.parts.insert("part".into(), Fst::random(random, &['x', 'a'], 9));
        let analyzer = compile(&grammar, 0).unwrap();
        let stored = Grammar::of_analyzer(&analyzer).unwrap();
        let states = |fst: &Fst| {
            Vec::from_iter(fst.states().map(|it| (fst.final_weight(it), fst.arcs(it).to_vec())))
        };
        assert_eq!(states(&stored.lexicon), states(&grammar.lexicon));
        assert_eq!(states(&stored.parts["part"]), states(&grammar.parts["part"]));
        let labels = Grammar::labels_of_analyzer(&analyzer).unwrap();
        assert_eq!(labels.lexicon.pairs(), grammar.lexicon.pairs());
    }
}

#[test]
fn every_damaged_byte_and_every_cut_is_noticed() {
    let grammar = att("0 1 a b 0.5\n1\n");
    let bytes = Compiler::default().compile(&grammar, Purpose::Everything).unwrap().to_bytes();
    for index in 1..bytes.len() {
        assert!(
            matches!(Analyzer::from_bytes(&bytes[..index]), Err(Error::Truncated)),
            "cut at {index}"
        );
        let mut damaged = bytes.clone();
        damaged[index] ^= 0x10;
        assert!(Analyzer::from_bytes(&damaged).is_err(), "byte {index}");
    }
    let newer = [&bytes[..6], &[3, 0], &bytes[8..]].concat();
    assert!(matches!(Analyzer::from_bytes(&newer), Err(Error::NewerFormat(3))));
}
