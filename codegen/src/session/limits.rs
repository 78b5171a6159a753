//! What a grammar may cost, and the checks that all readers share.

use super::{Diagnostic, Result, check_stack};

/// Bounds that turn a runaway grammar into a quick error. Each has a flag of the same name.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Depth of brackets, of operators on operators, and of definitions that use definitions.
    pub max_nesting: usize,
    /// Depth of files that include files.
    pub max_include_depth: usize,
    /// Largest count in a repetition such as `{n,m}`.
    pub max_repeat: usize,
    /// Combinations that SFST agreement variables, or those of two-level rules, may expand to.
    pub max_agreement: usize,
    /// States plus arcs of an intermediate automaton, and of all definitions together.
    pub max_automaton_size: usize,
    /// States and arcs that all steps of reading a grammar may build or visit, besides 1,000 for
    /// each byte of its files.
    pub max_work: usize,
    /// Bytes of a workbook once unpacked.
    pub max_workbook_size: usize,
    /// Links that determinising the machine may make. Past it, analysis stays exact, but the
    /// machine is determinised as it reads.
    pub budget: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_nesting: 1000,
            max_include_depth: 64,
            max_repeat: 10_000,
            max_agreement: 100_000,
            max_automaton_size: 25_000_000,
            max_work: 300_000_000,
            max_workbook_size: 500_000_000,
            budget: 8_000_000,
        }
    }
}

impl Limits {
    pub(crate) fn check_nesting(&self, depth: usize) -> Result<()> {
        let limit = self.max_nesting;
        if depth <= limit {
            return check_stack();
        }
        Err(Diagnostic::error(format!("this expression is nested more than {limit} deep"))
            .with_help("flatten it, or raise `--max-nesting`"))
    }

    /// Checks that one more file may be opened inside `depth` others.
    pub(crate) fn check_include_depth(&self, depth: usize) -> Result<()> {
        let limit = self.max_include_depth;
        if depth <= limit {
            return Ok(());
        }
        Err(Diagnostic::error(format!("files are nested more than {limit} deep"))
            .with_help("nest fewer files, or raise `--max-include-depth`"))
    }

    pub(crate) fn check_repeat(&self, count: usize) -> Result<()> {
        let limit = self.max_repeat;
        if count <= limit {
            return Ok(());
        }
        Err(Diagnostic::error(format!("this repeats more than {limit} times"))
            .with_help("use `*` or `+`, or raise `--max-repeat`"))
    }
}
