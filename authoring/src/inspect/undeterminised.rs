//! Machines for work that would not repay determinising.

use oblik_codegen::internal::Result;
use oblik_codegen::{Compiler, Grammar, Limits, Options, Purpose};
use oblik_runtime::Analyzer;

/// Compiles for both directions, with no care for the speed of analysis.
pub fn compile_for_generation(compiler: &mut Compiler, grammar: &Grammar) -> Result<Analyzer> {
    let budget = compiler.limits().budget;
    // The budget also pays for compiling flag diacritics away, which generation gains from.
    if !grammar.symbols.interned().any(|symbol| grammar.symbols.is_flag(symbol)) {
        compiler.options.limits.budget = 0;
    }
    let machine = compiler.compile(grammar, Purpose::Everything);
    compiler.options.limits.budget = budget;
    Ok(machine?.analyzer())
}

/// An analyser for a few lookups in UTF-8, whatever encodings the grammar asks for.
pub fn quick_analyzer(grammar: &Grammar, limits: Limits) -> Result<Analyzer> {
    let mut options = Options::default();
    options.machine_encodings = vec!["utf-8".into()];
    options.limits = limits;
    options.limits.budget = 0;
    Ok(Compiler::new(options).compile(grammar, Purpose::Analysis)?.analyzer())
}
