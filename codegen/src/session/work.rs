//! The bound on the work of reading a whole grammar, where the other limits bound one step.
//!
//! Every operation of the algebra does work, so the account is kept with the thread and is not
//! handed to each. A thread that has opened none may work without end.

use std::cell::Cell;

use super::{Diagnostic, Result};

/// What each byte of a grammar's files adds to the limit. A large lexicon rightly takes long.
const PER_BYTE: usize = 1000;

/// What making an automaton costs, however small it is.
pub(crate) const OVERHEAD: usize = 20;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Account {
    spent: usize,
    allowed: usize,
}

thread_local! {
    static ACCOUNT: Cell<Account> = const { Cell::new(Account { spent: 0, allowed: usize::MAX }) };
}

impl Account {
    pub(super) fn new(allowed: usize) -> Self {
        Self { spent: 0, allowed }
    }

    /// A copy of this thread's account, for a thread that helps it.
    pub fn current() -> Self {
        ACCOUNT.get()
    }

    /// Runs `work` on this account, in a thread of its own. Also gives what it spent.
    pub fn open<T>(self, work: impl FnOnce() -> T) -> (T, usize) {
        ACCOUNT.set(self);
        (work(), ACCOUNT.get().spent - self.spent)
    }
}

/// Counts states and arcs that were built or visited.
#[inline]
pub(crate) fn spend(units: usize) {
    let account = ACCOUNT.get();
    ACCOUNT.set(Account { spent: account.spent.saturating_add(units), ..account });
}

pub(super) fn allow_for_file(bytes: usize) {
    let account = ACCOUNT.get();
    let allowed = account.allowed.saturating_add(bytes.saturating_mul(PER_BYTE));
    ACCOUNT.set(Account { allowed, ..account });
}

#[inline]
pub(crate) fn is_used_up() -> bool {
    let Account { spent, allowed } = ACCOUNT.get();
    spent > allowed
}

pub(crate) fn check() -> Result<()> {
    if !is_used_up() {
        return Ok(());
    }
    let allowed = ACCOUNT.get().allowed;
    Err(Diagnostic::error(format!(
        "reading this grammar builds more than {allowed} states and arcs in all"
    ))
    .with_help("apply fewer operators to large automata, or raise `--max-work`")
    .fatal())
}
