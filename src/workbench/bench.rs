//! What is known of the grammar at this moment, for all threads.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use oblik_codegen::Diagnostic;

use super::build::Build;
use super::json::Json;
use super::project::Project;

/// A browser has few connections for all its tabs, so none is held for long.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct State {
    /// Counts every change of this state.
    revision: u64,
    /// Counts the times that the sources were read.
    pub attempt: u64,
    /// The attempt that gave `build`.
    pub version: u64,
    /// The last that was good.
    pub build: Option<Arc<Build>>,
    pub build_time: Duration,
    pub is_compiling: bool,
    pub is_broken: bool,
    pub is_reviewing: bool,
    pub problems: Vec<Diagnostic>,
    pub tests: Option<Json>,
    pub corpus: Option<Json>,
}

pub struct Bench {
    pub project: Project,
    state: Mutex<State>,
    has_changed: Condvar,
}

impl Bench {
    pub fn new(project: Project) -> Self {
        let state = Mutex::new(State { is_compiling: true, ..State::default() });
        Self { project, state, has_changed: Condvar::new() }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn update<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let mut state = self.state();
        state.revision += 1;
        self.has_changed.notify_all();
        change(&mut state)
    }

    /// Waits for the first compilation, if that is under way.
    pub fn build(&self) -> Result<Arc<Build>, Diagnostic> {
        let is_due = |state: &mut State| state.build.is_none() && state.is_compiling;
        let state = self.has_changed.wait_while(self.state(), is_due);
        let build = state.unwrap_or_else(PoisonError::into_inner).build.clone();
        build.ok_or_else(|| Diagnostic::error("the grammar does not compile"))
    }

    /// The state, once it is past the revision that the page has `seen` or a while has gone by.
    pub fn news(&self, seen: Option<u64>) -> Json {
        let is_old = |state: &mut State| Some(state.revision) == seen;
        let waited = self.has_changed.wait_timeout_while(self.state(), LONGEST_WAIT, is_old);
        let (state, _) = waited.unwrap_or_else(PoisonError::into_inner);
        Json::object([
            ("name", Json::text(self.project.name())),
            ("run", Json::plain(std::process::id())),
            ("revision", Json::plain(state.revision)),
            ("version", Json::plain(state.version)),
            ("seconds", Json::plain(state.build_time.as_secs_f64())),
            ("compiling", Json::plain(state.is_compiling)),
            ("broken", Json::plain(state.is_broken)),
            ("reviewing", Json::plain(state.is_reviewing)),
            ("problems", Json::diagnostics(&state.problems)),
            ("tests", Json::or_null(state.tests.clone())),
            ("corpus", Json::or_null(state.corpus.clone())),
        ])
    }
}
