//! Long calls: without the GIL, on all cores, and with an ear for Ctrl-C.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::without_panic;

const POLL: Duration = Duration::from_millis(40);
/// Fewer bytes of input are done sooner than a thread starts to pay.
const SMALL: usize = 16 << 10;

/// Tells work that nobody waits for it any more.
#[derive(Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Runs `work` on `size` bytes of input. On Ctrl-C it is left to end by itself.
pub fn interruptible<T: Send + 'static>(
    py: Python<'_>,
    size: usize,
    work: impl FnOnce(&Stop) -> T + Send + 'static,
) -> PyResult<T> {
    let stop = Stop::default();
    if size < SMALL {
        return py.detach(|| without_panic(|| work(&stop)));
    }
    let ((sender, receiver), its_stop) = (channel(), stop.clone());
    std::thread::Builder::new()
        .spawn(move || sender.send(without_panic(|| work(&its_stop))).ok())?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(POLL) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                    .inspect_err(|_| stop.0.store(true, Ordering::Relaxed))?,
                Err(_) => return Err(PyRuntimeError::new_err("a thread of Oblik was lost")),
            }
        }
    })
}

/// Divides items of these `sizes` into a run for each thread, and gives what `work` makes of each.
pub fn in_parallel<T: Send>(
    sizes: impl ExactSizeIterator<Item = usize> + Clone,
    threads: Option<usize>,
    work: impl Fn(Range<usize>) -> T + Sync,
) -> Vec<T> {
    let (count, total) = (sizes.len(), sizes.clone().sum::<usize>());
    if total < 2 * SMALL {
        return vec![work(0..count)];
    }
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let share = total.div_ceil(threads.unwrap_or_else(cores)).max(SMALL);
    let (mut runs, mut start, mut filled) = (Vec::new(), 0, 0);
    for (index, size) in sizes.enumerate() {
        filled += size;
        if filled >= share && index + 1 < count {
            runs.push(std::mem::replace(&mut start, index + 1)..index + 1);
            filled = 0;
        }
    }
    std::thread::scope(|scope| {
        let work = &work;
        let helpers = Vec::from_iter(runs.into_iter().map(|run| scope.spawn(move || work(run))));
        let last = work(start..count);
        let joined = helpers
            .into_iter()
            .map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        joined.chain([last]).collect()
    })
}
