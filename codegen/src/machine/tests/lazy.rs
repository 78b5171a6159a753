//! The limits of machines that are determinised as they read.

use super::*;

#[test]
fn an_exponential_machine_outgrows_its_memory_and_stays_right() {
    let letter = Fst::any_of(['a', 'b'].map(|letter| Pair::identity(letter.into())));
    let tail = letter.repeat(200, Some(200), NO_LIMIT).unwrap();
    let fst = Fst::concat_all([&letter.star(), &Fst::path([Pair::identity('a'.into())]), &tail]);
    let analyzer = compile(&Grammar::new(Symbols::default(), fst), 100_000).unwrap();
    assert!(!analyzer.statistics().is_deterministic);
    let (mut worker, mut random) = (analyzer.worker(), fastrand::Rng::with_seed(1));
    let mut word = || Vec::from_iter((0..250).map(|_| b'a' + random.u8(..2)));
    // The early words come back in each batch, and so are pending when the machine starts again.
    let early = [(); 4].map(|()| word());
    for _ in 0..40 {
        let fresh = [(); 10].map(|()| word());
        let batch = Vec::from_iter(fresh.iter().chain(&early).map(Vec::as_slice));
        worker.prefetch(&batch);
        for word in batch {
            let found = Vec::from_iter(worker.analyze(word).iter().map(|it| it.text().to_string()));
            assert_eq!(found.concat().as_bytes(), if word[49] == b'a' { word } else { b"" });
        }
    }
}

#[test]
fn too_many_empty_paths_to_list_give_every_result() {
    let choice = Fst::any_of(['x', 'y'].map(|tag| Pair::new(tag.into(), Symbol::EPSILON)));
    let (tags, letter) =
        (choice.repeat(12, Some(12), NO_LIMIT).unwrap(), Fst::path([Pair::identity('a'.into())]));
    let spelt = |bits: u32| format!("{bits:012b}").replace('0', "x").replace('1', "y");
    for (fst, before, after) in [
        (Fst::concat_all([&tags, &letter, &letter]), "", "aa"),
        (Fst::concat_all([&letter, &tags, &letter]), "a", "a"),
        (Fst::concat_all([&letter, &letter, &tags]), "aa", ""),
    ] {
        let analyzer = compile(&Grammar::new(Symbols::default(), fst), 0).unwrap();
        let expected = Vec::from_iter((0..4096).map(|bits| [before, &spelt(bits), after].concat()));
        let mut worker = analyzer.worker();
        // The second round is read in lanes.
        for _ in 0..2 {
            worker.prefetch(&[&b"aa"[..]; 4]);
            assert!(
                worker.analyze("aa").iter().map(|it| it.text().to_string()).eq(expected.clone())
            );
        }
    }
}
