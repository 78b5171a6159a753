//! The limit on the size of automata.

use crate::session::{Diagnostic, work};

/// An automaton outgrew the limit that its operation was given, or the grammar has used up the
/// work that it may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge {
    pub limit: usize,
}

impl TooLarge {
    #[inline]
    pub fn check(size: usize, limit: usize) -> Result<(), Self> {
        // States and arcs are counted in 32 bits, whatever the limit.
        let fits = size <= limit.min(i32::MAX as usize) && !work::is_used_up();
        if fits { Ok(()) } else { Err(Self { limit }) }
    }

    /// Checks a repetition before it is built. Its copies count several times, since reading,
    /// minimising, the grammar and the machine each come to hold them.
    pub(crate) fn check_copies(copies: usize, size: usize, limit: usize) -> Result<(), Self> {
        const HOLDERS: usize = 4;
        // A star or an option makes nothing larger.
        let holders = if copies > 2 { HOLDERS } else { 1 };
        Self::check(copies.saturating_mul(size).saturating_mul(holders), limit)
    }
}

impl From<TooLarge> for Diagnostic {
    fn from(TooLarge { limit }: TooLarge) -> Self {
        if let Err(error) = work::check() {
            return error;
        }
        Diagnostic::error(format!("the intermediate automata grow past {limit} states and arcs"))
            .with_help("simplify the expression, or raise `--max-automaton-size`")
            .fatal()
    }
}

/// The running size of automata that are held at once, such as definitions and operands.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    used: usize,
    limit: usize,
}

impl Room {
    pub fn new(limit: usize) -> Self {
        Self { used: 0, limit }
    }

    /// Takes nothing if it fails.
    pub fn take(&mut self, size: usize) -> Result<(), TooLarge> {
        TooLarge::check(self.used.saturating_add(size), self.limit)?;
        self.used += size;
        Ok(())
    }

    pub fn give_back(&mut self, size: usize) {
        self.used -= size;
    }
}
