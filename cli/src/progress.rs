//! Shows the events of a run on standard error.

use std::io::IsTerminal;

use indicatif::{ProgressBar, ProgressStyle};
use oblik_corpus::{Event, Source};

use crate::report;

/// A bar that is cleared when it is dropped.
pub struct Progress(Option<ProgressBar>);

impl Progress {
    pub fn of(sources: &[Source<'_>]) -> Self {
        let template = "{wide_bar} {bytes}/{total_bytes} {bytes_per_sec} {eta}";
        let style = || ProgressStyle::with_template(template).expect("the template is valid");
        let size: Option<u64> = sources.iter().map(Source::size).sum();
        // A bar would garble results that go to the terminal too.
        let is_wanted =
            |_: &u64| std::io::stderr().is_terminal() && !std::io::stdout().is_terminal();
        Self(size.filter(is_wanted).map(|size| ProgressBar::new(size).with_style(style())))
    }

    pub fn show(&self, event: Event) {
        match (event, &self.0) {
            (Event::Warning(warning), Some(bar)) => bar.suspend(|| report::print(&warning)),
            (Event::Warning(warning), None) => report::print(&warning),
            (Event::Read(count), Some(bar)) => bar.inc(count as u64),
            _ => {}
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}
