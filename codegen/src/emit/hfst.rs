//! HFST's binary format, with a tropical OpenFst transducer inside. The readers describe the layout.

use std::borrow::Cow;

use foldhash::HashMap;
use oblik_runtime::Guesses;

use crate::fst::{Pair, Weight};
use crate::grammar::{Grammar, SPECIAL_NAMES};
use crate::session::{Compiler, Result};

const PROPERTIES: &[u8] = b"version\x003.3\0type\0TROPICAL_OPENFST\0name\0oblik\0";
const FST_MAGIC: u32 = 0x7eb2_fdd6;
const SYMBOLS_MAGIC: u32 = 0x7eb2_fb74;
const VECTOR_VERSION: u32 = 2;
const HAS_INPUT_SYMBOLS: u32 = 1;
/// What holds of every vector transducer. OpenFst works out the rest when it needs to.
const EXPANDED_AND_MUTABLE: u64 = 3;

impl Compiler {
    /// The grammar as HFST's tools read it, with the surface as the input side.
    ///
    /// The format has one transducer, so a guesser is joined to the lexicon as `guesses` says.
    ///
    /// ```
    /// # let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/fixtures/v1");
    /// let mut compiler = oblik_codegen::Compiler::default();
    /// let grammar = compiler.load(&[folder])?;
    /// let file = compiler.export_hfst(&grammar, oblik_runtime::Guesses::Never)?;
    /// assert!(file.starts_with(b"HFST"));
    /// # Ok::<(), oblik_codegen::Diagnostic>(())
    /// ```
    pub fn export_hfst(&mut self, grammar: &Grammar, guesses: Guesses) -> Result<Vec<u8>> {
        let fst = grammar.flattened(guesses, self.limits().max_automaton_size)?;
        let mut names = Vec::from_iter(SPECIAL_NAMES.map(|(_, name)| Cow::Borrowed(name)));
        let mut keys: HashMap<Cow<'_, str>, u32> = names.iter().cloned().zip(0..).collect();
        let mut key_of = |symbol| {
            let Some(name) = grammar.exported_name(symbol) else { return 0 };
            *keys.entry(name).or_insert_with_key(|name| {
                names.push(name.clone());
                names.len() as u32 - 1
            })
        };
        let pairs = fst.pairs().into_iter().chain([Pair::EPSILON]);
        let labels: HashMap<Pair, [u32; 2]> =
            pairs.map(|pair| (pair, pair.inverted().sides().map(&mut key_of))).collect();
        for symbol in grammar.declared() {
            key_of(symbol);
        }

        let mut out = Output(b"HFST\0".to_vec());
        out.0.extend((PROPERTIES.len() as u16).to_le_bytes());
        out.0.extend([&[0], PROPERTIES].concat());
        out.words(&[FST_MAGIC]).string("vector").string("standard");
        out.words(&[VECTOR_VERSION, HAS_INPUT_SYMBOLS]);
        out.longs(&[EXPANDED_AND_MUTABLE, 0, fst.state_count() as u64, fst.arc_count() as u64]);
        out.words(&[SYMBOLS_MAGIC]).string("").longs(&[names.len() as u64; 2]);
        for (name, key) in names.iter().zip(0..) {
            out.string(name).longs(&[key]);
        }
        let bits = |weight: Option<Weight>| {
            weight.map_or(f32::INFINITY, |weight| weight.to_f64() as f32).to_bits()
        };
        for state in fst.states() {
            out.words(&[bits(fst.final_weight(state))]).longs(&[fst.arcs(state).len() as u64]);
            for arc in fst.arcs(state) {
                out.words(&labels[&arc.pair]).words(&[bits(Some(arc.weight)), arc.target.0]);
            }
        }
        Ok(out.0)
    }
}

struct Output(Vec<u8>);

impl Output {
    fn words(&mut self, words: &[u32]) -> &mut Self {
        self.0.extend(words.iter().flat_map(|word| word.to_le_bytes()));
        self
    }

    fn longs(&mut self, longs: &[u64]) -> &mut Self {
        self.0.extend(longs.iter().flat_map(|long| long.to_le_bytes()));
        self
    }

    fn string(&mut self, text: &str) -> &mut Self {
        self.words(&[text.len() as u32]).0.extend(text.bytes());
        self
    }
}
