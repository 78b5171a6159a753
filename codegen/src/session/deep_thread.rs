//! Room for readers to recurse as deeply as the limits allow.

use super::stack::allow_stack;
use super::work::Account;
use super::{Compiler, Diagnostic, Limits, Result};

/// What a level of nesting may take in an unoptimised build. Pages are committed only when used.
const AMPLE_PER_LEVEL: usize = 64 << 10;
/// What a plain bracket takes in an optimised one. `check_stack` catches what takes more.
const LEAN_PER_LEVEL: usize = 7 << 10;
/// For all that does not recurse.
const BASE: usize = 8 << 20;

impl Compiler {
    /// The stack for a thread that reads a grammar. It is lean only if a raised limit would
    /// otherwise take over half of the address space that is left.
    pub(crate) fn stack_size(&self) -> usize {
        let Limits { max_nesting, max_include_depth, .. } = self.limits();
        let levels = max_nesting.saturating_add(max_include_depth);
        let [ample, lean] = [AMPLE_PER_LEVEL, LEAN_PER_LEVEL]
            .map(|per_level| levels.saturating_mul(per_level).saturating_add(BASE));
        let is_raised = max_nesting > Limits::default().max_nesting;
        if is_raised && !can_reserve(ample.saturating_mul(2).min(isize::MAX as usize)) {
            lean
        } else {
            ample
        }
    }

    /// Runs `work` with [`stack_size`](Self::stack_size) of stack, and within the limit on work.
    #[doc(hidden)]
    pub fn with_deep_stack<T: Send>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T> + Send,
    ) -> Result<T> {
        self.read_files.clear();
        let size = self.stack_size();
        let thread = std::thread::Builder::new().stack_size(size);
        let run = || {
            allow_stack(size - BASE / 2);
            Account::new(self.limits().max_work).open(|| work(self)).0
        };
        std::thread::scope(|scope| {
            let worker = thread.spawn_scoped(scope, run).map_err(|error| {
                Diagnostic::error(format!("cannot reserve a stack for the compiler: {error}"))
                    .with_help("lower `--max-nesting` or `--max-include-depth`")
            })?;
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }
}

fn can_reserve(bytes: usize) -> bool {
    let thread = std::thread::Builder::new().stack_size(bytes).spawn(|| ());
    thread.is_ok_and(|thread| thread.join().is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::session::check_stack;

    #[test]
    fn recursion_is_stopped_before_the_stack_ends() {
        fn descend(levels: usize) -> Result<()> {
            check_stack()?;
            let frame = std::hint::black_box([0u8; 1024]);
            let outcome = levels.checked_sub(1).map_or(Ok(()), descend);
            std::hint::black_box(&frame);
            outcome
        }
        let run = |levels| Compiler::default().with_deep_stack(|_| descend(levels));
        assert_eq!(run(10_000), Ok(()));
        assert!(run(usize::MAX).unwrap_err().message().contains("too deep"));
    }
}
