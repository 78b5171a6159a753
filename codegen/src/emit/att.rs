//! AT&T text, in HFST's spelling or in foma's.

use std::collections::BTreeSet;
use std::fmt::Write;

use oblik_runtime::Guesses;

use crate::fst::{Fst, Pair, Symbol, Weight};
use crate::grammar::{ATT_ESCAPES, Grammar};
use crate::session::{Compiler, Diagnostic, Result};

impl Compiler {
    /// The grammar as AT&T text, with the surface in column 3 and the analysis in column 4.
    ///
    /// The format has one transducer, so a guesser is joined to the lexicon as `guesses` says.
    pub fn export_att(&mut self, grammar: &Grammar, guesses: Guesses) -> Result<String> {
        let fst = grammar.flattened(guesses, self.limits().max_automaton_size)?;
        let escaped = |symbol| {
            let name = spelling(symbol, grammar);
            ATT_ESCAPES.iter().fold(name, |name, (plain, escape)| name.replace(plain, escape))
        };
        let label = |pair: Pair| format!("{}\t{}", escaped(pair.lower), escaped(pair.upper));
        Ok(lines(&fst, grammar, label, |text, weight| _ = write!(text, "\t{weight:.6}")))
    }

    /// As [`export_att`](Self::export_att), but for foma's `read att`: the analysis is in column 3,
    /// so that `flookup` analyses, and a space is bare. Weights are left out, with a warning.
    pub fn export_att_foma(&mut self, grammar: &Grammar, guesses: Guesses) -> Result<String> {
        let fst = grammar.flattened(guesses, self.limits().max_automaton_size)?;
        let is_writable = |symbol| !spelling(symbol, grammar).contains(['\t', '\n', '\r', '\0']);
        let mut warn = |message: &str| {
            self.report(Diagnostic::warning(message).with_help("`--to hfst` keeps them"));
        };
        if fst.is_weighted() {
            warn("foma has no weights, so they are left out");
        }
        let barred =
            fst.pairs().into_iter().filter(|pair| !pair.sides().into_iter().all(is_writable));
        let barred = BTreeSet::from_iter(barred);
        if !barred.is_empty() {
            warn("foma's AT&T text cannot spell a tab or a line end, so those paths are left out");
        }
        let fst = fst.unweighted().flat_map_pairs(|pair| (!barred.contains(&pair)).then_some(pair));
        let label = |pair: Pair| {
            let name = |symbol| {
                spelling(if is_writable(symbol) { symbol } else { Symbol::EPSILON }, grammar)
            };
            pair.sides().map(name).join("\t")
        };
        Ok(lines(&fst, grammar, label, |_, _| {}))
    }
}

fn lines(
    fst: &Fst,
    grammar: &Grammar,
    label: impl Fn(Pair) -> String,
    write_weight: impl Fn(&mut String, Weight),
) -> String {
    let pairs = [fst.pairs(), vec![Pair::EPSILON]].concat();
    let labels = foldhash::HashMap::from_iter(pairs.iter().map(|&pair| (pair, label(pair))));
    let written = BTreeSet::from_iter(pairs.into_iter().flat_map(Pair::sides));
    let mut text = String::new();
    let end_line = |text: &mut String, weight| {
        write_weight(text, weight);
        text.push('\n');
    };
    for state in fst.states() {
        for arc in fst.arcs(state) {
            let _ = write!(text, "{}\t{}\t{}", state.0, arc.target.0, labels[&arc.pair]);
            end_line(&mut text, arc.weight);
        }
        if let Some(weight) = fst.final_weight(state) {
            let _ = write!(text, "{}", state.0);
            end_line(&mut text, weight);
        }
    }
    // Arcs that lead nowhere declare the symbols that open ones must not match, and show that
    // this file's `ε` is a letter.
    let is_open = written.iter().any(|symbol| symbol.is_open());
    let unwritten = grammar.declared().filter(|symbol| is_open && !written.contains(symbol));
    let needs_epsilon = written.contains(&'ε'.into()) && !text.contains("@0@");
    for symbol in unwritten.chain(needs_epsilon.then_some(Symbol::EPSILON)) {
        let _ = write!(text, "0\t{}\t{}", fst.state_count(), label(Pair::identity(symbol)));
        end_line(&mut text, Weight::ZERO);
    }
    text
}

fn spelling(symbol: Symbol, grammar: &Grammar) -> String {
    grammar.exported_name(symbol).map_or("@0@".into(), Into::into)
}
