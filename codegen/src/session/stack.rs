//! Stops recursion before the stack ends.

use std::cell::Cell;

use super::work;
use super::{Diagnostic, Result};

thread_local! {
    /// Where this thread's stack begins, and how much of it recursion may use.
    static ALLOWANCE: Cell<(usize, usize)> = const { Cell::new((0, usize::MAX)) };
}

/// Lets this thread use so many more bytes of its stack.
pub(super) fn allow_stack(bytes: usize) {
    ALLOWANCE.set((stack_position(), bytes));
}

/// Fails where one more level of recursion could overflow the stack, or the work is used up.
pub(crate) fn check_stack() -> Result<()> {
    work::check()?;
    let (start, allowed) = ALLOWANCE.get();
    if stack_position().abs_diff(start) <= allowed {
        return Ok(());
    }
    Err(Diagnostic::error(
        "this expression is nested too deep for the stack that could be reserved",
    )
    .with_help("flatten it, or give the process more memory")
    .fatal())
}

fn stack_position() -> usize {
    let local = 0u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}
