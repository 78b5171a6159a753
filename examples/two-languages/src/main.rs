//! Finds the plurals among its arguments, in two languages: `cargo run -p two-languages katojn cats`.

oblik_runtime::include_analyzer!(mod english);
oblik_runtime::include_analyzer!(mod esperanto);

use oblik_runtime::{Analyzer, Features};

/// The word's lemma, if one of its analyses passes the test.
fn lemma_where(analyzer: &Analyzer, word: &str, test: fn(Features<'_>) -> bool) -> Option<String> {
    let mut worker = analyzer.worker();
    let analysis = worker.analyze(word).iter().find(|analysis| test(analysis.features()))?;
    Some(analysis.lemma()?.to_string())
}

fn singular_of(word: &str) -> Option<String> {
    // Each grammar packs its own vectors, so each has its own `Gold` type.
    let in_english =
        |features: Features<'_>| english::Gold::of(features).is(english::Gold::PLURAL_NUMBER);
    let in_esperanto =
        |features: Features<'_>| esperanto::Gold::of(features).is(esperanto::Gold::PLURAL_NUMBER);
    lemma_where(english::analyzer(), word, in_english)
        .or_else(|| lemma_where(esperanto::analyzer(), word, in_esperanto))
}

fn main() {
    for word in std::env::args().skip(1) {
        match singular_of(&word) {
            Some(lemma) => println!("{word} is the plural of {lemma}"),
            None => println!("{word} is no known plural"),
        }
    }
}

#[test]
fn both_languages_know_their_plurals() {
    let singulars =
        ["katojn", "mice", "cats", "kato", "cat"].map(|word| singular_of(word).unwrap_or_default());
    assert_eq!(singulars, ["kato", "mouse", "cat", "", ""]);
}
