//! SFST's standard binary format, whose layout `read::sfst::binary` gives, and its text form.

use std::collections::BTreeSet;
use std::fmt::Write;

use encoding_rs::Encoding;
use foldhash::HashMap;
use oblik_runtime::Guesses;

use crate::fst::{Arc, Fst, Pair, StateId, Symbol, Symbols};
use crate::grammar::Grammar;
use crate::inspect::{plain_transducer, spelt_in_characters};
use crate::session::{Compiler, Diagnostic, Result};

impl Compiler {
    /// The grammar in SFST's standard binary format, as `fst-compiler` writes it.
    ///
    /// A guesser is joined to the lexicon as `guesses` says, and flag diacritics are compiled
    /// away. Weights and paths through unknown symbols are left out, with a warning.
    ///
    /// ```
    /// # let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/fixtures/v1");
    /// let mut compiler = oblik_codegen::Compiler::default();
    /// let grammar = compiler.load(&[folder])?;
    /// let file = compiler.export_sfst(&grammar, oblik_runtime::Guesses::Never)?;
    /// assert!(file.starts_with(b"a"));
    /// # Ok::<(), oblik_codegen::Diagnostic>(())
    /// ```
    pub fn export_sfst(&mut self, grammar: &Grammar, guesses: Guesses) -> Result<Vec<u8>> {
        let (fst, symbols) = self.expressible_part(grammar, guesses)?;
        binary(&fst, &symbols, grammar.sfst_encoding)
    }

    /// As [`export_sfst`](Self::export_sfst), but in the text form that `fst-print` writes.
    ///
    /// ```
    /// # let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/fixtures/v1");
    /// let mut compiler = oblik_codegen::Compiler::default();
    /// let grammar = compiler.load(&[folder])?;
    /// let text = compiler.export_sfst_text(&grammar, oblik_runtime::Guesses::Never)?;
    /// assert!(text.starts_with("0\t1\t"));
    /// # Ok::<(), oblik_codegen::Diagnostic>(())
    /// ```
    pub fn export_sfst_text(&mut self, grammar: &Grammar, guesses: Guesses) -> Result<String> {
        let (fst, symbols) = self.expressible_part(grammar, guesses)?;
        Ok(text(&fst, &symbols))
    }

    fn expressible_part(&mut self, grammar: &Grammar, guesses: Guesses) -> Result<(Fst, Symbols)> {
        let (mut symbols, limit) = (Symbols::default(), self.limits().max_automaton_size);
        let mut fst = plain_transducer(grammar, guesses, &mut symbols, limit)?;
        let mut warn = |message: &str| {
            self.report(Diagnostic::warning(message).with_help("`--to att` keeps them"));
        };
        if fst.is_weighted() {
            warn("SFST has no weights, so they are left out");
            fst = fst.unweighted();
        }
        let is_open = |pair: Pair| pair.upper.is_open() || pair.lower.is_open();
        if fst.all_arcs().iter().any(|arc| is_open(arc.pair)) {
            warn("SFST cannot match symbols outside its alphabet, so those paths are left out");
            fst = fst.flat_map_pairs(|pair| (!is_open(pair)).then_some(pair));
        }
        if grammar.sfst_encoding.is_none() {
            // In its input, SFST finds a longer symbol only between angle brackets.
            let is_unreadable = |pair: Pair| {
                let name = symbols.name(pair.lower);
                name.chars().count() > 1 && !(name.starts_with('<') && name.ends_with('>'))
            };
            fst = spelt_in_characters(&fst, &symbols, is_unreadable, limit)?;
        }
        // SFST's tools take every file to be minimal.
        Ok((fst.minimize(limit)?, symbols))
    }
}

fn text(fst: &Fst, symbols: &Symbols) -> String {
    let field = |symbol: Symbol| match symbol.as_char() {
        Some(sign @ (':' | '\\')) => format!("\\{sign}"),
        Some(control @ ('\t' | '\n' | '\r')) => format!("\\{}", control as u32),
        _ => name(symbol, symbols).replace(['\t', '\n', '\r'], " "),
    };
    let label = |pair: Pair| (pair, format!("{}\t{}", field(pair.upper), field(pair.lower)));
    let labels: HashMap<Pair, String> = fst.pairs().into_iter().map(label).collect();
    let mut text = String::new();
    for state in fst.states() {
        for arc in fst.arcs(state) {
            let _ = writeln!(text, "{}\t{}\t{}", state.0, arc.target.0, labels[&arc.pair]);
        }
        if fst.is_final(state) {
            let _ = writeln!(text, "{}", state.0);
        }
    }
    text
}

/// The file for an unweighted transducer with named symbols only. It is in `encoding` if that is
/// an 8-bit one that can spell every symbol, as `fst-compiler` refuses parts in UTF-8.
pub(crate) fn binary(
    fst: &Fst,
    symbols: &Symbols,
    encoding: Option<&'static Encoding>,
) -> Result<Vec<u8>> {
    let pairs = fst.pairs();
    let sides = pairs.iter().flat_map(|pair| [pair.upper, pair.lower]);
    let used: BTreeSet<Symbol> = sides.chain([Symbol::EPSILON]).collect();
    let symbol_count = short(used.len(), "symbols")?;
    let codes: HashMap<Symbol, u16> = used.iter().copied().zip(0..symbol_count).collect();
    let write_pair = |out: &mut Vec<u8>, pair: Pair| {
        out.extend(codes[&pair.upper].to_le_bytes());
        out.extend(codes[&pair.lower].to_le_bytes());
    };

    let mut out = vec![b'a'];
    out.extend((fst.state_count() as u32).to_le_bytes());
    let mut is_written = vec![false; fst.state_count()];
    let mut unwritten_arcs: Vec<Arc> = Vec::new();
    let mut state = StateId::START;
    loop {
        if !std::mem::replace(&mut is_written[state.index()], true) {
            out.push(fst.is_final(state).into());
            out.extend(short(fst.arcs(state).len(), "arcs from one state")?.to_le_bytes());
            unwritten_arcs.extend(fst.arcs(state).iter().rev());
        }
        let Some(arc) = unwritten_arcs.pop() else { break };
        write_pair(&mut out, arc.pair);
        out.extend(arc.target.0.to_le_bytes());
        state = arc.target;
    }

    let names: Vec<String> = used.iter().map(|&symbol| name(symbol, symbols)).collect();
    if names.iter().any(|name| name.contains('\0')) {
        return Err(Diagnostic::error("SFST's binary format cannot hold a NUL character")
            .with_help("remove it from the grammar, or export `--to att`"));
    }
    let can_spell =
        |encoding: &&'static Encoding| names.iter().all(|name| !encoding.encode(name).2);
    let eight_bit = encoding.filter(|encoding| encoding.is_single_byte()).filter(can_spell);
    out.push(eight_bit.is_none().into());
    out.extend(symbol_count.to_le_bytes());
    for (code, name) in (0..symbol_count).zip(&names) {
        out.extend(code.to_le_bytes());
        out.extend(&*eight_bit.unwrap_or(encoding_rs::UTF_8).encode(name).0);
        out.push(0);
    }
    out.extend(short(pairs.len(), "distinct pairs of symbols")?.to_le_bytes());
    pairs.into_iter().for_each(|pair| write_pair(&mut out, pair));
    Ok(out)
}

fn short(count: usize, what: &str) -> Result<u16> {
    count.try_into().map_err(|_| {
        Diagnostic::error(format!("SFST's binary format holds 65535 {what}, not {count}"))
            .with_help("export `--to att` instead")
    })
}

fn name(symbol: Symbol, symbols: &Symbols) -> String {
    if symbol.is_epsilon() { "<>".to_owned() } else { symbols.name(symbol).into_owned() }
}
