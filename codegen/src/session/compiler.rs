//! The state of one compilation.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::{Diagnostic, Limits, Links, Options, Result, Severity, nearest};

/// Errors past this many, and warnings past this many, are only counted.
const MOST_REPORTS: usize = 1000;
/// Looking for a similar name reads every name, so only this many reports get a suggestion.
const MOST_SUGGESTIONS: usize = 50;

/// A stage of a compilation and what it cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// What was done.
    pub name: String,
    /// How many steps enclose this one.
    pub depth: usize,
    /// Wall time, with the steps inside it.
    pub time: Duration,
}

type Observer = Box<dyn Fn(&str) + Send + Sync>;

/// Loads grammars and compiles them to machines, collecting warnings on the way.
///
/// A method that fails returns one error, and [`take_diagnostics`](Self::take_diagnostics)
/// gives whatever was found before it.
#[derive(Default)]
pub struct Compiler {
    #[doc(hidden)]
    pub options: Options,
    /// Present while a grammar is being checked, when readers also look for likely slips.
    #[doc(hidden)]
    pub links: Option<Links>,
    diagnostics: Vec<Diagnostic>,
    /// How many were reported since the last hand-over, kept or not. Notes count as warnings.
    error_count: usize,
    warning_count: usize,
    suggestion_count: usize,
    inputs: BTreeSet<PathBuf>,
    pub(super) read_files: BTreeSet<PathBuf>,
    steps: Vec<Step>,
    depth: usize,
    observer: Option<Observer>,
}

impl Compiler {
    /// A compiler with these options.
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    /// Calls `observer` with the name of each step as it starts.
    pub fn on_step(&mut self, observer: impl Fn(&str) + Send + Sync + 'static) {
        self.observer = Some(Box::new(observer));
    }

    /// The steps so far, in the order that they started.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Hands over the warnings, and the errors that no method has returned.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        for (count, kind) in
            [(&mut self.warning_count, "warnings"), (&mut self.error_count, "errors")]
        {
            if let more @ 1.. = std::mem::take(count).saturating_sub(MOST_REPORTS) {
                let summary = Diagnostic::warning(format!("{more} more {kind} are not shown"));
                self.diagnostics.push(summary.with_severity(Severity::Note));
            }
        }
        std::mem::take(&mut self.diagnostics)
    }

    #[doc(hidden)]
    pub fn limits(&self) -> Limits {
        self.options.limits
    }

    /// Records a warning, or an error after which reading can go on to find more.
    #[doc(hidden)]
    pub fn report(&mut self, diagnostic: Diagnostic) {
        let denied = self.options.deny_warnings && diagnostic.severity() != Severity::Note;
        let diagnostic =
            if denied { diagnostic.with_severity(Severity::Error) } else { diagnostic };
        let count = match diagnostic.severity() {
            Severity::Error => &mut self.error_count,
            _ => &mut self.warning_count,
        };
        *count += 1;
        if *count <= MOST_REPORTS {
            self.diagnostics.push(diagnostic);
        }
    }

    /// As [`nearest`], for a report after which reading goes on.
    pub(crate) fn suggest<'a>(
        &mut self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Option<&'a str> {
        self.suggestion_count += 1;
        (self.suggestion_count <= MOST_SUGGESTIONS).then(|| nearest(name, candidates))?
    }

    /// Fails with the last reported error, if there is one.
    #[doc(hidden)]
    pub fn stop_on_errors(&mut self) -> Result<()> {
        match self.diagnostics.iter().rposition(|found| found.severity() == Severity::Error) {
            Some(last) => Err(self.diagnostics.remove(last)),
            None => Ok(()),
        }
    }

    /// Runs `work` as a named step, for progress and timings.
    #[doc(hidden)]
    pub fn step<T>(&mut self, name: impl Into<String>, work: impl FnOnce(&mut Self) -> T) -> T {
        let name = name.into();
        if let Some(observer) = &self.observer {
            observer(&name);
        }
        let index = self.steps.len();
        self.steps.push(Step { name, depth: self.depth, time: Duration::ZERO });
        let start = Instant::now();
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        self.steps[index].time = start.elapsed();
        result
    }

    /// Notes that the result depends on this file, or on the list of files in this folder.
    pub(crate) fn track(&mut self, path: &Path) {
        self.inputs.insert(path.to_owned());
    }

    #[doc(hidden)]
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.inputs.iter().map(PathBuf::as_path)
    }
}
