//! The slower questions about a new build: its tests, its coverage and its checks.

use std::path::Path;

use oblik_authoring::{TestOptions, TestResults, check, run_tests};
use oblik_corpus::Source;

use super::bench::{Bench, State};
use super::build::Build;
use super::json::Json;
use super::project::{Project, findings};
use super::text::coverage;
use crate::grammar_flags::is_machine_file;

const MOST_FAILURES: usize = 200;

/// Publishes each result as it comes, and gives up once a later attempt has begun.
pub fn review(bench: &Bench, attempt: u64, watch: impl FnMut(&Path)) -> Option<()> {
    let project = &bench.project;
    let build = Some(bench.state()).filter(|state| state.attempt == attempt)?.build.clone()?;
    let publish = |change: &mut dyn FnMut(&mut State)| {
        bench.update(|state| (state.attempt == attempt).then(|| change(state)))
    };

    let mut results = tests(project, &build, watch);
    publish(&mut |state| state.tests = results.take())?;

    if !project.corpus.is_empty() {
        let sources: Result<Vec<_>, _> = project.corpus.iter().map(Source::file).collect();
        let covered = sources.and_then(|sources| coverage(&build.analyzer, sources));
        let covered = covered.unwrap_or_else(|it| Json::object([("error", Json::text(it))]));
        publish(&mut |state| state.corpus = Some(covered.clone()))?;
    }

    if !project.grammar.paths.iter().all(|path| is_machine_file(path)) {
        let mut compiler = project.compiler();
        let error = check(&mut compiler, &project.grammar.paths).err();
        let problems = findings(&mut compiler, error);
        publish(&mut |state| state.problems.clone_from(&problems))?;
    }
    publish(&mut |state| state.is_reviewing = false)
}

/// `None` if the grammar has no tests.
fn tests(project: &Project, build: &Build, watch: impl FnMut(&Path)) -> Option<Json> {
    let paths = project.test_paths();
    if project.tests.is_empty() && !paths.iter().any(|path| path.is_dir()) {
        return None;
    }
    let mut compiler = project.compiler();
    let options = TestOptions { analyse: true, generate: true, strict: false };
    let run = |machine| run_tests(&mut compiler, machine, &paths, options);
    let results = build.generator(project).and_then(run).unwrap_or_else(|error| TestResults {
        passed: 0,
        failures: findings(&mut compiler, Some(error)),
    });
    compiler.inputs().for_each(watch);
    let failed = results.failures.len();
    Some(Json::object([
        ("passed", Json::plain(results.passed)),
        ("failed", Json::plain(failed)),
        ("failures", Json::diagnostics(&results.failures[..failed.min(MOST_FAILURES)])),
    ]))
}
