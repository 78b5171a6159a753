//! Spreads independent jobs over the processor's cores.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;

use crate::session::Result;
use crate::session::work::{self, Account};

#[derive(Clone, Copy, Debug)]
pub(super) struct Workers {
    pub stack_size: usize,
}

impl Workers {
    /// The results in the order of `jobs`, or the error of the first job that fails.
    pub fn map<J: Sync, T: Send>(
        self,
        jobs: &[J],
        work: impl Fn(&J) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let (next, has_failed) = (AtomicUsize::new(0), AtomicBool::new(false));
        let take_jobs = || {
            let mut done = Vec::new();
            while !has_failed.load(Ordering::Relaxed) {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(result) = jobs.get(index).map(&work) else { break };
                has_failed.fetch_or(result.is_err(), Ordering::Relaxed);
                done.push((index, result));
            }
            done
        };
        let account = Account::current();
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let mut done = thread::scope(|scope| {
            // A thread that cannot start leaves its jobs to the others.
            let spawn = |_| {
                thread::Builder::new()
                    .stack_size(self.stack_size)
                    .spawn_scoped(scope, move || account.open(take_jobs))
                    .ok()
            };
            let threads: Vec<_> = (1..cores.min(jobs.len())).filter_map(spawn).collect();
            let mut done = take_jobs();
            for thread in threads {
                let (more, spent) =
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                done.extend(more);
                work::spend(spent);
            }
            done
        });
        done.sort_unstable_by_key(|&(index, _)| index);
        let results = done.into_iter().map(|(_, result)| result).collect::<Result<_>>()?;
        work::check().map(|()| results)
    }
}
