//! Machines for work that would not repay determinising.

use oblik_runtime::Analyzer;

use crate::grammar::Grammar;
use crate::machine::Purpose;
use crate::session::{Compiler, Limits, Options, Result};

impl Compiler {
    /// Compiles for both directions, with no care for the speed of analysis.
    #[doc(hidden)]
    pub fn compile_for_generation(&mut self, grammar: &Grammar) -> Result<Analyzer> {
        let budget = self.limits().budget;
        // The budget also pays for compiling flag diacritics away, which generation gains from.
        if !grammar.symbols.interned().any(|symbol| grammar.symbols.is_flag(symbol)) {
            self.options.limits.budget = 0;
        }
        let machine = self.compile(grammar, Purpose::Everything);
        self.options.limits.budget = budget;
        Ok(machine?.analyzer())
    }
}

/// An analyser for a few lookups in UTF-8, whatever encodings the grammar asks for.
pub(crate) fn quick_analyzer(grammar: &Grammar, limits: Limits) -> Result<Analyzer> {
    let limits = Limits { budget: 0, ..limits };
    let options = Options { machine_encodings: vec!["utf-8".into()], limits, ..Options::default() };
    Ok(Compiler::new(options).compile(grammar, Purpose::Analysis)?.analyzer())
}
