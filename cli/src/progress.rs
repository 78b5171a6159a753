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

    /// On a terminal a bar, and else a line for each quarter.
    pub fn of_learning() -> Self {
        let style = ProgressStyle::with_template("learning {wide_bar} {pos}/{len} {eta}");
        let bar = || ProgressBar::no_length().with_style(style.expect("the template is valid"));
        Self(std::io::stderr().is_terminal().then(bar))
    }

    pub fn show(&self, event: Event) {
        match (event, &self.0) {
            (Event::Warning(warning), Some(bar)) => bar.suspend(|| report::print(&warning)),
            (Event::Warning(warning), None) => report::print(&warning),
            (Event::Read(count), Some(bar)) => bar.inc(count as u64),
            (Event::Learnt { done, total }, Some(bar)) => {
                bar.set_length(total as u64);
                bar.set_position(done as u64);
            }
            (Event::Learnt { done, total }, None) if done * 4 % total < 4 => {
                report::say(format_args!("learning: pass {done} of {total}"));
            }
            _ => {}
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}
