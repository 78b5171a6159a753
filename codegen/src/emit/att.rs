//! AT&T text, in HFST's spelling.

use std::collections::BTreeSet;
use std::fmt::Write;

use oblik_runtime::Guesses;

use crate::fst::{Pair, Symbol, SymbolKind};
use crate::grammar::{ATT_ESCAPES, Grammar};
use crate::session::{Compiler, Result};

impl Compiler {
    /// The grammar as AT&T text, with the surface in column 3 and the analysis in column 4.
    ///
    /// The format has one transducer, so a guesser is joined to the lexicon as `guesses` says.
    pub fn export_att(&mut self, grammar: &Grammar, guesses: Guesses) -> Result<String> {
        let fst = grammar.flattened(guesses, self.limits().max_automaton_size)?;
        let mut text = String::new();
        let mut written = BTreeSet::new();
        let mut spellings = foldhash::HashMap::default();
        for pair in fst.pairs().into_iter().chain([Pair::EPSILON]) {
            spellings.insert(
                pair,
                format!("{}\t{}", spelling(pair.lower, grammar), spelling(pair.upper, grammar)),
            );
            written.extend(pair.sides());
        }
        for state in fst.states() {
            for arc in fst.arcs(state) {
                let _ = writeln!(
                    text,
                    "{}\t{}\t{}\t{:.6}",
                    state.0, arc.target.0, spellings[&arc.pair], arc.weight
                );
            }
            if let Some(weight) = fst.final_weight(state) {
                let _ = writeln!(text, "{}\t{weight:.6}", state.0);
            }
        }
        // Arcs that lead nowhere declare the symbols that open ones must not match, and show that
        // this file's `ε` is a letter.
        let is_open = written.iter().any(|symbol| symbol.is_open());
        let unwritten = grammar.alphabet.difference(&written).copied().filter(|_| is_open);
        let needs_epsilon = written.contains(&'ε'.into()) && !text.contains("@0@");
        for name in unwritten
            .chain(needs_epsilon.then_some(Symbol::EPSILON))
            .map(|symbol| spelling(symbol, grammar))
        {
            let _ = writeln!(text, "0\t{}\t{name}\t{name}\t0.000000", fst.state_count());
        }
        Ok(text)
    }
}

fn spelling(symbol: Symbol, grammar: &Grammar) -> String {
    let name = match grammar.symbols.kind(symbol) {
        SymbolKind::Epsilon | SymbolKind::Marker => return "@0@".into(),
        SymbolKind::Identity => return "@_IDENTITY_SYMBOL_@".into(),
        SymbolKind::Flag(_) => grammar.symbols.name(symbol),
        _ => grammar.output_text(symbol),
    };
    ATT_ESCAPES.iter().fold(name.into_owned(), |name, (plain, escape)| name.replace(plain, escape))
}
