//! Runs a job. Each thread reads, annotates and writes for itself, so one thread hands nothing over.

use std::io::Write;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, Once};
use std::thread::{self, Scope};
use std::time::{Duration, Instant};

use super::job::Job;
use super::order::{Order, lock};
use super::renderer::Renderer;
use super::sink::Sink;
use super::units::Units;
use crate::error::Outcome;
use crate::event::Observer;
use crate::input::{Block, Reader, Source};
use crate::options::InputKind;
use crate::setup::Setup;
use crate::statistics::Statistics;

/// CoNLL-U is written a sentence at a time. After one to two of these with no input, the open
/// sentence is ended, as the other side may be waiting for it.
const PAUSE: Duration = Duration::from_millis(400);
const NOT_READING: u64 = u64::MAX;

struct Shared<'r, 'a> {
    job: &'r Job<'a>,
    /// The reader, and the number of its next block.
    reader: Mutex<(Reader<'a>, u64)>,
    /// The number of the block that is being read.
    reading: AtomicU64,
    order: Order<'a>,
    statistics: Mutex<Statistics>,
    helpers: Once,
}

pub fn run(
    setup: &Setup<'_>,
    sources: Vec<Source<'_>>,
    output: &mut (dyn Write + Send),
    observer: Observer<'_>,
) -> Outcome<Option<Statistics>> {
    let (start, input) = (Instant::now(), setup.input(observer));
    let job = &Job::new(setup, input, sources.len());
    let may_pause = sources.iter().any(|source| source.may_pause);
    let shared = &Shared {
        job,
        reader: Mutex::new((job.reader(sources), 0)),
        reading: AtomicU64::new(NOT_READING),
        order: Order::new(Sink::new(job, output)),
        statistics: Mutex::default(),
        helpers: Once::new(),
    };
    thread::scope(|scope| {
        let (_is_working, has_finished) = mpsc::channel();
        if job.is_numbered() && may_pause {
            scope.spawn(move || shared.watch_for_pauses(&has_finished));
        }
        shared.work(scope);
    });
    shared.order.outcome()?;
    let mut statistics = std::mem::take(&mut *lock(&shared.statistics));
    statistics.time = start.elapsed();
    Ok(setup.options.statistics.then_some(statistics))
}

/// Frees the other threads if this one panics before its turn.
struct StopOnPanic<'r, 'a>(&'r Order<'a>);

impl Drop for StopOnPanic<'_, '_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.stop(None);
        }
    }
}

impl<'a> Shared<'_, 'a> {
    fn work<'s>(&'s self, scope: &'s Scope<'s, '_>) {
        let _guard = StopOnPanic(&self.order);
        let mut renderer = Renderer::new(self.job, &self.order);
        let (mut block, mut tokenizer) =
            (Block::new(&self.job.input.decodings.declared), self.job.tokenizer());
        let mut units = (self.job.kind == InputKind::Apertium).then(|| Units::new(self.job.setup));
        while let Some((number, read)) = self.read(&mut block) {
            if block.is_large() {
                self.helpers.call_once(|| self.start_helpers(scope));
            }
            renderer.batch.number = number;
            let outcome = read.and_then(|()| match &mut units {
                Some(units) => renderer.stream(&block, units),
                None => renderer.annotate(&block, tokenizer.as_mut()),
            });
            renderer.batch.failure = outcome.err();
            if !self.order.finish(&mut renderer.batch) {
                break;
            }
        }
        if let Some(statistics) = renderer.statistics {
            lock(&self.statistics).add(statistics);
        }
    }

    /// Small inputs never get here, and so pay for no thread.
    fn start_helpers<'s>(&'s self, scope: &'s Scope<'s, '_>) {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        for _ in 1..self.job.setup.options.threads.unwrap_or_else(cores) {
            // If the system has no more threads to give, those that run do all the work.
            if thread::Builder::new().spawn_scoped(scope, move || self.work(scope)).is_err() {
                break;
            }
        }
    }

    fn read(&self, block: &mut Block<'a>) -> Option<(u64, Outcome)> {
        let (reader, count) = &mut *lock(&self.reader);
        self.reading.store(*count, Ordering::Relaxed);
        let read = reader.next(block);
        self.reading.store(NOT_READING, Ordering::Relaxed);
        if let Ok(false) = read {
            return None;
        }
        *count += 1;
        Some((*count - 1, read.map(drop).map_err(Into::into)))
    }

    fn watch_for_pauses(&self, has_finished: &mpsc::Receiver<()>) {
        let mut earlier = NOT_READING;
        while has_finished.recv_timeout(PAUSE) == Err(RecvTimeoutError::Timeout) {
            let reading = self.reading.load(Ordering::Relaxed);
            if std::mem::replace(&mut earlier, reading) == reading {
                self.order.end_sentence_before(reading);
            }
        }
    }
}
