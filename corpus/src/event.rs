//! What a run tells its caller as it goes.

use oblik_runtime::Diagnostic;

/// News of a run that is under way. It may come from any of the run's threads.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event {
    /// Something in the input is in doubt, and the run goes on. There are at most a few of each
    /// kind, in the order of the input.
    Warning(Diagnostic),
    /// So many more bytes of the sources were read, before any decompression.
    Read(usize),
    /// A [`Trainer`](crate::Trainer) has made another pass over its sentences.
    Learnt {
        /// The passes so far.
        done: usize,
        /// All that it will make.
        total: usize,
    },
}

/// What takes the events of a run.
pub type Observer<'a> = &'a (dyn Fn(Event) + Sync);
