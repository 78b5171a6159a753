//! What a grammar makes of running text.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use oblik_codegen::Diagnostic;
use oblik_corpus::internal::Splitter;
use oblik_corpus::{Annotator, Case, Error, Format, InputKind, Options, Source, Statistics, Token};
use oblik_runtime::internal::stored_model;
use oblik_runtime::{Analysis, Analyzer};

use super::json::Json;

pub const LONGEST_WORD: u64 = 400;
const MOST_TOKENS: usize = 1000;
const MOST_ANALYSES: usize = 50;
const MOST_MISSING: usize = 100;

fn options() -> Options {
    let mut options = Options::new(InputKind::Text, Format::Tsv);
    options.case = Some(Case::Fold);
    options.threads = Some(1);
    options.settings.max_analyses = MOST_ANALYSES;
    options
}

fn diagnostic(error: Error) -> Diagnostic {
    match error {
        Error::Input(diagnostic) | Error::Options(diagnostic) => diagnostic,
        other => Diagnostic::error(other.to_string()),
    }
}

/// The first sentences of `text` with their analyses, and the coverage of all of it.
pub fn annotate(analyzer: &Analyzer, text: &str) -> Result<Json, Diagnostic> {
    let mut options = options();
    options.context = !stored_model(analyzer).is_empty();
    let annotator = Annotator::new(analyzer, options).map_err(diagnostic)?;
    let (mut worker, mut splitter) = (annotator.worker(), Splitter::new(analyzer));
    let mut describe = |token: Token<'_>| describe(&token, analyzer, &mut splitter);
    let (mut shown, mut count) = (Vec::new(), 0);
    // One word of the grammar stays whole, even if running text would be divided within it.
    let word = Some(text.trim()).filter(|word| word.len() as u64 <= LONGEST_WORD);
    if let Some(word) = word.map(|word| worker.lookup(word)).filter(Token::is_known) {
        shown.push(Json::list([describe(word)]));
    } else {
        let mut sentences = worker.sentences(text);
        while let Some(mut sentence) = sentences.next_sentence().filter(|_| count <= MOST_TOKENS) {
            let room = MOST_TOKENS - count;
            count += sentence.token_spans().len();
            let tokens = std::iter::from_fn(|| sentence.next_token().map(&mut describe));
            shown.push(Json::list(tokens.take(room)));
        }
    }
    Ok(Json::object([
        ("sentences", Json::list(shown)),
        ("truncated", Json::plain(count > MOST_TOKENS)),
        ("coverage", coverage(analyzer, vec![Source::reader("the text", text.as_bytes())])?),
    ]))
}

fn describe(token: &Token<'_>, analyzer: &Analyzer, splitter: &mut Splitter) -> Json {
    let analysis = |analysis: Analysis<'_>| {
        let morphemes = analysis.morphemes().filter(|_| analyzer.has_morphemes()).map(|morpheme| {
            let (_, form) = token.morpheme(analysis, morpheme);
            Json::object([
                ("form", Json::text(form)),
                ("gloss", Json::text(morpheme.gloss(form))),
                ("features", Json::texts(morpheme.features().concepts().map(|it| it.name()))),
            ])
        });
        let mut lemma = Vec::new();
        splitter.write_lemma(analysis, &mut lemma);
        Json::object([
            ("text", Json::text(analysis.text())),
            ("lemma", Json::text(String::from_utf8_lossy(&lemma))),
            ("tags", Json::texts(splitter.split(analysis).tags().map(String::from_utf8_lossy))),
            ("morphemes", Json::list(morphemes)),
            ("weight", Json::plain(analysis.weight())),
            ("guess", Json::plain(analysis.is_guess())),
        ])
    };
    Json::object([
        ("text", Json::text(token.text())),
        ("analyses", Json::list(token.analyses().iter().map(analysis))),
        ("truncated", Json::plain(token.analyses().is_truncated())),
    ])
}

/// The commonest first. `The` and `the` are one word to add, under the commoner spelling.
fn lacking_words(statistics: &Statistics) -> Vec<(String, u64)> {
    let mut words = BTreeMap::new();
    for (word, count) in statistics.commonest_missing(usize::MAX) {
        if word.contains(char::is_alphabetic) {
            words.entry(word.to_lowercase()).or_insert((word, 0)).1 += count;
        }
    }
    let mut words = Vec::from_iter(words.into_values());
    words.sort_by_key(|&(_, count)| Reverse(count));
    words
}

/// The counts of `oblik analyze --input text --stats`, and the commonest words that the lexicon lacks.
pub fn coverage(analyzer: &Analyzer, sources: Vec<Source<'_>>) -> Result<Json, Diagnostic> {
    let mut options = options();
    options.statistics = true;
    let report = Annotator::new(analyzer, options)
        .and_then(|annotator| annotator.annotate_all(sources, std::io::sink(), |_| {}));
    let statistics = report.map_err(diagnostic)?.statistics.unwrap_or_default();
    let missing = lacking_words(&statistics).into_iter().take(MOST_MISSING);
    let entry = |(word, count)| Json::list([Json::text(word), Json::plain(count)]);
    Ok(Json::object([
        ("known", Json::plain(statistics.known)),
        ("guessed", Json::plain(statistics.guessed)),
        ("unknown", Json::plain(statistics.unknown)),
        ("missing", Json::list(missing.map(entry))),
    ]))
}
