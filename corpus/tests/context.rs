//! Ranking in context, with a grammar in which `banci` is a dative first and a locative second.

use std::io::Read;

use oblik_corpus::{Annotator, Format, InputKind, Model, Options, Source, Trainer};
use oblik_runtime::Analyzer;

/// A model of format 1, from `treebank()`.
const RELEASED: &[u8] = include_bytes!("../fixtures/v1.model");

fn fixture() -> Analyzer {
    Analyzer::from_bytes(include_bytes!("../../runtime/fixtures/v1.oblik")).unwrap()
}

fn treebank() -> String {
    let sentence = |(preposition, case)| {
        format!(
            "1\t{preposition}\t{preposition}\tADP\t_\t_\t_\t_\t_\t_\n\
             2\tbanci\tbanka\tNOUN\t_\tCase={case}\t_\t_\t_\t_\n\n"
        )
    };
    [("u", "Loc"), ("k", "Dat")].map(sentence).concat().repeat(30)
}

fn trainer<'a>(analyzer: &'a Analyzer, treebank: &str) -> Result<Trainer<'a>, oblik_corpus::Error> {
    Trainer::new(analyzer, Options::default(), [Source::reader("t", treebank.as_bytes())], |_| {})
}

fn options(input: InputKind, format: Format) -> Options {
    let mut options = Options::new(input, format);
    options.model = Some(Model::from_bytes(RELEASED).unwrap());
    options
}

fn run(options: Options, input: impl Read + Send) -> String {
    let mut output = Vec::new();
    Annotator::new(&fixture(), options).unwrap().annotate(input, &mut output).unwrap();
    String::from_utf8(output).unwrap()
}

fn cases(output: &str) -> String {
    output.split("Case=").skip(1).map(|rest| &rest[..1]).collect()
}

#[test]
fn the_best_analysis_comes_first_and_the_others_stay() {
    let row = |word| format!("1\t{word}\t_\t_\t_\t_\t_\t_\t_\t_\n");
    for (kind, input) in [
        (InputKind::Text, "u banci\n\nk banci\n\nU BANCI".to_owned()),
        (InputKind::Words, "u\nbanci\n\nk\nbanci\n\nu\nbanci".to_owned()),
        (InputKind::Vertical, "<s>\nu\tx\nbanci\n</s>\nk\nbanci\n<s>\nu\n<g/>\nbanci\n".to_owned()),
        (InputKind::Conllu, ["u", "k", "u"].map(|it| row(it) + &row("banci") + "\n").concat()),
    ] {
        let mut options = options(kind, Format::Tsv);
        assert_eq!(cases(&run(options.clone(), input.as_bytes())), "LDDLLD", "{kind:?}");
        options.settings.best = Some(1);
        assert_eq!(cases(&run(options.clone(), input.as_bytes())), "LDL", "{kind:?}");
        options.model = None;
        assert_eq!(cases(&run(options, input.as_bytes())), "DDD", "{kind:?}");
    }
}

/// Gives its bytes in pieces of random sizes.
struct Trickle<'a>(&'a [u8], fastrand::Rng);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let most = buffer.len().min(self.1.usize(1..20_000));
        self.0.read(&mut buffer[..most])
    }
}

#[test]
fn reads_threads_and_the_cache_change_nothing_even_in_endless_sentences() {
    let mut random = fastrand::Rng::with_seed(11);
    let giant = "a".repeat(70_000);
    for (kind, gap, stop) in [(InputKind::Text, " ", ".\n"), (InputKind::Words, "\n", "\n\n")] {
        let mut text = String::new();
        for count in 0..30_000 {
            text += random.choice(["u", "k", "banci", "banci", "banka"]).unwrap();
            text += if count < 4000 && random.u8(..9) == 0 { stop } else { gap };
            if count == 25_000 {
                text = text + &giant + gap;
            }
        }
        let mut options = options(kind, Format::Tsv);
        (options.threads, options.settings.best) = (Some(1), Some(1));
        options.max_token_length = 1000;
        let expected = run(options.clone(), text.as_bytes());
        (options.threads, options.cache_size) = (Some(3), 0);
        assert!(run(options.clone(), Trickle(text.as_bytes(), random.fork())) == expected);
        if kind == InputKind::Text {
            let analyzer = fixture();
            let annotator = Annotator::new(&analyzer, options).unwrap();
            let (mut worker, mut found) = (annotator.worker(), String::new());
            let mut sentences = worker.sentences(&text);
            while let Some(mut sentence) = sentences.next_sentence() {
                while let Some(token) = sentence.next_token() {
                    let concepts = token.analyses().iter().flat_map(|it| it.features().concepts());
                    found.extend(
                        concepts.filter(|it| it.name().ends_with("Case")).map(|it| &it.name()[..1]),
                    );
                }
            }
            assert!(found == cases(&expected));
        }
    }
}

#[test]
fn training_is_repeatable_and_holds_for_unseen_sentences() {
    let analyzer = fixture();
    let trainer = trainer(&analyzer, &treebank()).unwrap();
    let bytes = trainer.learn(|_| {}).to_bytes();
    assert!(bytes == trainer.learn(|_| {}).to_bytes());
    let mut options = Options::new(InputKind::Text, Format::Conllu);
    options.model = Some(Model::from_bytes(&bytes).unwrap());
    assert_eq!(cases(&run(options, &b"banka k banci u banci"[..])), "NDL");
    let accuracy = trainer.cross_validate(2, |_| {});
    // The grammar has no prepositions.
    assert_eq!((accuracy.words, accuracy.upos, accuracy.feats), (120, 60, 120));
}

#[test]
fn a_treebank_that_matches_nothing_is_refused() {
    let analyzer = fixture();
    for (text, cause) in
        [(treebank().replace("NOUN", "N"), "for 0 of 120"), ("".into(), "no words")]
    {
        let error = trainer(&analyzer, &text).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn any_damage_to_a_model_is_an_error() {
    for index in 0..RELEASED.len() {
        let mut bytes = RELEASED.to_vec();
        bytes[index] ^= 0x10;
        assert!(Model::from_bytes(&bytes).is_err() && Model::from_bytes(&bytes[..index]).is_err());
    }
}
