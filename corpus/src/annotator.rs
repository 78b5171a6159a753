//! The entry to the library.

use std::io::{Read, Write};
use std::sync::{Mutex, PoisonError};

use oblik_runtime::{Analyzer, Diagnostic};

use crate::annotate;
use crate::error::Error;
use crate::event::Event;
use crate::generate::Generator;
use crate::input::Source;
use crate::options::Options;
use crate::setup::Setup;
use crate::statistics::Statistics;
use crate::worker::Worker;

/// An analyser with [`Options`]. It never changes, so threads can share one.
pub struct Annotator<'a> {
    setup: Setup<'a>,
}

/// What a run has to say, beside its output.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    /// The first few of each kind, in the order of the input.
    pub warnings: Vec<Diagnostic>,
    /// If [`Options::statistics`] asks for them.
    pub statistics: Option<Statistics>,
}

impl<'a> Annotator<'a> {
    /// It fails only if the options make no sense.
    pub fn new(analyzer: &'a Analyzer, options: Options) -> Result<Self, Error> {
        Ok(Self { setup: Setup::new(analyzer, options)? })
    }

    /// Annotates what `reader` gives, as `oblik analyze` does. Neither end needs a buffer, and
    /// memory does not grow with the input.
    pub fn annotate(
        &self,
        reader: impl Read + Send,
        writer: impl Write + Send,
    ) -> Result<Report, Error> {
        self.annotate_all([Source::reader("input", reader)], writer, |_| {})
    }

    /// Annotates `sources` in turn into one output, and tells `observer` of its progress and of
    /// each warning as it comes. To stop early, let the writer fail.
    pub fn annotate_all<'s>(
        &self,
        sources: impl IntoIterator<Item = Source<'s>>,
        mut writer: impl Write + Send,
        observer: impl Fn(Event) + Sync,
    ) -> Result<Report, Error> {
        let warnings = Mutex::new(Vec::new());
        let collect = |event| {
            if let Event::Warning(warning) = &event {
                warnings.lock().unwrap_or_else(PoisonError::into_inner).push(warning.clone());
            }
            observer(event);
        };
        let statistics =
            annotate::run(&self.setup, sources.into_iter().collect(), &mut writer, &collect)?;
        let warnings = warnings.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(Report { warnings, statistics })
    }

    /// Buffers for one thread, to look at tokens and sentences one by one.
    pub fn worker(&self) -> Worker<'_> {
        Worker::new(&self.setup)
    }

    /// One thread's buffers for generation.
    #[doc(hidden)]
    pub fn generator(&self) -> Generator<'_> {
        Generator::new(self.setup.analyzer, self.setup.options.settings, None, true)
    }
}
