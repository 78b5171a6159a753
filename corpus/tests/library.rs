//! The library as its users call it.

use std::io::{self, Write};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use oblik_corpus::{Annotator, Error, Event, Format, InputKind, Options, Sentences, Source};
use oblik_runtime::Analyzer;

fn fixture() -> Analyzer {
    Analyzer::from_bytes(include_bytes!("../../runtime/fixtures/v1.oblik")).unwrap()
}

/// Each token's span and number of analyses, by sentence.
fn walk(mut sentences: Sentences<'_, '_>) -> Vec<Vec<(Range<usize>, usize)>> {
    let mut all = Vec::new();
    while let Some(mut sentence) = sentences.next_sentence() {
        let mut tokens = Vec::new();
        while let Some(token) = sentence.next_token() {
            tokens.push((token.span(), token.analyses().len()));
        }
        assert!(sentence.token_spans().eq(tokens.iter().map(|(span, _)| span.clone())));
        assert_eq!(sentence.span(), tokens[0].0.start..tokens.last().unwrap().0.end);
        all.push(tokens);
    }
    all
}

/// The same, from the JSON that a whole run writes.
fn run(annotator: &Annotator<'_>, bytes: &[u8]) -> Vec<Vec<(Range<usize>, usize)>> {
    let (mut output, mut all) = (Vec::new(), Vec::new());
    annotator.annotate(bytes, &mut output).unwrap();
    for line in String::from_utf8(output).unwrap().lines() {
        let number = |key: &str| {
            let rest = line.rsplit_once(key).unwrap().1;
            rest[..rest.find([',', '}']).unwrap()].parse::<usize>().unwrap()
        };
        if line.contains("\"sentence_start\"") {
            all.push(Vec::new());
        }
        let token = (number("\"start\":")..number("\"end\":"), line.matches("\"weight\"").count());
        all.last_mut().unwrap().push(token);
    }
    all
}

#[test]
fn sentences_in_memory_are_those_of_a_run() {
    let (analyzer, mut random) = (fixture(), fastrand::Rng::with_seed(5));
    let mut options = Options::new(InputKind::Text, Format::Json);
    options.max_token_length = 12;
    let annotator = Annotator::new(&analyzer, options).unwrap();
    let pieces = ["Banka", "banci", "BANCI", "č", " ", " ", " ", ".", "?", "\n", "\"", "3", "😀"];
    let mut worker = annotator.worker();
    for round in 0..60 {
        let count = if round == 0 { 30_000 } else { random.usize(8..200) };
        let text: String = (0..count).map(|_| random.choice(pieces).unwrap()).collect();
        assert_eq!(walk(worker.sentences(&text)), run(&annotator, text.as_bytes()));
        let marked = format!("\u{feff}{text}");
        let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [marked.as_bytes(), &utf16] {
            assert_eq!(walk(worker.sentences_in_bytes(bytes)), run(&annotator, bytes));
        }
    }
}

#[test]
fn a_string_is_utf8_whatever_bytes_are() {
    let analyzer = fixture();
    let mut options = Options::default();
    options.encodings = vec!["windows-1250".into()];
    let annotator = Annotator::new(&analyzer, options).unwrap();
    let mut worker = annotator.worker();
    assert_eq!(worker.lookup("čaj").text(), "čaj");
    assert_eq!(worker.lookup_bytes(b"\xe8aj").text(), "čaj");
    assert!(worker.lookup("banci").is_known() && !worker.lookup("BANCI").is_known());
}

#[test]
fn warnings_statistics_and_progress_are_values() {
    let analyzer = fixture();
    let mut options = Options::default();
    options.statistics = true;
    let (text, read) = (b"banci\nx\xe8y\nbanka\n", AtomicUsize::new(0));
    let observer = |event| {
        if let Event::Read(count) = event {
            read.fetch_add(count, Ordering::Relaxed);
        }
    };
    let sources = [Source::reader("list", &text[..])];
    let annotator = Annotator::new(&analyzer, options).unwrap();
    let report = annotator.annotate_all(sources, io::sink(), observer).unwrap();
    assert_eq!(read.into_inner(), text.len());
    assert!(matches!(&report.warnings[..], [only] if only.message().starts_with("list:2:")));
    let statistics = report.statistics.unwrap();
    assert_eq!((statistics.tokens(), statistics.known), (3, 2));
    assert_eq!(statistics.commonest_missing(5), [("x\u{fffd}y".into(), 1)]);
}

#[test]
fn each_kind_of_failure_is_told_apart() {
    struct Full;
    impl Write for Full {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::ErrorKind::StorageFull.into())
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let analyzer = fixture();
    let mut options = Options::new(InputKind::Conllu, Format::Tsv);
    let annotator = Annotator::new(&analyzer, options.clone()).unwrap();
    assert!(matches!(annotator.annotate(&b"banka\n"[..], io::sink()), Err(Error::Input(_))));
    assert!(matches!(annotator.annotate(&b""[..], Full), Err(Error::Output(_))));
    options.output_encoding = "utf-9".into();
    assert!(matches!(Annotator::new(&analyzer, options), Err(Error::Options(_))));
}
