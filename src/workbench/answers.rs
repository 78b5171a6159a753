//! The questions that the page asks. Each is a path, with plain text for a body.

use oblik_authoring::{ParadigmRow, ParadigmTable, Paradigms, Tracer, WordPaths, explain};
use oblik_codegen::Diagnostic;
use unicode_normalization::UnicodeNormalization;

use super::bench::Bench;
use super::json::Json;
use super::text::{LONGEST_WORD, annotate};

const LONGEST_TEXT: u64 = 2 << 20;
const MOST_FORMS: usize = 1000;

pub type Answerer = fn(&Bench, &str) -> Result<Json, Diagnostic>;

/// What answers at `path`, and the most bytes that it takes.
pub fn answerer(path: &str) -> Option<(Answerer, u64)> {
    Some(match path {
        "/api/state" => (|bench, seen| Ok(bench.news(seen.parse().ok())), LONGEST_WORD),
        "/api/analyze" => (|bench, text| annotate(&bench.build()?.analyzer, text), LONGEST_TEXT),
        "/api/paths" => (paths, LONGEST_WORD),
        "/api/explain" => (explanation, LONGEST_WORD),
        "/api/paradigm" => (paradigm, LONGEST_WORD),
        _ => return None,
    })
}

/// Of the spellings that lookup tries, the one that gets furthest, and its paths.
fn furthest(tracer: &Tracer, word: &str) -> (String, WordPaths) {
    let composed: String = word.nfc().collect();
    let lower = composed.to_lowercase();
    let title = composed.chars().take(1).chain(lower.chars().skip(1)).collect();
    let traced = [word.to_owned(), composed, title, lower].map(|spelling| {
        let paths = tracer.paths(&spelling);
        (spelling, paths)
    });
    let shortfall = |(_, it): &(_, WordPaths)| (!it.is_word, it.rest.nfc().count());
    traced.into_iter().min_by_key(shortfall).unwrap_or_default()
}

fn paths(bench: &Bench, word: &str) -> Result<Json, Diagnostic> {
    let (_, found) = furthest(bench.build()?.tracer(&bench.project)?, word);
    Ok(Json::object([
        ("paths", Json::list(found.paths.iter().map(|it| Json::list(it.iter().map(Json::texts))))),
        ("rest", Json::text(found.rest)),
    ]))
}

fn explanation(bench: &Bench, word: &str) -> Result<Json, Diagnostic> {
    let (build, project) = (bench.build()?, &bench.project);
    let (word, _) = furthest(build.tracer(project)?, word);
    // Rules are named from the sources, which are not those of the build while they are broken.
    let sources = if bench.state().is_broken { &[][..] } else { &project.grammar.paths };
    explain(&mut project.compiler(), &build.grammar, sources, &word).map(Json::text)
}

fn paradigm(bench: &Bench, lemma: &str) -> Result<Json, Diagnostic> {
    let build = bench.build()?;
    let found = Paradigms::new(build.generator(&bench.project)?)?.of(lemma, MOST_FORMS)?;
    let row = |row: &ParadigmRow| {
        let cells = Json::list(row.cells.iter().map(Json::texts));
        Json::object([("heading", Json::text(&row.heading)), ("cells", cells)])
    };
    let table = |table: &ParadigmTable| {
        Json::object([
            ("title", Json::text(&table.title)),
            ("columns", Json::texts(&table.columns)),
            ("rows", Json::list(table.rows.iter().map(row))),
        ])
    };
    Ok(Json::object([
        ("tables", Json::list(found.tables.iter().map(table))),
        ("guess", Json::plain(found.is_guess)),
        ("truncated", Json::plain(found.is_truncated)),
    ]))
}
