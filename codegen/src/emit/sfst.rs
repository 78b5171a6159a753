//! Exports the part of a grammar that SFST's formats can express.

use oblik_runtime::Guesses;

use super::plain::{plain_transducer, spelt_in_characters};
use crate::fst::{Fst, Pair, Symbols};
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Result};
use crate::sfst_format::{binary, text};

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
        binary::write(&fst, &symbols, grammar.sfst_encoding)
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
        Ok(text::write(&fst, &symbols))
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
        if fst.is_open() {
            warn("SFST cannot match symbols outside its alphabet, so those paths are left out");
            fst = fst.flat_map_pairs(|pair| (!pair.is_open()).then_some(pair));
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
