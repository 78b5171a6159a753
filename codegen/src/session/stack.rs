//! Room for readers to recurse as deeply as the limits allow.

use super::{Compiler, Diagnostic, Limits, Result};

/// What a level of nesting may take in an unoptimised build. Pages are committed only when used.
const AMPLE_PER_LEVEL: usize = 64 << 10;
/// What it may take in an optimised one.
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
        if is_raised && !can_reserve(ample.saturating_mul(2)) { lean } else { ample }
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
}

fn can_reserve(bytes: usize) -> bool {
    std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok()
}
