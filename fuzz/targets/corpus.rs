//! Fuzzes what `oblik analyze` reads. The first bytes pick the options.

#![no_main]

use oblik_corpus::{Annotator, Format, InputKind, Options};

const INPUTS: &[InputKind] =
    &[InputKind::Words, InputKind::Text, InputKind::Conllu, InputKind::Vertical];
const FORMATS: &[Format] = &[
    Format::Readable,
    Format::Json,
    Format::Tsv,
    Format::Conllu,
    Format::Cg,
    Format::Apertium,
    Format::Hfst,
    Format::Sfst,
    Format::Bits,
];
const ENCODINGS: &[&str] = &["utf-8", "windows-1250", "utf-8,iso-8859-2", "shift_jis", "utf-16le"];

fn pick<T: Copy>(choices: &[T], byte: u8) -> T {
    choices[usize::from(byte) % choices.len()]
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[input, format, encoding, length], data)) = data.split_first_chunk() else { return };
    let mut options = Options::new(pick(INPUTS, input), pick(FORMATS, format));
    options.encodings = pick(ENCODINGS, encoding).split(',').map(String::from).collect();
    options.max_token_length = pick(&[100_000, 12], length);
    options.threads = Some(1);
    let Ok(annotator) = Annotator::new(oblik_fuzz::fixture(), options) else { return };
    let _ = annotator.annotate(data, std::io::sink());
    let mut worker = annotator.worker();
    let mut sentences = worker.sentences_in_bytes(data);
    while let Some(mut sentence) = sentences.next_sentence() {
        while sentence.next_token().is_some() {}
    }
});
