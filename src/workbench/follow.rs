//! Compiles the grammar whenever its files change.

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use super::bench::Bench;
use super::build::Build;
use super::project::findings;
use super::review::review;
use super::stamps::Stamps;

const BETWEEN_LOOKS: Duration = Duration::from_millis(100);
/// A file is read once it has rested so long, and so not in the middle of a save.
const REST: Duration = Duration::from_millis(30);

pub fn follow(bench: &Bench) -> ! {
    let (attempts, to_review) = mpsc::channel();
    let (inputs, to_watch) = mpsc::channel::<(PathBuf, SystemTime)>();
    let project = &bench.project;
    let mut stamps = Stamps::default();
    for path in project.grammar.paths.iter().chain(&project.test_paths()).chain(&project.corpus) {
        stamps.add(path, SystemTime::now());
    }
    thread::scope(|scope| {
        // Tests and checks have a thread of their own, so that the next edit need not wait for them.
        scope.spawn(move || {
            for attempt in to_review {
                let start = SystemTime::now();
                review(bench, attempt, |path| drop(inputs.send((path.to_owned(), start))));
            }
        });
        loop {
            let start = SystemTime::now();
            if let Some(attempt) = compile(bench, |path| stamps.add(path, start)) {
                attempts.send(attempt).expect("the reviewer never ends");
            }
            while !stamps.look() {
                thread::sleep(BETWEEN_LOOKS);
                to_watch.try_iter().for_each(|(path, start)| stamps.add(&path, start));
            }
            thread::sleep(REST);
            while stamps.look() {
                thread::sleep(REST);
            }
        }
    })
}

/// Gives the number of the attempt if it succeeds. A failure leaves the last good build in place.
fn compile(bench: &Bench, watch: impl FnMut(&Path)) -> Option<u64> {
    bench.update(|state| {
        state.attempt += 1;
        state.is_compiling = true;
    });
    let (start, mut compiler) = (Instant::now(), bench.project.compiler());
    let built = Build::new(&bench.project, &mut compiler);
    compiler.inputs().for_each(watch);
    let problems = findings(&mut compiler, built.as_ref().err().cloned());
    bench.update(|state| {
        (state.is_compiling, state.problems) = (false, problems);
        (state.is_broken, state.is_reviewing) = (built.is_err(), built.is_ok());
        state.build = Some(Arc::new(built.ok()?));
        (state.version, state.build_time) = (state.attempt, start.elapsed());
        Some(state.attempt)
    })
}
