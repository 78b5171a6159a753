//! Runs a grammar's tests in both directions.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use oblik_codegen::internal::Result;
use oblik_codegen::{Compiler, Diagnostic};
use oblik_runtime::{Analyzer, Guesses, Settings, Worker};

use super::case::{Case, Direction, Expect};
use super::files::read_cases;
use super::wanted::Wanted;
use crate::vocabulary::Vocabulary;

const MOST_SHOWN: usize = 8;

/// Which checks to make.
#[derive(Clone, Copy, Debug)]
pub struct TestOptions {
    /// From forms to analyses.
    pub analyse: bool,
    /// From analyses to forms.
    pub generate: bool,
    /// Whether a form must have no analysis that the tests do not list.
    pub strict: bool,
}

/// What came of the tests. Each form counts once in each direction.
#[derive(Debug, Default)]
pub struct TestResults {
    /// The checks that passed.
    pub passed: usize,
    /// One for each check that failed.
    pub failures: Vec<Diagnostic>,
}

/// Runs the tests in these files and folders on a machine that was compiled for everything.
pub fn run_tests(
    compiler: &mut Compiler,
    analyzer: &Analyzer,
    paths: &[PathBuf],
    options: TestOptions,
) -> Result<TestResults> {
    let cases = read_cases(compiler, paths)?;
    let vocabulary =
        if analyzer.has_morphemes() { Vocabulary::of(analyzer)? } else { Vocabulary::default() };
    let mut settings = Settings::default();
    settings.guesses = Guesses::Always;
    let mut runner = Runner {
        analyzer,
        worker: analyzer.worker().with_settings(settings),
        results: TestResults::default(),
    };
    let mut wanted = Vec::new();
    for case in &cases {
        match Wanted::read(case, analyzer, &vocabulary) {
            Ok(read) => wanted.push((case, read)),
            Err(error) => compiler.report(error.at(case.place.clone())),
        }
    }
    compiler.stop_on_errors()?;
    for (case, analysis) in &wanted {
        if options.analyse && case.only != Some(Direction::Generation) {
            runner.analyse(case, analysis);
        }
        if options.generate && case.only != Some(Direction::Analysis) && !case.analysis.is_empty() {
            runner.generate(case);
        }
    }
    if options.strict && options.analyse {
        runner.refuse_extras(&wanted);
    }
    Ok(runner.results)
}

struct Runner<'a> {
    analyzer: &'a Analyzer,
    worker: Worker<'a>,
    results: TestResults,
}

impl TestResults {
    fn record(&mut self, case: &Case, has_passed: bool, failure: impl FnOnce() -> Diagnostic) {
        if has_passed {
            self.passed += 1;
        } else {
            self.failures.push(failure().at(case.place.clone()));
        }
    }
}

/// A plain analysis says itself whether it is a guess.
fn wants_guess(case: &Case, expect: Expect) -> bool {
    expect == Expect::Guess || case.analysis.contains("[?")
}

fn listing(what: &str, results: impl IntoIterator<Item = String>) -> String {
    let mut seen = BTreeSet::new();
    let mut results: Vec<String> =
        results.into_iter().filter(|it| seen.insert(it.clone())).collect();
    if results.len() > MOST_SHOWN {
        results.splice(MOST_SHOWN.., ["…".to_owned()]);
    }
    match results[..] {
        [] => format!("it has no {what}"),
        _ => format!("its {what}:\n{}", results.join("\n")),
    }
}

impl Runner<'_> {
    /// The form in the first encoding that the machine reads.
    fn encode(&self, form: &str) -> Vec<u8> {
        let encoding =
            self.analyzer.encodings().next().and_then(|name| Compiler::encoding_for(name).ok());
        encoding.unwrap_or(encoding_rs::UTF_8).encode(form).0.into_owned()
    }

    fn analyse(&mut self, case: &Case, wanted: &Wanted) {
        for (form, expect) in &case.forms {
            let analyses = self.worker.analyze(self.encode(form));
            let of_kind =
                || analyses.iter().filter(|it| it.is_guess() == wants_guess(case, *expect));
            let is_found = of_kind().any(|analysis| wanted.matches(&analysis));
            self.results.record(case, is_found == (*expect != Expect::No), || {
                let verb = if is_found { "must not be" } else { "is not" };
                let named = if case.analysis.is_empty() {
                    String::new()
                } else {
                    format!(" as `{}`", case.analysis)
                };
                let shown = of_kind().filter(|analysis| !is_found || wanted.matches(analysis));
                Diagnostic::error(format!("`{form}` {verb} analysed{named}"))
                    .with_help(listing("analyses", shown.map(|it| it.text().to_string())))
            });
        }
    }

    fn generate(&mut self, case: &Case) {
        let (forms, analysis) = (self.worker.generate(&case.analysis), &case.analysis);
        let of_kind = |expect| {
            let forms =
                forms.iter().filter(move |form| form.is_guess() == wants_guess(case, expect));
            forms.map(|form| form.text().to_string())
        };
        for (form, expect) in &case.forms {
            let is_found = of_kind(*expect).any(|found| found == *form);
            self.results.record(case, is_found == (*expect != Expect::No), || {
                let verb = if is_found { "must not" } else { "does not" };
                Diagnostic::error(format!("`{analysis}` {verb} generate `{form}`"))
                    .with_help(listing("forms", of_kind(*expect)))
            });
        }
        let is_extra = |found: &String| case.forms.iter().all(|(form, _)| form != found);
        let extras: Vec<String> = of_kind(Expect::Yes).filter(is_extra).collect();
        if case.is_exhaustive && (!extras.is_empty() || case.forms.is_empty()) {
            self.results.record(case, extras.is_empty(), || {
                Diagnostic::error(format!(
                    "`{analysis}` generates forms that the test does not list"
                ))
                .with_help(listing("other forms", extras))
            });
        }
    }

    fn refuse_extras(&mut self, wanted: &[(&Case, Wanted)]) {
        let mut by_form = BTreeMap::<&str, Vec<_>>::new();
        for listed @ (case, _) in wanted {
            for (form, _) in case.forms.iter().filter(|(_, expect)| *expect == Expect::Yes) {
                by_form.entry(form).or_default().push(listed);
            }
        }
        by_form
            .retain(|_, listed| listed.iter().any(|it| it.0.only != Some(Direction::Generation)));
        for (form, listed) in by_form {
            let analyses = self.worker.analyze(self.encode(form));
            let extras = analyses
                .iter()
                .filter(|it| !it.is_guess() && !listed.iter().any(|(_, one)| one.matches(it)));
            let extras: Vec<String> = extras.map(|analysis| analysis.text().to_string()).collect();
            self.results.record(listed[0].0, extras.is_empty(), || {
                Diagnostic::error(format!("`{form}` has analyses that no test lists"))
                    .with_help(listing("other analyses", extras))
            });
        }
    }
}
