//! What every format is decoded to.

use std::collections::BTreeSet;

use encoding_rs::{Encoding, UTF_8};

use crate::fst::{Fst, Pair, Room, Symbol, Symbols, Weight};
use crate::grammar::{Grammar, special_symbol};
use crate::session::{Bytes, Diagnostic, Result};

/// A transducer whose upper side is the first of the two that its file stores.
pub(super) struct Stored {
    pub name: String,
    pub fst: Fst,
    /// What its open symbols do not match.
    pub alphabet: BTreeSet<Symbol>,
    /// The characters of the alphabet that lookup takes for unknown all the same.
    pub output_characters: Vec<Symbol>,
}

impl Stored {
    pub fn new(fst: Fst, declared: impl IntoIterator<Item = Symbol>) -> Self {
        let all = fst.pairs().into_iter().flat_map(Pair::sides).chain(declared);
        let alphabet = all.filter(|symbol| !symbol.is_epsilon() && !symbol.is_open()).collect();
        Self { name: String::new(), fst, alphabet, output_characters: Vec::new() }
    }
}

/// The transducers of one file, over one table of symbols.
pub(super) struct Decoded {
    pub symbols: Symbols,
    pub nets: Vec<Stored>,
    pub letters: String,
    pub sfst_encoding: Option<&'static Encoding>,
    /// That of the symbols' names, if the user has named one.
    pub encoding: Option<&'static Encoding>,
    pub limit: usize,
    pub room: Room,
}

impl Decoded {
    pub fn new(encoding: Option<&'static Encoding>, limit: usize) -> Self {
        Self {
            symbols: Symbols::default(),
            nets: Vec::new(),
            letters: String::new(),
            sfst_encoding: None,
            encoding,
            limit,
            room: Room::new(limit),
        }
    }

    pub fn add(&mut self, net: Stored) -> Result<()> {
        if net.fst.all_arcs().iter().any(|arc| !is_sound(arc.pair)) {
            return Err(Diagnostic::error("the identity symbol is paired with another symbol")
                .with_help("compile this transducer again from its source"));
        }
        self.room.take(net.fst.size() + net.alphabet.len())?;
        self.nets.push(net);
        Ok(())
    }

    /// The symbol that HFST and foma call `name`.
    pub fn symbol(&mut self, name: &[u8]) -> Result<Symbol> {
        let decode = |encoding: &'static Encoding| {
            encoding.decode_without_bom_handling_and_without_replacement(name)
        };
        let name = decode(UTF_8).or_else(|| decode(self.encoding?)).ok_or_else(|| {
            Diagnostic::error("a symbol of this transducer is not valid UTF-8").with_help(
                "if it is not damaged, name its encoding, as in `--grammar-encoding latin1`",
            )
        })?;
        Ok(special_symbol(&name).unwrap_or_else(|| self.symbols.intern(&name)))
    }

    /// `hfst-lookup` knows only the input symbols of an optimised transducer.
    pub fn forget_output_characters(&mut self) {
        for Stored { alphabet, output_characters, .. } in &mut self.nets {
            for character in output_characters {
                alphabet.remove(character);
            }
        }
    }

    pub fn grammar(&self, fst: Fst, alphabet: BTreeSet<Symbol>) -> Grammar {
        Grammar {
            lexicon: fst,
            alphabet,
            letters: self.letters.clone(),
            sfst_encoding: self.sfst_encoding,
            ..Grammar::new(self.symbols.clone(), Fst::nothing())
        }
    }
}

fn is_sound(pair: Pair) -> bool {
    (pair.upper == Symbol::IDENTITY) == (pair.lower == Symbol::IDENTITY)
}

/// `None` for an infinite weight, which no path can pay.
pub(super) fn weight(value: f64, bytes: &Bytes<'_>) -> Result<Option<Weight>> {
    match Weight::from_f64(value) {
        None if value != f64::INFINITY => {
            Err(bytes.damaged(&format!("it has the weight {value:e}")))
        }
        weight => Ok(weight),
    }
}

/// A weight of four bytes.
pub(super) fn single_weight(bits: u32, bytes: &Bytes<'_>) -> Result<Option<Weight>> {
    weight(f32::from_bits(bits).into(), bytes)
}
