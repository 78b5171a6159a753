//! The state of one compilation.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use encoding_rs::Encoding;

use super::{Diagnostic, Limits, Options, Result, Severity, Source};

/// Stack for each level of nesting that the limits allow. Pages are committed only when used.
const STACK_PER_LEVEL: usize = 64 << 10;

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
    pub(crate) options: Options,
    /// While this is set, readers end each entry with a marker of its own, and list them here.
    pub(crate) entry_marks: Option<Vec<crate::fst::Symbol>>,
    diagnostics: Vec<Diagnostic>,
    inputs: BTreeSet<PathBuf>,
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
        std::mem::take(&mut self.diagnostics)
    }

    pub(crate) fn limits(&self) -> Limits {
        self.options.limits
    }

    /// Records a warning, or an error after which reading can go on to find more.
    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        let denied = self.options.deny_warnings && diagnostic.severity() != Severity::Note;
        self.diagnostics.push(if denied {
            diagnostic.with_severity(Severity::Error)
        } else {
            diagnostic
        });
    }

    /// Fails with the last reported error, if there is one.
    pub(crate) fn stop_on_errors(&mut self) -> Result<()> {
        match self.diagnostics.iter().rposition(|found| found.severity() == Severity::Error) {
            Some(last) => Err(self.diagnostics.remove(last)),
            None => Ok(()),
        }
    }

    /// Runs `work` as a named step, for progress and timings.
    pub(crate) fn step<T>(
        &mut self,
        name: impl Into<String>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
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

    /// The stack that a thread needs to recurse as deeply as the limits allow.
    pub(crate) fn stack_size(&self) -> usize {
        let Limits { max_nesting, max_include_depth, .. } = self.options.limits;
        max_nesting
            .saturating_add(max_include_depth)
            .saturating_add(128)
            .saturating_mul(STACK_PER_LEVEL)
    }

    /// Runs `work` with [`stack_size`](Self::stack_size) of stack.
    pub(crate) fn with_deep_stack<T: Send>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T> + Send,
    ) -> Result<T> {
        let thread = std::thread::Builder::new().stack_size(self.stack_size());
        std::thread::scope(|scope| {
            let worker = thread.spawn_scoped(scope, || work(self)).map_err(|error| {
                Diagnostic::error(format!("cannot reserve a stack for the compiler: {error}"))
                    .with_help("lower `--max-nesting` or `--max-include-depth`")
            })?;
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    /// Notes that the result depends on this file, or on the list of files in this folder.
    pub(crate) fn track(&mut self, path: &Path) {
        self.inputs.insert(path.to_owned());
    }

    pub(crate) fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.inputs.iter().map(PathBuf::as_path)
    }

    pub(crate) fn read_bytes(&mut self, path: &Path) -> Result<Vec<u8>> {
        self.track(path);
        std::fs::read(path).map_err(|error| Diagnostic::io("read", path, &error))
    }

    /// Reads a text file in the encoding that the options name.
    pub(crate) fn read_source(&mut self, path: &Path) -> Result<Source> {
        let encoding = self.grammar_encoding()?;
        Source::decode(path, &self.read_bytes(path)?, encoding)
    }

    pub(crate) fn grammar_encoding(&self) -> Result<Option<&'static Encoding>> {
        self.options.grammar_encoding.as_deref().map(Self::encoding_for).transpose()
    }

    pub(crate) fn encoding_for(label: &str) -> Result<&'static Encoding> {
        Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            Diagnostic::error(format!("unknown encoding `{label}`"))
                .with_help("use a label such as utf-8, windows-1250, iso-8859-2 or shift_jis")
        })
    }
}
