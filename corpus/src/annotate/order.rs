//! Puts the threads' output back in the order of the input.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::batch::Batch;
use super::sink::Sink;
use crate::error::{Error, Outcome};

/// How many finished batches may wait for an earlier one.
const MOST_PARKED: usize = 4;

#[derive(Default)]
struct Queue {
    /// The number of the batch whose holder may write.
    turn: u64,
    parked: BTreeMap<u64, Batch>,
    /// Written batches, whose memory is used again.
    spare: Vec<Batch>,
    failure: Option<Error>,
    has_stopped: bool,
    waiting: usize,
}

pub(super) struct Order<'a> {
    queue: Mutex<Queue>,
    has_turned: Condvar,
    /// Apart from the queue, so that threads can park batches during a slow write.
    sink: Mutex<Sink<'a>>,
}

/// A panic ends the run anyway, so a poisoned lock needs no second one.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Order<'a> {
    pub fn new(sink: Sink<'a>) -> Self {
        Self { queue: Mutex::default(), has_turned: Condvar::new(), sink: Mutex::new(sink) }
    }

    /// Waits until it is the turn of batch `number`, the run has stopped, or `may_go_on`.
    fn wait(&self, number: u64, may_go_on: impl Fn(&Queue) -> bool) -> MutexGuard<'_, Queue> {
        let mut queue = lock(&self.queue);
        while queue.turn != number && !queue.has_stopped && !may_go_on(&queue) {
            queue.waiting += 1;
            queue = self.has_turned.wait(queue).unwrap_or_else(PoisonError::into_inner);
            queue.waiting -= 1;
        }
        queue
    }

    /// Writes a part of a batch if it is its turn. With `must_write` it waits for that.
    pub fn write_early(&self, batch: &mut Batch, must_write: bool) -> Outcome {
        let queue = self.wait(batch.number, |_| !must_write);
        let (has_stopped, is_due) = (queue.has_stopped, queue.turn == batch.number);
        drop(queue);
        match (has_stopped, is_due) {
            // The failure that stopped the run is the one that is reported.
            (true, _) => Err(Error::Output(ErrorKind::BrokenPipe.into())),
            (_, true) => lock(&self.sink).write(batch),
            _ => Ok(()),
        }
    }

    /// Writes a finished batch or leaves it to be written, and puts an empty one in its place.
    /// Says whether the run goes on.
    pub fn finish(&self, batch: &mut Batch) -> bool {
        let mut queue = self.wait(batch.number, |queue| queue.parked.len() < MOST_PARKED);
        if queue.turn != batch.number || queue.has_stopped {
            let spare = queue.spare.pop().unwrap_or_default();
            queue.parked.insert(batch.number, std::mem::replace(batch, spare));
            return !queue.has_stopped;
        }
        loop {
            drop(queue);
            if let Err(failure) = lock(&self.sink).write(batch) {
                self.stop(Some(failure));
                return false;
            }
            queue = lock(&self.queue);
            queue.turn += 1;
            if queue.waiting > 0 {
                self.has_turned.notify_all();
            }
            let turn = queue.turn;
            let Some(next) = queue.parked.remove(&turn) else { return true };
            queue.spare.push(std::mem::replace(batch, next));
        }
    }

    pub fn stop(&self, failure: Option<Error>) {
        let mut queue = lock(&self.queue);
        queue.failure = queue.failure.take().or(failure);
        queue.has_stopped = true;
        self.has_turned.notify_all();
    }

    /// Writes the open sentence, if all batches before `number` are written.
    pub fn end_sentence_before(&self, number: u64) {
        let mut sink = lock(&self.sink);
        let is_due = lock(&self.queue).turn == number;
        if is_due && let Err(failure) = sink.end_sentence() {
            self.stop(Some(failure));
        }
    }

    pub fn outcome(&self) -> Outcome {
        lock(&self.queue).failure.take().map_or(Ok(()), Err)
    }
}
